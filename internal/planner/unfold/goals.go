package unfold

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// conjunction returns the block of some pruned goals.
func (u *unfolder) conjunction(goals goal.Conjunction, domains goal.Domains) *logical.Block {
	block := &logical.Block{}
	for _, g := range goals {
		switch g := g.(type) {
		case *goal.Match:
			block.Inputs = append(block.Inputs, &logical.Match{Match: g})
		case *goal.Choice:
			union := &logical.Union{Vars: g.Out, Distinct: g.Distinct}
			for _, option := range g.Options {
				union.Branches = append(union.Branches, u.conjunction(option, nil))
			}
			block.Inputs = append(block.Inputs, union)
		case *goal.Closure:
			block.Inputs = append(block.Inputs, u.closure(g, domains))
		case *goal.Table:
			block.Inputs = append(block.Inputs, u.table(g))
		case goal.Resource:
			block.Filters = append(block.Filters, &logical.Expr{Expr: logical.Call(algebra.Not, logical.Call(algebra.IsLiteral, g.Var))})
		}
	}
	return block
}

func (u *unfolder) table(t *goal.Table) *logical.Values {
	values := &logical.Values{Vars: t.Columns}
	for _, ids := range t.Rows {
		row := make([]graph.Term, len(ids))
		for i, id := range ids {
			row[i] = u.terms.Term(id)
		}
		values.Solutions = append(values.Solutions, row)
	}
	return values
}

// closure turns a closure so that, if neither end is known, it starts at the one
// with fewer terms.
func (u *unfolder) closure(c *goal.Closure, domains goal.Domains) *logical.Closure {
	previous, next, goals, ok := u.goals.Step(c)
	n := &logical.Closure{Ends: logical.Ends{From: c.From, To: c.To, Previous: previous, Next: next}, Zero: c.Zero, Many: c.Many}
	if n.Step = u.conjunction(goals, nil); !ok {
		n.Step.Inputs = []logical.Node{&logical.Empty{}}
	}
	if !c.Zero || c.From.Var == "" || c.To.Var == "" {
		return n
	}
	if domains.Of(c.To.Var).Enumerated() && !domains.Of(c.From.Var).Enumerated() {
		n.Ends = n.Reversed()
	}
	n.Nodes = &logical.Empty{}
	if nodes, ok := u.goals.Nodes(n.From, domains.Of(n.From.Var)); ok {
		n.Nodes = u.conjunction(nodes, nil)
	}
	return n
}

// maxRecursions bounds the recursive CTEs of a statement. One may have its step
// twice, so nested ones double, and PostgreSQL soon needs gigabytes to plan them.
const maxRecursions = 255

// recursions counts the closures that a node will be written as.
func recursions(n logical.Node) (count float64) {
	logical.Any(n, func(n logical.Node) bool {
		switch closure, ok := n.(*logical.Closure); {
		case ok && closure.Zero:
			count += 1 + recursions(closure.Step)
		case ok:
			count += 1 + 2*recursions(closure.Step)
		}
		return false
	})
	return count
}
