package translate

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// optional joins the right side of an OPTIONAL to its compiled left side.
func (c *compiler) optional(left *relation, p *algebra.LeftJoin, e env) *relation {
	if left.empty() || p.Condition == nil && c.readFromRow(left, p.Right) {
		return left
	}
	right, how := p.Right, joining{outer: true}
	for _, condition := range conjuncts(p.Condition) {
		switch {
		case movable(condition, right):
			right = &algebra.Filter{Input: right, Condition: condition}
		case how.condition == nil:
			how.condition = condition
		default:
			how.condition = call(algebra.And, how.condition, condition)
		}
	}
	left = c.settled(left, how.condition)
	// What lies outside must not narrow the right side: a row that lost its
	// partner that way would wrongly stay, unextended.
	e = env{outer: e.outer, sample: e.sample}
	joined := c.patternOperand(right)
	inner := probeEnv(left, joined, e)
	for _, condition := range conjuncts(how.condition) {
		keyByEquality(&inner, left, right, condition)
	}
	return c.joinEither(left, joined, inner, e, func(built *relation, method plan.Method) *relation {
		how.method = method
		return c.pair(left, built, how)
	})
}

// keyByEquality lets a condition that equates a variable of each side act as a key.
func keyByEquality(inner *env, left *relation, right algebra.Pattern, condition algebra.Expr) {
	a, b, ok := equated(condition, left.vars.domains())
	if left.vars[a] == nil {
		a, b = b, a
	}
	if ok && left.vars[a].isKey() && left.vars[b] == nil && slices.Contains(certain(right), b) {
		inner.keys[b], inner.sample = left.vars[a], inner.sample.With(b, a)
		inner.domains.Narrow(b, left.vars[a].domain)
	}
}
