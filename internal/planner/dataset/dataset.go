// Package dataset rewrites a query for a store that keeps named graphs.
//
// Such a store has the union of its graphs, and further triples that say which graph
// holds what. A query's algebra goes in. Out comes a tree for the passes, in which
// GRAPH and FROM are joins with those triples, and nothing else can see them. The
// package relies on the dictionary and the catalog alone.
package dataset

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// maxCopies bounds the graphs for which a pattern is written out one by one.
const maxCopies = 100

// A rewriter rewrites one query.
type rewriter struct {
	graphs *catalog.Graphs
	terms  *dictionary.Dictionary
	// GRAPH ranges over the named graphs, which are sorted, or over all that an open store
	// comes to have. If chosen, the query lists them.
	named  []graph.Term
	chosen bool
	hidden int
	tests  int // how many EXISTS lie around the current pattern
	err    error
}

// An active graph is the union of all graphs, the merge of those listed, or else
// each named graph in turn, as the value of a variable.
type active struct {
	union  bool
	listed []graph.Term
	each   algebra.Var
}

// A rewritten pattern gives, if perGraph, the solutions for each graph with the
// active graph's variable bound. Otherwise it gives those that all graphs have alike.
type rewritten struct {
	algebra.Pattern
	perGraph bool
}

// Build is [logical.Build] for a store whose graphs, if not nil, are kept.
func Build(q *algebra.Query, graphs *catalog.Graphs, terms *dictionary.Dictionary) (*logical.Query, error) {
	if graphs == nil {
		if err := q.RefuseGraphs(); err != nil {
			return nil, err
		}
		return logical.Build(q), nil
	}
	r, in := &rewriter{graphs: graphs, terms: terms, named: graphs.Names}, active{union: true}
	switch {
	case len(q.From)+len(q.FromNamed) > 0:
		r.named, r.chosen, in = r.loaded(q.FromNamed), true, active{listed: r.loaded(q.From)}
	case graphs.DefaultApart:
		in = active{listed: []graph.Term{catalog.DefaultGraph}}
	}
	plain := *q
	if q.Form == algebra.Describe {
		plain.Form, plain.Vars = algebra.Select, []algebra.Var{r.fresh(), r.fresh(), r.fresh()}
		plain.Root = logical.Described(q, plain.Vars[0], plain.Vars[1], plain.Vars[2])
	}
	if plain.Root = r.pattern(plain.Root, in).Pattern; r.err != nil {
		return nil, r.err
	}
	built := logical.Build(&plain)
	if q.Form == algebra.Describe {
		built.Names = logical.TripleColumns
	}
	return built, nil
}

// loaded returns those of some graphs that the store has or may gain, sorted.
func (r *rewriter) loaded(names []graph.Term) []graph.Term {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	return slices.DeleteFunc(names, func(name graph.Term) bool {
		_, found := slices.BinarySearch(r.graphs.Names, name)
		return name == catalog.DefaultGraph || !found && !r.terms.IsOpen()
	})
}

func (r *rewriter) fresh() algebra.Var {
	r.hidden++
	return algebra.Var(".in" + strconv.Itoa(r.hidden))
}

func (r *rewriter) pattern(p algebra.Pattern, in active) rewritten {
	switch p := p.(type) {
	case *algebra.BGP:
		return r.bgp(p, in)
	case *algebra.NamedGraph:
		return rewritten{Pattern: r.graph(p)}
	case *algebra.Join:
		return joined(r.pattern(p.Left, in), r.pattern(p.Right, in))
	case *algebra.Union:
		return r.union(r.pattern(p.Left, in), r.pattern(p.Right, in), in)
	case *algebra.LeftJoin:
		left, right, condition := r.pattern(p.Left, in), r.pattern(p.Right, in), p.Condition
		r.rewriteExprs(&left, in, &condition)
		if right.perGraph {
			left = perGraph(left, in)
		}
		return rewritten{&algebra.LeftJoin{Left: left.Pattern, Right: right.Pattern, Condition: condition}, left.perGraph}
	case *algebra.Minus:
		return r.minus(p, in)
	case *algebra.Values:
		return rewritten{Pattern: p}
	}
	return r.over(p, r.pattern(algebra.Inputs(p)[0], in), in)
}

