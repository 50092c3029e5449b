package dataset

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// path takes a path apart, so that each step lies in the active graph.
func (r *rewriter) path(p algebra.PathPattern, in active) rewritten {
	if in.union && !mayBeEmpty(p.Path, false) {
		return stored(p)
	}
	part := func(from algebra.Node, path algebra.Path, to algebra.Node) rewritten {
		return r.path(algebra.PathPattern{S: from, Path: path, O: to}, in)
	}
	switch path := p.Path.(type) {
	case *algebra.Link:
		return r.pattern(triples(link(p.S, path.Property, p.O)), in)
	case *algebra.NegatedSet:
		property := r.fresh()
		return filtered(r.pattern(triples(algebra.Triple{S: p.S, P: property, O: p.O}), in), not(oneOf(property, path.Properties)))
	case *algebra.Inverse:
		return part(p.O, path.Path, p.S)
	case *algebra.Sequence:
		middle := r.fresh()
		return joined(part(p.S, path.First, middle), part(middle, path.Second, p.O))
	case *algebra.Alternative:
		return r.union(part(p.S, path.Left, p.O), part(p.S, path.Right, p.O), in)
	}
	return r.repeat(p, p.Path.(*algebra.Repeat), in)
}

// stored matches a path in the union, without a step along what records the graphs.
func stored(p algebra.PathPattern) rewritten {
	var hiding func(algebra.Path) algebra.Path
	hiding = func(path algebra.Path) algebra.Path {
		switch path := path.(type) {
		case *algebra.Link:
			if slices.Contains(catalog.GraphProperties, path.Property) {
				return &algebra.Link{Property: catalog.DefaultGraph} // which is no property
			}
		case *algebra.NegatedSet:
			return &algebra.NegatedSet{Properties: slices.Concat(path.Properties, catalog.GraphProperties)}
		case *algebra.Inverse:
			return &algebra.Inverse{Path: hiding(path.Path)}
		case *algebra.Sequence:
			return &algebra.Sequence{First: hiding(path.First), Second: hiding(path.Second)}
		case *algebra.Alternative:
			return &algebra.Alternative{Left: hiding(path.Left), Right: hiding(path.Right)}
		case *algebra.Repeat:
			return &algebra.Repeat{Path: hiding(path.Path), Zero: path.Zero, Many: path.Many}
		}
		return path
	}
	p.Path = hiding(p.Path)
	return rewritten{Pattern: &algebra.BGP{Paths: []algebra.PathPattern{p}}}
}

// mayBeEmpty reports whether a path can match without a step: at a node of the graph
// or, if anywhere, at any constant. The middle of a sequence must be a node.
func mayBeEmpty(path algebra.Path, anywhere bool) bool {
	switch path := path.(type) {
	case *algebra.Inverse:
		return mayBeEmpty(path.Path, anywhere)
	case *algebra.Sequence:
		return !anywhere && mayBeEmpty(path.First, false) && mayBeEmpty(path.Second, false)
	case *algebra.Alternative:
		return mayBeEmpty(path.Left, anywhere) || mayBeEmpty(path.Right, anywhere)
	case *algebra.Repeat:
		return path.Zero || mayBeEmpty(path.Path, anywhere)
	}
	return false
}

func (r *rewriter) repeat(p algebra.PathPattern, path *algebra.Repeat, in active) rewritten {
	_, fromVariable := p.S.(algebra.Var)
	_, toVariable := p.O.(algebra.Var)
	stays, differ := mayBeEmpty(path, true), not(logical.Call(algebra.SameTerm, p.S, p.O))
	if in.union {
		if stays && (!fromVariable || !toVariable) {
			return stored(p)
		}
		// The store has nodes that the graph lacks, such as the names of graphs.
		return filtered(stored(p), logical.Call(algebra.Or, differ, &algebra.Exists{Pattern: r.mentions(p.S, in).Pattern}))
	}
	steps := r.closure(p, path, in)
	if !stays {
		return steps
	}
	var still rewritten
	switch {
	case fromVariable && toVariable:
		from := p.S.(algebra.Var)
		still = r.mentions(from, in)
		if still.Pattern = (&algebra.Distinct{Input: project(still, in, from)}); p.S != p.O {
			still.Pattern = &algebra.Extend{Input: still.Pattern, Var: p.O.(algebra.Var), Expr: from}
		}
	case fromVariable:
		still.Pattern = values(p.S.(algebra.Var), p.O.(algebra.Const).Term)
	case toVariable:
		still.Pattern = values(p.O.(algebra.Var), p.S.(algebra.Const).Term)
	default:
		still = filtered(rewritten{Pattern: &algebra.BGP{}}, logical.Call(algebra.SameTerm, p.S, p.O))
	}
	return r.union(filtered(steps, differ), still, in)
}

// mentions matches a node of the active graph, once or more.
func (r *rewriter) mentions(node algebra.Node, in active) rewritten {
	asObject := r.pattern(triples(algebra.Triple{S: r.fresh(), P: r.fresh(), O: node}), in)
	if in.union {
		return r.union(r.pattern(triples(algebra.Triple{S: node, P: r.fresh(), O: r.fresh()}), in), asObject, in)
	}
	return r.union(rewritten{r.described(node, in), in.each != ""}, asObject, in)
}

// closure matches the distinct pairs that one step links, or several if the path allows.
func (r *rewriter) closure(p algebra.PathPattern, path *algebra.Repeat, in active) rewritten {
	c := &algebra.Closure{Previous: r.fresh(), Next: r.fresh(), Many: path.Many}
	step := r.path(algebra.PathPattern{S: c.Previous, Path: path.Path, O: c.Next}, in)
	if c.Step = step.Pattern; step.perGraph {
		c.Shared = in.each
	}
	matched, known := rewritten{c, step.perGraph}, true
	end := func(node algebra.Node) algebra.End {
		term, isConst := node.(algebra.Const)
		switch {
		case !isConst:
			return algebra.End{Var: node.(algebra.Var)}
		case algebra.IsParameter(term.Term):
			v := r.fresh()
			matched = joined(rewritten{Pattern: values(v, term.Term)}, matched)
			return algebra.End{Var: v}
		}
		id := r.terms.Refer(term.Term)
		known = known && id != 0
		return algebra.End{ID: id}
	}
	if c.From, c.To = end(p.S), end(p.O); !known {
		return rewritten{Pattern: &algebra.Values{Vars: algebra.InScope(&algebra.BGP{Paths: []algebra.PathPattern{p}})}}
	}
	return matched
}
