package rewrite_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/layouts"
	"github.com/layoutbench/layoutbench/rewrite"
)

const people = `@prefix : <urn:ex#> .
:Student <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Person .
:ann a :Student, :Person ; :age 21 ; :nick "Annie", "Nan"@en ; :knows [ :age 3 ] .
:bob a :Person ; :age 45 .`

func readTurtle(t *testing.T, text string) *graph.Graph {
	t.Helper()
	terms := &graph.Dictionary{}
	triples, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "data.ttl", strings.NewReader(text))
	require.NoError(t, err)
	return graph.New(terms, triples...)
}

func TestSQLSaysWhyItFails(t *testing.T) {
	g := readTurtle(t, `<urn:a> <urn:p> "x" .`)
	nothing := layouts.Layout{Name: "nothing", Map: func(*graph.Profile, layouts.Options) layouts.Mapping { return layouts.Mapping{} }}
	for _, c := range []struct {
		layout      layouts.Layout
		query, want string
	}{
		{layouts.Vertical(), `SELECT * { ?s ?p }`, "query:1:18: "},
		{layouts.Vertical(), `SELECT * { GRAPH ?g { ?s ?p ?o } }`, "query:1:12: GRAPH is not supported"},
		{layouts.Vertical(), `ASK { ?s ?p ?o FILTER REGEX(?o, "(a)\\1") }`, "a back-reference in a regular expression is not supported"},
		{nothing, `ASK {}`, "layout nothing: no table accepts 1 of the triples with predicate <urn:p>"},
		{layouts.Layout{Name: "blank"}, `ASK {}`, `layout "blank" has no Map function`},
	} {
		_, err := rewrite.SQL(g, c.layout, layouts.Options{}, c.query)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestPathsThatDoubleTooOftenAreRefused(t *testing.T) {
	g := readTurtle(t, `<urn:a> <urn:p> <urn:b> . <urn:b> <urn:p> <urn:a> .`)
	nested := func(depth int) error {
		path := strings.Repeat("(<urn:p>|", depth) + "<urn:p>" + strings.Repeat(")+", depth)
		_, err := rewrite.SQL(g, layouts.Vertical(), layouts.Options{}, "SELECT * { ?s "+path+" ?o }")
		return err
	}
	require.NoError(t, nested(8))
	for _, depth := range []int{9, 40} {
		assert.ErrorContains(t, nested(depth), "unfold into more than 255 recursions is not supported")
	}
}

func TestRegularExpressionsAreRefusedAsTheManualSays(t *testing.T) {
	g := readTurtle(t, `<urn:a> <urn:p> "x", "y" .`)
	for call, refusal := range map[string]string{
		`REGEX(?o, "\\p{IsGreek}")`:    "Unicode block",
		`REGEX("x", ?o)`:               "not constant",
		`REGEX("x", ?o, "q")`:          "",
		`REGEX(?o, "(a{1000}){1000}")`: "repeats or nests",
		`REGEX(?o, "a{2000}")`:         "",
		`REPLACE(?o, "(a)+", "$1")`:    "repeated group",
		`REPLACE(?o, "a(b*)*", "")`:    "repeats what may be empty",
	} {
		_, err := rewrite.SQL(g, layouts.Vertical(), layouts.Options{}, "SELECT ("+call+" AS ?r) { ?s ?p ?o }")
		if refusal == "" {
			assert.NoError(t, err, call)
		} else {
			assert.ErrorContains(t, err, refusal, call)
		}
	}
}

func TestSQLHasFunctionsOnlyWhereTheyAreCalled(t *testing.T) {
	g := readTurtle(t, `<urn:a> <urn:p> "x" .`)
	plain, err := rewrite.SQL(g, layouts.Vertical(), layouts.Options{}, `SELECT * { ?s ?p ?o }`)
	require.NoError(t, err)
	assert.Empty(t, plain.Functions)
	calling, err := rewrite.SQL(g, layouts.Vertical(), layouts.Options{}, `SELECT (SHA1(?o) AS ?h) { ?s ?p ?o }`)
	require.NoError(t, err)
	assert.Contains(t, calling.Query, "rdf_sha1(")
	assert.Contains(t, calling.Functions, "FUNCTION rdf_sha1(")
}

func TestSQLIsRepeatableAndLeavesTheGraphAlone(t *testing.T) {
	const query = `PREFIX : <urn:ex#> SELECT * { ?s a :Person ; ?p ?o OPTIONAL { ?o :unknown "absent" } }`
	for _, data := range []string{"", `<urn:a> <urn:p> 1 .`, people} {
		g := readTurtle(t, data)
		terms, triples := g.Dictionary().Len(), slices.Clone(g.Triples())
		for _, layout := range layouts.All() {
			first, err := rewrite.SQL(g, layout, layouts.Options{}, query)
			require.NoError(t, err, layout.Name)
			second, err := rewrite.SQL(g, layout, layouts.Options{}, query)
			require.NoError(t, err, layout.Name)
			assert.Equal(t, first, second, layout.Name)
		}
		assert.Equal(t, terms, g.Dictionary().Len())
		assert.Equal(t, triples, g.Triples())
	}
}

func TestSQLFollowsTheGraphsHierarchy(t *testing.T) {
	scripts, err := rewrite.SQL(readTurtle(t, people), layouts.BinaryISA(), layouts.Options{}, `ASK {}`)
	require.NoError(t, err)
	assert.Contains(t, scripts.Schema, "INHERITS (person)")
}
