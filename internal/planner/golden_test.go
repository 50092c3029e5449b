package planner_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/testkit/golden"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestMain(m *testing.M) { servertest.Main(m) }

// Each case has a file in testdata with its query and, for every layout, the plan, the
// default SQL and the counts.
var goldenCases = []struct {
	name, query string
	options     layouts.Options
	infer       reason.Level
}{
	{name: "star", query: `SELECT ?title ?pages { ?b a :Book ; :title ?title ; :pages ?pages }`},
	{name: "chain", query: `SELECT ?name { :dune :author ?a . ?a :name ?name }`},
	{name: "optional", query: `SELECT ?age ?nick { ?p :age ?age OPTIONAL { ?p :nick ?nick } }`},
	{name: "range", query: `SELECT ?b { ?b :pages ?n FILTER (?n > 400) }`},
	{name: "equated", query: `SELECT ?b ?p { ?b :title ?t . ?p :name ?n FILTER (?t = ?n) }`},
	{name: "negation", query: `SELECT ?b { ?b :pages ?n FILTER NOT EXISTS { ?b :author ?a } }`},
	{name: "group", query: `SELECT ?a (COUNT(*) AS ?books) { ?b :author ?a } GROUP BY ?a`},
	{name: "distinct", query: `SELECT DISTINCT ?a { ?b :author ?a } LIMIT 1`},
	{name: "path", query: `SELECT ?earlier { :children :follows+ ?earlier }`},
	{name: "subclasses", query: `SELECT (COUNT(*) AS ?n) { ?b a/<http://www.w3.org/2000/01/rdf-schema#subClassOf>+ :Book }`},
	{name: "branches", query: `SELECT ?n { { :dune :pages ?n } UNION { :moon :pages ?n } }`},
	{name: "classes", query: `SELECT ?class { :dune a ?class }`},
	{name: "inline", query: `SELECT ?title { ?b :title ?title ; :pages ?n FILTER (?n > 400) }`, options: layouts.Options{InlineLiterals: true}},
	{name: "array", query: `SELECT ?tag { ?b :tag "spice", ?tag }`, options: layouts.Options{Arrays: true}},
	{name: "inference", query: `SELECT ?b ?firm { { :jane :wrote ?b } UNION { ?firm a :Firm } }`, infer: reason.OWL},
}

// largeLibrary is testdata/library.ttl with enough more for an index to be worth its while.
func largeLibrary(t *testing.T) *graph.Graph {
	var text strings.Builder
	text.WriteString(readFile(t, "testdata/library.ttl"))
	for i := range 1200 {
		fmt.Fprintf(&text, ":book%d a :Novel, :Book ; :title 'Book %[1]d' ; :pages %d ; :author :person%d .\n", i, 100+i%300, i%400)
		fmt.Fprintf(&text, ":person%d a :Person ; :name 'Person %[1]d' ; :age %d .\n", i%400, 20+i%50)
	}
	return readTurtle(t, text.String())
}

// countedOn is the version of PostgreSQL whose counts the files hold.
const countedOn = 15

var measuredLine = regexp.MustCompile(`(?m)^-- measured: .*$`)

func TestGoldenPlans(t *testing.T) {
	g, server := largeLibrary(t), servertest.Shared(t)
	_, distributed := server.Cluster()
	for _, c := range goldenCases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			text, path := "-- "+c.query+"\n", "testdata/"+c.name+".sql"
			for _, layout := range layouts.All() {
				text += "\n-- " + layout.Name + "\n" + setup{layout: layout, options: c.options, infer: c.infer}.describe(t, g, c.query)
			}
			if server.Info().VersionNumber/10000 == countedOn && !distributed {
				golden.File(t, path, text)
			} else {
				assert.Equal(t, measuredLine.ReplaceAllString(readFile(t, path), ""), measuredLine.ReplaceAllString(text, ""))
			}
		})
	}
}

// describe returns a query's plan as a comment, its SQL, and its counts.
func (s setup) describe(t *testing.T, g *graph.Graph, query string) string {
	placed, p := s.place(t, g)
	trees, statement := trace(t, p, prefix+query)
	loaded, err := store.Load(t.Context(), servertest.Shared(t), placed, store.Options{}, nil)
	require.NoError(t, err)
	defer func() { assert.NoError(t, loaded.Drop(t.Context())) }()
	prepared, err := loaded.Prepare(t.Context(), statement)
	require.NoError(t, err)
	explained, err := prepared.Explain(t.Context())
	require.NoError(t, err)

	var text strings.Builder
	for line := range strings.Lines(trees["order"]) {
		text.WriteString("--   " + line)
	}
	fmt.Fprintf(&text, "%s;\n-- predicted: pages=%.0f\n-- measured: pages=%d rows=%.0f handled=%d\n", sqlprint.Statement(steer.Statement(statement)),
		p.Model().Predict(statement).Pages, explained.Pages, explained.Root.Rows, explained.Root.HandledRows())
	return text.String()
}
