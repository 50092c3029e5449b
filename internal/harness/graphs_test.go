package harness_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/postgres/update"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// shops has a graph for each shop, and one price that only one of its subject's graphs states.
func shops() string {
	text := `:sells rdfs:domain :Shop ; rdfs:range :Item . :a :p "bare" . :g { :a :p "one" } :g1 { :item0 :price 0 } `
	for i := range 40 {
		text += fmt.Sprintf(`:g%d { :shop%[1]d :sells :item%d . :item%[2]d :name "item %[2]d" ; :price %[2]d1 } `, i%8, i)
	}
	return text
}

var graphQueries = map[string]string{
	"from":     "SELECT ?o FROM :g { :a :p ?o }",
	"union":    "SELECT ?o { :a :p ?o }",
	"entailed": "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s a :Item ; :price ?p } } GROUP BY ?g",
	"template": "SELECT ?name { GRAPH %graph% { ?shop :sells/:name ?name } }",
	"typo":     "SELECT * FROM :gg { ?s ?p ?o }",
}

func TestNamedGraphsAreKeptIfAQueryNamesOne(t *testing.T) {
	for _, flags := range [][]string{{"-layouts", "routed,tailored"}, {"-inference", "query", "-sql", "general", "-layouts", "horizontal"}} {
		saved := measured(t, shops(), graphQueries, append(flags, "-reasoning", "rdfs", "-instances", "2")...)
		assert.Equal(t, "keep", saved.Options.Graphs)
		notices := strings.Join(saved.Notices, "\n")
		assert.Contains(t, notices, "the graph <http://example.org/gg> is not in the data, and is never fetched; the nearest is <http://example.org/g")
		assert.NotContains(t, notices, "merged")
		for _, layout := range saved.Layouts {
			for name, rows := range map[string]int{"from": 1, "union": 2, "entailed": 8, "template": 5, "typo": 0} {
				assert.Equal(t, results.Right, layout.Query(name).Status, "%s on %s", name, layout.Name)
				assert.Equal(t, rows, layout.Query(name).Rows, "%s on %s", name, layout.Name)
			}
		}
	}
	apart := measured(t, shops(), map[string]string{"bare": graphQueries["union"]}, "-default-graph", "apart", "-layouts", "vertical")
	assert.Equal(t, 1, apart.Layouts[0].Query("bare").Rows)
}

func TestAWorkloadThatNamesNoGraphPaysNothing(t *testing.T) {
	queries := map[string]string{"names": "SELECT * { ?s :name ?n }"}
	quads := measured(t, `:g { :a :name "a" } :h { :b :name "b" }`, queries, "-layouts", "vertical,horizontal")
	triples := measured(t, `:a :name "a" . :b :name "b" .`, queries, "-layouts", "vertical,horizontal")
	assert.Empty(t, quads.Options.Graphs)
	assert.Equal(t, triples.Data.Digest, quads.Data.Digest)
	for i, layout := range quads.Layouts {
		assert.Equal(t, triples.Layouts[i].Store.DiskBytes, layout.Store.DiskBytes)
		assert.Equal(t, triples.Layouts[i].Query("names").SQL, layout.Query("names").SQL)
		assert.Equal(t, triples.Layouts[i].Query("names").Execution.Pages, layout.Query("names").Execution.Pages)
	}
}

func TestMergingRefusesTheQueriesThatNameAGraph(t *testing.T) {
	run := start(t, configure(t, append(inputFlags(t, shops(), graphQueries), "-graphs", "merge", "-layouts", "vertical")...))
	cases, err := run.Cases(t.Context())
	require.NoError(t, err)
	for _, c := range cases {
		if err := c.Check(t.Context()); c.Query.Name == "union" {
			assert.NoError(t, err)
		} else {
			assert.Regexp(t, `\.rq:2:\d+: (FROM|GRAPH) is not supported where named graphs are merged`, err)
		}
	}
}

func TestExportKeepsNamedGraphs(t *testing.T) {
	out := t.TempDir()
	run := start(t, configure(t, append(inputFlags(t, `:a :p 'bare' . :g { :a :p 'one' }`, graphQueries), "-out", out)...))
	require.NoError(t, run.Export(t.Context()))
	assert.Equal(t, strings.ReplaceAll("<:a> <:p> \"bare\" .\n<:a> <:p> \"one\" <:g> .\n", ":", "http://example.org/"), read(t, filepath.Join(out, "data.nq")))
}

func TestUpdatesOnNamedGraphs(t *testing.T) {
	for _, flags := range [][]string{
		{"-layouts", "horizontal"},
		{"-layouts", "emergent", "-inference", "query", "-sql", "general", "-default-graph", "apart"},
	} {
		run := start(t, configure(t, append(append(inputFlags(t, shops(), graphQueries), flags...), "-reasoning", "rdfs", "-instances", "2")...))
		updates := run.Updates()
		for _, target := range run.Targets() {
			for _, op := range update.Ops() {
				sample, err := updates.Time(t.Context(), target, op, time.Millisecond)
				require.NoError(t, err, flags)
				assert.Positive(t, sample.Rows)
			}
		}
		require.NoError(t, updates.Close(t.Context()))
	}
}
