package reference

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/order"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

func (e *evaluator) order(conditions []algebra.OrderKey) *order.Order {
	return &order.Order{Conditions: conditions, Cell: e.terms.Cell, IsFresh: e.terms.IsFresh, Total: e.mode != anyOrder}
}

// keys compiles the conditions of ORDER BY. The result is valid until the next call.
func (e *evaluator) keys(conditions []algebra.OrderKey) func(solution) []graph.ID {
	values, keys := make([]func(solution) graph.ID, len(conditions)), make([]graph.ID, len(conditions))
	for i, condition := range conditions {
		values[i] = e.identified(condition.Expr)
	}
	return func(s solution) []graph.ID {
		for i, value := range values {
			keys[i] = value(s)
		}
		e.requireDescribed(keys, "ORDER BY")
		return keys
	}
}

func (e *evaluator) orderBy(p *algebra.OrderBy) source {
	input := e.compile(p.Input)
	if e.mode != oneAnswer {
		// Where the order matters, a sequence does the sorting.
		return input
	}
	keysOf := e.keys(p.Keys)
	return func(outer, hint solution, emit sink) bool {
		var solutions, keys rowset.List
		input(outer, hint, func(s solution) bool {
			solutions.Append(s)
			keys.Append(keysOf(s))
			return true
		})
		for _, i := range e.order(p.Keys).Sort(&keys) {
			if !e.alive() || !emit(solutions.Row(i)) {
				return false
			}
		}
		return e.err == nil
	}
}

func (e *evaluator) distinct(p *algebra.Distinct) source {
	input, slots := e.compile(p.Input), e.slotsOf(algebra.InScope(p))
	var key []graph.ID
	return func(outer, hint solution, emit sink) bool {
		var seen rowset.Set
		finished := input(outer, hint, func(s solution) bool {
			key = pick(key, s, slots)
			_, added := seen.Add(key)
			if !added && p.Reduced && e.mode != oneAnswer {
				e.fail(&UncheckableError{Construct: "REDUCED", Use: "an outer query"})
			}
			return !added || emit(s)
		})
		e.requireDistinct(&seen, "DISTINCT")
		return finished
	}
}

func (e *evaluator) slice(p *algebra.Slice) whole {
	if e.mode != oneAnswer {
		return e.window(p)
	}
	input := e.compile(p.Input)
	return func(outer solution, emit sink) bool {
		var seen int64
		wanted := true
		if p.Limit != 0 {
			input(outer, outer, func(s solution) bool {
				if seen++; seen > p.Offset {
					wanted = emit(s)
				}
				return wanted && (p.Limit == algebra.NoLimit || seen-p.Offset < p.Limit)
			})
		}
		return wanted && e.err == nil
	}
}
