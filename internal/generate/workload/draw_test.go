package workload_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/lubm"
)

func parse(t *testing.T, turtle string) *graph.Graph {
	t.Helper()
	const prefixes = `@prefix : <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
		@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .` + "\n"
	terms := new(graph.Dictionary)
	lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "case.ttl", strings.NewReader(prefixes+turtle))
	require.NoError(t, err)
	return graph.New(terms, lists...)
}

func university(t *testing.T) *graph.Graph {
	t.Helper()
	terms := new(graph.Dictionary)
	lists, err := lubm.Generator{Universities: 1}.Triples(t.Context(), terms)
	require.NoError(t, err)
	return graph.New(terms, lists...)
}

// drawAndRun checks that the queries survive a file and have answers within the
// bound, and counts them by kind.
func drawAndRun(t *testing.T, g *graph.Graph, seed uint64) map[workload.Kind]int {
	t.Helper()
	queries := workload.Draw(g, seed)
	// A file of one query lends it its name.
	entries, err := sparql.ReadText(queries[0].Name+".rq", workload.File(queries), func(notice string) { t.Error(notice) })
	require.NoError(t, err)
	require.Len(t, entries, len(queries))
	kinds := map[workload.Kind]int{}
	for i, entry := range entries {
		require.Equal(t, queries[i].Name, entry.Name)
		rows := 0
		require.NoError(t, reference.Evaluate(t.Context(), g, entry.Query, func([]graph.Term) error { rows++; return nil }))
		assert.Equal(t, g.Len() > 0, rows > 0, entry.Text)
		assert.LessOrEqual(t, rows, workload.MaxRows, entry.Text)
		assert.NotContains(t, entry.Text, " _:")
		assert.Empty(t, workload.UnknownTerms(g, entry.Query))
		kinds[queries[i].Kind]++
	}
	return kinds
}

var threeOfEach = map[workload.Kind]int{
	workload.BySubject: 3, workload.ByPredicate: 3, workload.ByRange: 3, workload.ClassesOf: 3,
	workload.ClassData: 3, workload.Star: 3, workload.Chain: 3,
}

func TestDrawFromLUBM(t *testing.T) {
	g := university(t)
	for seed := range uint64(3) {
		assert.Equal(t, threeOfEach, drawAndRun(t, g, seed))
	}
	assert.Equal(t, workload.Draw(g, 1), workload.Draw(g, 1))
	assert.NotEqual(t, workload.Draw(g, 1), workload.Draw(g, 2))
}

func TestDrawFromPublicData(t *testing.T) {
	for _, path := range []string{
		"dbpedia/data", "wild/wikidata-Q42.ttl", "wild/obo-ro.owl", "wild/gpl3-long-literals.ttl",
		"wild/geonames-ontology.nq", "wild/cc-jurisdictions.rdf",
	} {
		t.Run(path, func(t *testing.T) {
			g, err := rdfio.ReadGraph(t.Context(), suites.Path(t, path))
			require.NoError(t, err)
			for seed := range uint64(3) {
				kinds := drawAndRun(t, g, seed)
				assert.Equal(t, 3, kinds[workload.ByPredicate])
				assert.Equal(t, 3, kinds[workload.Star])
			}
		})
	}
}

func TestDrawFromOddGraphs(t *testing.T) {
	type kinds = map[workload.Kind]int
	for turtle, want := range map[string]kinds{
		``:                   {workload.Everything: 1},
		`[] a [] .`:          {workload.Everything: 1},
		`:a a :A .`:          {workload.BySubject: 1, workload.ClassesOf: 1, workload.ClassData: 1},
		`:a :p :a .`:         {workload.BySubject: 1, workload.ByPredicate: 1, workload.Chain: 1},
		`[] :p [] ; :q [] .`: {workload.ByPredicate: 2, workload.Star: 1},
		`[] :p "NaN"^^xsd:double, "abc"^^xsd:integer, "x"@en, "a\\u0041\"\u0000" .`: {workload.ByPredicate: 1},
		`[] :p "-INF"^^xsd:float .`:                          {workload.ByPredicate: 1, workload.ByRange: 1},
		`[] :p "2020-01-01T00:00:00Z"^^xsd:dateTime .`:       {workload.ByPredicate: 1, workload.ByRange: 1},
		`[] <http://example.org/a/../it's#?x> "# } ') --" .`: {workload.ByPredicate: 1, workload.ByRange: 1},
	} {
		assert.Equal(t, want, drawAndRun(t, parse(t, turtle), 1), turtle)
	}
}

func TestDrawSkipsIRIsThatNoQueryCanSpell(t *testing.T) {
	terms := new(graph.Dictionary)
	id := terms.Intern(graph.IRI("http://example.org/a b>"))
	g := graph.New(terms, []graph.Triple{{S: id, P: id, O: id}})
	assert.Equal(t, map[workload.Kind]int{workload.Everything: 1}, drawAndRun(t, g, 1))
}

func TestDrawLimitsWhatItCannotNarrow(t *testing.T) {
	var turtle strings.Builder
	for i := range workload.MaxRows + 1 {
		fmt.Fprintf(&turtle, "_:n%d a :A ; :p 1 ; :q _:hub . _:hub :r _:n%[1]d .\n", i)
	}
	g := parse(t, turtle.String())
	assert.Len(t, drawAndRun(t, g, 1), 5)
	for _, query := range workload.Draw(g, 1) {
		assert.Contains(t, query.Text, "LIMIT 10000")
	}
}
