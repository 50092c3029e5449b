package reference

import (
	"context"
	"errors"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/algebra"
	"github.com/layoutbench/layoutbench/internal/reference/order"
)

// An Outcome describes every right answer to a query: the rows from which an
// answer takes its window, their keys, and the leeway of each value.
type Outcome struct {
	Sequence
	Terms *Terms
	// Settled says that the outcome holds only for systems that break ties in a
	// subquery's ORDER BY, in MIN and in MAX as this package does.
	Settled bool
}

// Ordering returns the order that SPARQL demands of the outcome's rows.
func (o *Outcome) Ordering() *order.Order {
	return &order.Order{Conditions: o.Order, Cell: o.Terms.Cell}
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
	return outcome
}
