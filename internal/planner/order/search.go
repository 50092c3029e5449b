package order

import (
	"cmp"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// beamWidth is how many partial orders of each length the search keeps. It is
// enough for every connected subset of the usual query of up to six joins.
const beamWidth = 16

// A step is something that a block does once: it joins an operand, or tests an EXISTS.
// Such a test may cost as much as a join, so its place is searched for too.
type step struct {
	operand
	test *condition
}

// A condition is a block's filter, with those of its variables that the block binds.
type condition struct {
	*logical.Expr
	vars []algebra.Var
}

// ready reports whether no further join can change the condition's outcome.
func (c *condition) ready(bound variables) bool {
	return !slices.ContainsFunc(c.vars, func(v algebra.Var) bool { return !bound.has(v) || bound[v].nullable })
}

// A partial is some of a block's steps, taken in one order.
type partial struct {
	*candidate
	taken   []byte // 1 for each step that is in
	waiting []*condition
}

// A search looks for the cheapest left-deep order of one block's steps.
type search struct {
	*optimiser
	env   env
	steps []step
	// advanced remembers each step taken, for the second sweep.
	advanced map[move]partial
}

type move struct {
	from *candidate
	step int
}

// block joins a block's inputs to a candidate. A greedy sweep finds one order, and its
// cost then bounds a wider one.
func (o *optimiser) block(start *candidate, b *logical.Block, e env) *candidate {
	steps, filters, volatile := stepsOf(b)
	s := &search{optimiser: o, env: e, steps: steps, advanced: map[move]partial{}}
	first := partial{candidate: start, taken: make([]byte, len(steps)), waiting: filters}
	best := s.sweep(first, 1, math.Inf(1))[0]
	if len(steps) > 1 && o.thorough() {
		best = append(s.sweep(first, beamWidth, best.time), best)[0]
	}
	c := best.candidate
	for _, condition := range slices.Concat(best.waiting, volatile) {
		c = o.filter(c, condition.Expr, e)
	}
	return c
}

// sweep is a beam search for the orders that cost less than a bound, the best first. Of
// those that have taken the same steps it keeps one.
func (s *search) sweep(first partial, width int, bound float64) []partial {
	beam := []partial{first}
	for taken := range s.steps {
		var next []partial
		for _, p := range beam {
			for _, i := range s.choices(p) {
				if !p.beaten(i, next) {
					next = append(next, s.advance(p, i))
				}
			}
		}
		slices.SortStableFunc(next, func(a, b partial) int { return cmp.Compare(a.score(), b.score()) })
		if taken == len(s.steps)-1 { // all have the same rows, whatever their samples say
			slices.SortStableFunc(next, func(a, b partial) int { return cmp.Compare(a.time, b.time) })
		}
		beam = nil
		for _, p := range next {
			least := p.time + cost.PassTime(p.rows()*min(1, float64(len(s.steps)-1-taken)))
			known := slices.ContainsFunc(beam, func(kept partial) bool { return slices.Equal(kept.taken, p.taken) })
			if !known && (least < bound || width == 1) && (len(beam) == 0 || len(beam) < width && s.thorough()) {
				beam = append(beam, p)
			}
		}
	}
	return beam
}

// stepsOf sorts a block's work. Plain filters apply as soon as they can, and volatile
// ones last, so that they are worked out once for each solution.
func stepsOf(b *logical.Block) (steps []step, filters, volatile []*condition) {
	var inScope []algebra.Var
	for _, input := range b.Inputs {
		steps = append(steps, step{operand: operandOf(input)})
		inScope = append(inScope, steps[len(steps)-1].vars...)
	}
	for _, filter := range b.Filters {
		switch c := (&condition{filter, logical.Common(logical.VarsIn(filter.Expr), inScope)}); {
		case scalar.Volatile(filter.Expr):
			volatile = append(volatile, c)
		case len(filter.Tests) > 0:
			steps = append(steps, step{test: c})
		default:
			filters = append(filters, c)
		}
	}
	return steps, filters, volatile
}

// beaten reports whether another order has taken the same steps, and the i-th too,
// in less time than this one has already spent.
func (p partial) beaten(i int, others []partial) bool {
	taken := slices.Clone(p.taken)
	taken[i] = 1
	return slices.ContainsFunc(others, func(other partial) bool { return other.time <= p.time && slices.Equal(other.taken, taken) })
}

// score is the cost so far, plus a lower bound for what each row will yet cost.
func (p partial) score() float64 { return p.time + cost.DistinctTime(p.rows()) }

// choices returns the steps worth taking next: the tests that are ready, and the
// operands that share a variable with the rows so far, or any if none does or there
// is just one row.
func (s *search) choices(p partial) []int {
	var connected, operands, ready, tests []int
	for i, next := range s.steps {
		switch {
		case p.taken[i] == 1:
		case next.test != nil:
			if tests = append(tests, i); !p.sourceless && next.test.ready(p.vars) {
				ready = append(ready, i)
			}
		default:
			operands = append(operands, i)
			if slices.ContainsFunc(next.vars, func(v algebra.Var) bool { return p.vars.has(v) || s.env.keys.has(v) }) {
				connected = append(connected, i)
			}
		}
	}
	switch {
	case len(operands) == 0:
		ready = tests
	case len(connected) == 0 || p.rows() <= p.loops() && s.thorough():
		connected = operands
	}
	choices := slices.Concat(connected, ready)
	if !s.searching() {
		return choices[:1]
	}
	return choices
}

func (s *search) advance(p partial, i int) partial {
	m := move{p.candidate, i}
	if _, known := s.advanced[m]; !known {
		s.advanced[m] = s.take(p, i, s.steps[i], s.env)
	}
	return s.advanced[m]
}

func (o *optimiser) take(p partial, i int, next step, e env) partial {
	advanced := partial{taken: slices.Clone(p.taken)}
	advanced.taken[i] = 1
	if next.test != nil {
		advanced.candidate, advanced.waiting = o.filter(p.candidate, next.test.Expr, e), p.waiting
		return advanced
	}
	var following []algebra.Expr
	for _, c := range p.waiting {
		if logical.Within(c.vars, append(p.vars.names(), next.vars...)) {
			following = append(following, c.Expr.Expr)
		}
	}
	advanced.candidate = o.join(p.candidate, next.operand, following, e)
	for _, c := range p.waiting {
		if c.ready(advanced.vars) {
			advanced.candidate = o.filter(advanced.candidate, c.Expr, e)
		} else {
			advanced.waiting = append(advanced.waiting, c)
		}
	}
	return advanced
}
