package cover

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// mostBranches bounds the union that one block becomes.
const mostBranches = 16

// Distribute returns a copy of a tree in which each block that joins edges with unions is
// a union of blocks, so that a table can stand for a branch and the rest together. A block that
// joins edges with a DISTINCT subquery is likewise put inside it. It returns nil if there is no such block.
func Distribute(root logical.Node) logical.Node {
	changed := false
	distributed := logical.Copy(root, func(_, copied logical.Node) logical.Node {
		block, ok := copied.(*logical.Block)
		if !ok || len(block.Inputs) < 2 || logical.Volatile(block) {
			return copied
		}
		if lifted := liftDistinct(block); lifted != nil {
			changed = true
			return lifted
		}
		branches := branchesOf(block)
		if len(branches) < 2 {
			return copied
		}
		changed = true
		union := &logical.Union{Vars: varsOf(block)}
		for _, branch := range branches { // they must share no node
			union.Branches = append(union.Branches, logical.Copy(branch, logical.Unedited))
		}
		return union
	})
	if !changed {
		return nil
	}
	return distributed
}

// branchesOf returns flat blocks whose union is a block, or none if there are too many or
// it joins more than patterns.
func branchesOf(b *logical.Block) []*logical.Block {
	branches := []*logical.Block{{Filters: b.Filters}}
	for i, input := range b.Inputs {
		rest := &logical.Block{Inputs: slices.Delete(slices.Clone(b.Inputs), i, i+1), Filters: b.Filters}
		if !logical.Within(logical.Common(logical.Mentioned(input), logical.Mentioned(rest)), logical.InScope(input)) {
			return nil // a variable that a union hides would meet a namesake
		}
		var joined []*logical.Block
		for _, tail := range optionsOf(input) {
			for _, head := range branches {
				joined = append(joined, &logical.Block{Inputs: slices.Concat(head.Inputs, tail.Inputs), Filters: slices.Concat(head.Filters, tail.Filters)})
			}
		}
		if branches = joined; len(branches) > mostBranches {
			return nil
		}
	}
	return branches
}

// optionsOf is [branchesOf] for a node that will be joined with others.
func optionsOf(n logical.Node) (options []*logical.Block) {
	switch n := n.(type) {
	case *logical.Match, *logical.Closure, *logical.Values:
		return []*logical.Block{{Inputs: []logical.Node{n}}}
	case *logical.Block:
		if filtersMove(n) {
			return branchesOf(n)
		}
	case *logical.Union:
		if n.Distinct {
			return []*logical.Block{{Inputs: []logical.Node{n}}}
		}
		for _, branch := range n.Branches {
			more := optionsOf(branch)
			if options = append(options, more...); len(more) == 0 {
				return nil
			}
		}
	}
	return options
}

// liftDistinct returns the distinct solutions of one flat block, if a block joins edges with
// the distinct solutions of another; otherwise nil. The edges have no duplicates to lose.
func liftDistinct(b *logical.Block) logical.Node {
	isEdge := func(n logical.Node) bool { return logical.Is[*logical.Match](n) || logical.Is[*logical.Closure](n) }
	others := slices.DeleteFunc(slices.Clone(b.Inputs), isEdge)
	if len(others) != 1 || !logical.Is[*logical.Distinct](others[0]) {
		return nil
	}
	source := others[0].(*logical.Distinct).Input
	for logical.Is[*logical.Project](source) {
		source = source.(*logical.Project).Input
	}
	inner, ok := source.(*logical.Block)
	if !ok {
		return nil
	}
	rest := &logical.Block{Inputs: slices.DeleteFunc(slices.Clone(b.Inputs), func(n logical.Node) bool { return !isEdge(n) }), Filters: b.Filters}
	shared := logical.Common(slices.Concat(logical.Mentioned(inner), logical.InScope(others[0])), logical.Mentioned(rest))
	if !filtersMove(b) || !filtersMove(inner) || !logical.Within(shared, logical.Certain(others[0])) ||
		!logical.Within(logical.InScope(others[0]), logical.Certain(others[0])) {
		return nil
	}
	flat := &logical.Block{Inputs: slices.Concat(inner.Inputs, rest.Inputs), Filters: slices.Concat(inner.Filters, rest.Filters)}
	return &logical.Distinct{Input: &logical.Project{Input: flat, Vars: varsOf(b)}}
}

func varsOf(b *logical.Block) []algebra.Var {
	return slices.Compact(slices.Sorted(slices.Values(logical.InScope(b))))
}

// filtersMove reports whether a block's filters give the same beside further patterns.
func filtersMove(b *logical.Block) bool {
	return !slices.ContainsFunc(b.Filters, func(e *logical.Expr) bool { return !logical.Movable(e.Expr, b) })
}
