package planner_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/testkit/golden"
	"github.com/layoutbench/layoutbench/layouts"
)

// Each case has a file in testdata with its query and the SQL of every layout.
// The methods of joins, which turn on the estimates, show only where pinned is set.
var goldenCases = []struct {
	name, query string
	options     layouts.Options
	infer       reason.Level
	pinned      bool
}{
	{name: "star", query: `SELECT ?title ?pages { ?b a :Book ; :title ?title ; :pages ?pages }`},
	{name: "chain", query: `SELECT ?name { :dune :author ?a . ?a :name ?name }`, pinned: true},
	{name: "optional", query: `SELECT ?age ?nick { ?p :age ?age OPTIONAL { ?p :nick ?nick } }`},
	{name: "range", query: `SELECT ?b { ?b :pages ?n FILTER (?n > 400) }`},
	{name: "equated", query: `SELECT ?b ?p { ?b :title ?t . ?p :name ?n FILTER (?t = ?n) }`},
	{name: "negation", query: `SELECT ?b { ?b :pages ?n FILTER NOT EXISTS { ?b :author ?a } }`},
	{name: "group", query: `SELECT ?a (COUNT(*) AS ?books) { ?b :author ?a } GROUP BY ?a`},
	{name: "distinct", query: `SELECT DISTINCT ?a { ?b :author ?a } LIMIT 1`},
	{name: "path", query: `SELECT ?earlier { :children :follows+ ?earlier }`},
	{name: "classes", query: `SELECT ?class { :dune a ?class }`},
	{name: "inline", query: `SELECT ?title { ?b :title ?title ; :pages ?n FILTER (?n > 400) }`, options: layouts.Options{InlineLiterals: true}},
	{name: "array", query: `SELECT ?tag { ?b :tag "spice", ?tag }`, options: layouts.Options{Arrays: true}},
	{name: "inference", query: `SELECT ?b ?firm { { :jane :wrote ?b } UNION { ?firm a :Firm } }`, infer: reason.OWL},
}

func TestGoldenSQL(t *testing.T) {
	for _, c := range goldenCases {
		t.Run(c.name, func(t *testing.T) {
			var text strings.Builder
			fmt.Fprintf(&text, "-- %s\n", c.query)
			for _, layout := range layouts.All() {
				how := setup{layout: layout, options: c.options, infer: c.infer, leavePlanning: !c.pinned}
				fmt.Fprintf(&text, "\n-- %s\n%s;\n", layout.Name, how.rewrite(t, c.query).sql)
			}
			golden.File(t, "testdata/"+c.name+".sql", text.String())
		})
	}
}
