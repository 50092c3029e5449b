package lower

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// rightEnv returns the env of a join's right side. Only a probe has keys.
func rightEnv(left *relation, right logical.Node, method plan.Method, e env) env {
	if method == plan.Hash {
		if len(e.outer) > 0 {
			return env{outer: e.outer.only(logical.Mentioned(right))}
		}
		return env{}
	}
	inner := env{outer: e.outer, keys: bindings{}}
	maps.Copy(inner.keys, e.keys)
	for v, b := range left.vars {
		if b.isKey() {
			inner.keys[v] = b
		}
	}
	return inner
}

func (l *lowerer) join(left *relation, n *logical.Join, e env) *relation {
	if n.Kind == logical.Minus {
		return l.minus(left, n, e)
	}
	if n.Condition != nil {
		left = l.settled(left, n.Condition.Expr)
	}
	if left.from == nil && n.Kind == logical.Optional {
		left, _ = l.wrap(left)
	}
	inner := rightEnv(left, n.Right, n.Method, e)
	for _, equated := range n.Equated {
		if b := left.vars[equated[0]]; b.isKey() && n.Method == plan.Probe {
			inner.keys[equated[1]] = b
		}
	}
	right := l.node(n.Right, inner)
	switch {
	case !right.empty():
		return l.pair(left, right, n)
	case n.Kind == logical.Optional:
		return left
	}
	return nothing()
}

// pair joins two relations, and uses both up.
func (l *lowerer) pair(left, right *relation, n *logical.Join) *relation {
	outer := n.Kind == logical.Optional
	var free, key algebra.Var
	if n.Method == plan.Hash {
		if v, ok := wildcard(left, right, outer); ok {
			left, right = l.settled(left, v), l.settled(right, v)
			free, key = v, l.keyWildcard(left, right, v)
		}
		// A fence round the joined rows would keep a filter from being the join's condition.
		for _, filter := range n.Filters {
			left, right = l.settled(left, filter), l.settled(right, filter)
		}
	}
	l.decodeSides(left, right, n)
	if left.from != nil && !right.isBareSource(outer) {
		right, _ = l.wrap(right)
	}
	on := l.compatibleExcept(free, left, right)
	// In a subquery a constant has become a column, whose term may now have been looked up.
	if _, decoded := right.from.(*plan.Join); decoded && left.from != nil {
		right, _ = l.wrap(right)
		on = l.compatibleExcept(free, left, right)
	}
	delete(left.vars, key)
	delete(right.vars, key)

	joined := &relation{where: left.where, vars: l.merge(left, right, false), decoded: maps.Clone(left.decoded), rows: n.Rows, loops: n.Loops}
	if left.from == nil {
		joined.from, joined.where, joined.decoded = right.from, slices.Concat(left.where, right.where), right.decoded
		joined.restrict(on)
		return joined
	}
	join := &plan.Join{Left: left.from, Right: right.from, Outer: outer, Method: n.Method, Hashing: n.Hashing, Input: left.rows, Rows: n.Rows}
	if n.Condition != nil { // ON can only see the two sources, so anything more is a subquery
		on = plan.And(on, l.condition(joined, n.Condition.Expr, n.Condition.Tests...))
	}
	if join.On = plan.Conjuncts(on); n.Method == plan.Hash && !slices.ContainsFunc(join.On, join.Equates) {
		join.Rejected = max(0, left.rows*right.rows/max(1, right.loops)-n.Rows)
	}
	if joined.from = join; outer {
		joined.vars = l.merge(left, right, true)
	}
	return joined
}

// decodeSides joins the dictionary to either side of a join, while that is still
// possible: where the join needs terms, and where its filters do and it multiplies
// the rows.
func (l *lowerer) decodeSides(left, right *relation, n *logical.Join) {
	l.compatible(left, right)
	if n.Condition != nil {
		l.prepare(n.Condition.Expr, left, right)
	}
	if n.Method == plan.Hash && n.Rows > left.rows+right.rows {
		for _, filter := range n.Filters {
			l.prepare(filter, left, right)
		}
	}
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
func (l *lowerer) sides(left, right *relation, v algebra.Var) (scalar.Value, scalar.Value) {
	values := inOneForm([]scalar.Value{l.value(left, v).Key(), l.value(right, v).Key()})
	return values[0], values[1]
}

// compatible returns the condition that no variable differs between two rows.
func (l *lowerer) compatible(left, right *relation) plan.Expr {
	return l.compatibleExcept("", left, right)
}

func (l *lowerer) compatibleExcept(free algebra.Var, left, right *relation) plan.Expr {
	var conditions []plan.Expr
	for _, v := range right.vars.names() {
		if v == free || left.vars[v] == nil || left.vars[v].root() == right.vars[v].root() {
			continue
		}
		a, b := l.sides(left, right, v)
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
func (l *lowerer) merge(left, right *relation, optional bool) bindings {
	merged := maps.Clone(left.vars)
	for _, v := range right.vars.names() {
		a, b := left.vars[v], right.vars[v]
		if optional {
			b = b.with(func(b *binding) {
				b.Value = scalar.Value{Types: b.Types, Nullable: true, Form: b.Form, SQL: b.SQL}
				b.same = nil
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
			x, y := l.sides(left, right, v)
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
		merged.same = a.root()
		if types := a.Types & b.Types; types != 0 {
			merged.Types = types
		}
		for facet := range value.FacetCount {
			if a.facets[facet] == nil {
				merged.facets[facet] = b.facets[facet]
			}
		}
	})
}
