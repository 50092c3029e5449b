package translate

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An operand is something to join, which can be built for any env.
type operand struct {
	vars  []algebra.Var
	build func(env) *relation
	// whole says that it gains nothing from keys, or must not run more than once.
	whole bool
	// seeded says that it does far less work with keys than PostgreSQL could find out.
	seeded bool
}

func (c *compiler) patternOperand(p algebra.Pattern) operand {
	return operand{vars: algebra.InScope(p), whole: !usesKeys(p), build: func(e env) *relation { return c.pattern(p, e) }}
}

// A joining says how to pair two relations.
type joining struct {
	outer bool
	// condition is a further one, of an outer join.
	condition algebra.Expr
	// filters will be applied straight after an inner join.
	filters []algebra.Expr
	method  plan.Method
}

// probeEnv returns the env of an operand that runs for each row of left.
func probeEnv(left *relation, right operand, e env) env {
	inner := env{outer: e.outer, keys: e.keys.only(right.vars), domains: goal.Domains{}, sample: left.sample, unneeded: e.unneeded}
	maps.Copy(inner.domains, e.domains)
	for v, domain := range left.vars.only(right.vars).domains() {
		inner.domains.Narrow(v, domain)
		if left.vars[v].isKey() {
			inner.keys[v] = left.vars[v]
		}
	}
	return inner
}

// join joins an operand to left by the cheaper method. It leaves left as it is.
func (c *compiler) join(left *relation, right operand, how joining, e env) *relation {
	if left.empty() {
		return nothing()
	}
	inner := probeEnv(left, right, e)
	if left.from == nil && !how.outer {
		c.effort += joinEffort
		return c.pair(left, right.build(inner), joining{method: plan.Probe})
	}
	return c.joinEither(left, right, inner, e, func(built *relation, method plan.Method) *relation {
		how.method = method
		return c.pair(left, built, how)
	})
}

// joinEither builds an operand once for each row of left, and once whole, and
// returns the cheaper of what pair makes of each.
func (c *compiler) joinEither(left *relation, right operand, inner, e env, pair func(*relation, plan.Method) *relation) *relation {
	c.effort += joinEffort
	before := c.built
	var probed *relation
	var sample estimate.Sample
	right.whole = right.whole || !c.searching() && (len(inner.keys) == 0 || !c.pinned && !right.seeded)
	if !right.whole {
		built := right.build(inner)
		sample = built.sample
		_, isScan := built.from.(*plan.Scan)
		if len(inner.keys) > 0 && (c.pinned || isScan || right.seeded) || built.empty() {
			probed = pair(built, plan.Probe)
		}
		if probed != nil && (built.empty() || !c.searching()) {
			return probed
		}
	}
	withProbe := c.built
	c.built = before
	alone := e.alone()
	alone.domains = inner.domains
	built := right.build(alone)
	if right.whole {
		sample = left.sample.Join(built.sample.Scaled(built.rows() / max(1, built.loops)))
	}
	built.time += estimate.HashJoinTime(left.rows(), built.rows(), sample.Rows())
	if !slices.ContainsFunc(right.vars, func(v algebra.Var) bool { return inner.keys[v] != nil }) {
		built.time += estimate.PassTime(left.rows() * built.rows() / max(1, built.loops)) // nothing to hash on
	}
	built.time /= 1 - e.unneeded // a hash table is built whole, however few rows are read
	built.joint = &sample
	hashed := pair(built, plan.Hash)
	if probed != nil && probed.time <= hashed.time {
		c.built = withProbe
		return probed
	}
	return hashed
}

// pair joins two relations. It changes right, but not left.
func (c *compiler) pair(left, right *relation, how joining) *relation {
	if right.empty() {
		if how.outer {
			return left.clone()
		}
		return nothing()
	}
	left, sample := left.clone(), right.jointSample()
	if left.from == nil && how.outer {
		left, _ = c.wrap(left)
	}
	var free, key algebra.Var
	if v, ok := wildcard(left, right, how.outer); ok && how.method == plan.Hash {
		left, right = c.settled(left, v), c.settled(right, v)
		free, key = v, c.keyWildcard(left, right, v)
	}
	if how.method == plan.Hash {
		// A fence round the joined rows would keep a filter from being the join's condition.
		for _, filter := range how.filters {
			left, right = c.settled(left, filter), c.settled(right, filter)
		}
	}
	c.decodeSides(left, right, how, sample.Rows())
	if left.from != nil && !right.isBareSource(how.outer) {
		right, _ = c.wrap(right)
	}
	on := c.compatibleExcept(free, left, right)
	delete(left.vars, key)
	delete(right.vars, key)

	joined := left.clone()
	joined.order, joined.solution, joined.sample = nil, nil, sample
	joined.vars = c.merge(left, right, false)
	joined.time += right.time
	if joined.decoded == nil {
		joined.decoded = right.decoded
	}
	if left.from == nil {
		joined.from, joined.where = right.from, slices.Concat(left.where, right.where)
		joined.restrict(on)
		return joined
	}
	if how.outer {
		// ON can only see the two sources, so anything more is a subquery.
		joined.from = nil
		if how.condition != nil {
			on = plan.And(on, c.condition(joined, how.condition))
			sample = c.estimator.Filter(sample, how.condition)
		}
		joined.vars = c.merge(left, right, true)
		joined.sample = estimate.Union(sample, left.sample.Unmatched(sample))
	}
	join := &plan.Join{Left: left.from, Right: right.from, On: plan.Conjuncts(on), Outer: how.outer, Method: how.method, Rows: joined.rows()}
	if how.method == plan.Hash {
		join.Streamed = streamedIDs(left, right)
	}
	joined.from = join
	return joined
}

