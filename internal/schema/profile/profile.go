// Package profile divides a graph's subjects into characteristic sets and counts
// what each set holds. A graph goes in; out come the figures that layouts,
// placement and the rewriter work from. It knows nothing of tables.
package profile

import (
	"encoding/binary"
	"iter"
	"slices"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// A Summary describes one graph. It is safe for concurrent use.
type Summary struct {
	Graph *graph.Graph
	// Type is the id of rdf:type, or 0.
	Type graph.ID
	Sets []*Set
	// Datatypes are those of the dictionary's literals. The first is empty, and
	// stands for resources.
	Datatypes []graph.Term

	terms       []termInfo // by id
	setOf       []int32    // by id; 1 + the index in Sets, or 0
	linkObjects func()
}

type termInfo struct {
	datatype int32
	types    value.Types
}

// A Set is the subjects that have the same classes and properties.
type Set struct {
	Index    int
	Subjects int
	Types    value.Types // of the subjects
	// Schema says that the ontology describes these subjects.
	Schema bool
	// Slots are ordered by property and class.
	Slots []*Slot
}

// A Slot is the triples of one Set with one property and, for rdf:type, one class.
type Slot struct {
	Set             *Set
	Property, Class graph.ID
	Triples         int
	// Shares divide the triples by the datatype of their object.
	Shares []*Share
}

// A Share is the triples of one Slot whose objects have one datatype. It is the
// smallest part of a graph that a mapping can place on its own.
type Share struct {
	Slot *Slot
	// Index numbers the shares of a Summary from 0.
	Index    int
	Datatype int32 // an index into Datatypes
	Types    value.Types
	Triples  int
	Bytes    int // of the objects' spellings

	objectSets []int32
}

// MultiValued reports whether some subject has several triples in the slot.
func (s *Slot) MultiValued() bool { return s.Triples > s.Set.Subjects }

// New describes g. The subjects of ontology, which may be nil, get sets of their
// own.
func New(g, ontology *graph.Graph) *Summary {
	s := &Summary{Graph: g, Type: g.Dictionary().Lookup(graph.RDFType)}
	s.classifyTerms()
	s.setOf = make([]int32, len(s.terms))
	bySignature := map[string]*Set{}
	var signature []byte
	for triples := range s.Subjects() {
		schema := ontology != nil && len(ontology.Match(triples[0].S, 0, 0)) > 0
		signature = s.appendSignature(signature[:0], triples, schema)
		set := bySignature[string(signature)]
		if set == nil {
			set = s.newSet(triples, schema)
			bySignature[string(signature)] = set
		}
		set.Subjects++
		set.Types |= s.TypeOf(triples[0].S)
		s.setOf[triples[0].S] = int32(set.Index + 1)
		s.count(set, triples)
	}
	index := 0
	for share := range s.Shares() {
		share.Index = index
		index++
	}
	s.linkObjects = sync.OnceFunc(s.findObjectSets)
	return s
}

func (s *Summary) classifyTerms() {
	dictionary := s.Graph.Dictionary()
	s.terms = make([]termInfo, dictionary.Len()+1)
	s.Datatypes = []graph.Term{""}
	numbers := map[graph.Term]int32{"": 0}
	for id := 1; id < len(s.terms); id++ {
		term := dictionary.Term(graph.ID(id))
		info := termInfo{types: value.TypeOf(term)}
		if datatype := term.Datatype(); datatype != "" {
			if info.datatype = numbers[datatype]; info.datatype == 0 {
				info.datatype = int32(len(s.Datatypes))
				numbers[datatype] = info.datatype
				s.Datatypes = append(s.Datatypes, datatype)
			}
		}
		s.terms[id] = info
	}
}

// Subjects yields the triples of each subject in turn.
func (s *Summary) Subjects() iter.Seq[[]graph.Triple] {
	return func(yield func([]graph.Triple) bool) {
		for rest := s.Graph.Triples(); len(rest) > 0; {
			triples := s.Graph.Match(rest[0].S, 0, 0)
			if !yield(triples) {
				return
			}
			rest = rest[len(triples):]
		}
	}
}

// startsSlot reports whether the i-th triple of a subject is the first of a slot.
func (s *Summary) startsSlot(triples []graph.Triple, i int) bool {
	return i == 0 || triples[i].P != triples[i-1].P || triples[i].P == s.Type
}

func (s *Summary) appendSignature(signature []byte, triples []graph.Triple, schema bool) []byte {
	for i, t := range triples {
		if s.startsSlot(triples, i) {
			signature = binary.LittleEndian.AppendUint32(signature, uint32(t.P))
		}
		if t.P == s.Type {
			signature = binary.LittleEndian.AppendUint32(signature, uint32(t.O))
		}
	}
	if schema {
		signature = append(signature, 1)
	}
	return signature
}

func (s *Summary) newSet(triples []graph.Triple, schema bool) *Set {
	set := &Set{Index: len(s.Sets), Schema: schema}
	for i, t := range triples {
		if s.startsSlot(triples, i) {
			slot := &Slot{Set: set, Property: t.P}
			if t.P == s.Type {
				slot.Class = t.O
			}
			set.Slots = append(set.Slots, slot)
		}
	}
	s.Sets = append(s.Sets, set)
	return set
}

func (s *Summary) count(set *Set, triples []graph.Triple) {
	dictionary := s.Graph.Dictionary()
	position := -1
	for i, t := range triples {
		if s.startsSlot(triples, i) {
			position++
		}
		slot, object := set.Slots[position], s.terms[t.O]
		share := slot.share(object.datatype)
		if share == nil {
			share = &Share{Slot: slot, Datatype: object.datatype}
			slot.Shares = append(slot.Shares, share)
		}
		slot.Triples++
		share.Triples++
		share.Types |= object.types
		share.Bytes += len(dictionary.Term(t.O))
	}
}

func (s *Slot) share(datatype int32) *Share {
	for _, share := range s.Shares {
		if share.Datatype == datatype {
			return share
		}
	}
	return nil
}

// Shares yields every share, by set and slot.
func (s *Summary) Shares() iter.Seq[*Share] {
	return func(yield func(*Share) bool) {
		for _, set := range s.Sets {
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

// Triples yields each triple of the graph, in order, with its share.
func (s *Summary) Triples() iter.Seq2[graph.Triple, *Share] {
	return func(yield func(graph.Triple, *Share) bool) {
		for triples := range s.Subjects() {
			slots, position := s.SetOf(triples[0].S).Slots, -1
			for i, t := range triples {
				if s.startsSlot(triples, i) {
					position++
				}
				if !yield(t, slots[position].share(s.terms[t.O].datatype)) {
					return
				}
			}
		}
	}
}

// SetOf returns the set of a subject, or nil for a term that is none.
func (s *Summary) SetOf(id graph.ID) *Set {
	if int(id) >= len(s.setOf) || s.setOf[id] == 0 {
		return nil
	}
	return s.Sets[s.setOf[id]-1]
}

// Terms returns the number of terms that the dictionary had when it was described.
func (s *Summary) Terms() int { return len(s.terms) - 1 }

// TypeOf returns the kind of the term with an id.
func (s *Summary) TypeOf(id graph.ID) value.Types { return s.terms[id].types }

// NoSet stands, among set indexes, for the terms that are no subject.
const NoSet = -1

// ObjectSets returns the indexes of the sets that a share's objects belong to,
// in ascending order and so with any [NoSet] first.
func (s *Summary) ObjectSets(share *Share) []int32 {
	s.linkObjects()
	return share.objectSets
}

func (s *Summary) findObjectSets() {
	for t, share := range s.Triples() {
		set := s.setOf[t.O] - 1
		if i, found := slices.BinarySearch(share.objectSets, set); !found {
			share.objectSets = slices.Insert(share.objectSets, i, set)
		}
	}
}
