package goal_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/layouts"
)

const prefixes = `@prefix : <urn:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . `

// unfold returns what the pattern "?x property object" reads once it is pruned,
// and the axioms that are beyond it. An empty object is a variable.
func unfold(t *testing.T, turtle string, property, object graph.Term) (reads string, beyond []string) {
	t.Helper()
	terms := &graph.Dictionary{}
	terms.Intern(graph.RDFType)
	triples, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "data.ttl", strings.NewReader(prefixes+turtle))
	require.NoError(t, err)
	g := graph.New(terms, triples...)
	summary := profile.New(g, nil)
	b := goal.NewProgram(summary.Dictionary, summary.Catalog, reason.Extract(g, reason.OWL).Rules).NewBuilder(t.Context())
	o := b.Fresh()
	if object != "" {
		o = b.Arg(algebra.Const{Term: object})
	}
	goals, _ := b.Prune(b.Triple(b.Fresh(), b.Arg(algebra.Const{Term: property}), o), goal.Domains{})
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(readsOf(terms, goals)))), " "), b.UnsupportedAxioms()
}

// readsOf names the stored classes and properties that goals read, and any closure.
func readsOf(terms *graph.Dictionary, goals goal.Conjunction) []string {
	var names []string
	for _, g := range goals {
		switch g := g.(type) {
		case *goal.Match:
			for _, share := range g.Shares {
				id := share.Slot.Property
				if share.Slot.Class != 0 {
					id = share.Slot.Class
				}
				names = append(names, layouts.LocalName(terms.Term(id)))
			}
		case *goal.Choice:
			names = append(names, readsOf(terms, slices.Concat(g.Options...))...)
		case *goal.Closure:
			names = append(names, "closure")
		}
	}
	return names
}

func TestAClassReadsOnlyWhatCanAddAMember(t *testing.T) {
	const defined = `:C owl:equivalentClass [ owl:onProperty :p ; owl:someValuesFrom :D ] . `
	for _, c := range []struct{ name, turtle, want string }{
		{"subclasses with members", `:A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :a a :A . :c a :C . :d a :D .`, "A C"},
		{"a cycle", `:A owl:equivalentClass :C . :a a :A .`, "A"},
		{"a domain", `:p rdfs:domain :C . :a a :C . :b :p 1 .`, "C p"},
		{"a domain that adds nobody", `:p rdfs:domain :C . :a a :C ; :p 1 .`, "C"},
		{"a subproperty's range", `:p rdfs:range :C . :q rdfs:subPropertyOf :p . :a :q :b .`, "q"},
		{"a range that has only literals", `:p rdfs:range :C . :a :p 1 .`, ""},
		{"a definition", defined + `:a :p :d . :d a :D .`, "D p"},
		{"a definition that nothing meets", defined + `:a :p :e . :d a :D . :e a :E .`, ""},
	} {
		reads, beyond := unfold(t, c.turtle, graph.RDFType, "<urn:C>")
		assert.Equal(t, c.want, reads, c.name)
		assert.Empty(t, beyond, c.name)
	}
}

func TestAPropertyReadsThoseThatImplyIt(t *testing.T) {
	for _, c := range []struct{ name, turtle, want string }{
		{"below, not above", `:q rdfs:subPropertyOf :p . :p rdfs:subPropertyOf :r . :a :p 1 ; :q 2 ; :r 3 .`, "p q"},
		{"an inverse", `:q owl:inverseOf :p . :a :q :b .`, "q"},
		{"an inverse that has only literals", `:q owl:inverseOf :p . :a :q 1 .`, ""},
		{"a value that a class gives", `:C rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue 1 ] . :a a :C .`, "C"},
		{"a value that only gives itself", `[ owl:onProperty :p ; owl:hasValue :b ] rdfs:subClassOf :C . :q rdfs:subPropertyOf :p . :a :q :b .`, "q"},
		{"a chain", `:p a owl:TransitiveProperty . :a :p :b . :b :p :c .`, "closure"},
		{"no two steps in a row", `:p a owl:TransitiveProperty . :a :p :b . :c :p :d .`, "p"},
	} {
		reads, _ := unfold(t, c.turtle, "<urn:p>", "")
		assert.Equal(t, c.want, reads, c.name)
	}
}

func TestARecursiveDefinitionIsBeyondUnfoldingOnlyIfTheDataChainsIt(t *testing.T) {
	const recursive = `[ owl:onProperty :p ; owl:someValuesFrom :C ] rdfs:subClassOf :C . :a a :C . :b :p :a . `
	reads, beyond := unfold(t, recursive, graph.RDFType, "<urn:C>")
	assert.Equal(t, "C p", reads)
	assert.Empty(t, beyond)

	reads, beyond = unfold(t, recursive+`:c :p :b .`, graph.RDFType, "<urn:C>")
	assert.Equal(t, "C p", reads)
	assert.Equal(t, []string{"owl:someValuesFrom <urn:C> on <urn:p>, in a definition that depends on itself"}, beyond)
}

func TestDefinitionsThatMultiplyAreCutShortByName(t *testing.T) {
	turtle := `:a a :C0 ; :p :b ; :q :b . :b :p :b, :a ; :q :b, :a . :c :p :a .`
	for i := range 12 {
		for _, property := range []string{"p", "q"} {
			turtle += fmt.Sprintf("[ owl:onProperty :%s ; owl:someValuesFrom :C%d ] rdfs:subClassOf :C%d . ", property, i, i+1)
		}
	}
	_, beyond := unfold(t, turtle, graph.RDFType, "<urn:C12>")
	assert.Equal(t, []string{"class definitions that are too many to unfold"}, beyond)
}

func TestRulesOfOneRecursiveClassAreNotUnfoldedInEveryOrder(t *testing.T) {
	const turtle = `:E owl:intersectionOf ( [ owl:onProperty :p ; owl:someValuesFrom :E ] [ owl:onProperty :q ; owl:hasValue :b ] ) .
		:p a owl:TransitiveProperty ; owl:equivalentProperty :q , :r .
		:a a :E ; :p :b . :b :q :b , :c . :c :r :a .`
	_, beyond := unfold(t, turtle, graph.RDFType, "")
	require.NotEmpty(t, beyond)
	for _, axiom := range beyond {
		assert.Contains(t, axiom, "depends on itself")
	}
}
