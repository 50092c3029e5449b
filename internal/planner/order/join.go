package order

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An operand is the right side of a join.
type operand struct {
	logical.Node
	vars []algebra.Var
	// whole says that it gains nothing from keys, or must not run more than once.
	whole bool
}

func operandOf(n logical.Node) operand {
	needsAll := logical.Any(n, func(n logical.Node) bool { return logical.Is[*logical.Slice](n) || logical.Is[*logical.Group](n) })
	return operand{Node: n, vars: logical.InScope(n), whole: needsAll || logical.Is[*logical.Values](n) || logical.Volatile(n)}
}

// mayProbe reports whether an operand may run for each row. If PostgreSQL plans, that
// is a plain scan, which it is free to join otherwise, or a recursion, which does far
// less work with keys than it could find out.
func (o *optimiser) mayProbe(n logical.Node) bool {
	switch n := n.(type) {
	case *logical.Read:
		return !o.LeavePlanning || len(n.Scans) == 1 && len(n.Scans[0].Unnests) == 0 && !n.Distinct && n.Overflow == nil
	case *logical.Block:
		if len(n.Inputs) == 1 && len(n.Filters) == 0 {
			return o.mayProbe(n.Inputs[0])
		}
	case *logical.Closure, *logical.Union:
		return !o.LeavePlanning || logical.Any(n, logical.Is[*logical.Closure])
	}
	return !o.LeavePlanning
}

// probeEnv returns the env of an operand that runs for each row of left.
func probeEnv(left *candidate, right operand, e env) env {
	inner := env{outer: e.outer, keys: e.keys.only(right.vars), sample: left.sample, unread: e.unread}
	for name, v := range left.vars.only(right.vars) {
		if v.isKey() {
			inner.keys[name] = v
		}
	}
	return inner
}

// A pairing is one way to find the partners of some rows.
type pairing struct {
	logical.Strategy
	right *candidate
	// pairs is the sample of the compatible pairs, and time that of finding them.
	pairs estimate.Sample
	time  float64
}

// pair returns the cheaper of running an operand for each row of left, in the inner
// env, and of hashing.
func (o *optimiser) pair(left *candidate, right operand, inner, e env, kind pairingKind) pairing {
	o.effort += joinEffort
	var probed *pairing
	mayProbe := !right.whole && len(inner.keys) > 0 && o.mayProbe(right.Node)
	if mayProbe || !right.whole && o.searching() {
		found := o.plan(right.Node, inner)
		probed = &pairing{Strategy: logical.Strategy{Method: plan.Probe}, right: found, pairs: found.sample, time: found.time + cost.PassTime(found.rows())}
		if mayProbe && !o.searching() {
			return *probed
		}
	}
	hashed := pairing{right: o.alone(right, e)}
	if probed != nil {
		hashed.pairs = probed.pairs
	} else {
		hashed.pairs = left.sample.Join(hashed.right.sample.Scaled(hashed.right.rows() / max(1, hashed.right.loops())))
	}
	o.priceHashing(&hashed, left, e, kind)
	if mayProbe && probed.time <= hashed.time {
		return *probed
	}
	return hashed
}

// A pairingKind says whether all of a row's partners are needed, or just whether it has one.
type pairingKind bool

const (
	allPartners pairingKind = false
	anyPartner  pairingKind = true
)

// alone plans an operand that is read whole. Unless it names a variable that EXISTS
// puts in, it is the same wherever it stands, and is read once.
func (o *optimiser) alone(right operand, e env) *candidate {
	if len(e.outer) > 0 {
		if e = e.only(logical.Mentioned(right.Node)); len(e.outer) > 0 {
			return o.plan(right.Node, e.alone())
		}
	}
	if o.unjoined[right.Node] == nil {
		o.unjoined[right.Node] = o.plan(right.Node, env{sample: estimate.One()})
	}
	return o.unjoined[right.Node]
}

