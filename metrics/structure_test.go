package metrics_test

import (
	"context"
	"encoding/json"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/lubm"
	"github.com/layoutbench/layoutbench/metrics"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func parse(t *testing.T, turtle string) *graph.Graph {
	t.Helper()
	const prefixes = `@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
		@prefix owl: <http://www.w3.org/2002/07/owl#> .` + "\n"
	terms := new(graph.Dictionary)
	lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "case.ttl", strings.NewReader(prefixes+turtle))
	require.NoError(t, err)
	return graph.New(terms, lists...)
}

func university() *graph.Graph {
	terms := new(graph.Dictionary)
	lists, err := lubm.Generator{Universities: 1}.Triples(context.Background(), terms)
	if err != nil {
		panic(err)
	}
	return graph.New(terms, lists...)
}

func assertMeasures(t *testing.T, s metrics.Structure, counts [6]int, in, out, coherence float64) {
	t.Helper()
	assert.Equal(t, counts, [6]int{s.Triples, s.Subjects, s.Predicates, s.Objects, s.Types, int(s.Nulls)})
	assert.InDelta(t, in, s.InDegree, 0.00005)
	assert.InDelta(t, out, s.OutDegree, 0.00005)
	assert.InDelta(t, coherence, s.Coherence, 0.0000005)
}

func TestLUBM(t *testing.T) {
	s := metrics.Describe(university())
	assertMeasures(t, s, [6]int{100_543, 17_174, 17, 13_946, 14, 7_244}, 5.9155, 4.7988, 0.892460)

	entries, err := sparql.ReadText("lubm.rq", lubm.Queries(), nil)
	require.NoError(t, err)
	var queries metrics.QueryShapes
	for _, entry := range entries {
		shape, err := metrics.DescribeQuery(entry.Name, entry.Text)
		require.NoError(t, err)
		queries = append(queries, shape)
	}
	text := s.String() + "\n" + metrics.DescribeOntology(parse(t, lubm.Ontology())).String() + "\n" + queries.String()
	if *update {
		require.NoError(t, os.WriteFile("testdata/lubm.txt", []byte(text), 0o666))
	}
	want, err := os.ReadFile("testdata/lubm.txt")
	require.NoError(t, err)
	assert.Equal(t, string(want), text)
}

func TestDBpedia(t *testing.T) {
	g, err := rdfio.ReadGraph(t.Context(), suites.Path(t, "dbpedia", "data"))
	require.NoError(t, err)
	s := metrics.Describe(g)
	assertMeasures(t, s, [6]int{85_827, 5_072, 989, 23_748, 196, 6_885_407}, 2.5117, 11.6632, 0.172984)
	assert.Contains(t, s.String(), "and 176 more")
}

func TestJSON(t *testing.T) {
	text, err := json.Marshal(metrics.Describe(parse(t, `:a a :A ; :p 1, 2 ; :q 1 . :b a :A ; :p 1 . :c a :B . :d :p :A .`)))
	require.NoError(t, err)
	assert.JSONEq(t, `{"triples": 8, "subjects": 4, "predicates": 3, "objects": 4, "types": 2, "nulls": 1,
		"indegree": 1.6666666666666667, "outdegree": 1.25, "coherence": 0.75,
		"classes": [
			{"class": "<http://example.org/A>", "instances": 2, "properties": 2, "nulls": 1, "coverage": 0.75, "weight": 1},
			{"class": "<http://example.org/B>", "instances": 1, "properties": 0, "nulls": 0, "coverage": 0, "weight": 0}],
		"characteristic_sets": 3,
		"frequent_sets": [
			{"subjects": 2, "properties": ["<http://example.org/p>"]},
			{"subjects": 1, "properties": []},
			{"subjects": 1, "properties": ["<http://example.org/p>", "<http://example.org/q>"]}]}`, string(text))
}

func TestEmptyGraph(t *testing.T) {
	assert.Equal(t, metrics.Structure{Classes: []metrics.ClassCoverage{}, FrequentSets: []metrics.PropertySet{}}, metrics.Describe(parse(t, "")))
	assert.Zero(t, metrics.DescribeOntology(parse(t, "")).Classes)
}

func TestTextTellsClassesApart(t *testing.T) {
	text := metrics.Describe(parse(t, `:a a :A, <http://example.com/A>, :B .`)).String()
	assert.Contains(t, text, "\n<http://example.com/A> ")
	assert.Contains(t, text, "\nB ")
}

func TestOntologyShape(t *testing.T) {
	shape := metrics.DescribeOntology(parse(t, `:A rdfs:subClassOf owl:Thing . :B rdfs:subClassOf :A . :C rdfs:subClassOf :A, :B, [] .
		:D a owl:Class . :p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :p .`))
	assert.Equal(t, metrics.OntologyShape{
		Classes:    metrics.HierarchyShape{Terms: 4, Roots: 2, Leaves: 2, MaxDepth: 3, MeanLeafDepth: 2, MaxFanOut: 2, MeanFanOut: 1.5},
		Properties: metrics.HierarchyShape{Terms: 2, Roots: 2, Leaves: 2, MaxDepth: 1, MeanLeafDepth: 1},
		Constructs: map[string]int{"rdfs:subClassOf": 5, "rdfs:subPropertyOf": 2},
	}, shape)
}

func TestQueryShape(t *testing.T) {
	type want struct {
		patterns, joins int
		topology        metrics.Topology
	}
	for where, want := range map[string]want{
		``:                                         {0, 0, metrics.Empty},
		`?a :p+ ?b`:                                {1, 0, metrics.Single},
		`?a :p :c . ?b :p :c`:                      {2, 0, metrics.Disconnected},
		`?a :p ?b . ?a :q ?c`:                      {2, 1, metrics.Star},
		`?a :p ?b OPTIONAL { ?a :q ?c ; :r 1 }`:    {3, 2, metrics.Star},
		`?b :q ?c . ?a :p ?b`:                      {2, 1, metrics.Chain},
		`?a :p/^:q/:r ?b`:                          {3, 2, metrics.Chain},
		`?a :p ?b . ?b :q ?c . ?c :r ?a`:           {3, 2, metrics.Cycle},
		`?a :p ?b ; :q ?c ; :r ?d . ?d :p ?e`:      {4, 3, metrics.Tree},
		`?a :p 1 { ?a :q 2 } UNION { ?a :r 3 }`:    {3, 1, metrics.Star},
		`{ ?a :p ?b } UNION { ?a :q ?b }`:          {2, 0, metrics.Star},
		`?a :p ?b FILTER EXISTS { ?b :p ?a }`:      {2, 1, metrics.Cycle},
		`?a :p ?b . ?b :q ?c . ?c :r ?b . ?c :s 1`: {4, 3, metrics.Cycle},
	} {
		shape, err := metrics.DescribeQuery("q", "PREFIX : <http://example.org/> ASK {"+where+"}")
		require.NoError(t, err)
		assert.Equal(t, []any{want.patterns, want.joins, want.topology}, []any{shape.Patterns, shape.Joins, shape.Topology}, where)
	}
	_, err := metrics.DescribeQuery("broken.rq", "ASK {")
	assert.ErrorContains(t, err, "broken.rq:1:")
}
