package instances_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/instances"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

const prologue = "PREFIX : <urn:x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"

// shop has 300 items. Each has its own pair of tags, so values that are drawn
// apart seldom have an answer.
func shop(t *testing.T) *graph.Graph {
	var text strings.Builder
	for i := range 300 {
		fmt.Fprintf(&text, `:item%d a :Kind%d ; :tag :tag%d, :tag%d ; :price %d ; :name "w%dx (a+b) \"q\"" ; :made "%d-01-01"^^xsd:date ; :by [ :in :Town%d ] .`+"\n",
			i, i%30, i, i+1000, 7*i, i, 1700+i, i%20)
		fmt.Fprintf(&text, ":Kind%d :under :Group%d . :Group%[2]d :under :All . :elsewhere%[3]d :in :Village%[3]d .\n", i%30, i%30/3, i)
	}
	terms := new(graph.Dictionary)
	triples, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "shop.ttl", strings.NewReader(prologue+text.String()))
	require.NoError(t, err)
	return graph.New(terms, triples...)
}

// templateOf reads a query, in whose strings "word" is a placeholder.
func templateOf(t *testing.T, text string) *template.Template {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "query1.txt"), []byte(prologue+text), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "query1desc.txt"), []byte("word=Word"), 0o600))
	templates, err := template.Read(sparql.Reader{}, []string{folder})
	require.NoError(t, err)
	require.NoError(t, templates[0].Refused)
	return templates[0]
}

func draw(t *testing.T, g *graph.Graph, one *template.Template, seed uint64) (instances.Drawn, error) {
	return instances.Draw(t.Context(), one, instances.Options{Graph: g, Evaluate: reference.Evaluate, Count: 8, Seed: seed})
}

// withRows counts the instances whose answer has a row.
func withRows(t *testing.T, g *graph.Graph, one *template.Template, drawn instances.Drawn) (count int) {
	one.Values = drawn.Values
	entries, err := one.Instances()
	require.NoError(t, err)
	for _, entry := range entries {
		rows := 0
		require.NoError(t, reference.Evaluate(t.Context(), g, entry.Query, func([]graph.Term) error {
			rows++
			return nil
		}))
		count += min(rows, 1)
	}
	return count
}

func TestEachInstanceHasAnAnswer(t *testing.T) {
	g := shop(t)
	for _, text := range []string{
		"SELECT * { ?i a %kind% ; :tag %a%, %b% }",
		"SELECT * { ?i :tag %a% ; :price ?p FILTER (?p > %low% && %high% >= ?p) }",
		"SELECT * { <urn:x:item{{ id }}> :price ?p }",
		`SELECT * { ?i :name ?n FILTER REGEX(?n, "^%word% ") }`,
		`SELECT * { ?i :tag %a% ; :name ?n FILTER CONTAINS(?n, %part%) }`,
		`SELECT * { ?i :tag %a% ; :made ?d FILTER (?d <= "%word%"^^xsd:date && YEAR(?d) = %year%) }`,
		"SELECT * { ?i a/:under+ %group% ; :tag %a% }",
		"SELECT * { VALUES ?t { %a% } BIND (%kind% AS ?k) ?i :tag ?t ; a ?k }",
		"SELECT * { { ?i :tag %a% ; a %kind% } UNION { ?i :tag %b% ; a %kind% } } OFFSET 1",
		"SELECT * { ?i :tag %a% FILTER NOT EXISTS { ?i a %kind% } }",
		"SELECT * { ?i :tag %a% OPTIONAL { ?i a %kind% ; :price ?p FILTER (?p < %high%) } FILTER BOUND(?p) }",
		"SELECT * { ?i :tag ?t FILTER (?t IN (%a%, %b%)) }",
		"SELECT ?k { { SELECT ?k ?p { ?i a ?k ; :price ?p ; :by/:in %town% } } } GROUP BY ?k HAVING (SUM(?p) >= %sum%)",
		"SELECT * { %item% %property% %value% }",
	} {
		one := templateOf(t, text)
		drawn, err := draw(t, g, one, 1)
		require.NoError(t, err, text)
		assert.True(t, drawn.Answered, text)
		assert.Equal(t, 8, withRows(t, g, one, drawn), text)
		again, _ := draw(t, g, one, 1)
		other, _ := draw(t, g, one, 2)
		assert.Equal(t, drawn, again, text)
		assert.NotEqual(t, drawn, other, text)
	}
}

