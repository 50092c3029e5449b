package reason_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// A theory is a random ontology, both as Turtle and as the rules that state its
// meaning directly. With those, a chase invents the values that existential
// restrictions promise, which Extract must do without.
type theory struct {
	turtle      strings.Builder
	set         rules.Set
	expressions int
}

var namedClass = rapid.SampledFrom([]graph.Term{ex("A"), ex("B"), ex("C"), ex("D"), ex("E")})

func (o *theory) say(format string, args ...any) { fmt.Fprintf(&o.turtle, format+" .\n", args...) }

func (o *theory) drawClass(t *rapid.T, depth int) graph.Term {
	kind := rapid.SampledFrom([]string{"some", "name", "some", "name", "and", "value"}).Draw(t, "kind")
	if depth == 0 || kind == "name" {
		return namedClass.Draw(t, "class")
	}
	o.expressions++
	class := graph.Blank(fmt.Sprint("c", o.expressions))
	switch kind {
	case "some":
		r := rules.Existential{Class: class, Property: anyProperty.Draw(t, "on"), Filler: o.drawClass(t, depth-1)}
		o.say("%s owl:onProperty %s ; owl:someValuesFrom %s", class, r.Property, r.Filler)
		o.set.Existentials = append(o.set.Existentials, r)
	case "and":
		parts := []graph.Term{o.drawClass(t, depth-1), o.drawClass(t, depth-1)}
		o.say("%s owl:intersectionOf ( %s %s )", class, parts[0], parts[1])
		o.set.Intersections = append(o.set.Intersections, rules.Intersection{Parts: parts, Class: class})
		o.set.Subclasses = append(o.set.Subclasses, graph.Link{Sub: class, Super: parts[0]}, graph.Link{Sub: class, Super: parts[1]})
	case "value":
		r := rules.HasValue{Class: class, Property: anyProperty.Draw(t, "on"), Value: `"text"`}
		o.say("%s owl:onProperty %s ; owl:hasValue %s", class, r.Property, r.Value)
		o.set.ValueTests, o.set.ValueFacts = append(o.set.ValueTests, r), append(o.set.ValueFacts, r)
	}
	return class
}

func (o *theory) drawAxiom(t *rapid.T) {
	p, q := anyProperty.Draw(t, "p"), anyProperty.Draw(t, "q")
	switch rapid.SampledFrom([]string{"class", "inverse", "class", "transitive", "class", "range", "domain", "property"}).Draw(t, "axiom") {
	case "class":
		link := graph.Link{Sub: o.drawClass(t, 2), Super: o.drawClass(t, 2)}
		o.say("%s rdfs:subClassOf %s", link.Sub, link.Super)
		o.set.Subclasses = append(o.set.Subclasses, link)
	case "inverse":
		o.say("%s owl:inverseOf %s", p, q)
		o.set.Inverses = append(o.set.Inverses, graph.Link{Sub: p, Super: q}, graph.Link{Sub: q, Super: p})
	case "transitive":
		o.say("%s a owl:TransitiveProperty", p)
		o.set.Transitive = append(o.set.Transitive, p)
	case "range":
		class := o.drawClass(t, 1)
		o.say("%s rdfs:range %s", p, class)
		o.set.Ranges = append(o.set.Ranges, rules.Typing{Property: p, Class: class})
	case "domain":
		class := o.drawClass(t, 1)
		o.say("%s rdfs:domain %s", p, class)
		o.set.Domains = append(o.set.Domains, rules.Typing{Property: p, Class: class})
	case "property":
		o.say("%s rdfs:subPropertyOf %s", p, q)
		o.set.Subproperties = append(o.set.Subproperties, graph.Link{Sub: p, Super: q})
	}
}

// propertyFacts returns what follows from one triple of each property, which is
// also that triple's subject.
func (o *theory) propertyFacts() facts {
	all := facts{}
	for _, p := range []graph.Term{ex("p"), ex("q"), ex("r")} {
		all[fact{p, p, graph.Blank(p.Value())}] = true
	}
	all.close(rules.Set{Subproperties: o.set.Subproperties, Inverses: o.set.Inverses})
	return all
}

