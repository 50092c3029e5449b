package reference

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// An equation says that a condition holds only if a variable equals something.
type equation struct {
	slot     int
	other    place
	sameTerm bool
}

func (e *evaluator) equations(conditions []algebra.Expr) []equation {
	var equations []equation
	for _, x := range conditions {
		call, ok := x.(*algebra.Call)
		if !ok || call.Func != algebra.Equal && call.Func != algebra.SameTerm {
			continue
		}
		for i, arg := range call.Args {
			v, isVar := arg.(algebra.Var)
			if other, isNode := call.Args[1-i].(algebra.Node); isVar && isNode {
				equations = append(equations, equation{e.slots[v], e.place(other), call.Func == algebra.SameTerm})
			}
		}
	}
	return equations
}

// solve binds the unbound variables that equations leave one term. The
// conditions are still tested afterwards.
func (e *evaluator) solve(equations []equation, s solution) {
	for _, q := range equations {
		id := q.other.in(s)
		if s[q.slot] == 0 && id != 0 && !IsOpen(id) && (q.sameTerm || operator.EqualsOnlyItself(e.terms.Cell(id).Term)) {
			s[q.slot] = id
		}
	}
}

// within returns the equations between two of a pattern's own variables. Any
// other would make its stored solutions depend on the row that first asked for them.
func (e *evaluator) within(equations []equation, p algebra.Pattern) []equation {
	if len(equations) == 0 {
		return nil
	}
	slots := e.slotsOf(algebra.InScope(p))
	return slices.DeleteFunc(slices.Clone(equations), func(q equation) bool {
		return q.other.constant != 0 || !slices.Contains(slots, q.slot) || !slices.Contains(slots, q.other.slot)
	})
}
