// Package rules is an ontology reduced to rules about individuals. The reasoner
// applies them at load, and the planner unfolds the same rules at query time.
//
// A class here is an IRI, or a blank node that stands for a class expression.
// Membership of such an anonymous class feeds other rules and is never a triple
// of the graph. No rule gives a literal a class or makes it a subject.
package rules

import "github.com/layoutbench/layoutbench/graph"

// A Set holds the rules of one ontology at one reasoning level, in an order
// that depends on the axioms alone. No rule has rdf:type as its property.
type Set struct {
	// Subclasses: an instance of Sub is an instance of Super. They include what
	// follows from an existential restriction as a superclass, so that no rule
	// has to invent an individual.
	Subclasses []graph.Link
	// Subproperties: x Sub y gives x Super y.
	Subproperties []graph.Link
	// Inverses: x Sub y gives y Super x.
	Inverses []graph.Link
	// Transitive: x P y and y P z give x P z.
	Transitive []graph.Term
	// Domains: x Property y makes x an instance of Class.
	Domains []Typing
	// Ranges: x Property y makes y an instance of Class.
	Ranges []Typing

	Intersections []Intersection
	Existentials  []Existential
	// ValueTests: x Property Value makes x an instance of Class.
	ValueTests []HasValue
	// ValueFacts: an instance x of Class has x Property Value.
	ValueFacts []HasValue

	RL
}

// A Typing ties a class to one end of a property.
type Typing struct{ Property, Class graph.Term }

// An Intersection makes an instance of all the Parts an instance of Class.
type Intersection struct {
	Parts []graph.Term
	Class graph.Term
}

// An Existential makes x an instance of Class where x Property y and y is an
// instance of Filler.
type Existential struct{ Property, Filler, Class graph.Term }

// A HasValue ties a class to one value of a property.
type HasValue struct{ Property, Value, Class graph.Term }
