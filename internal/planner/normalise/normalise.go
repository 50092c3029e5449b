// Package normalise is the planner's first pass. It rewrites a tree by rules that
// hold on any graph: joins become flat blocks, filters move down, OPTIONALs move
// up, and like branches of a union become one. It knows nothing of the data.
package normalise

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A normaliser numbers the hidden variables that it adds.
type normaliser struct{ hidden int }

// Query normalises a query's tree in place.
func Query(q *logical.Query) { q.Root = (&normaliser{}).node(q.Root) }

func (z *normaliser) node(n logical.Node) logical.Node {
	if block, ok := n.(*logical.Block); ok && !slices.ContainsFunc(block.Inputs, isOperator) {
		return n
	}
	for _, input := range logical.Inputs(n) {
		*input = z.node(*input)
	}
	switch n := n.(type) {
	case *logical.Block:
		if len(n.Inputs) == 1 { // the step of a closure
			return n.Inputs[0]
		}
		return join(n.Inputs[0], n.Inputs[1])
	case *logical.Closure:
		n.Step = logical.AsBlock(z.node(n.Step))
	case *logical.Filter:
		filtered := n.Input
		for _, condition := range logical.Conjuncts(n.Condition) {
			filtered = z.filter(filtered, condition)
		}
		return filtered
	case *logical.Join:
		z.splitCondition(n)
	case *logical.Extend:
		n.Expr = z.expr(n.Expr.Expr)
	case *logical.Union:
		return z.mergeBranches(n)
	case *logical.Distinct:
		return distinctFirst(n)
	}
	return n
}

func isOperator(n logical.Node) bool {
	return !logical.Is[*logical.Triple](n) && !logical.Is[*logical.Path](n)
}

func (z *normaliser) expr(e algebra.Expr) *logical.Expr {
	built := logical.NewExpr(e)
	for _, test := range built.Tests {
		test.Plan = z.node(test.Plan)
	}
	return built
}

// join returns the join of two nodes. What follows an OPTIONAL moves before it, if
// it shares nothing with it but what is already bound.
func join(left, right logical.Node) logical.Node {
	if optional, ok := left.(*logical.Join); ok && optional.Kind == logical.Optional && !logical.Volatile(optional) {
		own := logical.InScope(optional.Right)
		if optional.Condition != nil {
			own = append(own, logical.VarsIn(optional.Condition.Expr)...)
		}
		if logical.Within(logical.Common(own, logical.InScope(right)), logical.Certain(optional.Left)) {
			optional.Left = join(optional.Left, right)
			return optional
		}
	}
	joined := &logical.Block{}
	for _, side := range []logical.Node{left, right} {
		block, ok := side.(*logical.Block)
		if ok && !slices.ContainsFunc(block.Filters, func(e *logical.Expr) bool { return !logical.Movable(e.Expr, block) }) {
			joined.Inputs, joined.Filters = append(joined.Inputs, block.Inputs...), append(joined.Filters, block.Filters...)
		} else {
			joined.Inputs = append(joined.Inputs, side)
		}
	}
	return joined
}

// filter applies a condition to a node, below each operator whose input decides it.
func (z *normaliser) filter(n logical.Node, condition algebra.Expr) logical.Node {
	switch n := n.(type) {
	case *logical.Block:
		n.Filters = append(n.Filters, z.expr(condition))
		return n
	case *logical.Join, *logical.Extend:
		if input := logical.Inputs(n)[0]; logical.Movable(condition, *input) {
			*input = z.filter(*input, condition)
			return n
		}
	case *logical.Union:
		if logical.Movable(condition, n.Branches[0]) {
			for i, branch := range n.Branches {
				n.Branches[i] = z.filter(branch, condition)
			}
			return n
		}
	}
	return &logical.Block{Inputs: []logical.Node{n}, Filters: []*logical.Expr{z.expr(condition)}}
}

// splitCondition moves into the right side of an OPTIONAL what that side decides alone.
func (z *normaliser) splitCondition(n *logical.Join) {
	var rest algebra.Expr
	for _, condition := range logical.Conjuncts(n.Condition) {
		switch {
		case logical.Movable(condition, n.Right):
			n.Right = z.filter(n.Right, condition)
		case rest == nil:
			rest = condition
		default:
			rest = logical.Call(algebra.And, rest, condition)
		}
	}
	if n.Condition = nil; rest != nil {
		n.Condition = z.expr(rest)
	}
}

// distinctFirst drops duplicates before sorting, if the keys follow from the columns.
func distinctFirst(n *logical.Distinct) logical.Node {
	project, ok := n.Input.(*logical.Project)
	if !ok {
		return n
	}
	order, ok := project.Input.(*logical.OrderBy)
	if !ok {
		return n
	}
	unsorted := &order.Input // below the expressions that are worked out for the keys
	for _, key := range slices.Backward(order.Keys) {
		if slices.Contains(project.Vars, key.Var) {
			continue
		}
		extend, ok := (*unsorted).(*logical.Extend)
		if !ok || extend.Var != key.Var || scalar.Volatile(extend.Expr.Expr) || !logical.Within(logical.VarsIn(extend.Expr.Expr), project.Vars) {
			return n
		}
		unsorted = &extend.Input
	}
	*unsorted = &logical.Distinct{Input: &logical.Project{Input: *unsorted, Vars: project.Vars}}
	return project
}
