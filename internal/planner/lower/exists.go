package lower

import (
	"maps"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// exists returns the condition that a test's pattern has a solution for a row of r. It
// leaves r's sources as they are, since the caller may be about to use them.
func (l *lowerer) exists(r *relation, t *logical.Test) plan.Expr {
	outer := bindings{}
	for v, b := range r.vars.only(t.Outer()) {
		outer[v] = b.with(func(b *binding) { b.same = nil })
	}
	if t.Otherwise == nil {
		return l.existsFor(outer, t, r.rows)
	}
	without := maps.Clone(outer)
	delete(without, t.Unbound)
	otherwise, b := l.existsFor(without, t.Otherwise, r.rows), outer[t.Unbound]
	if b == nil {
		return otherwise
	}
	outer[t.Unbound] = b.with(func(b *binding) { b.Nullable = false })
	return &plan.Case{Whens: []plan.When{{Condition: plan.NotNull(b.SQL), Result: l.existsFor(outer, t, r.rows)}}, Else: otherwise}
}

func (l *lowerer) existsFor(outer bindings, t *logical.Test, rows float64) plan.Expr {
	if !t.Joined {
		return anyRow(l.node(t.Plan, env{outer: outer}), false, rows)
	}
	left := &relation{vars: outer, rows: rows}
	return l.anyPartner(left, l.node(t.Plan, rightEnv(left, t.Plan, t.Method, env{})), t.Method, l.compatible)
}

// anyPartner returns the condition that some row of right pairs with that of left.
func (l *lowerer) anyPartner(left, right *relation, method plan.Method, pairs func(left, right *relation) plan.Expr) plan.Expr {
	pairs(left, right) // joins the dictionary where terms must be compared
	if method == plan.Hash && !right.empty() && !right.isBareSource(false) {
		right, _ = l.wrap(right)
	}
	right.restrict(pairs(left, right))
	return anyRow(right, method == plan.Hash, left.rows)
}

func anyRow(r *relation, hashed bool, tested float64) plan.Expr {
	if r.empty() {
		return plan.Bool(false)
	}
	return &plan.Exists{Query: r.selection(nil), Hashed: hashed, Tested: tested}
}

func (l *lowerer) minus(left *relation, n *logical.Join, e env) *relation {
	left = l.beforeTest(left, n.Method)
	right := l.node(n.Right, rightEnv(left, n.Right, n.Method, env{outer: e.outer}))
	left.restrict(plan.Not(l.anyPartner(left, right, n.Method, func(left, right *relation) plan.Expr {
		var shared []plan.Expr
		inBoth := left.vars.only(right.vars.names()).names()
		if len(inBoth) == 1 && e.outer[inBoth[0]] == nil && left.vars[inBoth[0]].root() != right.vars[inBoth[0]].root() {
			a, b := l.sides(left, right, inBoth[0])
			return plan.Eq(b.SQL, a.SQL) // not true if either is unbound, and fit for a hash join
		}
		for _, v := range inBoth {
			own := plan.Expr(plan.Bool(true)) // a variable that EXISTS has replaced is not shared
			if replaced := e.outer[v]; replaced != nil {
				own = unbound(replaced.Value)
			}
			shared = append(shared, plan.And(own, plan.Not(unbound(left.vars[v].Value)), plan.Not(unbound(right.vars[v].Value))))
		}
		return plan.And(l.compatible(left, right), plan.Or(shared...))
	})))
	return l.afterTest(left, n.Method, n.Rows)
}

// beforeTest and afterTest end a subquery where a test must keep its place among the
// joins. Within one select, a probing test moves before them and a hashing one after.
func (l *lowerer) beforeTest(r *relation, method plan.Method) *relation {
	if _, joins := r.from.(*plan.Join); joins && method == plan.Probe {
		r, _ = l.wrap(r)
	}
	return r
}

func (l *lowerer) afterTest(r *relation, method plan.Method, rows float64) *relation {
	if r.rows = rows; r.from != nil && method == plan.Hash {
		r, _ = l.wrap(r)
	}
	return r
}
