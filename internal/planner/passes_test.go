package planner_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/testkit/golden"
	"github.com/layoutbench/layoutbench/layouts"
)

// passCases have a file each in testdata/passes, with every query's tree before and after
// that pass.
var passCases = []struct {
	pass, after string
	setup
	queries []string
}{
	{"normalise", "", vertical, []string{
		`SELECT * { ?b :title ?t { ?b :pages ?n FILTER (?n > 1 && ?n < 9) } { ?b :tag ?g FILTER (?t = ?g) } }`,
		`SELECT * { ?b :title ?t OPTIONAL { ?b :tag ?g FILTER (?g != "x" && ?g != ?t) } ?b :pages ?n FILTER (?n > 1) }`,
		`SELECT * { ?b :title ?t OPTIONAL { ?b :author ?a } ?a :name ?n }`,
		`SELECT * { { :dune :title ?t ; :tag "spice" } UNION { :emma :title ?t ; :tag "spice" } UNION { ?t a :Atlas } UNION { ?t a :Novel } }`,
		`SELECT DISTINCT ?t { ?b :title ?t } ORDER BY STRLEN(?t)`,
		`SELECT DISTINCT ?t { ?b :title ?t } ORDER BY ?b`,
	}},
	{"unfold", "normalise", setup{layout: layouts.Vertical(), infer: reason.OWL}, []string{
		`SELECT * { ?a :wrote ?b . ?b a :Book }`,
		`SELECT * { :children :follows ?b }`,
		`SELECT * { ?b :title ?t . ?p :name ?n FILTER (?t = ?n) FILTER (?b IN (:emma, :dune)) }`,
		`SELECT * { { ?b :title "Ulysses" } UNION { ?b :pages 48 } OPTIONAL { ?b :isbn ?i } }`,
		`SELECT * { :nowhere :follows* ?b }`,
	}},
	{"access", "unfold", setup{layout: layouts.Horizontal(), options: layouts.Options{InlineLiterals: true}}, []string{
		`SELECT * { ?b :title ?t ; :pages ?n ; :tag ?g FILTER (?n > 400) FILTER (?g != ?t) }`,
		`SELECT * { ?b :author ?a . ?a :name ?n OPTIONAL { ?a :nick ?k } OPTIONAL { ?b :tag ?g } }`,
		`SELECT * { ?b a/<http://www.w3.org/2000/01/rdf-schema#subClassOf>* :Atlas ; :title ?t }`,
		`SELECT * { ?b :publisher ?x { ?x :name ?n } UNION { ?x :age ?n } }`,
	}},
	{"order", "access", binary, []string{
		`SELECT ?n { ?b :author ?a ; :title "Emma" . ?a :name ?n }`,
		`SELECT ?t { ?b :title ?t ; :author ?a . ?a :age 20 FILTER NOT EXISTS { ?a :nick ?k } }`,
		`SELECT ?n { ?b :pages ?n ; :author ?a . ?a :age ?g } LIMIT 3`,
		`SELECT ?b { ?b :follows+ :dune }`,
		`SELECT ?n ?t { ?a :age 20 ; :name ?n . ?b :pages 100 . ?c :pages 100 ; :title ?t }`,
	}},
}

func TestEachPass(t *testing.T) {
	g := largeLibrary(t)
	for _, c := range passCases {
		t.Run(c.pass, func(t *testing.T) {
			store, p := c.place(t, g)
			var text strings.Builder
			for _, query := range c.queries {
				trees, _ := trace(t, p, prefix+query)
				parsed, err := sparql.Parse("query.rq", prefix+query)
				require.NoError(t, err)
				trees[""] = logical.Print(logical.Build(parsed).Root, store.Summary.Dictionary)
				fmt.Fprintf(&text, "%s\n--- before\n%s--- after\n%s\n", query, trees[c.after], trees[c.pass])
			}
			golden.File(t, "testdata/passes/"+c.pass+".txt", text.String())
		})
	}
}

func TestPlanningStopsWhenItsContextEnds(t *testing.T) {
	_, p := vertical.place(t, largeLibrary(t))
	parsed, err := sparql.Parse("query.rq", prefix+`SELECT * { ?b :author ?a . ?a :name ?n }`)
	require.NoError(t, err)
	for _, last := range []string{"normalise", "access"} { // before each pass that can take long
		ctx, cancel := context.WithCancel(t.Context())
		_, err := p.Trace(ctx, parsed, func(pass, _ string) {
			if pass == last {
				cancel()
			}
		})
		cancel()
		assert.ErrorIs(t, err, context.Canceled, last)
	}
}