// spreadSubproperties states each subproperty that holds between resources, since
// a literal cannot reach it through two inverses.
func (o *theory) spreadSubproperties() {
	for f := range o.propertyFacts() {
		if f.s.Kind() == graph.KindIRI {
			o.set.Subproperties = append(o.set.Subproperties, graph.Link{Sub: f.s, Super: f.p})
		}
	}
}

// spreadTransitivity states that the inverse of a transitive property is
// transitive. That tells only for literals, which OWL does not allow there, so
// Extract may draw on it and need not.
func (o *theory) spreadTransitivity() {
	all := o.propertyFacts()
	for f := range all {
		if slices.Contains(o.set.Transitive, f.o) && all[fact{graph.Blank(f.p.Value()), f.o, f.p}] {
			o.set.Transitive = append(o.set.Transitive, f.p)
		}
	}
}

// chase invents the values that are missing, level by level, and reports
// whether it went on until none was.
func (o *theory) chase(all facts) (finished bool) {
	const maxInvented = 12
	for invented := 0; ; {
		all.close(o.set)
		missing := o.missingValues(all)
		if len(missing) == 0 || invented > maxInvented {
			return len(missing) == 0
		}
		for _, f := range missing {
			value := graph.Blank(fmt.Sprint("v", len(all)))
			all[fact{f.s, f.p, value}], all[fact{value, graph.RDFType, f.o}] = true, true
		}
		invented += len(missing)
	}
}

// missingValues returns subjects, each with a property and a filler for which it
// has no value.
func (o *theory) missingValues(all facts) (missing []fact) {
	for _, r := range o.set.Existentials {
		has := map[graph.Term]bool{}
		for f := range all {
			has[f.s] = has[f.s] || f.p == r.Property && all.isA(f.o, r.Filler)
		}
		for subject, satisfied := range has {
			if !satisfied && all.isA(subject, r.Class) {
				missing = append(missing, fact{subject, r.Property, r.Filler})
			}
		}
	}
	return missing
}

func TestRulesEqualTheChase(t *testing.T) {
	individual := rapid.SampledFrom([]graph.Term{ex("a"), ex("b"), ex("c")})
	aboutIndividuals := func(f fact) bool {
		return (f.s == ex("a") || f.s == ex("b") || f.s == ex("c")) && f.o.Kind() != graph.KindBlank
	}
	rapid.Check(t, func(t *rapid.T) {
		var o theory
		for range rapid.IntRange(3, 9).Draw(t, "axioms") {
			o.drawAxiom(t)
		}
		want := facts{}
		for _, f := range drawFacts(t, individual, namedClass, individual) {
			o.say("%s %s %s", f.s, f.p, f.o)
			want[f] = true
		}
		t.Log(o.turtle.String())
		o.spreadSubproperties()
		finished := o.chase(want)

		g := parse(t, o.turtle.String())
		ontology := reason.Extract(g, reason.OWL)
		saturated, err := reason.Saturate(context.Background(), g, ontology.Rules)
		require.NoError(t, err)
		got := factsOf(saturated).lines(aboutIndividuals)
		if len(ontology.Unused) == 0 {
			require.Subset(t, got, want.lines(aboutIndividuals), "incomplete")
		}
		if o.spreadTransitivity(); finished && o.chase(want) {
			require.Subset(t, want.lines(aboutIndividuals), got, "unsound")
		}
	})
}

// A class lies below another if an individual that has nothing but the first gets the second.
func TestTaxonomyIsWhatOneClassEntails(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var o theory
		for range rapid.IntRange(3, 9).Draw(t, "axioms") {
			o.drawAxiom(t)
		}
		o.say("%s a %s", ex("a"), namedClass.Draw(t, "class"))
		t.Log(o.turtle.String())
		g := parse(t, o.turtle.String())
		classesAt := func(level reason.Level) []string {
			saturated, err := reason.Saturate(context.Background(), g, reason.Extract(g, level).Rules)
			require.NoError(t, err)
			return factsOf(saturated).lines(func(f fact) bool { return f.s == ex("a") && f.p == graph.RDFType })
		}
		require.Equal(t, classesAt(reason.OWL), classesAt(reason.Taxonomy))
	})
}