// decodeSides joins the dictionary to either side of a join, while that is still
// possible: where the join needs terms, and where its filters do and it multiplies
// the rows.
func (c *compiler) decodeSides(left, right *relation, how joining, joinedRows float64) {
	c.compatible(left, right)
	if how.condition != nil {
		c.prepare(how.condition, left, right)
	}
	if how.method == plan.Hash && joinedRows > left.rows()+right.rows() {
		for _, filter := range how.filters {
			c.prepare(filter, left, right)
		}
	}
}

// jointSample returns the sample of the relation joined with the outer rows.
func (r *relation) jointSample() estimate.Sample {
	if r.joint != nil {
		return *r.joint
	}
	return r.sample
}

// isBareSource reports whether the relation can stand in a join as it is. After
// an outer join only a column turns NULL.
func (r *relation) isBareSource(outer bool) bool {
	if _, isJoin := r.from.(*plan.Join); isJoin || r.from == nil || len(r.where) > 0 {
		return false
	}
	for _, b := range r.vars {
		column, isColumn := b.SQL.(plan.Column)
		if outer && (!isColumn || column.Alias != plan.AliasOf(r.from)) {
			return false
		}
	}
	return true
}

// sides returns a variable's values on both sides, in one form.
func (c *compiler) sides(left, right *relation, v algebra.Var) (scalar.Value, scalar.Value) {
	values := inOneForm([]scalar.Value{c.value(left, v).Key(), c.value(right, v).Key()})
	return values[0], values[1]
}

// compatible returns the condition that no variable differs between two rows.
func (c *compiler) compatible(left, right *relation) plan.Expr {
	return c.compatibleExcept("", left, right)
}

func (c *compiler) compatibleExcept(free algebra.Var, left, right *relation) plan.Expr {
	var conditions []plan.Expr
	for _, v := range right.vars.names() {
		if v == free || left.vars[v] == nil || left.vars[v].root() == right.vars[v].root() {
			continue
		}
		a, b := c.sides(left, right, v)
		conditions = append(conditions, plan.Or(unbound(a), unbound(b), plan.Eq(b.SQL, a.SQL)))
	}
	return plan.And(conditions...)
}

func unbound(v scalar.Value) plan.Expr {
	if !v.Nullable {
		return plan.Bool(false)
	}
	return plan.IsNull(v.SQL)
}

// merge returns the bindings of a pair of compatible rows. If optional, the right
// row may be missing.
func (c *compiler) merge(left, right *relation, optional bool) bindings {
	merged := maps.Clone(left.vars)
	for _, v := range right.vars.names() {
		a, b := left.vars[v], right.vars[v]
		if optional {
			b = b.with(func(b *binding) {
				b.Value = scalar.Value{Types: b.Types, Nullable: true, Form: b.Form, SQL: b.SQL}
				b.same, b.row = nil, nil
			})
		}
		switch {
		case a == nil:
			merged[v] = b
		case !a.Nullable && !b.Nullable:
			merged[v] = both(a, b)
		case !a.Nullable || a.root() == right.vars[v].root():
		case !b.Nullable:
			merged[v] = b
		default:
			x, y := c.sides(left, right, v)
			merged[v] = valueBinding(scalar.Value{Types: x.Types | y.Types, Nullable: true, Form: x.Form, SQL: plan.Func("COALESCE", x.SQL, y.SQL)})
		}
	}
	return merged
}

// both returns a binding with all that is known from two equal ones.
func both(a, b *binding) *binding {
	if a.Form != scalar.FormID || b.Form != scalar.FormID {
		if b.Form == scalar.FormID {
			return b
		}
		return a
	}
	return a.with(func(merged *binding) {
		merged.same, merged.domain, merged.node = a.root(), a.domain.Intersect(b.domain), a.node || b.node
		if types := a.Types & b.Types; types != 0 {
			merged.Types = types
		}
		if a.row == nil {
			merged.row = b.row
		}
		for facet := range value.FacetCount {
			if a.facets[facet] == nil {
				merged.facets[facet] = b.facets[facet]
			}
		}
	})
}
