package logical

import "slices"

// Inputs returns the places of the nodes whose solutions n reads, so that a pass
// can replace them. The parts of a closure are not among them.
func Inputs(n Node) []*Node {
	switch n := n.(type) {
	case *Block:
		return placesOf(n.Inputs)
	case *Union:
		return placesOf(n.Branches)
	case *Join:
		return []*Node{&n.Left, &n.Right}
	case *Filter:
		return []*Node{&n.Input}
	case *Extend:
		return []*Node{&n.Input}
	case *Decode:
		return []*Node{&n.Input}
	case *Group:
		return []*Node{&n.Input}
	case *OrderBy:
		return []*Node{&n.Input}
	case *Project:
		return []*Node{&n.Input}
	case *Distinct:
		return []*Node{&n.Input}
	case *Slice:
		return []*Node{&n.Input}
	}
	return nil
}

func placesOf(nodes []Node) []*Node {
	places := make([]*Node, len(nodes))
	for i := range nodes {
		places[i] = &nodes[i]
	}
	return places
}

// Exprs returns the expressions that n itself evaluates.
func Exprs(n Node) []*Expr {
	switch n := n.(type) {
	case *Block:
		return n.Filters
	case *Filter:
		return []*Expr{n.Condition}
	case *Extend:
		return []*Expr{n.Expr}
	case *Join:
		if n.Condition != nil {
			return []*Expr{n.Condition}
		}
	}
	return nil
}

// Any reports whether n or a node below it passes a test. It looks into EXISTS,
// but not into closures.
func Any(n Node, test func(Node) bool) bool {
	if test(n) {
		return true
	}
	for _, e := range Exprs(n) {
		if slices.ContainsFunc(e.Tests, func(t *Test) bool { return Any(t.Plan, test) }) {
			return true
		}
	}
	return slices.ContainsFunc(Inputs(n), func(input *Node) bool { return Any(*input, test) })
}

// Is reports whether a node is of one kind.
func Is[T Node](n Node) bool {
	_, ok := n.(T)
	return ok
}

// WithoutEmpty returns what is left of a node if some of its inputs are [Empty].
func WithoutEmpty(n Node) Node {
	switch n := n.(type) {
	case *Union:
		if n.Branches = slices.DeleteFunc(n.Branches, Is[*Empty]); len(n.Branches) == 0 {
			return &Empty{}
		}
	case *Join:
		if n.Kind != Inner && Is[*Empty](n.Right) {
			return n.Left
		}
	case *Group:
		if len(n.Keys) == 0 { // there is one group even of nothing
			return n
		}
	}
	if slices.ContainsFunc(Inputs(n), func(input *Node) bool { return Is[*Empty](*input) }) {
		return &Empty{}
	}
	return n
}
