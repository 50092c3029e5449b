package profile

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
)

// Opened returns the summary of the same graph in a store that may later hold any other.
// The open sets describe what may come, and are numbered here. The terms of the links are
// vocabulary too.
func (s *Summary) Opened(open []*catalog.Set, links []graph.Link) *Summary {
	opened := *s
	opened.Catalog = &catalog.Catalog{Type: s.Type, Sets: s.Sets, Open: open, Graphs: s.Graphs}
	opened.Dictionary = s.Dictionary.Opened(s.vocabulary(open, links))
	counts := &statistics.Statistics{Sets: slices.Clone(s.Statistics.Sets), Shares: slices.Clone(s.Statistics.Shares), Population: s.Statistics.Population}
	for _, set := range open {
		set.Index, counts.Sets = len(counts.Sets), append(counts.Sets, statistics.SetCounts{})
		for _, slot := range set.Slots {
			for _, share := range slot.Shares {
				share.Index, counts.Shares = len(counts.Shares), append(counts.Shares, statistics.ShareCounts{})
			}
		}
	}
	opened.Statistics = counts
	return &opened
}

// vocabulary returns the properties and classes that the graph uses or the open sets
// or links name, and the terms that the ontology describes.
func (s *Summary) vocabulary(open []*catalog.Set, links []graph.Link) map[graph.ID]bool {
	vocabulary := map[graph.ID]bool{}
	for _, set := range slices.Concat(s.Sets, open) {
		for _, slot := range set.Slots {
			vocabulary[slot.Property], vocabulary[slot.Class] = true, true
		}
	}
	for _, link := range links {
		vocabulary[s.Dictionary.Lookup(link.Sub)], vocabulary[s.Dictionary.Lookup(link.Super)] = true, true
	}
	for id := range graph.ID(len(s.setOf)) {
		if set := s.SetOf(id); set != nil && set.Schema {
			vocabulary[id] = true
		}
	}
	return vocabulary
}
