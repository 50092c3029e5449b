package translate

import (
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A scope shows an expression the variables of some relations, the first that
// has each.
type scope struct {
	*compiler
	relations []*relation
	// trial says that the SQL will be thrown away.
	trial bool
}

func (s scope) Var(v algebra.Var) scalar.Value {
	for _, r := range s.relations {
		if b := r.vars[v]; b != nil {
			return s.value(r, v)
		}
	}
	return scalar.Unbound()
}

func (s scope) Exists(p algebra.Pattern) (plan.Expr, error) {
	if s.trial {
		return &plan.Exists{Query: &plan.Select{}}, nil
	}
	return s.exists(s.relations[0], p), nil
}

func (s scope) Lookup(term graph.Term) graph.ID { return s.goals.Lookup(term) }

// Solution may be constant where blank nodes never leave the expression.
func (s scope) Solution() plan.Expr {
	if solution := s.relations[0].solution; solution != nil {
		return solution
	}
	return &plan.Cast{Operand: plan.Number("0"), Type: plan.BigInt}
}

func (c *compiler) scalars(r *relation) scalar.Compiler {
	return scalar.Compiler{Scope: scope{compiler: c, relations: []*relation{r}}, Base: c.base}
}

// prepare joins the dictionary to each relation as a condition will need it.
func (c *compiler) prepare(condition algebra.Expr, relations ...*relation) {
	_, err := scalar.Compiler{Scope: scope{c, relations, true}, Base: c.base}.Condition(condition)
	c.fail(err)
}

func (c *compiler) condition(r *relation, e algebra.Expr) plan.Expr {
	condition, err := c.scalars(r).Condition(e)
	if err != nil {
		c.fail(err)
		return plan.Bool(false)
	}
	return condition
}

// settled returns the relation with the variables that e reads as columns.
func (c *compiler) settled(r *relation, e algebra.Expr) *relation {
	if slices.ContainsFunc(mentioned(e), func(v algebra.Var) bool { return r.vars[v] != nil && r.vars[v].computed }) {
		return c.fence(r)
	}
	return r
}

func (c *compiler) filter(r *relation, condition algebra.Expr) *relation {
	r = c.settled(r, condition)
	r.restrict(c.condition(r, condition))
	r.sample = c.estimator.Filter(r.sample, condition)
	if test, ok := condition.(*algebra.Call); ok && test.Func == algebra.Bound {
		if v, ok := test.Args[0].(algebra.Var); ok && r.vars[v] != nil {
			r.vars[v] = r.vars[v].with(func(b *binding) { b.Nullable = false })
		}
	}
	if scalar.Volatile(condition) {
		return c.fence(r)
	}
	return r
}

func (c *compiler) extend(r *relation, v algebra.Var, e algebra.Expr) *relation {
	r = c.settled(r, e)
	if r.solution == nil && !r.empty() && contains(e, namesBlankNode) {
		r.solution = c.uniqueRowNumber()
		r = c.fence(r)
	}
	b := c.bindingOf(r, e)
	if b == nil || b.Types == 0 {
		return r
	}
	source, _ := e.(algebra.Var)
	if r.vars[v] == nil {
		r.vars[v], r.sample = b, r.sample.With(v, source)
	} else { // EXISTS has put a term in for the variable
		own := &relation{vars: bindings{v: b}, sample: r.sample}
		r.restrict(c.compatible(r, own))
		r.vars = c.merge(r, own, false)
	}
	if scalar.Volatile(e) {
		return c.fence(r)
	}
	return r
}

func (c *compiler) bindingOf(r *relation, e algebra.Expr) *binding {
	switch e := e.(type) {
	case algebra.Var:
		return r.vars[e]
	case algebra.Const:
		if id := c.goals.Lookup(e.Term); id != 0 {
			return c.constant(id)
		}
		return valueBinding(scalar.Constant(e.Term))
	}
	result, err := c.scalars(r).Value(e)
	c.fail(err)
	return valueBinding(result).with(func(b *binding) { b.computed = true })
}

// inVariable returns the relation with an expression's value in a column.
func (c *compiler) inVariable(r *relation, e algebra.Expr) (*relation, algebra.Var) {
	v, ok := e.(algebra.Var)
	if !ok {
		v = c.goals.Fresh().Var
		r = c.extend(r, v, e)
	}
	return c.settled(r, v), v
}

func namesBlankNode(e algebra.Expr) bool {
	function, ok := e.(*algebra.Call)
	return ok && function.Func == algebra.BNode && len(function.Args) > 0
}

// uniqueRowNumber numbers rows apart from those of any other part of the statement.
func (c *compiler) uniqueRowNumber() plan.Expr {
	const bitsPerPart = 40
	c.built.aliases++
	return &plan.Binary{Left: plan.RowNumber{}, Op: plan.Add, Right: plan.Number(strconv.FormatInt(int64(c.built.aliases)<<bitsPerPart, 10))}
}
