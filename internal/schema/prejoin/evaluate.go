package prejoin

import (
	"errors"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/layouts"
)

// ErrTooLarge says that a pattern has more solutions than were allowed, or takes far
// more work than that many should.
var ErrTooLarge = errors.New("the pattern has too many solutions")

// stepsPerRow is the work allowed for each solution that is, in triples tried.
const stepsPerRow = 32

// An evaluator searches for solutions depth first.
type evaluator struct {
	graph *graph.Graph
	// row has the ids bound so far, and 0 for the rest.
	row []graph.ID
	// steps is the work left. It is negative once the search has given up.
	steps int
	// reached remembers walks.
	reached map[walk][]graph.ID
}

type walk struct {
	edge      *Edge
	from      graph.ID
	backwards bool
}

// Evaluate returns a pattern's solutions on a graph, or [ErrTooLarge].
func (p *Pattern) Evaluate(g *graph.Graph, mostRows int) (*Solutions, error) {
	e := &evaluator{graph: g, row: make([]graph.ID, len(p.Variables)), steps: stepsPerRow*mostRows + g.Len(), reached: map[walk][]graph.ID{}}
	s := newSolutions(len(p.Variables), len(p.Optionals))
	groups := make([][]*Edge, len(p.Optionals))
	for i, group := range p.Optionals {
		groups[i] = pointersTo(group)
	}
	var extend func(group int)
	extend = func(group int) {
		if group == len(groups) {
			if s.ids = memory.Append(s.ids, e.row...); s.Len() > mostRows {
				e.steps = -1
			}
			return
		}
		found := 0
		e.join(groups[group], func() { found++; extend(group + 1) })
		if found == 0 {
			extend(group + 1)
		}
		s.Multiplies[group] = s.Multiplies[group] || found > 1
	}
	if e.join(pointersTo(p.Edges), func() { extend(0) }); e.steps < 0 {
		return nil, ErrTooLarge
	}
	return s, nil
}

func pointersTo(edges []Edge) []*Edge {
	pointers := make([]*Edge, len(edges))
	for i := range edges {
		pointers[i] = &edges[i]
	}
	return pointers
}

// join calls found for each way to extend the row by some edges, which it reorders.
// It takes next the edge with the fewest matches.
func (e *evaluator) join(edges []*Edge, found func()) {
	if len(edges) == 0 {
		found()
		return
	}
	var buffer [4][]graph.Triple
	best, fewest := 0, math.MaxInt
	for i := 0; i < len(edges) && fewest > 1 && len(edges) > 1; i++ {
		if count := e.count(edges[i], buffer[:0]); count < fewest {
			best, fewest = i, count
		}
	}
	edges[0], edges[best] = edges[best], edges[0]
	edge, next := edges[0], func() { e.join(edges[1:], found) }
	if edge.Repeat != layouts.Once {
		e.followPath(edge, next)
		return
	}
	for _, run := range e.runs(edge, buffer[:0]) {
		for _, t := range run {
			if e.try(edge, [3]graph.ID{t.S, t.P, t.O}, next); e.steps < 0 {
				return
			}
		}
	}
}

func (e *evaluator) bound(p Position) graph.ID {
	if p.Variable == NoVariable {
		return 0
	}
	return e.row[p.Variable]
}

// count returns about how many matches an edge has for the row.
func (e *evaluator) count(edge *Edge, buffer [][]graph.Triple) (count int) {
	from, to := e.bound(edge.Positions[0]), e.bound(edge.Positions[2])
	switch {
	case edge.Repeat == layouts.Once:
	case from != 0 && to != 0:
		return 1
	case from != 0 || to != 0:
		return len(e.follow(walk{edge, max(from, to), from == 0}))
	case edge.Repeat == layouts.ZeroOrMore:
		return math.MaxInt
	default:
		return math.MaxInt - 1
	}
	for _, run := range e.runs(edge, buffer) {
		count += len(run)
	}
	return count
}

// runs appends lists of triples that hold all of an edge's matches for the row.
func (e *evaluator) runs(edge *Edge, runs [][]graph.Triple) [][]graph.Triple {
	var one [3][1]graph.ID
	var choices [3][]graph.ID
	for i, position := range edge.Positions {
		// A subject has few classes, which are sooner sifted than each one looked up.
		sifted := i == 2 && one[0][0] != 0 && len(position.IDs) > 1
		if one[i][0], choices[i] = e.bound(position), position.IDs; one[i][0] != 0 || position.IDs == nil || sifted {
			choices[i] = one[i][:]
		}
	}
	for _, predicate := range choices[1] {
		for _, object := range choices[2] {
			if run := e.graph.Match(one[0][0], predicate, object); len(run) > 0 {
				runs = append(runs, run)
			}
		}
	}
	return runs
}

// try calls next with some terms bound, if they match the edge and the row.
func (e *evaluator) try(edge *Edge, terms [3]graph.ID, next func()) {
	e.steps--
	var added [3]bool
	matches := true
	for i, position := range edge.Positions {
		known := e.bound(position)
		if matches = terms[i] == 0 || position.Admits(terms[i]) && (known == 0 || known == terms[i]); !matches {
			break
		}
		if added[i] = known == 0 && position.Variable != NoVariable; added[i] {
			e.row[position.Variable] = terms[i]
		}
	}
	if matches {
		next()
	}
	for i, position := range edge.Positions {
		if added[i] {
			e.row[position.Variable] = 0
		}
	}
}

func (e *evaluator) followPath(edge *Edge, next func()) {
	from, to := e.bound(edge.Positions[0]), e.bound(edge.Positions[2])
	switch {
	case from != 0 && to != 0:
		if _, linked := slices.BinarySearch(e.follow(walk{edge, from, false}), to); linked {
			next()
		}
		return
	case to != 0:
		for _, start := range e.follow(walk{edge, to, true}) {
			e.try(edge, [3]graph.ID{start, 0, to}, next)
		}
		return
	}
	starts := []graph.ID{from}
	if from == 0 {
		starts = e.starts(edge)
	}
	for _, start := range starts {
		for _, end := range e.follow(walk{edge, start, false}) {
			if e.try(edge, [3]graph.ID{start, 0, end}, next); e.steps < 0 {
				return
			}
		}
	}
}

// starts returns the subjects of an edge's properties.
func (e *evaluator) starts(edge *Edge) (starts []graph.ID) {
	for _, property := range edge.Positions[1].IDs {
		for _, t := range e.graph.Match(0, property, 0) {
			starts = append(starts, t.S)
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// follow returns the terms that a walk reaches, ascending.
func (e *evaluator) follow(w walk) []graph.ID {
	if known, ok := e.reached[w]; ok || e.steps < 0 {
		return known
	}
	queue, seen := []graph.ID{w.from}, map[graph.ID]bool{}
	for i := 0; i < len(queue); i++ {
		subject, object := queue[i], graph.ID(0)
		if w.backwards {
			subject, object = object, subject
		}
		for _, property := range w.edge.Positions[1].IDs {
			for _, t := range e.graph.Match(subject, property, object) {
				end := t.O
				if w.backwards {
					end = t.S
				}
				if e.steps--; !seen[end] {
					seen[end], queue = true, append(queue, end)
				}
			}
		}
	}
	if w.edge.Repeat != layouts.ZeroOrMore || seen[w.from] {
		queue = queue[1:]
	}
	slices.Sort(queue)
	e.reached[w] = queue
	return queue
}
