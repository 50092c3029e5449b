package unfold

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A block is a [logical.Block], sorted by the kinds of its inputs.
type block struct {
	triples   []algebra.Triple
	paths     []algebra.PathPattern
	tables    []*logical.Values
	operators []logical.Node
	filters   []*logical.Expr
	// parameters are the variables that stand for those.
	parameters []algebra.Var
	// mergedVariables are pairs that a filter equates: the first stands for the second.
	mergedVariables [][2]algebra.Var
}

func (u *unfolder) sorted(n *logical.Block) *block {
	b := &block{filters: n.Filters}
	var paths []*logical.Path
	var ends []algebra.Node
	for _, input := range n.Inputs {
		switch input := input.(type) {
		case *logical.Triple:
			b.triples, ends = append(b.triples, input.Triple), append(ends, input.S, input.O)
		case *logical.Path:
			paths = append(paths, input)
		case *logical.Values:
			b.tables = append(b.tables, input)
		default:
			b.operators = append(b.operators, input)
		}
	}
	for _, path := range paths {
		if split := u.splitAtEnds(path, ends); split != nil {
			b.operators = append(b.operators, split)
		} else if u.goals.IsOpen() || !u.resolveOutsideGraph(b, path.PathPattern) && !u.resolveSubclasses(b, path.PathPattern) {
			b.paths = append(b.paths, path.PathPattern)
		}
	}
	for _, table := range b.tables {
		if u.goals.IsOpen() {
			table.Matched = logical.Common(logical.Certain(table), b.inTriples())
		} else {
			u.dropUnknown(table, b.inTriples())
		}
	}
	u.bindParameters(b)
	return b
}

func (b *block) inTriples() []algebra.Var { return algebra.InScope(&algebra.BGP{Triples: b.triples}) }

// dropUnknown drops the rows that give a term which the store lacks to a variable
// that must be matched. The others can then be joined by id.
func (u *unfolder) dropUnknown(table *logical.Values, matched []algebra.Var) {
	for i, v := range table.Vars {
		if slices.Contains(matched, v) {
			table.Solutions = slices.DeleteFunc(slices.Clone(table.Solutions), func(row []graph.Term) bool {
				return row[i] != "" && u.terms.Lookup(row[i]) == 0
			})
		}
	}
}

// block lets a block's patterns and operators prune each other.
func (u *unfolder) block(n *logical.Block, s scope) (logical.Node, goal.Domains) {
	b := u.sorted(n)
	goals, domains, ok := u.goalsOf(b, s)
	if !ok || slices.ContainsFunc(b.tables, func(t *logical.Values) bool { return len(t.Solutions) == 0 }) {
		return &logical.Empty{}, nil
	}
	narrowed := false
	for i, operator := range b.operators {
		var own goal.Domains
		if b.operators[i], own = u.node(operator, s.with(only(domains, logical.InScope(operator)))); logical.Is[*logical.Empty](b.operators[i]) {
			return &logical.Empty{}, nil
		}
		for v, domain := range own {
			domains.Narrow(v, domain)
			narrowed = true
		}
	}
	if narrowed {
		if goals, ok = u.goals.PruneForJoin(goals, domains); !ok {
			return &logical.Empty{}, nil
		}
	}
	unfolded := u.conjunction(goals, domains)
	for _, table := range b.tables {
		unfolded.Inputs = append(unfolded.Inputs, table)
	}
	unfolded.Inputs = append(unfolded.Inputs, b.operators...)
	return u.finish(b, unfolded, only(domains, logical.Certain(unfolded)), s)
}

// finish adds a block's filters, and binds its merged variables. EXISTS may name
// those, so it then comes last.
func (u *unfolder) finish(b *block, joined *logical.Block, domains goal.Domains, s scope) (logical.Node, goal.Domains) {
	var n logical.Node = joined
	for _, pair := range slices.Backward(b.mergedVariables) {
		n, domains[pair[1]] = &logical.Extend{Input: n, Var: pair[1], Expr: &logical.Expr{Expr: pair[0]}}, domains.Of(pair[0])
	}
	for _, filter := range b.filters {
		if len(b.mergedVariables) == 0 || len(filter.Tests) == 0 {
			joined.Filters = append(joined.Filters, filter)
			continue
		}
		n = &logical.Filter{Input: n, Condition: filter}
		u.tests(n, domains, s)
	}
	u.tests(joined, domains, s)
	return n, domains
}