// over rewrites an operator with one input.
func (r *rewriter) over(p algebra.Pattern, input rewritten, in active) rewritten {
	var changed algebra.Pattern
	switch p := p.(type) {
	case *algebra.Filter:
		filter := *p
		r.rewriteExprs(&input, in, &filter.Condition)
		filter.Input, changed = input.Pattern, &filter
	case *algebra.Extend:
		extend := *p
		r.rewriteExprs(&input, in, &extend.Expr)
		extend.Input, changed = input.Pattern, &extend
	case *algebra.OrderBy:
		keys := slices.Clone(p.Keys)
		for i := range keys {
			r.rewriteExprs(&input, in, &keys[i].Expr)
		}
		changed = &algebra.OrderBy{Input: input.Pattern, Keys: keys}
	case *algebra.Group:
		return r.group(p, input, in)
	case *algebra.Project:
		changed = project(input, in, p.Vars...)
	case *algebra.Distinct:
		changed = &algebra.Distinct{Input: input.Pattern, Reduced: p.Reduced}
	case *algebra.Slice:
		if input.perGraph {
			return r.copies(p, in, "LIMIT or OFFSET")
		}
		changed = &algebra.Slice{Input: input.Pattern, Offset: p.Offset, Limit: p.Limit}
	}
	return rewritten{changed, input.perGraph}
}

// rewriteExprs rewrites the EXISTS in an expression, which may be nil. If its
// value may differ from graph to graph, it has the input bind the graph.
func (r *rewriter) rewriteExprs(input *rewritten, in active, e *algebra.Expr) {
	differs := *e != nil && scalar.Volatile(*e)
	switch old := (*e).(type) {
	case *algebra.Exists:
		r.tests++
		tested := r.pattern(old.Pattern, in)
		r.tests--
		*e, differs = &algebra.Exists{Pattern: tested.Pattern}, differs || tested.perGraph
	case *algebra.Call:
		call := *old
		call.Args, *e = slices.Clone(old.Args), &call
		for i := range call.Args {
			r.rewriteExprs(input, in, &call.Args[i])
		}
	}
	if differs {
		*input = perGraph(*input, in)
	}
}

// graph rewrites GRAPH, whose own variable is not bound inside it.
func (r *rewriter) graph(p *algebra.NamedGraph) algebra.Pattern {
	name, isVariable := p.Name.(algebra.Var)
	if !isVariable {
		term := p.Name.(algebra.Const).Term
		if len(r.loaded([]graph.Term{term})) == 0 || r.chosen && !slices.Contains(r.named, term) {
			return &algebra.Values{Vars: algebra.InScope(p)}
		}
		input := r.pattern(p.Input, active{listed: []graph.Term{term}})
		if _, found := slices.BinarySearch(r.graphs.Names, term); !found { // a graph that is there stays
			input = joined(input, rewritten{Pattern: triples(link(p.Name, catalog.GraphName, p.Name))})
		}
		return input.Pattern
	}
	in := active{each: name}
	if slices.Contains(logical.VarsIn(&algebra.Exists{Pattern: p.Input}), name) {
		in.each = r.fresh()
	}
	input := r.pattern(p.Input, in)
	if !input.perGraph || in.each != name || r.graphs.DefaultApart || r.chosen && r.terms.IsOpen() {
		input = joined(input, rewritten{Pattern: triples(link(in.each, catalog.GraphName, name))})
	}
	if r.chosen {
		input = joined(input, rewritten{Pattern: values(name, r.named...)})
	}
	return input.Pattern
}

// perGraph repeats a pattern's solutions for each graph, unless it has that already.
func perGraph(p rewritten, in active) rewritten {
	if p.perGraph || in.each == "" {
		return p
	}
	return joined(rewritten{triples(link(in.each, catalog.GraphName, in.each)), true}, p)
}

