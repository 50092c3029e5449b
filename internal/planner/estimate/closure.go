package estimate

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Step leads from the term in Previous to that in Next, by any of some chains of
// patterns.
type Step struct {
	Previous, Next algebra.Var
	Chains         [][]Pattern
}

// A traversal is the terms that steps lead to from one, nearest first.
type traversal struct {
	reached []graph.ID
	rounds  int
}

// Budgets, in terms visited: for one traversal, and after which no further one starts.
const (
	longestTraversal = 1 << 16
	traversalBudget  = 1 << 13
)

// Walk returns the sample in which Next takes every term that one or more steps
// lead to from Previous, or with zero none too, and the mean number of rounds that
// this takes. It follows as many of the starts as its budget allows.
func (e *Estimator) Walk(starts Sample, step Step, zero bool) (reached Sample, rounds float64) {
	const fewestStarts = 3
	key := fmt.Sprint(step, zero)
	if e.traversals[key] == nil {
		e.traversals[key] = map[graph.ID]traversal{}
	}
	known, successors := e.traversals[key], e.successors(step)
	starts = starts.With(step.Next, "")
	followed, from, visited := Sample{vars: starts.vars}, starts.column(step.Previous), 0
	var found [][]graph.ID
	var counts []int
	for _, i := range rand.New(rand.NewPCG(0, 0)).Perm(len(starts.rows)) {
		r := starts.rows[i]
		if visited > traversalBudget && len(found) >= fewestStarts {
			break
		}
		t, ok := known[r.at(from)]
		if !ok {
			t = traverse(r.at(from), successors, zero)
			known[r.at(from)] = t
		}
		followed.rows, found, counts = append(followed.rows, r), append(found, t.reached), append(counts, len(t.reached))
		visited, rounds = visited+len(t.reached), rounds+float64(t.rounds)*r.weight
	}
	rounds /= max(roundingError, followed.Rows())
	reached = Sample{vars: starts.vars}
	if followed.Rows() > 0 {
		followed.Scaled(starts.Rows()).draw(counts, func(parent row, i, child int, weight float64) {
			ids := parent.widened(len(starts.vars))
			ids[len(ids)-1] = found[i][child]
			reached.rows = append(reached.rows, row{ids, weight})
		})
	}
	return starts.orHalfARow(reached), max(1, rounds)
}

// traverse searches breadth first. An unknown start leads to one unknown term.
func traverse(start graph.ID, successors func(graph.ID, func(graph.ID)), zero bool) traversal {
	if start == 0 {
		return traversal{reached: []graph.ID{0}, rounds: 1}
	}
	var t traversal
	seen := map[graph.ID]bool{}
	visit := func(id graph.ID) {
		if !seen[id] {
			seen[id], t.reached = true, append(t.reached, id)
		}
	}
	if zero {
		visit(start)
	} else {
		successors(start, visit)
	}
	for done := 0; done < len(t.reached) && done < longestTraversal; t.rounds++ {
		for end := min(len(t.reached), longestTraversal); done < end; done++ {
			successors(t.reached[done], visit)
		}
	}
	return t
}

// successors returns a function that visits the terms one step away from another.
func (e *Estimator) successors(step Step) func(graph.ID, func(graph.ID)) {
	vars := []algebra.Var{step.Previous, step.Next}
	var chains [][]Pattern
	for _, chain := range step.Chains {
		chains = append(chains, connected(chain, step.Previous))
		for _, p := range chain {
			vars = withVars(vars, p.vars())
		}
	}
	var follow func(ids []graph.ID, chain []Pattern, visit func(graph.ID))
	follow = func(ids []graph.ID, chain []Pattern, visit func(graph.ID)) {
		if len(chain) == 0 {
			if ids[1] != 0 {
				visit(ids[1])
			}
			return
		}
		columns := Sample{vars: vars}.columns(chain[0])
		extended := slices.Clone(ids)
		for _, run := range e.candidates(nil, chain[0], row{ids: ids}.terms(columns)) {
			for i := range run.Len() {
				t := run.At(i)
				if copy(extended, ids); bind(extended, columns, &chain[0], [3]graph.ID{t.S, t.P, t.O}) {
					follow(extended, chain[1:], visit)
				}
			}
		}
	}
	ids := make([]graph.ID, len(vars))
	return func(from graph.ID, visit func(graph.ID)) {
		ids[0] = from
		for _, chain := range chains {
			follow(ids, chain, visit)
		}
	}
}

// connected returns the patterns that can be reached from a variable, each after
// one with which it shares another.
func connected(patterns []Pattern, from algebra.Var) (chain []Pattern) {
	rest, bound := slices.Clone(patterns), []algebra.Var{from}
	for {
		i := slices.IndexFunc(rest, func(p Pattern) bool { return slices.Contains(bound, p[0].Var) || slices.Contains(bound, p[2].Var) })
		if i < 0 {
			return chain
		}
		chain, bound = append(chain, rest[i]), withVars(bound, rest[i].vars())
		rest = slices.Delete(rest, i, i+1)
	}
}
