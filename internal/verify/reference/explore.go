package reference

import (
	"context"
	"errors"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/order"
)

// An Outcome describes every right answer to a query: the rows from which an
// answer takes its window, their keys, and the leeway of each value.
type Outcome struct {
	Sequence
	Terms *Terms
	// Settled says that the outcome holds only for systems that break ties in a
	// subquery's ORDER BY, in MIN and in MAX as this package does.
	Settled bool
	// Failures are the expressions that were an error on every row, by position.
	Failures []Failure
}

// Ordering returns the order that SPARQL demands of the outcome's rows.
func (o *Outcome) Ordering() *order.Order {
	return &order.Order{Conditions: o.Order, Cell: o.Terms.Cell, IsFresh: o.Terms.IsFresh}
}

// Explore evaluates a query and keeps track of what SPARQL leaves open. If that
// cannot be described, it returns an [UncheckableError].
func Explore(ctx context.Context, g *graph.Graph, q *algebra.Query) (*Outcome, error) {
	e := newEvaluator(ctx, g, q, anyOrder)
	outcome := e.explore(q)
	if _, open := errors.AsType[*UncheckableError](e.err); open && e.usedOrder {
		e = newEvaluator(ctx, g, q, totalOrder)
		outcome = e.explore(q)
	}
	if e.err != nil {
		return nil, e.err
	}
	return outcome, nil
}

// ExploreTemplate evaluates a CONSTRUCT without its OFFSET and LIMIT. Each row of
// the outcome is the triples of one solution, end to end and padded with zeros.
func ExploreTemplate(ctx context.Context, g *graph.Graph, q *algebra.Query) (*Outcome, error) {
	e := newEvaluator(ctx, g, q, anyOrder)
	vars, s := algebra.InScope(q.Root), e.newSolution()
	solutions, slots := e.sequence(ModifiersOf(q.Root), vars)(s), e.slotsOf(vars)
	outcome := &Outcome{Sequence: Sequence{Modifiers: solutions.Modifiers, Keys: solutions.Keys}, Terms: e.terms}
	row := make([]graph.ID, 3*len(q.Template))
	for i := 0; i < solutions.Rows.Len() && e.alive(); i++ {
		for column, id := range solutions.Rows.Row(i) {
			s[slots[column]] = id
		}
		clear(row)
		rest := row
		e.instantiate(q.Template, s, func(triple []graph.ID) bool {
			rest = rest[copy(rest, triple):]
			return true
		})
		outcome.Rows.Append(row)
	}
	outcome.Failures = e.failures()
	return outcome, e.err
}

func (e *evaluator) explore(q *algebra.Query) *Outcome {
	outcome := &Outcome{Terms: e.terms, Settled: e.mode == totalOrder}
	if q.Form == algebra.Select {
		outcome.Sequence = *e.sequence(ModifiersOf(q.Root), q.Vars)(e.newSolution())
	} else {
		outcome.Limit = algebra.NoLimit
		e.answer(q, func(row []graph.ID) bool {
			outcome.Rows.Append(row)
			outcome.Keys.Append(nil)
			return true
		})
	}
	for i := range outcome.Rows.Len() {
		e.requireDescribed(outcome.Rows.Row(i), "a value in the answer")
	}
	outcome.Failures = e.failures()
	return outcome
}
