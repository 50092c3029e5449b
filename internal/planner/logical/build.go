package logical

import (
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// TripleColumns are the columns of the answer to CONSTRUCT and DESCRIBE.
var TripleColumns = []string{"s", "p", "o"}

// A builder numbers the hidden variables that stand for expressions.
type builder struct{ hidden int }

// Build returns a query's tree, operator for operator.
func Build(q *algebra.Query) *Query {
	b := &builder{}
	built := &Query{Base: q.Base, Form: q.Form, Vars: q.Vars, Template: q.Template, Arguments: q.Arguments}
	if q.Form == algebra.Describe {
		built.Form, built.Vars, built.Names = algebra.Select, []algebra.Var{b.fresh(), b.fresh(), b.fresh()}, TripleColumns
		pattern := Described(q, built.Vars[0], built.Vars[1], built.Vars[2])
		// One variable that is always bound can be the subject itself, so what is known of it prunes.
		if vars := variablesAmong(q.Resources...); len(q.Resources) == 1 && len(vars) == 1 && Within(vars, Certain((&builder{}).node(q.Root))) {
			built.Vars[0], pattern = vars[0], triplesOf(q.Root, vars[0], built.Vars[1], built.Vars[2])
		}
		built.Root = b.node(pattern)
		return built
	}
	for _, v := range q.Vars {
		built.Names = append(built.Names, string(v))
	}
	built.Root = b.node(q.Root)
	return built
}

// Described returns the pattern of the triples whose subject is one of the resources.
func Described(q *algebra.Query, s, p, o algebra.Var) algebra.Pattern {
	named := &algebra.Values{Vars: []algebra.Var{s}}
	var resources algebra.Pattern = named
	for _, node := range q.Resources {
		if term, ok := node.(algebra.Const); ok {
			named.Rows = append(named.Rows, []graph.Term{term.Term})
			continue
		}
		found := &algebra.Extend{Input: q.Root, Var: s, Expr: node}
		resources = &algebra.Union{Left: resources, Right: &algebra.Filter{Input: found, Condition: Call(algebra.Bound, s)}}
	}
	return triplesOf(resources, s, p, o)
}

func triplesOf(resources algebra.Pattern, s, p, o algebra.Var) algebra.Pattern {
	return &algebra.Join{
		Left:  &algebra.Distinct{Input: &algebra.Project{Input: resources, Vars: []algebra.Var{s}}},
		Right: &algebra.BGP{Triples: []algebra.Triple{{S: s, P: p, O: o}}},
	}
}

func (b *builder) fresh() algebra.Var {
	b.hidden++
	return algebra.Var(".e" + strconv.Itoa(b.hidden))
}

func (b *builder) node(p algebra.Pattern) Node {
	switch p := p.(type) {
	case *algebra.BGP:
		block := &Block{}
		for _, t := range p.Triples {
			block.Inputs = append(block.Inputs, &Triple{Triple: t})
		}
		for _, path := range p.Paths {
			block.Inputs = append(block.Inputs, &Path{PathPattern: path})
		}
		return block
	case *algebra.Closure:
		return &Closure{
			Ends: Ends{From: argOf(p.From), To: argOf(p.To), Previous: p.Previous, Next: p.Next, Shared: p.Shared},
			Many: p.Many, Step: AsBlock(b.node(p.Step)),
		}
	case *algebra.Values:
		return &Values{Vars: p.Vars, Solutions: p.Rows}
	case *algebra.Join:
		return &Block{Inputs: []Node{b.node(p.Left), b.node(p.Right)}}
	case *algebra.LeftJoin:
		return &Join{Kind: Optional, Left: b.node(p.Left), Right: b.node(p.Right), Condition: b.expr(p.Condition)}
	case *algebra.Minus:
		return &Join{Kind: Minus, Left: b.node(p.Left), Right: b.node(p.Right)}
	case *algebra.Union:
		return &Union{Branches: b.branches(nil, p), Vars: algebra.InScope(p)}
	case *algebra.Filter:
		return &Filter{Input: b.node(p.Input), Condition: b.expr(p.Condition)}
	case *algebra.Extend:
		return &Extend{Input: b.node(p.Input), Var: p.Var, Expr: b.expr(p.Expr)}
	case *algebra.Group:
		return b.group(p)
	case *algebra.OrderBy:
		order := &OrderBy{Input: b.node(p.Input)}
		for _, key := range p.Keys {
			order.Keys = append(order.Keys, SortKey{Var: b.inVariable(&order.Input, key.Expr), Descending: key.Descending})
		}
		return order
	case *algebra.Project:
		return &Project{Input: b.node(p.Input), Vars: p.Vars}
	case *algebra.Distinct:
		if p.Reduced {
			return b.node(p.Input)
		}
		return &Distinct{Input: b.node(p.Input)}
	}
	slice := p.(*algebra.Slice)
	return &Slice{Input: b.node(slice.Input), Offset: slice.Offset, Limit: slice.Limit}
}

func argOf(end algebra.End) goal.Arg {
	if end.Var != "" {
		return goal.Arg{Var: end.Var}
	}
	return goal.Arg{IDs: []graph.ID{end.ID}}
}

// AsBlock returns a node as a block.
func AsBlock(n Node) *Block {
	if block, ok := n.(*Block); ok {
		return block
	}
	return &Block{Inputs: []Node{n}}
}

func (b *builder) branches(list []Node, p algebra.Pattern) []Node {
	if union, ok := p.(*algebra.Union); ok {
		return b.branches(b.branches(list, union.Left), union.Right)
	}
	return append(list, b.node(p))
}

func (b *builder) group(p *algebra.Group) Node {
	group := &Group{Input: b.node(p.Input), Keys: p.Keys, Aggregates: slices.Clone(p.Aggregates)}
	for i, aggregate := range group.Aggregates {
		if aggregate.Arg != nil {
			group.Aggregates[i].Arg = b.inVariable(&group.Input, aggregate.Arg)
		}
	}
	return group
}

// inVariable returns a variable that has an expression's value in a node.
func (b *builder) inVariable(n *Node, e algebra.Expr) algebra.Var {
	v, ok := e.(algebra.Var)
	if !ok {
		v = b.fresh()
		*n = &Extend{Input: *n, Var: v, Expr: b.expr(e)}
	}
	return v
}

func (b *builder) expr(e algebra.Expr) *Expr {
	if e == nil {
		return nil
	}
	built := &Expr{Expr: e}
	algebra.WalkExpr(e, func(e algebra.Expr) {
		if exists, ok := e.(*algebra.Exists); ok {
			built.Tests = append(built.Tests, &Test{Pattern: exists.Pattern, Plan: b.node(exists.Pattern)})
		}
	})
	return built
}

// NewExpr returns an expression with trees of its own, as [Build] makes them.
func NewExpr(e algebra.Expr) *Expr { return (&builder{}).expr(e) }

// Call returns the call of a function.
func Call(f algebra.Func, args ...algebra.Expr) algebra.Expr {
	return &algebra.Call{Func: f, Args: args}
}
