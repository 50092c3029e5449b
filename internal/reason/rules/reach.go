package rules

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// A Reach says which answers may depend on the rules of [RL], for whoever does not apply those.
type Reach struct {
	// Everything names an axiom that equates individuals, and so bears on any pattern.
	Everything string
	// Classes and Properties name, for each that may gain instances, an axiom that leads there.
	Classes, Properties map[graph.Term]string
}

type extension struct {
	term    graph.Term
	isClass bool
}

// Reach follows the conclusions of [RL] through all the rules. sameAs says whether
// the data or the ontology mentions owl:sameAs.
func (s Set) Reach(sameAs bool) Reach {
	reach := Reach{Classes: map[graph.Term]string{}, Properties: map[graph.Term]string{}}
	switch i := slices.IndexFunc(s.Bounds, func(b Bound) bool { return !b.None }); {
	case s.Equality && sameAs:
		reach.Everything = "owl:sameAs"
	case i >= 0:
		reach.Everything = fmt.Sprintf("equality, from at most one value of %s", s.Bounds[i].Role.Property)
	case len(s.Keys) > 0:
		reach.Everything = fmt.Sprintf("equality, from owl:hasKey with %s", s.Keys[0].Roles[0].Property)
	}
	if len(s.Chains)+len(s.Universals)+len(s.Members) == 0 {
		return reach
	}
	leads := s.leads()
	var mark func(extension, string)
	mark = func(e extension, axiom string) {
		marks := reach.Properties
		if e.isClass {
			marks = reach.Classes
		}
		if marks[e.term] == "" {
			marks[e.term] = axiom
			for _, next := range leads[e] {
				mark(next, axiom)
			}
		}
	}
	for _, r := range s.Chains {
		mark(extension{r.Super.Property, false}, fmt.Sprintf("owl:propertyChainAxiom of %s", r.Super.Property))
	}
	for _, r := range s.Universals {
		mark(extension{r.Filler, true}, fmt.Sprintf("owl:allValuesFrom on %s", r.Role.Property))
	}
	for _, r := range s.Members {
		mark(extension{r.Class, true}, fmt.Sprintf("owl:oneOf with %s", r.Individual))
	}
	if reach.Everything == "" {
		reach.Everything = reach.Properties[vocab.SameAs]
	}
	return reach
}

// leads returns the conclusions of the rules outside [RL], by each of their premises.
func (s Set) leads() map[extension][]extension {
	leads := map[extension][]extension{}
	lead := func(from graph.Term, fromClass bool, to graph.Term, toClass bool) {
		leads[extension{from, fromClass}] = append(leads[extension{from, fromClass}], extension{to, toClass})
	}
	for _, r := range s.Subclasses {
		lead(r.Sub, true, r.Super, true)
	}
	for _, r := range slices.Concat(s.Subproperties, s.Inverses) {
		lead(r.Sub, false, r.Super, false)
	}
	for _, r := range slices.Concat(s.Domains, s.Ranges) {
		lead(r.Property, false, r.Class, true)
	}
	for _, r := range s.Intersections {
		for _, part := range r.Parts {
			lead(part, true, r.Class, true)
		}
	}
	for _, r := range s.Existentials {
		lead(r.Property, false, r.Class, true)
		lead(r.Filler, true, r.Class, true)
	}
	for _, r := range s.ValueTests {
		lead(r.Property, false, r.Class, true)
	}
	for _, r := range s.ValueFacts {
		lead(r.Class, true, r.Property, false)
	}
	return leads
}
