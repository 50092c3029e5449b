package reference

import (
	"iter"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A walk visits the end of each match of a path from one term. It returns false
// if it was stopped.
type walk func(from graph.ID, written ends, visit func(graph.ID) bool) bool

// ends says which ends of a path are constants. A path of no steps matches a
// constant even if the graph lacks it, and otherwise only the graph's nodes.
type ends struct {
	start bool
	end   graph.ID // 0 for a variable
}

// A pathStep matches one path pattern.
type pathStep struct {
	*evaluator
	forwards, backwards walk
	subject, object     graph.ID // the constants, or 0

	// The last closure, since a join often asks for the same one many times.
	lastFrom, lastTo graph.ID
	reached          []graph.ID
}

func (e *evaluator) pathStep(p algebra.PathPattern) *pathStep {
	return &pathStep{
		evaluator: e, forwards: e.walk(p.Path, false), backwards: e.walk(p.Path, true),
		subject: e.place(p.S).constant, object: e.place(p.O).constant,
	}
}

// guess stands in for the number of matches, which is dear to count.
func (p *pathStep) guess(s, o graph.ID) int {
	const fromOneEnd = 16
	switch {
	case s != 0 && o != 0:
		return 1
	case s != 0 || o != 0:
		return fromOneEnd
	}
	return math.MaxInt - 1
}

// pairs gives the subject and object of each match, where 0 matches any term.
func (p *pathStep) pairs(s, o graph.ID) iter.Seq[graph.Triple] {
	return func(yield func(graph.Triple) bool) {
		switch {
		case s != 0 && (o == 0 || p.subject != 0 || p.object == 0):
			for _, end := range p.reach(s, 0, o) {
				if !yield(graph.Triple{S: s, O: end}) {
					return
				}
			}
		case o != 0:
			for _, start := range p.reach(0, o, s) {
				if !yield(graph.Triple{S: start, O: o}) {
					return
				}
			}
		default:
			for start := graph.ID(1); start <= p.terms.highest && p.alive(); start++ {
				if !p.forwards(start, ends{}, func(end graph.ID) bool { return yield(graph.Triple{S: start, O: end}) }) {
					return
				}
			}
		}
	}
}

// reach returns the other ends of the matches that start at from or finish at
// to; unless wanted is 0, only those that are wanted.
func (p *pathStep) reach(from, to, wanted graph.ID) []graph.ID {
	if from != p.lastFrom || to != p.lastTo {
		p.lastFrom, p.lastTo, p.reached = from, to, p.reached[:0]
		keep := func(id graph.ID) bool {
			p.reached = append(p.reached, id)
			return true
		}
		if from != 0 {
			p.forwards(from, ends{p.subject != 0, p.object}, keep)
		} else {
			p.backwards(to, ends{p.object != 0, p.subject}, keep)
		}
		slices.Sort(p.reached)
	}
	if wanted == 0 {
		return p.reached
	}
	first, _ := slices.BinarySearch(p.reached, wanted)
	end, _ := slices.BinarySearch(p.reached, wanted+1)
	return p.reached[first:end]
}

func (e *evaluator) walk(path algebra.Path, backwards bool) walk {
	switch path := path.(type) {
	case *algebra.Link:
		return e.edges(e.terms.id(path.Property), nil, backwards)
	case *algebra.NegatedSet:
		var excluded []graph.ID
		for _, property := range path.Properties {
			excluded = append(excluded, e.terms.id(property))
		}
		return e.edges(0, excluded, backwards)
	case *algebra.Inverse:
		return e.walk(path.Path, !backwards)
	case *algebra.Alternative:
		left, right := e.walk(path.Left, backwards), e.walk(path.Right, backwards)
		return func(from graph.ID, written ends, visit func(graph.ID) bool) bool {
			return left(from, written, visit) && right(from, written, visit)
		}
	case *algebra.Sequence:
		first, second := e.walk(path.First, backwards), e.walk(path.Second, backwards)
		if backwards {
			first, second = second, first
		}
		return func(from graph.ID, written ends, visit func(graph.ID) bool) bool {
			return first(from, ends{start: written.start}, func(middle graph.ID) bool {
				return second(middle, ends{end: written.end}, visit)
			})
		}
	case *algebra.Repeat:
		return e.repeat(path, e.walk(path.Path, backwards))
	}
	panic("reference: unknown path")
}

// edges takes one step along a property, or along any that is not excluded.
func (e *evaluator) edges(property graph.ID, excluded []graph.ID, backwards bool) walk {
	active := e.graph
	return func(from graph.ID, _ ends, visit func(graph.ID) bool) bool {
		s, o := from, graph.ID(0)
		if backwards {
			s, o = o, s
		}
		for _, t := range active.Match(s, property, o) {
			if backwards {
				t.O = t.S
			}
			if !e.alive() || !slices.Contains(excluded, t.P) && !visit(t.O) {
				return false
			}
		}
		return true
	}
}

func (e *evaluator) repeat(path *algebra.Repeat, once walk) walk {
	active := e.graph
	return func(from graph.ID, written ends, visit func(graph.ID) bool) bool {
		if !written.start && from != written.end && !isNode(active, from) {
			return true
		}
		seen := map[graph.ID]bool{}
		pending := []graph.ID{from}
		reach := func(id graph.ID) bool {
			if seen[id] {
				return true
			}
			seen[id] = true
			if path.Many && id != from {
				pending = append(pending, id)
			}
			return visit(id)
		}
		if path.Zero && !reach(from) {
			return false
		}
		for i := 0; i < len(pending); i++ {
			if !once(pending[i], ends{start: true}, reach) {
				return false
			}
		}
		return true
	}
}

func isNode(active activeGraph, id graph.ID) bool {
	return len(active.Match(id, 0, 0)) > 0 || len(active.Match(0, 0, id)) > 0
}
