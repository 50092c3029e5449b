package graph

import (
	"maps"
	"slices"
)

// A Profile sums up a graph and its ontology for a layout. A layout must not
// change it.
type Profile struct {
	// Sets divide the subjects by the classes and properties that they have.
	Sets []CharacteristicSet
	// Taxonomy is the ontology's class hierarchy, whatever the reasoning level.
	Taxonomy Hierarchy
	// Subsumptions is the part of Taxonomy that queries can rely on: every
	// instance of a class is, in the queried graph, one of the classes above it.
	Subsumptions Hierarchy
}

// A CharacteristicSet describes subjects that have the same classes and the same
// properties.
type CharacteristicSet struct {
	Subjects int
	// Classes are the objects of rdf:type.
	Classes []Term
	// Properties are the other predicates.
	Properties []PropertyUse
}

// A PropertyUse describes one property of the subjects of a [CharacteristicSet].
type PropertyUse struct {
	Property Term
	// Triples exceeds the set's Subjects if some subject has several values.
	Triples int
	// Datatypes are those of the values that are literals.
	Datatypes []Term
}

// Classes returns the classes that have instances, sorted.
func (p *Profile) Classes() []Term { return slices.Sorted(maps.Keys(p.Extents())) }

// Extents returns the number of instances of each class that has any.
func (p *Profile) Extents() map[Term]int {
	extents := map[Term]int{}
	for _, set := range p.Sets {
		for _, class := range set.Classes {
			extents[class] += set.Subjects
		}
	}
	return extents
}

// Properties returns the predicates other than rdf:type, sorted.
func (p *Profile) Properties() []Term {
	return p.collect(func(_ CharacteristicSet, use PropertyUse) []Term { return []Term{use.Property} })
}

// MultiValued returns the properties of which some subject has several values,
// sorted.
func (p *Profile) MultiValued() []Term {
	return p.collect(func(set CharacteristicSet, use PropertyUse) []Term {
		if use.Triples > set.Subjects {
			return []Term{use.Property}
		}
		return nil
	})
}

// Datatypes returns the datatypes of the properties' literal values, sorted.
func (p *Profile) Datatypes() []Term {
	return p.collect(func(_ CharacteristicSet, use PropertyUse) []Term { return use.Datatypes })
}

func (p *Profile) collect(pick func(CharacteristicSet, PropertyUse) []Term) []Term {
	found := map[Term]bool{}
	for _, set := range p.Sets {
		for _, use := range set.Properties {
			for _, term := range pick(set, use) {
				found[term] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}
