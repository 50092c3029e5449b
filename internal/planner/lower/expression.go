package lower

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A scope shows an expression the variables of a relation.
type scope struct {
	*lowerer
	relation *relation
	tests    []*logical.Test
}

func (s scope) Var(v algebra.Var) scalar.Value { return s.value(s.relation, v) }

func (s scope) Exists(p algebra.Pattern) (plan.Expr, error) {
	return s.exists(s.relation, s.tests[slices.IndexFunc(s.tests, func(t *logical.Test) bool { return t.Pattern == p })]), nil
}

func (s scope) Lookup(term graph.Term) graph.ID { return s.terms.Refer(term) }

// Solution may be constant where blank nodes never leave the expression.
func (s scope) Solution() plan.Expr { return cmp.Or(s.relation.solution, scalar.Trial{}.Solution()) }

func (l *lowerer) scalars(r *relation, tests ...*logical.Test) scalar.Compiler {
	return scalar.Compiler{Scope: scope{l, r, tests}, Base: l.base}
}

// prepare joins the dictionary to either side of a join as a condition will need it.
func (l *lowerer) prepare(condition algebra.Expr, left, right *relation) {
	valueOf := func(v algebra.Var) scalar.Value {
		if left.vars[v] != nil {
			return l.value(left, v)
		}
		return l.value(right, v)
	}
	_, err := scalar.Compiler{Scope: scalar.Trial{Values: valueOf, IDs: l.terms.Refer}, Base: l.base}.Condition(condition)
	l.fail(err)
}

func (l *lowerer) condition(r *relation, e algebra.Expr, tests ...*logical.Test) plan.Expr {
	condition, err := l.scalars(r, tests...).Condition(e)
	if err != nil {
		l.fail(err)
		return plan.Bool(false)
	}
	return condition
}

// settled returns the relation with the variables that e reads as columns.
func (l *lowerer) settled(r *relation, e algebra.Expr) *relation {
	if slices.ContainsFunc(logical.VarsIn(e), func(v algebra.Var) bool { return r.vars[v] != nil && r.vars[v].computed }) {
		return l.fence(r)
	}
	return r
}

func (l *lowerer) filter(r *relation, n *logical.Filter) *relation {
	expr, tests := n.Condition.Expr, n.Condition.Tests
	r = l.settled(r, expr)
	if slices.ContainsFunc(tests, func(t *logical.Test) bool { return t.Method == plan.Probe }) {
		r = l.beforeTest(r, plan.Probe)
	}
	condition := l.condition(r, expr, tests...)
	if join, ok := r.from.(*plan.Join); ok && !join.Outer && len(tests) == 0 && !scalar.Volatile(expr) && !neverHolds(condition) {
		r.from = withCondition(*join, condition, n.Rows)
	} else {
		r.restrict(condition)
	}
	if v, ok := logical.TestsBound(expr); ok && r.vars[v] != nil {
		r.vars[v] = r.vars[v].with(func(b *binding) { b.Nullable = false })
	}
	if r.rows = n.Rows; scalar.Volatile(expr) {
		return l.once(r)
	}
	if test, _ := n.Condition.BareTest(); test != nil {
		return l.afterTest(r, test.Method, n.Rows)
	}
	return r
}

// withCondition returns a join that tests one more condition, and then gives so many rows.
func withCondition(join plan.Join, condition plan.Expr, rows float64) *plan.Join {
	terms := plan.Conjuncts(condition)
	join.On, join.Rejected, join.Rows = slices.Concat(join.On, terms), max(0, join.Pairs()-rows), rows
	if join.Method != plan.Hash {
		return &join
	}
	if slices.ContainsFunc(terms, join.Equates) {
		join.Rejected = 0
	}
	for _, term := range terms {
		join.BuildLeft = join.BuildLeft && join.Input < cost.RowsPassing(&join, term)
	}
	return &join
}

func (l *lowerer) extend(r *relation, v algebra.Var, e *logical.Expr) *relation {
	r = l.settled(r, e.Expr)
	if r.solution == nil && namesBlankNode(e.Expr) {
		r.solution = l.uniqueRowNumber()
		r = l.fence(r)
	}
	b := l.bindingOf(r, e)
	if b == nil || b.Types == 0 {
		return r
	}
	if r.vars[v] == nil {
		r.vars[v] = b
	} else { // EXISTS has put a term in for the variable
		own := &relation{vars: bindings{v: b}, rows: r.rows}
		r.restrict(l.compatible(r, own))
		r.vars = l.merge(r, own, false)
	}
	if scalar.Volatile(e.Expr) {
		return l.once(r)
	}
	return r
}

func (l *lowerer) bindingOf(r *relation, e *logical.Expr) *binding {
	switch e := e.Expr.(type) {
	case algebra.Var:
		return r.vars[e]
	case algebra.Const:
		if id := l.terms.Lookup(e.Term); id != 0 {
			return l.constant(id)
		}
		return valueBinding(scalar.Constant(e.Term))
	}
	result, err := l.scalars(r, e.Tests...).Value(e.Expr)
	l.fail(err)
	return valueBinding(result).with(func(b *binding) { b.computed = true })
}

func namesBlankNode(e algebra.Expr) (names bool) {
	algebra.WalkExpr(e, func(e algebra.Expr) {
		function, ok := e.(*algebra.Call)
		names = names || ok && function.Func == algebra.BNode && len(function.Args) > 0
	})
	return names
}

// uniqueRowNumber numbers rows apart from those of any other part of the statement.
func (l *lowerer) uniqueRowNumber() plan.Expr {
	const bitsPerPart = 40
	l.aliases++
	return &plan.Binary{Left: plan.RowNumber{}, Op: plan.Add, Right: plan.Number(strconv.FormatInt(int64(l.aliases)<<bitsPerPart, 10))}
}
