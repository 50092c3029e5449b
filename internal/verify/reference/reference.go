// Package reference evaluates SPARQL queries in memory, as the oracle against
// which the SQL is judged.
//
// A graph and a query's algebra go in. [Evaluate] gives one right answer, and
// [Explore] describes all of them. The package knows nothing of layouts, plans
// or SQL, shares no code with them, and never changes the graph's dictionary.
package reference

import (
	"context"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// Evaluate calls row for each row of the query's answer, and stops at the first
// error that it returns. A SELECT has the columns q.Vars, with the empty term
// for unbound; an ASK has one row with one boolean; CONSTRUCT and DESCRIBE have
// a row for each triple. The slice is reused, but the terms may be kept.
func Evaluate(ctx context.Context, g *graph.Graph, q *algebra.Query, row func([]graph.Term) error) error {
	e := newEvaluator(ctx, g, q, oneAnswer)
	var terms []graph.Term
	e.answer(q, func(ids []graph.ID) bool {
		terms = terms[:0]
		for _, id := range ids {
			terms = append(terms, e.terms.Cell(id).Term)
		}
		if e.err == nil {
			e.fail(row(terms))
		}
		return e.err == nil
	})
	return e.err
}

// A solution holds a term for each variable of the query, or 0 for unbound.
type solution = []graph.ID

// A sink takes a solution, which is valid only during the call and which it must
// not change. It returns whether it wants more.
type sink = func(solution) bool

// A source is a compiled pattern. It returns false if it was stopped.
//
// It gives the pattern's own solutions, as bottom-up evaluation defines them,
// but only those compatible with hint: this is how a join narrows its right side
// without changing what that side's filters see. The terms in outer are those
// that EXISTS has substituted; hint and every solution include them.
type source func(outer, hint solution, emit sink) bool

// A mode says which choices an evaluation keeps track of.
type mode uint8

const (
	oneAnswer  mode = iota // none
	totalOrder             // all but those that operator.Order settles
	anyOrder               // all
)

// An evaluator runs one query. A source is never entered again while it runs, so
// each keeps its own buffers.
type evaluator struct {
	ctx     context.Context
	graph   activeGraph // for the pattern that is being compiled
	parts   map[graph.ID]*part
	names   []graph.ID // of the graphs that GRAPH ranges over, ascending
	mode    mode
	terms   *Terms
	slots   map[algebra.Var]int
	library operator.Library
	now     leeway.Cell
	query   *algebra.Query
	tallies map[site]*tally

	steps     uint
	err       error
	usedOrder bool // whether a choice arose that totalOrder would not have had
}

func newEvaluator(ctx context.Context, g *graph.Graph, q *algebra.Query, m mode) *evaluator {
	e := &evaluator{
		ctx: ctx, mode: m, terms: NewTerms(g.Dictionary()), slots: map[algebra.Var]int{},
		library: operator.Library{Base: q.Base}, now: Now(time.Now()), err: ctx.Err(),
		query: q, tallies: map[site]*tally{},
	}
	e.useDataset(g, q)
	for _, v := range append(mentioned(q.Root), q.Vars...) {
		if _, ok := e.slots[v]; !ok {
			e.slots[v] = len(e.slots)
		}
	}
	return e
}

func (e *evaluator) newSolution() solution { return make(solution, len(e.slots)) }

func (e *evaluator) slotsOf(vars []algebra.Var) []int {
	slots := make([]int, len(vars))
	for i, v := range vars {
		slots[i] = e.slots[v]
	}
	return slots
}

// run evaluates a source on its own.
func (e *evaluator) run(s source, emit sink) {
	nothing := e.newSolution()
	s(nothing, nothing, emit)
}

// fail ends the evaluation, unless err is nil. The first error stands.
func (e *evaluator) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

// alive reports whether to go on. Every loop over triples or stored rows asks.
func (e *evaluator) alive() bool {
	const stepsBetweenChecks = 1 << 10
	if e.steps++; e.steps%stepsBetweenChecks == 0 {
		e.fail(e.ctx.Err())
	}
	return e.err == nil
}

// pick returns the terms in some slots, reusing a buffer.
func pick(buffer []graph.ID, s solution, slots []int) []graph.ID {
	buffer = buffer[:0]
	for _, slot := range slots {
		buffer = append(buffer, s[slot])
	}
	return buffer
}

// merge returns the union of two compatible solutions in a buffer.
func merge(buffer, a, b solution) solution {
	for slot, id := range a {
		if id == 0 {
			id = b[slot]
		}
		buffer[slot] = id
	}
	return buffer
}

// agree reports whether two values of one variable are compatible.
func (e *evaluator) agree(a, b graph.ID) bool {
	if a == 0 || b == 0 || a == b {
		return true
	}
	if IsOpen(a) || IsOpen(b) {
		e.requireApart(a, b, "a join")
	}
	return false
}

func (e *evaluator) compatible(a, b solution) bool {
	for slot, id := range a {
		if !e.agree(id, b[slot]) {
			return false
		}
	}
	return true
}
