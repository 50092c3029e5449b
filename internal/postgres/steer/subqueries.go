package steer

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// steered is a subquery's expression after steering.
type steered struct {
	plan.Expr
	view
}

// conditions steers a WHERE clause. There PostgreSQL makes a semi-join or an anti-join
// of each EXISTS that is not fenced.
func (t *steering) conditions(conditions []plan.Expr, c *chain) []plan.Expr {
	return plan.MapExprs(conditions, func(condition plan.Expr) plan.Expr {
		tested, negated := condition, false
		if negation, ok := condition.(*plan.Negation); ok {
			tested, negated = negation.Operand, true
		}
		exists, ok := tested.(*plan.Exists)
		if !ok || !exists.Hashed || len(c.done) == 0 {
			return t.expr(condition, &c.view)
		}
		inner := t.hashedSide(exists, &c.view, false)
		join := &plan.Join{Left: plan.Joined(nil, c.done...), Right: inner.From}
		if inner.From != nil && !slices.ContainsFunc(inner.Where, join.Equates) {
			inner.Where = append(inner.Where, sameBucket(anchor(c.done[0].Right), anchor(inner.From)))
		}
		if c.swamped {
			inner.Where = opaque(inner.Where, join)
		}
		if c.large = false; negated {
			return plan.Not(&plan.Exists{Query: inner})
		}
		return &plan.Exists{Query: inner}
	})
}

// hashedSide returns a steered copy of the select of a hashed EXISTS.
func (t *steering) hashedSide(exists *plan.Exists, outer *view, kept bool) *plan.Select {
	inner := (&plan.Copier{}).Select(exists.Query.(*plan.Select))
	c := &chain{steering: t, view: t.source(inner.From)}
	if kept = kept || c.late; inner.From != nil && (kept || !c.bounded) {
		inner.From = c.asOneRow(inner.From, kept, false)
	}
	inner.Where = append(t.exprs(inner.Where, outer), c.hints...)
	outer.discouraged, outer.swamped = outer.discouraged || c.discouraged, outer.swamped || c.swamped
	return inner
}

func (t *steering) exprs(exprs []plan.Expr, v *view) []plan.Expr {
	return plan.MapExprs(exprs, func(e plan.Expr) plan.Expr { return t.expr(e, v) })
}

// expr steers the subqueries in an expression, and adds them to the view of its rows.
func (t *steering) expr(e plan.Expr, v *view) plan.Expr {
	if plan.Subquery(e) == nil {
		return plan.MapOperands(e, func(operand plan.Expr) plan.Expr { return t.expr(operand, v) })
	}
	if _, done := t.subqueries[e]; !done {
		t.subqueries[e] = t.subquery(e)
	}
	v.repeat(t.subqueries[e].view)
	return t.subqueries[e].Expr
}

func (t *steering) subquery(e plan.Expr) steered {
	exists, isExists := e.(*plan.Exists)
	if isExists && exists.Hashed {
		var v view
		return steered{t.hashedTest(exists, &v), v}
	}
	defer t.limit(isExists)()
	query := (&plan.Copier{}).Query(plan.Subquery(e))
	if s, ok := query.(*plan.Select); ok && isExists {
		s.Fenced = true
	}
	return steered{plan.WithSubquery(e, query), t.query(query)}
}

// hashedTest returns a hashed EXISTS that cannot become a join as an IN, which is always
// hashed. PostgreSQL would run the EXISTS for each row wherever it expects few.
func (t *steering) hashedTest(exists *plan.Exists, v *view) plan.Expr {
	given := exists.Query.(*plan.Select)
	join := &plan.Join{Right: given.From}
	var keys []plan.Output
	var operands []plan.Expr
	for _, condition := range given.Where {
		equation, ok := condition.(*plan.Binary)
		if !ok || equation.Op != plan.Equal || !join.ReadsRight(equation.Left) || join.ReadsRight(equation.Right) {
			return &plan.Exists{Query: t.hashedSide(exists, v, true)}
		}
		keys, operands = append(keys, plan.Output{Expr: equation.Left}), append(operands, equation.Right)
	}
	inner := t.hashedSide(&plan.Exists{Query: &plan.Select{Columns: keys, From: given.From}}, v, false)
	if len(keys) == 0 {
		return &plan.Exists{Query: inner}
	}
	return plan.Func("COALESCE", &plan.InQuery{Operands: t.exprs(operands, v), Query: inner}, plan.Bool(false))
}
