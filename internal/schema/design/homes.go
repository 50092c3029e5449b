package design

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// leastSimilarity is Jaccard's measure above which a subject is like an example.
const leastSimilarity = 0.5

// Homes finds the subject table for a list of classes and properties.
type Homes struct {
	examples []example
	having   map[graph.Term][]int // the examples that have a term
}

type example struct{ table, terms int }

// NewHomes returns homes without any table.
func NewHomes() *Homes { return &Homes{having: map[graph.Term][]int{}} }

// Add gives a table one more example.
func (h *Homes) Add(table int, terms []graph.Term) {
	terms = slices.Compact(slices.Sorted(slices.Values(terms)))
	for _, term := range terms {
		h.having[term] = append(h.having[term], len(h.examples))
	}
	h.examples = append(h.examples, example{table, len(terms)})
}

// Of returns the table with the example most like some terms, and of equals the first.
func (h *Homes) Of(terms []graph.Term) (table int, ok bool) {
	shared := make([]int, len(h.examples))
	for _, term := range terms {
		for _, i := range h.having[term] {
			shared[i]++
		}
	}
	highest := leastSimilarity
	for i, e := range h.examples {
		similarity := float64(shared[i]) / float64(e.terms+len(terms)-shared[i])
		if similarity > highest || ok && similarity == highest && e.table < table {
			table, ok, highest = e.table, true, similarity
		}
	}
	return table, ok
}

// TermsOf returns the classes and properties of a set, sorted.
func TermsOf(set graph.CharacteristicSet) []graph.Term {
	terms := slices.Clone(set.Classes)
	for _, use := range set.Properties {
		terms = append(terms, use.Property)
	}
	slices.Sort(terms)
	return slices.Compact(terms)
}