func TestAMappingKeepsToItsClass(t *testing.T) {
	g := shop(t)
	for class, stem := range map[string]string{"Town": "<urn:x:Town", "Kind3": "<urn:x:item"} {
		drawn, err := draw(t, g, templateOf(t, "#mapping v :"+class+" uniform\nSELECT * { { ?s ?p %v% } UNION { %v% ?p ?o } }"), 1)
		require.NoError(t, err)
		require.Len(t, drawn.Values, 8)
		for _, row := range drawn.Values {
			assert.Contains(t, row[0], stem)
		}
	}
}

func TestFewValuesOrNoAnswers(t *testing.T) {
	g := shop(t)
	drawn, err := draw(t, g, templateOf(t, "SELECT * { :item1 :tag %a% }"), 1)
	require.NoError(t, err)
	assert.ElementsMatch(t, [][]graph.Term{{"<urn:x:tag1>"}, {"<urn:x:tag1001>"}}, drawn.Values)

	drawn, err = draw(t, g, templateOf(t, "ASK { ?i :tag %a% ; :price ?p FILTER (?p < 0) }"), 1)
	require.NoError(t, err)
	assert.False(t, drawn.Answered)
	assert.Len(t, drawn.Values, 8)
}

func TestWhatCannotBeDrawnIsRefusedWithTheFileToWrite(t *testing.T) {
	g := shop(t)
	for text, message := range map[string]string{
		"SELECT * { ?i :tag %a% } LIMIT %n%":                    "query1.txt:2:32: the placeholder n cannot be drawn",
		"SELECT * { ?i :absent %a% }":                           "the placeholder a cannot be drawn",
		"SELECT * { ?i :by %maker% }":                           "the placeholder maker cannot be drawn",
		"SELECT * { ?i :price ?p FILTER (?p * %factor% > 1) }":  "the placeholder factor cannot be drawn",
		"SELECT * { <http://example.org/{{ id }}> ?p ?o }":      "the placeholder id cannot be drawn",
		"#mapping a :Nothing uniform\nSELECT * { ?i :tag %a% }": "the placeholder a is mapped to <urn:x:Nothing>",
	} {
		_, err := draw(t, g, templateOf(t, text), 1)
		assert.ErrorAs(t, err, new(*template.ValuesError), text)
		assert.ErrorContains(t, err, message)
		assert.ErrorContains(t, err, "query1.params.tsv")
	}
}

func TestAQueryThatTimesOutIsKept(t *testing.T) {
	endless := func(ctx context.Context, _ *graph.Graph, _ *algebra.Query, _ func([]graph.Term) error) error {
		<-ctx.Done()
		return ctx.Err()
	}
	one, options := templateOf(t, "SELECT * { ?i :tag %a% }"), instances.Options{Graph: shop(t), Evaluate: endless, Count: 3, Timeout: time.Millisecond}
	drawn, err := instances.Draw(t.Context(), one, options)
	require.NoError(t, err)
	assert.Len(t, drawn.Values, 3)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = instances.Draw(ctx, one, options)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestBSBMAsPublished(t *testing.T) {
	g, err := rdfio.ReadGraph(t.Context(), suites.Path(t, "bsbm", "data.ttl.zst"))
	require.NoError(t, err)
	read := func(mix string, count int) []*template.Template {
		templates, err := template.Read(sparql.Reader{Notice: func(s string) { t.Error(s) }}, []string{suites.Path(t, "bsbm", "templates", mix)})
		require.NoError(t, err)
		require.Len(t, templates, count)
		return templates
	}
	weights := 0.0
	for _, one := range read("explore", 12) {
		drawn, err := instances.Draw(t.Context(), one, instances.Options{Graph: g, Evaluate: reference.Evaluate, Count: 16, Seed: 1})
		require.NoError(t, err, one.Name)
		assert.Greater(t, len(drawn.Values), 8, one.Name)
		assert.Equal(t, len(drawn.Values), withRows(t, g, one, drawn), one.Name)
		weights += one.Weight
		t.Log(one.Name, len(drawn.Values))
	}
	assert.Equal(t, 25.0, weights)
	// Some of these take the reference evaluator minutes.
	for _, one := range read("bi", 8) {
		drawn, err := instances.Draw(t.Context(), one, instances.Options{Graph: g, Evaluate: reference.Evaluate, Count: 1, Seed: 1, Timeout: time.Second})
		require.NoError(t, err, one.Name)
		assert.Len(t, drawn.Values, 1, one.Name)
		t.Log(one.Name, drawn)
	}
}
