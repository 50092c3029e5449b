package order

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// test plans an EXISTS for some rows. A bare one is a whole condition, perhaps negated.
func (o *optimiser) test(t *logical.Test, rows *candidate, bare bool, e env) (*logical.Test, pairing) {
	left := *rows
	left.vars = rows.vars.only(t.Outer())
	right, joinable := operandOf(t.Plan), joinsLikeSubstitution(t.Plan)
	optional := slices.DeleteFunc(left.vars.names(), func(v algebra.Var) bool { return left.vars[v].isKey() })
	switch {
	case joinable && len(optional) == 1 && left.vars[optional[0]].id && o.thorough():
		return o.testEitherWay(t, left, optional[0], e)
	case joinable && len(optional) == 0 && len(left.vars.only(right.vars)) > 0 && (bare || logical.Within(left.vars.names(), logical.Certain(t.Plan))):
		own := env{sample: e.sample, unread: e.unread}
		p := o.pair(&left, right, probeEnv(&left, right, own), own, anyPartner)
		return &logical.Test{Pattern: t.Pattern, Plan: p.right.node, Joined: true, Strategy: p.Strategy}, p
	}
	found := o.plan(t.Plan, env{outer: left.vars, sample: left.sample})
	planned := &logical.Test{Pattern: t.Pattern, Plan: found.node, Strategy: logical.Strategy{Method: plan.Probe}}
	return planned, pairing{pairs: found.sample, time: found.time}
}

// testEitherWay tests a pattern in one way where v is bound, and in another where it
// is not. One test for both could use no index.
func (o *optimiser) testEitherWay(t *logical.Test, left candidate, name algebra.Var, e env) (*logical.Test, pairing) {
	with, without, v := left, left, left.vars[name]
	with.vars, without.vars, without.sample = maps.Clone(left.vars), maps.Clone(left.vars), left.sample.With(name, "")
	v.nullable = false
	with.vars[name] = v
	delete(without.vars, name)
	planned, p := o.test(t, &with, false, e)
	otherwise, q := o.test(t, &without, false, e)
	planned.Otherwise, planned.Unbound, p.time = otherwise, name, max(p.time, q.time)
	return planned, p
}

// joinsLikeSubstitution reports whether putting terms in for a node's variables gives
// the same as joining the node with them.
func joinsLikeSubstitution(n logical.Node) bool {
	switch n := n.(type) {
	case *logical.Read, *logical.Closure, *logical.Values, *logical.Union:
	case *logical.Block:
		if slices.ContainsFunc(n.Filters, func(e *logical.Expr) bool { return !logical.Movable(e.Expr, n) }) {
			return false
		}
	case *logical.Extend:
		if _, copies := n.Expr.Expr.(algebra.Var); !copies || !logical.Movable(n.Expr.Expr, n.Input) {
			return false
		}
	default:
		return false
	}
	return !slices.ContainsFunc(logical.Inputs(n), func(input *logical.Node) bool { return !joinsLikeSubstitution(*input) })
}
