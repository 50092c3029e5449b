// Package profile divides a graph's subjects into characteristic sets and counts
// what each set holds. A graph goes in; out come the dictionary, the catalog and
// the statistics that layouts, placement and the planner work from. It knows
// nothing of tables.
package profile

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/schema/growth"
	"github.com/layoutbench/layoutbench/internal/schema/membership"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
)

// A Summary is a graph with the three descriptions of it. It is safe for
// concurrent use.
type Summary struct {
	Graph *graph.Graph
	*catalog.Catalog
	Dictionary *dictionary.Dictionary
	Statistics *statistics.Statistics
	// Growth and Larger are nil unless the statistics are extrapolated.
	Growth *growth.Terms
	Larger *growth.Graph

	setOf []int32 // by id; 1 + the index in Sets, or 0
}

// New describes g. The subjects of ontology, which may be nil, get sets of their
// own.
func New(g, ontology *graph.Graph) *Summary {
	s := &Summary{Graph: g, Dictionary: dictionary.Freeze(g.Dictionary())}
	s.Catalog = &catalog.Catalog{Type: s.Dictionary.Lookup(graph.RDFType), Graphs: membership.Describe(g), Links: sync.OnceValue(s.findLinks)}
	s.Statistics = &statistics.Statistics{Population: population{s}}
	s.setOf = memory.Make[int32](s.Dictionary.Len() + 1)
	bySignature := map[string]*catalog.Set{}
	var signature []byte
	for triples := range s.Subjects() {
		schema := ontology != nil && len(ontology.Match(triples[0].S, 0, 0)) > 0
		signature = s.appendSignature(signature[:0], triples, schema)
		set := bySignature[string(signature)]
		if set == nil {
			set = s.newSet(triples, schema)
			bySignature[string(signature)] = set
		}
		s.setOf[triples[0].S] = int32(set.Index + 1)
		s.count(set, triples)
	}
	return s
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

func (s *Summary) newSet(triples []graph.Triple, schema bool) *catalog.Set {
	set := &catalog.Set{Index: len(s.Sets), Schema: schema}
	for i, t := range triples {
		if s.startsSlot(triples, i) {
			slot := &catalog.Slot{Set: set, Property: t.P}
			if t.P == s.Type {
				slot.Class = t.O
			}
			set.Slots = append(set.Slots, slot)
		}
	}
	s.Sets, s.Statistics.Sets = append(s.Sets, set), append(s.Statistics.Sets, statistics.SetCounts{})
	return set
}

// count adds one subject's triples to its set.
func (s *Summary) count(set *catalog.Set, triples []graph.Triple) {
	s.Statistics.Sets[set.Index].Subjects++
	set.Types |= s.Dictionary.TypeOf(triples[0].S)
	position := -1
	for i, t := range triples {
		if s.startsSlot(triples, i) {
			position++
		} else {
			set.Slots[position].MultiValued = true
		}
		slot, datatype := set.Slots[position], s.Dictionary.DatatypeOf(t.O)
		share := slot.Share(datatype)
		if share == nil {
			share = &catalog.Share{Slot: slot, Index: len(s.Statistics.Shares), Datatype: datatype}
			slot.Shares, s.Statistics.Shares = append(slot.Shares, share), append(s.Statistics.Shares, statistics.ShareCounts{})
		}
		share.Types |= s.Dictionary.TypeOf(t.O)
		counts := &s.Statistics.Shares[share.Index]
		counts.Triples++
		counts.Bytes += len(s.Dictionary.Term(t.O))
	}
}

// Triples yields each triple of the graph, in order, with its share.
func (s *Summary) Triples() iter.Seq2[graph.Triple, *catalog.Share] {
	return func(yield func(graph.Triple, *catalog.Share) bool) {
		for triples := range s.Subjects() {
			slots, position := s.SetOf(triples[0].S).Slots, -1
			for i, t := range triples {
				if s.startsSlot(triples, i) {
					position++
				}
				if !yield(t, slots[position].Share(s.Dictionary.DatatypeOf(t.O))) {
					return
				}
			}
		}
	}
}

// SetOf returns the set of a subject, or nil for a term that is none.
func (s *Summary) SetOf(id graph.ID) *catalog.Set {
	if int(id) >= len(s.setOf) || s.setOf[id] == 0 {
		return nil
	}
	return s.Sets[s.setOf[id]-1]
}

func (s *Summary) findLinks() *catalog.Links {
	links := &catalog.Links{
		ObjectSets: make([][]int32, len(s.Statistics.Shares)), Nodes: memory.Make[bool](len(s.setOf)), Subclasses: map[graph.ID][]graph.ID{},
	}
	subclassOf := s.Dictionary.Lookup(vocab.SubClassOf)
	for t, share := range s.Triples() {
		sets, set := &links.ObjectSets[share.Index], s.setOf[t.O]-1
		if i, found := slices.BinarySearch(*sets, set); !found {
			*sets = slices.Insert(*sets, i, set)
		}
		links.Nodes[t.S], links.Nodes[t.O] = true, true
		if t.P == subclassOf {
			links.Subclasses[t.O] = append(links.Subclasses[t.O], t.S)
		}
	}
	return links
}

// A population lets samples be drawn from the whole graph.
type population struct{ *Summary }

func (p population) Match(subject, predicate, object graph.ID) statistics.Run[graph.Triple] {
	return statistics.RunOf(p.Graph.Match(subject, predicate, object))
}

func (population) Original(id graph.ID) graph.ID { return id }

func (p population) ShareOf(t graph.Triple) *catalog.Share {
	slots := p.SetOf(t.S).Slots
	i, _ := slices.BinarySearchFunc(slots, t, func(slot *catalog.Slot, t graph.Triple) int {
		if slot.Property == t.P && slot.Class != 0 {
			return cmp.Compare(slot.Class, t.O)
		}
		return cmp.Compare(slot.Property, t.P)
	})
	return slots[i].Share(p.Dictionary.DatatypeOf(t.O))
}
