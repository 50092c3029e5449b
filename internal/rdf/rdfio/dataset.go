package rdfio

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
)

// A DatasetBuilder gathers the graphs in which triples are stated.
type DatasetBuilder struct {
	quads [][]graph.Quad
	names []graph.ID
}

// Add puts triples in a graph, which is the default graph if name is 0.
func (b *DatasetBuilder) Add(name graph.ID, lists ...[]graph.Triple) {
	b.declare(name)
	for _, triples := range lists {
		b.add(triples, func(int) graph.ID { return name })
	}
}

func (b *DatasetBuilder) declare(name graph.ID) {
	if name != 0 && (len(b.names) == 0 || b.names[len(b.names)-1] != name) {
		b.names = append(b.names, name)
	}
}

func (b *DatasetBuilder) add(triples []graph.Triple, graphOf func(i int) graph.ID) {
	quads := memory.Make[graph.Quad](len(triples))
	for i, t := range triples {
		quads[i] = graph.Quad{Triple: t, Graph: graphOf(i)}
		b.declare(quads[i].Graph)
	}
	b.quads = append(b.quads, quads)
}

// Build returns the dataset, whose ids come from terms, and leaves the builder empty.
func (b *DatasetBuilder) Build(terms *graph.Dictionary, defaultApart bool) *graph.Dataset {
	// Ids are dense, so counting by subject leaves only short runs to compare.
	ends := memory.Make[int](terms.Len() + 2)
	for _, list := range b.quads {
		for _, q := range list {
			ends[q.S+1]++
		}
	}
	for i := 1; i < len(ends); i++ {
		ends[i] += ends[i-1]
	}
	quads := memory.Make[graph.Quad](ends[len(ends)-1])
	for _, list := range b.quads {
		for _, q := range list {
			quads[ends[q.S]] = q
			ends[q.S]++
		}
	}
	start := 0
	for _, end := range ends {
		slices.SortFunc(quads[start:end], func(a, b graph.Quad) int {
			return cmp.Or(cmp.Compare(a.P, b.P), cmp.Compare(a.O, b.O), cmp.Compare(a.Graph, b.Graph))
		})
		start = end
	}
	slices.Sort(b.names)
	d := &graph.Dataset{Quads: slices.Compact(quads), Names: slices.Clone(slices.Compact(b.names)), DefaultApart: defaultApart}
	*b = DatasetBuilder{}
	return d
}
