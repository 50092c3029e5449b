package graph

import (
	"slices"
	"sort"
)

// InGraph is the property under which a store that keeps named graphs records
// them: a subject has it with each graph that describes it. A layout finds it in
// the profile, and places it like any other property. Queries never see it.
const InGraph Term = "<urn:x-layoutbench:dataset#graph>"

// A Quad is a triple as stated in one graph, which is 0 for the default graph.
type Quad struct {
	Triple
	Graph ID
}

// A Dataset says in which graphs the triples of a [Graph] were stated. A triple
// that it does not list is entailed. That lies in the graphs that state something
// about its subject or, if there are none, that have its subject as an object.
type Dataset struct {
	// Quads are distinct, and ordered by subject, predicate, object and graph.
	Quads []Quad
	// Names are those of the named graphs, empty ones too, in ascending order.
	Names []ID
	// DefaultApart keeps the named graphs out of the default graph, which is
	// otherwise the union of all.
	DefaultApart bool
}

// Describing returns the graphs that state something about a subject, in ascending order.
func (d *Dataset) Describing(subject ID) (graphs []ID) {
	first := sort.Search(len(d.Quads), func(i int) bool { return d.Quads[i].S >= subject })
	for i := first; i < len(d.Quads) && d.Quads[i].S == subject; i++ {
		graphs = append(graphs, d.Quads[i].Graph)
	}
	slices.Sort(graphs)
	return slices.Compact(graphs)
}

// WithDataset returns the same triples as the union of a dataset's graphs.
func (g *Graph) WithDataset(d *Dataset) *Graph {
	if d == g.dataset {
		return g
	}
	divided := *g
	divided.dataset = d
	return &divided
}

// Dataset returns nil if the graph's named graphs, if it had any, were merged.
func (g *Graph) Dataset() *Dataset { return g.dataset }
