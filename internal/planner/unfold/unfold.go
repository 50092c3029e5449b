// Package unfold is the planner's second pass. It replaces patterns over the
// queried graph by matches of the stored triples, with the inference rules
// unfolded and all that cannot contribute to an answer pruned.
//
// It relies on the dictionary and the catalog alone, and knows no table.
package unfold

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An unfolder unfolds one query.
type unfolder struct {
	goals *goal.Builder
	terms *dictionary.Dictionary
	// inGraph are the paths whose constant end has been tested for, and asStored the
	// predicates of the patterns that test it.
	inGraph  map[*logical.Path]bool
	asStored map[algebra.Var]bool
}

// Query unfolds a normalised query in place. It returns the axioms that the query
// may need and that no finite unfolding expresses.
func Query(ctx context.Context, q *logical.Query, program *goal.Program) (unsupported []string, err error) {
	u := &unfolder{goals: program.NewBuilder(ctx), terms: program.Dictionary, inGraph: map[*logical.Path]bool{}, asStored: map[algebra.Var]bool{}}
	q.Root, _ = u.node(q.Root, scope{})
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if recursions(q.Root) > maxRecursions {
		return nil, &algebra.UnsupportedError{Feature: fmt.Sprintf(
			"a query whose nested paths and transitive properties unfold into more than %d recursions", maxRecursions)}
	}
	return u.goals.UnsupportedAxioms(), nil
}

// A scope is what the rest of the query knows of a node's variables.
type scope struct {
	// domains bound the solutions that matter.
	domains goal.Domains
	// outer are the variables that EXISTS may put terms in for.
	outer []algebra.Var
}

func (s scope) with(domains goal.Domains) scope { return scope{domains: domains, outer: s.outer} }

func only(domains goal.Domains, vars []algebra.Var) goal.Domains {
	kept := goal.Domains{}
	for _, v := range vars {
		if domain, ok := domains[v]; ok {
			kept[v] = domain
		}
	}
	return kept
}

// node returns an unfolded node, and domains of variables that it always binds.
func (u *unfolder) node(n logical.Node, s scope) (logical.Node, goal.Domains) {
	var domains goal.Domains
	switch n := n.(type) {
	case *logical.Block:
		return u.block(n, s)
	case *logical.Values:
		return u.block(&logical.Block{Inputs: []logical.Node{n}}, s)
	case *logical.Closure: // one whose steps lie in a named graph
		step, _ := u.node(n.Step, scope{})
		if n.Step = logical.AsBlock(step); logical.Is[*logical.Empty](step) {
			return step, nil
		}
	case *logical.Union:
		domains = u.union(n, s)
	case *logical.Join:
		domains = u.join(n, s)
	case *logical.Group, *logical.Slice: // they need all their input
		input := logical.Inputs(n)[0]
		*input, domains = u.node(*input, s.with(nil))
	case *logical.Project:
		n.Input, domains = u.node(n.Input, s.with(only(s.domains, n.Vars)))
	default:
		input := logical.Inputs(n)[0]
		*input, domains = u.node(*input, s)
		u.tests(n, domains, s)
	}
	return logical.WithoutEmpty(n), only(domains, logical.InScope(n))
}

// tests unfolds the patterns of EXISTS in a node's expressions.
func (u *unfolder) tests(n logical.Node, domains goal.Domains, s scope) {
	for _, e := range logical.Exprs(n) {
		for _, test := range e.Tests {
			test.Plan, _ = u.node(test.Plan, scope{domains: domains, outer: slices.Concat(s.outer, logical.InScope(n))})
		}
	}
}

func (u *unfolder) union(n *logical.Union, s scope) goal.Domains {
	var either goal.Domains
	for i, branch := range n.Branches {
		var own goal.Domains
		if n.Branches[i], own = u.node(branch, s); logical.Is[*logical.Empty](n.Branches[i]) {
			continue
		}
		if either == nil {
			either = own
		}
		either = only(either, slices.Collect(maps.Keys(own)))
		for v, domain := range either {
			either[v] = domain.Union(own[v])
		}
	}
	return either
}

// join unfolds an OPTIONAL or a MINUS. What lies outside must not narrow its right
// side: a row that lost its partner that way would wrongly stay.
func (u *unfolder) join(n *logical.Join, s scope) goal.Domains {
	var domains goal.Domains
	n.Left, domains = u.node(n.Left, s)
	given, inLeft := only(domains, logical.InScope(n.Right)), slices.Concat(s.outer, logical.InScope(n.Left))
	for _, condition := range logical.Conjuncts(n.Condition) {
		a, b, ok := equated(condition, domains)
		if !slices.Contains(inLeft, a) {
			a, b = b, a
		}
		if ok && slices.Contains(logical.Certain(n.Left), a) && !slices.Contains(inLeft, b) && slices.Contains(logical.Certain(n.Right), b) {
			n.Equated = append(n.Equated, [2]algebra.Var{a, b})
			given.Narrow(b, domains.Of(a))
		}
	}
	n.Right, _ = u.node(n.Right, s.with(given))
	u.tests(n, domains, s)
	return domains
}
