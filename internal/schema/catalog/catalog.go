// Package catalog says what a store is guaranteed to hold and to lack: which
// classes and properties occur together, with which kinds of object.
//
// The planner may decide answers by it: leave a table out, or skip a test for a
// type or for NULL. It has no counts, which are the statistics' and decide only
// speed.
package catalog

import (
	"iter"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// A Catalog describes the triples of one store. It is safe for concurrent use.
type Catalog struct {
	// Type is the id of rdf:type, or 0.
	Type graph.ID
	Sets []*Set
	// Open describes the subjects of an open store that fit no row of a subject table. Only
	// what Sets say of subjects with such a row then holds for ever.
	Open []*Set
	// Graphs is nil unless the store keeps named graphs.
	Graphs *Graphs
	// Links are worked out on first use, since a load does not need them.
	Links func() *Links
}

// A Set is a characteristic set: the subjects that have the same classes and
// properties.
type Set struct {
	Index int
	Types value.Types // of the subjects
	// Schema says that the ontology describes these subjects.
	Schema bool
	// Open says that a subject may have triples in any of the slots, and need not in all.
	Open bool
	// Slots are ordered by property and class.
	Slots []*Slot
}

// A Slot is the triples of one Set with one property and, for rdf:type, one class.
type Slot struct {
	Set             *Set
	Property, Class graph.ID
	// MultiValued says that some subject has several triples here.
	MultiValued bool
	// Shares divide the triples by the datatype of their object.
	Shares []*Share
}

// A Share is the triples of one Slot whose objects have one datatype. It is the
// smallest part of a graph that a mapping can place on its own.
type Share struct {
	Slot *Slot
	// Index numbers the shares of a Catalog from 0.
	Index    int
	Datatype int32 // an index into the dictionary's Datatypes
	Types    value.Types
}

// NoSet stands, among set indexes, for the terms that are no subject.
const NoSet = -1

// Links say where triples lead.
type Links struct {
	// ObjectSets has, by share, the indexes of the sets that its objects belong
	// to, in ascending order and so with any [NoSet] first.
	ObjectSets [][]int32
	// Nodes says, by id, whether a term is a subject or an object.
	Nodes []bool
	// Subclasses has, for a class, the subjects of its stored rdfs:subClassOf triples.
	Subclasses map[graph.ID][]graph.ID
}

// Share returns the slot's share with a datatype, or nil.
func (s *Slot) Share(datatype int32) *Share {
	for _, share := range s.Shares {
		if share.Datatype == datatype {
			return share
		}
	}
	return nil
}

// Shares yields every share of the Sets, by set and slot.
func (c *Catalog) Shares() iter.Seq[*Share] {
	return func(yield func(*Share) bool) {
		for _, set := range c.Sets {
			for _, slot := range set.Slots {
				for _, share := range slot.Shares {
					if !yield(share) {
						return
					}
				}
			}
		}
	}
}

// ObjectTypes returns the kinds of object that some shares have.
func ObjectTypes(shares []*Share) value.Types {
	var types value.Types
	for _, share := range shares {
		types |= share.Types
	}
	return types
}
