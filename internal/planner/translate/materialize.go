package translate

import "github.com/layoutbench/layoutbench/internal/planner/plan"

// A penalty counts the nested loops that PostgreSQL charges a pinned plan for:
// those before its first row, and all. Each outweighs any real cost.
//
// PostgreSQL takes costs within 1% for equal, and then prefers the quicker start.
// Above a hundred penalties it so runs a hash join as one more nested loop, unless
// the side to be hashed has paid all its penalties before its first row.
type penalty struct{ start, total float64 }

const (
	// drowningPenalty is half of the hundred, since the count is rough.
	drowningPenalty = 50
	// assumedRepeats stands for PostgreSQL's estimate of how often a subquery runs.
	assumedRepeats = 100
)

func (p penalty) late() bool { return p.total > p.start }

// materializeHashed marks the subqueries that would otherwise lose their hash join.
func materializeHashed(q plan.Query) penalty {
	var p penalty
	for i, s := range plan.Selects(q) {
		branch := materializeInSelect(s)
		if i == 0 {
			p = branch
		} else if _, repeats := q.(*plan.Recursive); repeats {
			p.total += assumedRepeats * branch.total
		} else {
			p.total += branch.total
		}
	}
	if union, ok := q.(*plan.Union); ok && union.Distinct {
		p.start = p.total
	}
	return p
}

func materializeInSelect(s *plan.Select) penalty {
	var p penalty
	for i, step := range plan.Steps(s.From) {
		var right penalty
		switch source := step.Right.(type) {
		case *plan.Scan:
			right.total = materializeInExprs(source.Where)
		case *plan.Derived:
			right = materializeHashed(source.Query)
			if step.Method == plan.Hash && p.late() { // or PostgreSQL can hash the left side
				right = materializeIfDrowned(source, p, right)
			}
		}
		if i > 0 && step.Method != plan.Hash {
			right = penalty{start: 1 + right.start, total: 1 + assumedRepeats*right.total}
		}
		p = penalty{start: p.start + right.start, total: p.total + right.total + materializeInExprs(step.On)}
	}
	rest := *s
	rest.Where = nil
	for _, condition := range s.Where {
		if source := semiJoined(condition); source != nil {
			p.total += materializeIfDrowned(source, p, materializeHashed(source.Query)).total
		} else {
			rest.Where = append(rest.Where, condition)
		}
	}
	p.total += materializeInExprs(rest.Exprs())
	if s.Distinct || s.Grouped || len(s.OrderBy) > 0 {
		p.start = p.total
	}
	return p
}

// materializeIfDrowned returns the penalty that the right side of a hash join is left with.
func materializeIfDrowned(source *plan.Derived, left, right penalty) penalty {
	if right.late() && left.total+right.total >= drowningPenalty {
		source.Materialized, right.start = true, right.total
	}
	return right
}

func materializeInExprs(exprs []plan.Expr) (total float64) {
	for _, e := range exprs {
		plan.WalkExpr(e, func(e plan.Expr) { total += assumedRepeats * materializeHashed(plan.Subquery(e)).total })
	}
	return total
}

// semiJoined returns the subquery that a condition joins by hashing, or nil.
func semiJoined(condition plan.Expr) *plan.Derived {
	if negation, ok := condition.(*plan.Negation); ok {
		condition = negation.Operand
	}
	s, ok := plan.Subquery(condition).(*plan.Select)
	if !ok || s.Fenced {
		return nil
	}
	source, _ := s.From.(*plan.Derived)
	return source
}
