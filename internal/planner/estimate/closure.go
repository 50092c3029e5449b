package estimate

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Growth returns how many terms a walk reaches for each that it starts from, if
// the patterns lead from one variable to the other. The walks start at the values
// of node in seeds; rows that agree on all else are one walk.
//
// It follows a few of the walks on the graph, and gives up on one that is very
// long.
func (e *Estimator) Growth(seeds Sample, node, from algebra.Var, step []Pattern) float64 {
	const mostWalks, mostTerms = 32, 8192
	others := slices.DeleteFunc(seeds.Vars(), func(v algebra.Var) bool { return v == node })
	var walks [][]graph.ID
	var last []graph.ID
	for i, g := range seeds.Project(append(others, node)).grouped() {
		if i == 0 || !slices.Equal(last, g.ids[:len(others)]) {
			walks, last = append(walks, nil), g.ids[:len(others)]
		}
		if start := g.ids[len(others)]; start != 0 {
			walks[len(walks)-1] = append(walks[len(walks)-1], start)
		}
	}
	starts, reached, followed := 0, 0, min(len(walks), mostWalks)
	for i := 0; i < followed && reached < mostTerms; i++ {
		walk := walks[i*len(walks)/followed]
		starts += len(walk)
		reached += e.reach(walk, node, from, step, mostTerms)
	}
	return float64(max(1, reached)) / float64(max(1, starts))
}

// reach counts the terms that can be reached from some, until there are enough.
func (e *Estimator) reach(queue []graph.ID, node, from algebra.Var, step []Pattern, enough int) int {
	seen := map[graph.ID]bool{}
	for _, id := range queue {
		seen[id] = true
	}
	for i := 0; i < len(queue) && len(queue) < enough; i++ {
		next := Constant(from, queue[i])
		for _, p := range step {
			next = e.match(next, p)
		}
		for _, r := range next.rows {
			if id := r.at(next.column(node)); id != 0 && !seen[id] {
				seen[id], queue = true, append(queue, id)
			}
		}
	}
	return len(queue)
}
