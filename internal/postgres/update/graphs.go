package update

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// changed returns a dataset, unless it is nil, after a change. A triple leaves all
// graphs, and enters those of its subject, or else of like, or else the default graph.
func changed(d *graph.Dataset, removed, added []graph.Triple, like graph.ID) *graph.Dataset {
	if d == nil {
		return nil
	}
	after := *d
	after.Quads = slices.DeleteFunc(slices.Clone(d.Quads), func(q graph.Quad) bool { return slices.Contains(removed, q.Triple) })
	for _, t := range added {
		names := d.Describing(t.S)
		if names == nil {
			names = d.Describing(like)
		}
		if names == nil {
			names = []graph.ID{0}
		}
		for _, name := range names {
			quad := graph.Quad{Triple: t, Graph: name}
			if i, found := slices.BinarySearchFunc(after.Quads, quad, func(a, b graph.Quad) int {
				return cmp.Or(compareTriples(a.Triple, b.Triple), cmp.Compare(a.Graph, b.Graph))
			}); !found {
				after.Quads = slices.Insert(after.Quads, i, quad)
			}
		}
	}
	return &after
}