func joined(left, right rewritten) rewritten {
	return rewritten{&algebra.Join{Left: left.Pattern, Right: right.Pattern}, left.perGraph || right.perGraph}
}

func (r *rewriter) union(left, right rewritten, in active) rewritten {
	if left.perGraph || right.perGraph {
		left, right = perGraph(left, in), perGraph(right, in)
	}
	return rewritten{&algebra.Union{Left: left.Pattern, Right: right.Pattern}, left.perGraph}
}

func project(input rewritten, in active, vars ...algebra.Var) algebra.Pattern {
	if input.perGraph {
		vars = append(slices.Clone(vars), in.each)
	}
	return &algebra.Project{Input: input.Pattern, Vars: vars}
}

// minus must not let the graph's variable be all that two solutions share.
func (r *rewriter) minus(p *algebra.Minus, in active) rewritten {
	left := r.pattern(p.Left, in)
	shared := logical.Common(algebra.InScope(p.Left), algebra.InScope(p.Right))
	if len(shared) == 0 {
		return left
	}
	right := r.pattern(p.Right, in)
	if right.perGraph {
		// A variable that EXISTS has put a term in for is not shared either.
		if r.tests > 0 || len(logical.Common(shared, logical.Common(certain(left), certain(right)))) == 0 {
			return r.copies(p, in, "MINUS without a variable that both sides always bind, or within EXISTS,")
		}
		left = perGraph(left, in)
	}
	return rewritten{&algebra.Minus{Left: left.Pattern, Right: right.Pattern}, left.perGraph}
}

func certain(p rewritten) []algebra.Var {
	return logical.Certain(logical.NewExpr(&algebra.Exists{Pattern: p.Pattern}).Tests[0].Plan)
}

// group groups by the graph too. Without keys, a graph that has no solution still has a group.
func (r *rewriter) group(p *algebra.Group, input rewritten, in active) rewritten {
	aggregates := slices.Clone(p.Aggregates)
	for i := range aggregates {
		r.rewriteExprs(&input, in, &aggregates[i].Arg)
	}
	group := &algebra.Group{Input: input.Pattern, Keys: p.Keys, Aggregates: aggregates}
	if !input.perGraph {
		return rewritten{Pattern: group}
	}
	if group.Keys = append(slices.Clone(p.Keys), in.each); len(p.Keys) > 0 {
		return rewritten{group, true}
	}
	ofNothing := perGraph(rewritten{Pattern: &algebra.Group{Input: &algebra.Values{}, Aggregates: aggregates}}, in)
	return r.union(rewritten{group, true}, filtered(ofNothing, not(&algebra.Exists{Pattern: project(input, in)})), in)
}

// copies writes a pattern out for each graph, where no join can do that.
func (r *rewriter) copies(p algebra.Pattern, in active, construct string) rewritten {
	var all algebra.Pattern = &algebra.Values{Vars: append(algebra.InScope(p), in.each)}
	if unknown := r.terms.IsOpen() && !r.chosen; unknown || len(r.named) > maxCopies {
		graphs := fmt.Sprintf("more than %d graphs", maxCopies)
		if unknown {
			graphs = "the graphs of an open store"
		}
		r.err = &algebra.UnsupportedError{Feature: construct + " inside a GRAPH that ranges over " + graphs + " (FROM NAMED can narrow them)"}
		return rewritten{all, true}
	}
	for _, name := range r.named {
		all = &algebra.Union{Left: all, Right: &algebra.Join{Left: r.pattern(p, active{listed: []graph.Term{name}}).Pattern, Right: values(in.each, name)}}
	}
	return rewritten{all, true}
}

func filtered(p rewritten, condition algebra.Expr) rewritten {
	return rewritten{&algebra.Filter{Input: p.Pattern, Condition: condition}, p.perGraph}
}

func not(e algebra.Expr) algebra.Expr { return logical.Call(algebra.Not, e) }

func values(v algebra.Var, terms ...graph.Term) algebra.Pattern {
	table := &algebra.Values{Vars: []algebra.Var{v}}
	for _, term := range terms {
		table.Rows = append(table.Rows, []graph.Term{term})
	}
	return table
}
