package workload

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// UnknownGraphs returns a warning for each graph that a query names and g's dataset lacks.
func UnknownGraphs(g *graph.Graph, q *algebra.Query) (warnings []string) {
	if g.Dataset() == nil || !q.NamesGraph() {
		return nil
	}
	names, terms := g.Dataset().Names, g.Dictionary()
	if len(names) == 0 {
		return []string{"queries name graphs, but the data has no named graph: FROM never fetches, and only N-Quads, TriG and JSON-LD can have any"}
	}
	named := slices.Concat(q.From, q.FromNamed)
	algebra.Walk(q.Root, func(p algebra.Pattern) {
		if inGraph, ok := p.(*algebra.NamedGraph); ok {
			if name, ok := inGraph.Name.(algebra.Const); ok {
				named = append(named, name.Term)
			}
		}
	})
	for _, name := range named {
		if _, found := slices.BinarySearch(names, terms.Lookup(name)); !found {
			known := make([]graph.Term, len(names))
			for i, id := range names {
				known[i] = terms.Term(id)
			}
			warnings = append(warnings, fmt.Sprintf("the graph %s is not in the data, and is never fetched%s", name, hint(name, known)))
		}
	}
	return warnings
}
