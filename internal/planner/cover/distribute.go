package cover

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
)

// mostBranches bounds the union that one block becomes.
const mostBranches = 16

// Distribute returns a copy of a tree in which each block that joins edges with unions is
// a union of blocks, so that a table can stand for a branch and the rest together. It
// returns nil if there is no such block.
func Distribute(root logical.Node) logical.Node {
	changed := false
	distributed := logical.Copy(root, func(_, copied logical.Node) logical.Node {
		block, ok := copied.(*logical.Block)
		if !ok || len(block.Inputs) < 2 || logical.Volatile(block) {
			return copied
		}
		branches := branchesOf(block)
		if len(branches) < 2 {
			return copied
		}
		changed = true
		union := &logical.Union{Vars: slices.Compact(slices.Sorted(slices.Values(logical.InScope(block))))}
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
		if !slices.ContainsFunc(n.Filters, func(e *logical.Expr) bool { return !logical.Movable(e.Expr, n) }) {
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
