package profile

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/growth"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
)

// Scaled returns the summary with the statistics of the larger data that its graph is a
// sample of, or unchanged for nil. What is placed by it can be priced, and not loaded.
func (s *Summary) Scaled(terms *growth.Terms) *Summary {
	if terms == nil {
		return s
	}
	scaled, larger := *s, terms.Grow(s.Graph)
	counts := &statistics.Statistics{
		Sets: make([]statistics.SetCounts, len(s.Statistics.Sets)), Shares: make([]statistics.ShareCounts, len(s.Statistics.Shares)),
		Population: extrapolation{larger, population{s}},
	}
	for triples := range s.Subjects() {
		counts.Sets[s.SetOf(triples[0].S).Index].Subjects += terms.Copies(triples[0].S)
	}
	for t, share := range s.Triples() {
		copies := larger.TripleCopies(t)
		counts.Shares[share.Index].Triples += copies
		counts.Shares[share.Index].Bytes += copies * len(s.Dictionary.Term(t.O))
	}
	scaled.Statistics, scaled.Growth, scaled.Larger = counts, terms, larger
	return &scaled
}

// An extrapolation lets samples be drawn from the larger graph.
type extrapolation struct {
	*growth.Graph
	sample population
}

func (e extrapolation) ShareOf(t graph.Triple) *catalog.Share {
	return e.sample.ShareOf(graph.Triple{S: e.Original(t.S), P: t.P, O: e.Original(t.O)})
}
