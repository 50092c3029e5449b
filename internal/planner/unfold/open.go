package unfold

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func parameterIn(n algebra.Node) (graph.Term, bool) {
	c, ok := n.(algebra.Const)
	return c.Term, ok && algebra.IsParameter(c.Term)
}

// bindParameters puts a variable in for each parameter of a block's patterns, and joins
// one row of those. No pass can then take a parameter for any term in particular.
func (u *unfolder) bindParameters(b *block) {
	table := &logical.Values{Solutions: [][]graph.Term{nil}}
	bind := func(n *algebra.Node) {
		term, ok := parameterIn(*n)
		if !ok {
			return
		}
		if !slices.Contains(table.Solutions[0], term) {
			table.Vars, table.Solutions[0] = append(table.Vars, u.goals.Fresh().Var), append(table.Solutions[0], term)
		}
		*n = table.Vars[slices.Index(table.Solutions[0], term)]
	}
	for i := range b.triples {
		bind(&b.triples[i].S)
		bind(&b.triples[i].P)
		bind(&b.triples[i].O)
	}
	for i := range b.paths {
		bind(&b.paths[i].S)
		bind(&b.paths[i].O)
	}
	if table.Matched, b.parameters = table.Vars, table.Vars; len(table.Vars) > 0 {
		b.tables = append(b.tables, table)
	}
}

// splitAtEnds returns an operator for a path of an open store whose solutions depend on
// whether a constant end is in the graph, and nil for any other. The ends are the
// subjects and objects of the block's triples.
func (u *unfolder) splitAtEnds(path *logical.Path, ends []algebra.Node) logical.Node {
	end, other := path.S, path.O
	if _, isVar := end.(algebra.Var); isVar {
		end, other = other, end
	}
	term, isConst := end.(algebra.Const)
	v, toVar := other.(algebra.Var)
	_, endIsParameter := parameterIn(end)
	_, otherIsParameter := parameterIn(other)
	differ := !toVar && end != other && !endIsParameter && !otherIsParameter
	if !u.goals.IsOpen() || !isConst || differ || u.inGraph[path] || !mayBeEmpty(path.Path) || slices.Contains(ends, end) || slices.Contains(ends, other) {
		return nil
	}

	stay := &logical.Values{Solutions: make([][]graph.Term, zeroLengthWays(path.Path, true))}
	if toVar {
		stay = &logical.Values{Vars: []algebra.Var{v}, Solutions: slices.Repeat([][]graph.Term{{term.Term}}, zeroLengthWays(path.Path, false))}
	}
	inside, outside := &logical.Block{Inputs: []logical.Node{path}}, &logical.Block{Inputs: []logical.Node{stay}}
	union := &logical.Union{Branches: []logical.Node{outside, inside}, Vars: stay.Vars}
	if repeat, ok := path.Path.(*algebra.Repeat); ok && toVar && !mayBeEmpty(repeat.Path) {
		// The end itself is a solution either way, and any other takes a step.
		if path.Path, union.Distinct = repeat.Path, true; repeat.Many {
			path.Path = &algebra.Repeat{Path: repeat.Path, Many: true}
		}
		return union
	}
	u.inGraph[path] = true
	inside.Filters = []*logical.Expr{logical.NewExpr(u.isNode(end))}
	outside.Filters = []*logical.Expr{logical.NewExpr(logical.Call(algebra.Not, u.isNode(end)))}
	if !toVar {
		outside.Filters = append(outside.Filters, logical.NewExpr(logical.Call(algebra.SameTerm, end, other)))
	}
	return union
}

// isNode returns the test that a term is a subject or an object. Inference adds none.
func (u *unfolder) isNode(term algebra.Node) algebra.Expr {
	property, far := u.goals.Fresh().Var, u.goals.Fresh().Var
	u.asStored[property] = true
	return &algebra.Exists{Pattern: &algebra.Union{
		Left:  &algebra.BGP{Triples: []algebra.Triple{{S: term, P: property, O: far}}},
		Right: &algebra.BGP{Triples: []algebra.Triple{{S: far, P: property, O: term}}},
	}}
}

// mayBeEmpty reports whether a path can have length zero.
func mayBeEmpty(path algebra.Path) bool {
	switch path := path.(type) {
	case *algebra.Inverse:
		return mayBeEmpty(path.Path)
	case *algebra.Alternative:
		return mayBeEmpty(path.Left) || mayBeEmpty(path.Right)
	case *algebra.Sequence:
		return mayBeEmpty(path.First) && mayBeEmpty(path.Second)
	case *algebra.Repeat:
		return path.Zero || mayBeEmpty(path.Path)
	}
	return false
}