// goalsOf returns the pruned goals of a block's triples and paths. Filters that the
// goals make true leave the block.
func (u *unfolder) goalsOf(b *block, s scope) (goal.Conjunction, goal.Domains, bool) {
	for {
		var goals goal.Conjunction
		for _, t := range b.triples {
			if m := (&goal.Match{S: u.goals.Arg(t.S), P: u.goals.Arg(t.P), O: u.goals.Arg(t.O)}); u.asStored[m.P.Var] {
				goals = append(goals, m)
			} else if m.P.Var != "" && slices.Contains(b.parameters, m.O.Var) { // no index on a row's columns finds a class
				goals = append(goals, u.goals.AnyTriple(m.S, m.P, m.O)...)
			} else {
				goals = append(goals, u.goals.Triple(m.S, m.P, m.O)...)
			}
		}
		for _, path := range b.paths {
			goals = append(goals, u.goals.Path(u.goals.Arg(path.S), path.Path, u.goals.Arg(path.O))...)
		}
		domains := u.givenDomains(b, s)
		goals, ok := u.goals.PruneForJoin(goals, domains)
		if !ok {
			return nil, nil, false
		}
		if b.mergeVariables(domains, s) {
			continue
		}
		b.filters = slices.DeleteFunc(b.filters, func(condition *logical.Expr) bool {
			v, _, ok := listed(condition.Expr)
			return ok && slices.ContainsFunc(goals, func(g goal.Goal) bool {
				_, isMatch := g.(*goal.Match)
				return isMatch && slices.Contains(g.Vars(), v)
			})
		})
		return goals, domains, true
	}
}

// givenDomains returns what is known of a block's variables apart from its goals.
func (u *unfolder) givenDomains(b *block, s scope) goal.Domains {
	domains := goal.Domains{}
	maps.Copy(domains, s.domains)
	for _, condition := range b.filters {
		if v, terms, ok := listed(condition.Expr); ok {
			domains.Narrow(v, goal.Listed(u.goals.Known(terms...)))
		}
	}
	for _, table := range b.tables {
		for _, v := range logical.Certain(table) {
			if terms := table.Column(v); !slices.ContainsFunc(terms, algebra.IsParameter) {
				domains.Narrow(v, goal.Among(u.goals.Known(terms...)))
			}
		}
	}
	return domains
}

// mergeVariables turns one filter that equates two variables of the triples into a
// join, and reports whether it found one.
func (b *block) mergeVariables(domains goal.Domains, s scope) bool {
	elsewhere := slices.Concat(s.outer, algebra.InScope(&algebra.BGP{Paths: b.paths}))
	for _, table := range b.tables {
		elsewhere = append(elsewhere, table.Vars...)
	}
	for _, operator := range b.operators {
		elsewhere = append(elsewhere, logical.InScope(operator)...)
	}
	for i, condition := range b.filters {
		kept, merged, ok := equated(condition.Expr, domains)
		if _, boundOutside := s.domains[merged]; boundOutside || slices.Contains(elsewhere, merged) {
			kept, merged = merged, kept
		}
		if !ok || !logical.Within([]algebra.Var{kept, merged}, b.inTriples()) || slices.Contains(elsewhere, merged) {
			continue
		}
		b.filters, b.mergedVariables = slices.Delete(b.filters, i, i+1), append(b.mergedVariables, [2]algebra.Var{kept, merged})
		for _, filter := range b.filters {
			filter.Expr = renamed(filter.Expr, merged, kept)
		}
		node := func(n algebra.Node) algebra.Node { return renamed(n, merged, kept).(algebra.Node) }
		for j, t := range b.triples {
			b.triples[j] = algebra.Triple{S: node(t.S), P: node(t.P), O: node(t.O)}
		}
		return true
	}
	return false
}
