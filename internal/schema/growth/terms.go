// Package growth extrapolates from a sample to data some times as large.
//
// A graph and a factor go in. Out comes a larger graph that is never built: each
// term has some copies, and each triple as many as its subject or object. Counts
// and samples are taken from that. The package knows nothing of tables or queries.
package growth

import (
	"fmt"
	"math"
	"math/bits"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
)

// firstCopy is where the ids of copies begin. They end below 1<<31.
const firstCopy graph.ID = 1 << 30

// Terms say how many terms of the larger data each of the sample's stands for.
type Terms struct {
	Factor int
	copies []uint32 // by id; 0 counts as 1
}

// A role is what decides how a term grows.
type role uint8

const (
	// A mention is a literal, or a resource of which the data says no more than its classes.
	mention role = iota
	// An entity is a subject that the data describes, or that nothing refers to.
	entity
	// vocabulary is the classes, the properties and all that the ontology describes.
	vocabulary
)

// Estimate takes the graph as given, without entailed triples, and the part of it that is the
// ontology. Entities grow by the factor and vocabulary not at all. Mentions grow as the
// number of different values of their property does within the sample.
func Estimate(given, ontology *graph.Graph, factor int) (*Terms, error) {
	count := given.Dictionary().Len() + 1
	if most := int(firstCopy) / count; factor > most {
		return nil, fmt.Errorf("%d times the sample's %d terms would be too many for ids: want at most %d", factor, count-1, most)
	}
	t, roles := &Terms{Factor: factor, copies: memory.Make[uint32](count)}, rolesIn(given, ontology)
	for id, role := range roles {
		if role == entity {
			t.copies[id] = uint32(factor)
		}
	}
	t.growMentions(given, roles)
	return t, nil
}

func rolesIn(given, ontology *graph.Graph) []role {
	terms := given.Dictionary()
	roles, referred := memory.Make[role](terms.Len()+1), memory.Make[bool](terms.Len()+1)
	typeID, subclass, subproperty := terms.Lookup(graph.RDFType), terms.Lookup(vocab.SubClassOf), terms.Lookup(vocab.SubPropertyOf)
	for _, t := range given.Triples() {
		roles[t.P], referred[t.O] = vocabulary, true
		if t.P == typeID || t.P == subclass || t.P == subproperty {
			roles[t.O] = vocabulary
		}
		if t.P == subclass || t.P == subproperty || t.P == typeID && declaresVocabulary(terms.Term(t.O)) {
			roles[t.S] = vocabulary
		}
	}
	for _, t := range ontology.Triples() {
		roles[t.S] = vocabulary
	}
	for _, t := range given.Triples() {
		if roles[t.S] == mention && (t.P != typeID || !referred[t.S]) {
			roles[t.S] = entity
		}
	}
	return roles
}

func declaresVocabulary(class graph.Term) bool {
	for _, name := range []string{"Class>", "Property>", "Restriction>", "Ontology>", "Datatype>"} {
		if strings.HasSuffix(string(class), name) {
			return reason.IsBuiltIn(class)
		}
	}
	return false
}

// A pool is the mentions that one property was the first to use.
type pool struct {
	triples, read int
	// The numbers of mentions that all four quarters of the sample have, that its halves have
	// and that its quarters have, summed over those parts; and that just one quarter has.
	inWhole, inHalves, inQuarters, rare float64
	// owed is the part of a copy that rounding has left over.
	owed float64
}

// growMentions leaves one copy to a mention that several quarters of the sample have, and shares
// the new values among the others. Each property is quartered on its own, in the order of its
// subjects, since a file may hold one class after another.
func (t *Terms) growMentions(given *graph.Graph, roles []role) {
	pools := map[graph.ID]*pool{}
	mentions := func(yield func(graph.Triple) bool) {
		for _, triple := range given.Triples() {
			if roles[triple.S] == entity && roles[triple.O] == mention && !yield(triple) {
				return
			}
		}
	}
	for triple := range mentions {
		if pools[triple.P] == nil {
			pools[triple.P] = &pool{owed: 0.5}
		}
		pools[triple.P].triples++
	}
	quarters, poolOf := memory.Make[uint8](len(roles)), memory.Make[graph.ID](len(roles))
	for triple := range mentions {
		p := pools[triple.P]
		if quarters[triple.O] == 0 {
			poolOf[triple.O] = triple.P
		}
		quarters[triple.O] |= 1 << (4 * p.read / p.triples)
		p.read++
	}
	for id, in := range quarters {
		if in != 0 {
			pools[poolOf[id]].count(in)
		}
	}
	for id, in := range quarters {
		if bits.OnesCount8(in) == 1 {
			p := pools[poolOf[id]]
			share := 1 + (p.extrapolate(t.Factor)-p.inWhole)/p.rare
			whole, rest := math.Modf(min(share, float64(t.Factor)) + p.owed)
			t.copies[id], p.owed = uint32(min(whole, float64(t.Factor))), rest
		}
	}
}

func (p *pool) count(quarters uint8) {
	p.inWhole++
	p.inHalves += float64(min(1, quarters&0b0011) + min(1, quarters&0b1100))
	p.inQuarters += float64(bits.OnesCount8(quarters))
	if bits.OnesCount8(quarters) == 1 {
		p.rare++
	}
}

// extrapolate returns the number of different values in data some times as large.
//
// A doubling of the data multiplies them by 2^a, with a from 1 for unique values down to 0 for
// a pool that is used up. The sample shows two doublings. The odds (1-a)/a stay the same under
// Heaps' law and about double for a finite pool, and are taken to go on as they have begun.
func (p *pool) extrapolate(factor int) float64 {
	const nearly = 1e-9
	odds := func(smaller, larger float64) float64 {
		a := max(nearly, math.Log2(larger/smaller))
		return max(nearly, (1-a)/a)
	}
	first, second := odds(p.inQuarters/4, p.inHalves/2), odds(p.inHalves/2, p.inWhole)
	trend := min(max(0.5, second/first), 2+second)
	values := p.inWhole
	for doublings := math.Log2(float64(factor)); doublings > 0; doublings-- {
		second *= trend
		values *= math.Exp2(min(1, doublings) / (1 + second))
	}
	return values
}

// Copies returns the number of terms that one of the sample's stands for, itself included.
// Without Terms that is 1.
func (t *Terms) Copies(id graph.ID) int {
	if t == nil || int(id) >= len(t.copies) {
		return 1
	}
	return max(1, int(t.copies[id]))
}

// Bytes returns the length of all the copies of a term. Telling them apart takes more digits.
func (t *Terms) Bytes(id graph.ID, term graph.Term) int {
	copies := t.Copies(id)
	if copies == 1 {
		return len(term)
	}
	return copies*len(term) + int(float64(copies)*math.Log10(float64(copies)))
}

// Original returns the sample's term of which an id is a copy, or the id itself.
func (t *Terms) Original(id graph.ID) graph.ID {
	original, _ := t.split(id)
	return original
}

// split returns the number of the copy too. A term of the sample is its own copy 0.
func (t *Terms) split(id graph.ID) (original graph.ID, number int) {
	if t == nil || id < firstCopy || id >= 2*firstCopy {
		return id, 0
	}
	place := int(id - firstCopy)
	return graph.ID(place % len(t.copies)), 1 + place/len(t.copies)
}

func (t *Terms) copyOf(id graph.ID, number int) graph.ID {
	if number == 0 {
		return id
	}
	return firstCopy + graph.ID((number-1)*len(t.copies)) + id
}
