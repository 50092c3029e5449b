package harness_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// inputFlags saves data in TriG, and queries by name.
func inputFlags(t *testing.T, data string, queries map[string]string) []string {
	t.Helper()
	folder := t.TempDir()
	for name, query := range queries {
		write(t, filepath.Join(folder, name+".rq"), prefix+query)
	}
	file := write(t, filepath.Join(t.TempDir(), "data.trig"), prefix+"PREFIX owl: <http://www.w3.org/2002/07/owl#>\nPREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n"+data)
	return []string{"-data", file, "-queries", folder}
}

func measured(t *testing.T, data string, queries map[string]string, flags ...string) *results.Results {
	t.Helper()
	out := t.TempDir()
	run := start(t, configure(t, slices.Concat(inputFlags(t, data, queries), flags, []string{"-out", out})...))
	_, err := run.All(t.Context(), harness.Effort{Loads: 1, Samples: 1})
	require.NoError(t, err)
	require.NoError(t, run.Save(t.Context()))
	saved, err := results.Read(filepath.Join(out, "results.json"))
	require.NoError(t, err)
	return saved
}

func TestRLAtLoadAndAtQueryTime(t *testing.T) {
	const chain = `:inCountry owl:propertyChainAxiom (:inTown :townOf) ; rdfs:domain :Placed . :shop :inTown :t . :t :townOf :land . `
	queries := map[string]string{"placed": "SELECT * { ?s a :Placed }", "town": "SELECT * { ?s :inTown ?t }"}
	saved := measured(t, chain+`:store owl:sameAs :shop ; owl:differentFrom :shop .`, queries, "-reasoning", "rl")
	assert.Contains(t, strings.Join(saved.Notices, "\n"), "the same (1), for example <http://example.org/store> and <http://example.org/shop>")
	for _, layout := range saved.Layouts {
		for name := range queries {
			assert.Equal(t, results.Right, layout.Query(name).Status, layout.Name)
			assert.Equal(t, 2, layout.Query(name).Rows, layout.Name)
		}
	}

	atQuery := []string{"-reasoning", "rl", "-inference", "query", "-layouts", "vertical"}
	layout := measured(t, chain, queries, atQuery...).Layouts[0]
	assert.Equal(t, results.Incomplete, layout.Query("placed").Status)
	assert.Contains(t, layout.Query("placed").Detail, "owl:propertyChainAxiom of <http://example.org/inCountry>")
	assert.Equal(t, results.Right, layout.Query("town").Status)
	assert.Empty(t, layout.Query("town").UnsupportedAxioms)
	assert.Contains(t, measured(t, chain+":store owl:sameAs :shop .", queries, atQuery...).Layouts[0].Query("town").Detail, "owl:sameAs")
}