func (o *optimiser) priceHashing(p *pairing, left *candidate, e env, kind pairingKind) {
	loops, builds := left.loops(), p.right.loops()
	if p.Hashing = cost.Hashing(left.rows(), p.right.rows(), loops, e.unread); builds != 1 {
		p.Hashing = plan.Hashing{}
	}
	p.BuildLeft = p.BuildLeft && kind == allPartners
	join := cost.HashJoin{Built: p.right.rows(), Streamed: left.rows(), Builds: builds}
	if p.BuildLeft {
		join.Built, join.Streamed = join.Streamed, join.Built
	}
	shared := left.vars.only(p.right.vars.names())
	if !slices.ContainsFunc(shared.names(), func(v algebra.Var) bool { return !e.outer.has(v) }) {
		join.Pairs = left.rows() * p.right.rows() / max(1, builds) // nothing to hash on
	} else if kind == allPartners {
		join.Pairs = p.pairs.Rows()
	}
	p.time = (p.right.time + o.Model.HashJoinTime(join)) / (1 - e.unread) // a hash table is built whole, however few rows are read
}

// join joins an operand to left. The filters will be applied straight after.
func (o *optimiser) join(left *candidate, right operand, filters []algebra.Expr, e env) *candidate {
	inner := probeEnv(left, right, e)
	var p pairing
	if left.sourceless {
		o.effort += joinEffort
		found := o.plan(right.Node, inner)
		if logical.Is[*logical.Start](left.node) && len(left.vars) == 0 {
			return found
		}
		p = pairing{Strategy: logical.Strategy{Method: plan.Probe}, right: found, pairs: found.sample, time: found.time}
	} else {
		p = o.pair(left, right, inner, e, allPartners)
	}
	joined := &candidate{vars: left.vars.joined(p.right.vars, false), sample: p.pairs, time: left.time + p.time, sourceless: left.sourceless && p.right.sourceless}
	return joined.as(&logical.Join{Left: left.node, Right: p.right.node, Filters: filters, Strategy: p.Strategy}, e)
}

// optional joins the right side of an OPTIONAL. What lies outside must not narrow
// that side: a row that lost its partner that way would wrongly stay, unextended.
func (o *optimiser) optional(left *candidate, n *logical.Join, e env) *candidate {
	own, right := env{outer: e.outer, sample: e.sample, unread: e.unread}, operandOf(n.Right)
	inner := probeEnv(left, right, own)
	for _, equated := range n.Equated {
		if v := left.vars[equated[0]]; v.isKey() {
			inner.keys[equated[1]], inner.sample = v, inner.sample.With(equated[1], equated[0])
		}
	}
	p := o.pair(left, right, inner, own, allPartners)
	planned := &logical.Join{Kind: logical.Optional, Left: left.node, Right: p.right.node, Equated: n.Equated, Strategy: p.Strategy}
	pairs := (&candidate{vars: left.vars.joined(p.right.vars, false), sample: p.pairs, time: left.time + p.time}).as(planned, e)
	if n.Condition != nil {
		pairs = o.filter(pairs, n.Condition, e)
		planned.Condition = pairs.node.(*logical.Filter).Condition
	}
	joined := &candidate{vars: left.vars.joined(p.right.vars, true), time: pairs.time}
	joined.sample = estimate.Union(pairs.sample, left.sample.Unmatched(pairs.sample))
	return joined.as(planned, e)
}

func (o *optimiser) minus(left *candidate, n *logical.Join, e env) *candidate {
	own, right := env{outer: e.outer, sample: e.sample}, operandOf(n.Right)
	if len(left.vars.only(right.vars)) == 0 {
		return left
	}
	p := o.pair(left, right, probeEnv(left, right, own), own, anyPartner)
	kept := &candidate{vars: left.vars, sample: unmatched(left.sample, p.pairs), time: left.time + p.time}
	return kept.as(&logical.Join{Kind: logical.Minus, Left: left.node, Right: p.right.node, Strategy: p.Strategy}, e)
}

// unmatched returns the rows without a partner, and one at least, since the estimate
// may have missed a condition.
func unmatched(rows, pairs estimate.Sample) estimate.Sample {
	if rest := rows.Unmatched(pairs); rest.Rows() >= 1 {
		return rest
	}
	return rows.Scaled(min(1, rows.Rows()))
}
