package deploy

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// manyRows take about as long to gather as a simple statement takes to plan.
const manyRows = 1000

// streams reports whether a statement is best left for PostgreSQL to inline into its caller's.
// That spares gathering the rows, but the function can then set nothing. So it must have many
// rows and need no setting: no plan to be held to, and no expression that a session can change.
func streams(s *plan.Statement, dictionary *plan.Table) bool {
	return len(s.Arguments) == 0 && plan.RowsOf(s.Query, 1) >= manyRows && !computesValues(s.Query) && onlyScans(s.Query, dictionary)
}

// onlyScans reports whether a query joins nothing but the whole dictionary, and neither sorts nor groups.
func onlyScans(q plan.Query, dictionary *plan.Table) bool {
	selects := plan.Selects(q)
	if _, recursive := q.(*plan.Recursive); recursive || len(selects) == 0 {
		return false
	}
	for _, s := range selects {
		exprs, steps, read := s.Exprs(), plan.Steps(s.From), 0
		for _, step := range steps {
			exprs = append(exprs, step.On...)
			switch source := step.Right.(type) {
			case *plan.Scan:
				if exprs = append(exprs, source.Where...); source.Table != dictionary {
					read++
				}
			case *plan.Derived:
				// PostgreSQL has no statistics for a UNION ALL, and would hash the dictionary in its place.
				if union, ok := source.Query.(*plan.Union); ok && !union.Distinct && len(steps) > 1 {
					return false
				}
				if read++; !onlyScans(source.Query, dictionary) {
					return false
				}
			default:
				return false
			}
			if step.Method != plan.Hash {
				return false
			}
		}
		nested := slices.ContainsFunc(exprs, func(e plan.Expr) bool {
			return plan.ContainsExpr(e, func(e plan.Expr) bool { return plan.Subquery(e) != nil })
		})
		if nested || read != 1 || s.Grouped || len(s.OrderBy) > 0 || s.Limit != nil || s.Offset > 0 {
			return false
		}
	}
	return true
}
