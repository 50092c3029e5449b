package order

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An expressionCost is what it takes to work an expression out on one row.
type expressionCost struct {
	time  float64
	needs map[algebra.Var]facets
}

// costOf compiles an expression on trial. The first rows that it is asked for stand
// for all others.
func (o *optimiser) costOf(e algebra.Expr, vars variables) expressionCost {
	c, known := o.expressions[e]
	if known {
		return c
	}
	c.needs = map[algebra.Var]facets{}
	valueOf := func(name algebra.Var) scalar.Value {
		v := vars[name]
		return scalar.Value{Types: v.types, Nullable: v.nullable, Form: scalar.FormID, SQL: logical.KeyColumn(name), Stored: func(facet value.Facet) plan.Expr {
			c.needs[name] |= 1 << facet
			return plan.Column{Alias: string(name), Name: facet.Column()}
		}}
	}
	if compiled, err := (scalar.Compiler{Scope: scalar.Trial{Values: valueOf, IDs: o.terms.Refer}, Base: o.base}).Value(e); err == nil { // lowering reports it
		c.time = cost.ExprTime([]plan.Expr{compiled.SQL})
	}
	o.expressions[e] = c
	return c
}

// evaluate returns a copy of a candidate that has paid for an expression, the
// expression with its tests planned, and the pairs that the last of those finds.
func (o *optimiser) evaluate(input *candidate, expr *logical.Expr, e env) (c *candidate, planned *logical.Expr, pairs estimate.Sample) {
	own := o.costOf(expr.Expr, input.vars)
	c = &candidate{vars: maps.Clone(input.vars), sample: input.sample, time: input.time + input.rows()*own.time, sourceless: input.sourceless}
	for _, name := range slices.Sorted(maps.Keys(own.needs)) {
		if v := c.vars[name]; v.id && own.needs[name]&^v.facets != 0 {
			_, time := o.Model.Decode(cost.Decoding{ID: logical.KeyColumn(name), Rows: input.rows(), Loops: input.loops(), Unread: e.unread})
			v.facets = 1<<value.FacetCount - 1
			c.vars[name], c.time = v, c.time+time
		}
	}
	planned = &logical.Expr{Expr: expr.Expr}
	bare, _ := expr.BareTest()
	for _, test := range expr.Tests {
		t, p := o.test(test, input, test == bare, e)
		planned.Tests, c.time, pairs = append(planned.Tests, t), c.time+p.time, p.pairs
	}
	return c, planned, pairs
}

func (o *optimiser) filter(input *candidate, condition *logical.Expr, e env) *candidate {
	c, planned, pairs := o.evaluate(input, condition, e)
	switch test, negated := condition.BareTest(); {
	case test == nil:
		c.sample = o.estimator.Filter(c.sample, condition.Expr)
	case negated:
		c.sample = unmatched(c.sample, pairs)
	default:
		c.sample = c.sample.Matched(pairs)
	}
	if name, ok := logical.TestsBound(condition.Expr); ok && c.vars.has(name) {
		v := c.vars[name]
		v.nullable = false
		c.vars[name] = v
	}
	return c.as(&logical.Filter{Input: input.node, Condition: planned}, e)
}

func (o *optimiser) extend(input *candidate, n *logical.Extend, e env) *candidate {
	c, planned, _ := o.evaluate(input, n.Expr, e)
	bound := variable{types: value.Any, nullable: true}
	source, _ := n.Expr.Expr.(algebra.Var)
	if term, ok := n.Expr.Expr.(algebra.Const); ok {
		bound = variable{types: scalar.Constant(term.Term).Types, id: o.terms.Lookup(term.Term) != 0}
	} else if c.vars.has(source) {
		bound = c.vars[source]
	}
	if !c.vars.has(n.Var) { // else EXISTS has put a term in for it
		c.sample = c.sample.With(n.Var, source)
	}
	c.vars = c.vars.joined(variables{n.Var: bound}, false)
	return c.as(&logical.Extend{Input: input.node, Var: n.Var, Expr: planned}, e)
}
