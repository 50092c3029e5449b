// Package cover finds the parts of a query that join tables can answer.
//
// In goes an unfolded tree. Out come its [Site]s, the ways in which a table matches one
// ([Use]), and a copy of the tree with any uses in place, for the access pass. It relies
// on the placed mapping and on no count: the planner prices the copies, and chooses.
package cover

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/layouts"
)

// A Site is the patterns of one block that a join table could stand for.
type Site struct {
	Block *logical.Block
	Edges []*Edge
	// Optionals are those above the block whose solutions a row could bring along.
	Optionals []*Optional
}

// An Edge is a match, or a closure along some properties.
type Edge struct {
	Args   [3]goal.Arg
	Repeat layouts.Repeat
	node   logical.Node
}

// MultiValued reports whether a subject may have several matches of the edge.
func (e *Edge) MultiValued() bool {
	m, ok := e.node.(*logical.Match)
	return !ok || m.P.Var != "" || slices.ContainsFunc(m.Shares, func(share *catalog.Share) bool { return share.Slot.MultiValued || share.Slot.Class != 0 })
}

// An Optional is an OPTIONAL of nothing but edges.
type Optional struct {
	Edges []*Edge
	// Earlier are the variables that may be bound, or are named, before it.
	Earlier []algebra.Var
	join    *logical.Join
}

// Sites returns the sites of a tree.
func Sites(root logical.Node) []*Site { return appendSites(nil, root, nil, nil) }

// appendSites takes the variables that EXISTS may put terms in for, and the OPTIONALs
// whose every row extends one solution of n.
func appendSites(sites []*Site, n logical.Node, outer []algebra.Var, above []*Optional) []*Site {
	inputs := logical.Inputs(n)
	switch n := n.(type) {
	case *logical.Block:
		if edges := edgesOf(n); len(edges) > 0 {
			sites = append(sites, &Site{Block: n, Edges: edges, Optionals: above})
		}
	case *logical.Join:
		if optional := optionalOf(n, outer); optional != nil {
			above = slices.Concat([]*Optional{optional}, above)
		}
		sites, inputs, above = appendSites(sites, n.Left, outer, above), inputs[1:], nil
	case *logical.Filter, *logical.Extend:
	default:
		above = nil
	}
	for _, input := range inputs {
		sites = appendSites(sites, *input, outer, above)
	}
	for _, e := range logical.Exprs(n) {
		for _, test := range e.Tests {
			sites = appendSites(sites, test.Plan, slices.Concat(outer, logical.InScope(n)), nil)
		}
	}
	return sites
}

func optionalOf(join *logical.Join, outer []algebra.Var) *Optional {
	right, ok := join.Right.(*logical.Block)
	if !ok || join.Kind != logical.Optional || join.Condition != nil || len(right.Filters) > 0 || logical.Volatile(join.Left) {
		return nil
	}
	edges := edgesOf(right)
	if len(edges) == 0 || len(edges) < len(right.Inputs) {
		return nil
	}
	return &Optional{Edges: edges, Earlier: slices.Concat(outer, logical.Mentioned(join.Left)), join: join}
}

func edgesOf(b *logical.Block) (edges []*Edge) {
	for _, input := range b.Inputs {
		edge := &Edge{node: input}
		switch input := input.(type) {
		case *logical.Match:
			if edge.Args = input.Pattern(); !slices.ContainsFunc(edge.Args[:], anonymous) {
				edges = append(edges, edge)
			}
		case *logical.Closure:
			if edge.follow(input) && !anonymous(input.From) && !anonymous(input.To) {
				edges = append(edges, edge)
			}
		}
	}
	return edges
}

// anonymous reports whether an arg matches several terms without telling them apart.
func anonymous(arg goal.Arg) bool { return arg.Var == "" && len(arg.IDs) != 1 }

// follow makes the edge that of a closure, if each step is one triple in one direction.
func (e *Edge) follow(c *logical.Closure) bool {
	steps, ok := alternatives(c.Step)
	if !ok || !c.Many {
		return false
	}
	ends, properties := c.Ends, []graph.ID{}
	if steps[0].S.Var != ends.Previous {
		ends = ends.Reversed()
	}
	for _, m := range steps {
		free := func(arg goal.Arg, v algebra.Var) bool { return arg.Var == v && arg.IDs == nil && arg.Except == nil }
		if !free(m.S, ends.Previous) || !free(m.O, ends.Next) || m.P.IDs == nil || m.P.Except != nil || m.P.Var != "" {
			return false
		}
		properties = append(properties, m.P.IDs...)
	}
	slices.Sort(properties)
	e.Args, e.Repeat = [3]goal.Arg{ends.From, {IDs: slices.Compact(properties)}, ends.To}, layouts.OneOrMore
	if c.Zero {
		e.Repeat = layouts.ZeroOrMore
	}
	return true
}

// alternatives returns the matches of a node that is only their union.
func alternatives(n logical.Node) (matches []*goal.Match, ok bool) {
	switch n := n.(type) {
	case *logical.Match:
		return []*goal.Match{n.Match}, true
	case *logical.Block:
		if len(n.Inputs) == 1 && len(n.Filters) == 0 {
			return alternatives(n.Inputs[0])
		}
	case *logical.Union:
		for _, branch := range n.Branches {
			more, ok := alternatives(branch)
			if matches = append(matches, more...); !ok {
				return nil, false
			}
		}
		return matches, len(matches) > 0
	}
	return nil, false
}
