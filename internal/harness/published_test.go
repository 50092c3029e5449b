package harness_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestAPublishedWorkloadStartsAnyway(t *testing.T) {
	queries := write(t, filepath.Join(t.TempDir(), "all.tsv"), strings.Join([]string{
		"open\tASK { ?s",
		"count [of dogs]\tSELECT COUNT(*) { ?s a :Dog }",
		"given\tSELECT ?s COUNT(?name) AS ?n { ?s a zoo:Cat ; zoo:name ?name }",
		"unknown\tASK { ?s a none:Cat }",
		"slip\tSELECT ?name { :tom :name ?name FILTER (?name > 1) }",
	}, "\n"))
	prefixes := write(t, filepath.Join(t.TempDir(), "prefixes"), "PREFIX zoo: <http://example.org/>")
	r, err := onZoo(t, "-queries", queries, "-prefixes", prefixes).All(t.Context(), harness.Effort{Samples: 1})
	require.ErrorContains(t, err, "all.tsv:1:14: expected a property")
	require.ErrorContains(t, err, "all.tsv:4:20: the prefix none: is not declared")
	require.NotEmpty(t, r.Layouts)
	for _, layout := range r.Layouts {
		assert.Equal(t, results.Refused, layout.Query("open").Status)
		for name, rows := range map[string]int{"count": 1, "given": 1, "slip": 0} {
			assert.Equal(t, results.Right, layout.Query(name).Status, name)
			assert.Equal(t, rows, layout.Query(name).Rows, name)
			assert.NotEmpty(t, layout.Query(name).Times, name)
		}
	}
	notices := strings.Join(r.Notices, "\n")
	for _, once := range []string{"as Virtuoso reads", "zoo.ttl:1", "all.tsv:5:52: > is an error on every row"} {
		assert.Equal(t, 1, strings.Count(notices, once), "%s in %s", once, notices)
	}
}
