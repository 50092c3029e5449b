package lower

import (
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// fewestToHash is the number of rows, on each side, from which hashing twice as
// many is quicker than comparing all pairs.
const fewestToHash = 8

// wildcard returns a variable that may be unbound, and so match anything, if a join
// has nothing better to hash on.
func wildcard(left, right *relation, outer bool) (found algebra.Var, ok bool) {
	if left.from == nil || right.from == nil || min(left.rows, right.rows) < fewestToHash*max(1, right.loops) {
		return "", false
	}
	for _, v := range right.vars.names() {
		a, b := left.vars[v], right.vars[v]
		switch {
		case a == nil || a.root() == b.root():
		case !a.Nullable && !b.Nullable:
			return "", false
		case !outer || !b.Nullable: // an outer join must not see a left row twice
			found, ok = v, true
		}
	}
	return found, ok
}

// keyWildcard gives both relations a hidden variable on which two rows agree, once,
// exactly if they are compatible on v. No hash join can test "equal or unbound", so
// each row takes a key for every way in which it can match:
//
//	         left                        right
//	bound    its term, rightUnbound      its term, leftUnbound
//	unbound  leftUnbound                 rightUnbound, leftUnbound
func (l *lowerer) keyWildcard(left, right *relation, v algebra.Var) algebra.Var {
	a, b := l.sides(left, right, v)
	leftUnbound, rightUnbound := plan.Expr(plan.Number("0")), plan.Expr(plan.Number("-1"))
	if a.Form != scalar.FormID {
		a, b, leftUnbound, rightUnbound = spelled(a), spelled(b), plan.String(""), plan.String("?")
	}
	leftKeys, rightKeys := []plan.Expr{orElse(a, leftUnbound)}, []plan.Expr{orElse(b, rightUnbound)}
	if b.Nullable {
		leftKeys = append(leftKeys, ifBound(a, rightUnbound))
	}
	if a.Nullable {
		rightKeys = append(rightKeys, leftUnbound)
	}
	key := l.fresh()
	l.spread(left, key, a.Form, leftKeys)
	l.spread(right, key, a.Form, rightKeys)
	return key
}

func ifBound(v scalar.Value, result plan.Expr) plan.Expr {
	if !v.Nullable {
		return result
	}
	return &plan.Case{Whens: []plan.When{{Condition: plan.NotNull(v.SQL), Result: result}}}
}

func orElse(v scalar.Value, fallback plan.Expr) plan.Expr {
	if !v.Nullable {
		return v.SQL
	}
	return plan.Func("COALESCE", v.SQL, fallback)
}

// spread repeats each row for each of some values, which a variable takes in turn.
func (l *lowerer) spread(r *relation, v algebra.Var, form scalar.Form, values []plan.Expr) {
	sql := values[0]
	if len(values) > 1 {
		unnest := &plan.Unnest{Alias: l.alias("u"), Arrays: []plan.Output{{Name: "key", Expr: &plan.Array{Elements: values}}}}
		r.from = &plan.Join{Left: r.from, Right: unnest, Method: plan.Probe, Input: r.rows, Rows: r.rows * float64(len(values))}
		r.rows *= float64(len(values))
		sql = plan.Column{Alias: unnest.Alias, Name: "key"}
	}
	r.vars[v] = valueBinding(scalar.Value{Types: value.Any, Form: form, SQL: sql})
}
