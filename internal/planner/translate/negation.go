package translate

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// exists returns the test that a pattern has a solution for a row of r, and adds
// its cost to r's.
func (c *compiler) exists(r *relation, p algebra.Pattern) plan.Expr {
	if v, ok := onlyOptionalID(r, p); ok && c.thorough() {
		return c.existsEitherWay(r, v, p)
	}
	outer := bindings{}
	joinable := joinsLikeSubstitution(p)
	for v, b := range r.vars.only(mentionedIn(p)) {
		outer[v] = b.with(func(b *binding) { b.row, b.same = nil, nil })
		joinable = joinable && b.isKey()
	}
	if !joinable {
		inner := c.pattern(p, env{outer: outer, sample: r.sample})
		r.time += inner.time
		return c.anyRow(inner, plan.Probe)
	}
	// The caller may be about to use r's sources, so they must stay as they are;
	// keys need nothing more.
	left := &relation{vars: outer, sample: r.sample, loops: r.loops}
	tested := c.semiJoin(left, p, env{sample: estimate.One().Scaled(r.loops)}, c.compatible, func(e plan.Expr) plan.Expr { return e })
	r.time += tested.time
	return plan.And(tested.where...)
}

// onlyOptionalID returns the one variable that may be unbound of those that a
// relation gives to the triples of a simple pattern.
func onlyOptionalID(r *relation, p algebra.Pattern) (algebra.Var, bool) {
	given := r.vars.only(algebra.InScope(p))
	optional := slices.DeleteFunc(given.names(), func(v algebra.Var) bool { return given[v].isKey() })
	if len(optional) != 1 || given[optional[0]].Form != scalar.FormID || !joinsLikeSubstitution(p) {
		return "", false
	}
	return optional[0], true
}

// existsEitherWay tests a pattern in one way where v is bound, and in another where
// it is not. One test for both could use no index.
func (c *compiler) existsEitherWay(r *relation, v algebra.Var, p algebra.Pattern) plan.Expr {
	with, without := r.clone(), r.clone()
	with.vars[v] = r.vars[v].with(func(b *binding) { b.Nullable = false })
	delete(without.vars, v)
	with.time, without.time, without.sample = 0, 0, r.sample.With(v, "")
	either := &plan.Case{Whens: []plan.When{{Condition: plan.NotNull(r.vars[v].SQL), Result: c.exists(with, p)}}, Else: c.exists(without, p)}
	r.time += max(with.time, without.time)
	return either
}

func (c *compiler) minus(left *relation, right algebra.Pattern, e env) *relation {
	if left.empty() || len(left.vars.only(algebra.InScope(right))) == 0 {
		return left
	}
	return c.semiJoin(left, right, env{outer: e.outer, sample: e.sample}, func(left, right *relation) plan.Expr {
		var shared []plan.Expr
		inBoth := left.vars.only(right.vars.names()).names()
		if len(inBoth) == 1 && e.outer[inBoth[0]] == nil && left.vars[inBoth[0]].root() != right.vars[inBoth[0]].root() {
			a, b := c.sides(left, right, inBoth[0])
			return plan.Eq(b.SQL, a.SQL) // not true if either is unbound, and fit for a hash join
		}
		for _, v := range inBoth {
			own := plan.Expr(plan.Bool(true)) // a variable that EXISTS has replaced is not shared
			if replaced := e.outer[v]; replaced != nil {
				own = unbound(replaced.Value)
			}
			shared = append(shared, plan.And(own, plan.Not(unbound(left.vars[v].Value)), plan.Not(unbound(right.vars[v].Value))))
		}
		return plan.And(c.compatible(left, right), plan.Or(shared...))
	}, plan.Not)
}

// semiJoin restricts left by a test of whether some solution of a pattern pairs
// with each row.
func (c *compiler) semiJoin(left *relation, p algebra.Pattern, e env, pairs func(left, right *relation) plan.Expr, test func(plan.Expr) plan.Expr) *relation {
	right := c.patternOperand(p)
	return c.joinEither(left, right, probeEnv(left, right, e), e, func(built *relation, method plan.Method) *relation {
		tested := left.clone()
		unmatched := left.sample.Unmatched(built.jointSample())
		pairs(tested, built) // joins the dictionary where terms must be compared
		if method == plan.Hash && !built.empty() && !built.isBareSource(false) {
			built, _ = c.wrap(built) // PostgreSQL makes a semi-join only if WHERE alone is correlated
		}
		built.restrict(pairs(tested, built))
		condition := test(c.anyRow(built, method))
		if _, negated := condition.(*plan.Negation); negated {
			if tested.sample = unmatched; unmatched.Rows() < 1 { // the estimate may have missed a condition
				tested.sample = left.sample.Scaled(min(1, left.rows()))
			}
		}
		tested.time += built.time
		tested.restrict(condition)
		return tested
	})
}

func (c *compiler) anyRow(r *relation, method plan.Method) plan.Expr {
	if r.empty() {
		return plan.Bool(false)
	}
	query := r.selection(nil)
	query.Fenced = c.pinned && method == plan.Probe
	return &plan.Exists{Query: query}
}
