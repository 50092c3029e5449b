package sqlprint

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// joinConditions returns the conditions of the i-th step. It adds 0 to the ids of a
// side that must be streamed: that hides their statistics, and PostgreSQL avoids
// hashing what it knows nothing about.
func (p printer) joinConditions(steps []*plan.Join, i int) []plan.Expr {
	const zero = plan.Number("0")
	var conditions []plan.Expr
	for _, condition := range steps[i].On {
		streamed, other := streamedOperand(steps[i], condition)
		if streamed == nil || !p.pinned {
			conditions = append(conditions, condition)
			continue
		}
		conditions = append(conditions, plan.Eq(&plan.Binary{Left: streamed, Op: plan.Add, Right: zero}, other))
		// With statistics on neither side PostgreSQL expects far too many rows, and
		// would hash the wrong side of a later join. Testing twice lowers its guess.
		if fromSubquery(steps, other) && slices.ContainsFunc(steps[i+1:], func(later *plan.Join) bool { return later.Method == plan.Hash }) {
			conditions = append(conditions, plan.Eq(&plan.Binary{Left: streamed, Op: plan.Subtract, Right: other}, zero))
		}
	}
	return conditions
}

// streamedOperand returns the sides of an equation on a streamed id, that id first.
func streamedOperand(step *plan.Join, condition plan.Expr) (streamed, other plan.Expr) {
	same, ok := condition.(*plan.Binary)
	switch {
	case !ok || same.Op != plan.Equal:
	case slices.Contains(step.Streamed, same.Left):
		return same.Left, same.Right
	case slices.Contains(step.Streamed, same.Right):
		return same.Right, same.Left
	}
	return nil, nil
}

func fromSubquery(steps []*plan.Join, e plan.Expr) bool {
	column, _ := e.(plan.Column)
	return slices.ContainsFunc(steps, func(step *plan.Join) bool {
		_, isScan := step.Right.(*plan.Scan)
		return !isScan && plan.AliasOf(step.Right) == column.Alias
	})
}
