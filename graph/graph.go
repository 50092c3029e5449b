package graph

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/layoutbench/layoutbench/internal/memory"
)

// A Triple is a subject, a predicate and an object, as ids.
type Triple struct{ S, P, O ID }

// A Graph is a set of triples that never changes. It is safe for concurrent
// use.
type Graph struct {
	terms *Dictionary
	spo   index
	// Loading needs neither of these, so they are built on first use.
	pos, osp func() index
	dataset  *Dataset
}

// An index holds triples grouped by one position.
type index struct {
	triples []Triple
	starts  []uint32 // the group of id is triples[starts[id]:starts[id+1]]
}

// New returns the graph of the distinct triples in the lists, whose ids come
// from terms. It keeps the dictionary, and copies the triples.
func New(terms *Dictionary, lists ...[]Triple) *Graph {
	g := &Graph{terms: terms, spo: groupBy(subjectOf, terms.Len(), lists...)}
	g.spo.sortAndCompactGroups()
	highest := terms.Len()
	g.osp = sync.OnceValue(func() index { return groupBy(objectOf, highest, g.spo.triples) })
	g.pos = sync.OnceValue(func() index {
		// Few queries need osp, so the copy in that order is not kept.
		return groupBy(predicateOf, highest, groupBy(objectOf, highest, g.spo.triples).triples)
	})
	return g
}

// Dictionary returns the dictionary that numbers the graph's terms. It may hold
// other terms too.
func (g *Graph) Dictionary() *Dictionary { return g.terms }

// Len returns the number of triples.
func (g *Graph) Len() int { return len(g.spo.triples) }

// Triples returns all triples, ordered by subject, predicate and object id. The
// caller must not change them.
func (g *Graph) Triples() []Triple { return g.spo.triples }

// Match returns the triples with the given ids, where 0 matches any term, in an
// order that is the same on every run. The caller must not change them.
func (g *Graph) Match(s, p, o ID) []Triple {
	switch {
	case s != 0 && (p != 0 || o == 0):
		return narrow(narrow(g.spo.group(s), predicateOf, p), objectOf, o)
	case p != 0:
		return narrow(g.pos().group(p), objectOf, o)
	case o != 0:
		return narrow(g.osp().group(o), subjectOf, s)
	}
	return g.spo.triples
}

func subjectOf(t Triple) ID   { return t.S }
func predicateOf(t Triple) ID { return t.P }
func objectOf(t Triple) ID    { return t.O }

// narrow returns the run of triples, sorted by key, whose key is id.
func narrow(triples []Triple, key func(Triple) ID, id ID) []Triple {
	if id == 0 {
		return triples
	}
	triples = triples[sort.Search(len(triples), func(i int) bool { return key(triples[i]) >= id }):]
	end := sort.Search(len(triples), func(i int) bool { return key(triples[i]) > id })
	return triples[:end:end]
}

func (x index) group(id ID) []Triple {
	if int(id)+1 >= len(x.starts) {
		return nil
	}
	end := x.starts[id+1]
	return x.triples[x.starts[id]:end:end]
}

// groupBy is a stable counting sort: ids are dense, so it beats comparing.
func groupBy(key func(Triple) ID, highest int, lists ...[]Triple) index {
	next := memory.Make[uint32](highest + 3)
	for _, list := range lists {
		for _, t := range list {
			next[key(t)+2]++
		}
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	grouped := memory.Make[Triple](int(next[len(next)-1]))
	for _, list := range lists {
		for _, t := range list {
			position := &next[key(t)+1]
			grouped[*position] = t
			*position++
		}
	}
	return index{grouped, next[:highest+2]}
}

func (x *index) sortAndCompactGroups() {
	kept := uint32(0)
	for id := range len(x.starts) - 1 {
		group := x.group(ID(id))
		slices.SortFunc(group, func(a, b Triple) int {
			return cmp.Compare(uint64(a.P)<<32|uint64(a.O), uint64(b.P)<<32|uint64(b.O))
		})
		x.starts[id] = kept
		kept += uint32(copy(x.triples[kept:], slices.Compact(group)))
	}
	x.starts[len(x.starts)-1] = kept
	x.triples = x.triples[:kept:kept]
}
