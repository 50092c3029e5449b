package logical

import (
	"reflect"
	"slices"
)

// Copy returns a tree that a pass may change without changing n, which must not have been
// through the order pass. Each copied node goes through edit, which is shown the original too.
func Copy(n Node, edit func(original, copied Node) Node) Node {
	var copied Node
	switch n := n.(type) {
	case nil:
		return nil
	case *Block:
		block := &Block{Inputs: slices.Clone(n.Inputs)}
		for _, filter := range n.Filters {
			block.Filters = append(block.Filters, copyExpr(filter, edit))
		}
		copied = block
	case *Match:
		copied = &Match{Match: new(*n.Match)}
	case *Closure:
		closure := *n
		closure.Step, closure.Nodes = Copy(n.Step, Unedited).(*Block), Copy(n.Nodes, Unedited)
		copied = &closure
	case *Join:
		join := *n
		join.Condition = copyExpr(n.Condition, edit)
		copied = &join
	case *Union:
		copied = &Union{Branches: slices.Clone(n.Branches), Vars: n.Vars, Distinct: n.Distinct}
	case *Filter:
		copied = &Filter{Input: n.Input, Condition: copyExpr(n.Condition, edit)}
	case *Extend:
		copied = &Extend{Input: n.Input, Var: n.Var, Expr: copyExpr(n.Expr, edit)}
	default:
		copied = shallowCopy(n)
	}
	for _, input := range Inputs(copied) {
		*input = Copy(*input, edit)
	}
	return edit(n, copied)
}

// Unedited is the edit by which [Copy] changes nothing.
func Unedited(_, copied Node) Node { return copied }

// shallowCopy copies a node that has at most one input and no expression. It goes by
// reflection, so that no later kind of node is left out.
func shallowCopy(n Node) Node {
	original := reflect.ValueOf(n).Elem()
	copied := reflect.New(original.Type())
	copied.Elem().Set(original)
	return copied.Interface().(Node)
}

func copyExpr(e *Expr, edit func(original, copied Node) Node) *Expr {
	if e == nil {
		return nil
	}
	copied := &Expr{Expr: e.Expr}
	for _, test := range e.Tests {
		copied.Tests = append(copied.Tests, &Test{Pattern: test.Pattern, Plan: Copy(test.Plan, edit)})
	}
	return copied
}
