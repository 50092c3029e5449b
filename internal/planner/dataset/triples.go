package dataset

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func link(subject algebra.Node, property graph.Term, object algebra.Node) algebra.Triple {
	return algebra.Triple{S: subject, P: algebra.Const{Term: property}, O: object}
}

func triples(list ...algebra.Triple) algebra.Pattern { return &algebra.BGP{Triples: list} }

// oneOf is the condition that a node has one of some terms.
func oneOf(node algebra.Node, terms []graph.Term) algebra.Expr {
	args := []algebra.Expr{node}
	for _, term := range terms {
		args = append(args, algebra.Const{Term: term})
	}
	return logical.Call(algebra.In, args...)
}

// name returns what stands for the active graph in a pattern, unless it is a merge.
func (in active) name() (algebra.Node, bool) {
	if len(in.listed) == 1 {
		return algebra.Const{Term: in.listed[0]}, true
	}
	return in.each, in.each != ""
}

// bgp keeps the triple patterns together, so that they can still be read from one row.
func (r *rewriter) bgp(p *algebra.BGP, in active) rewritten {
	name, single := in.name()
	whole, others := &algebra.BGP{}, []rewritten{}
	var conditions []algebra.Expr
	var subjects []algebra.Node // whose graphs are tested already
	for _, t := range p.Triples {
		property, isConst := t.P.(algebra.Const)
		if isConst && slices.Contains(catalog.GraphProperties, property.Term) || !in.union && !single && len(in.listed) == 0 {
			return rewritten{Pattern: &algebra.Values{Vars: algebra.InScope(p)}}
		}
		if !isConst || algebra.IsParameter(property.Term) {
			conditions = append(conditions, not(oneOf(t.P, catalog.GraphProperties)))
		}
		partial := !in.union && r.mayBePartial(t)
		if partial && single {
			others = append(others, rewritten{r.member(t, name, t), in.each != ""})
			continue
		}
		switch whole.Triples = append(whole.Triples, t); {
		case in.union, !partial && slices.Contains(subjects, t.S):
		case single:
			whole.Triples, subjects = append(whole.Triples, link(t.S, graph.InGraph, name)), append(subjects, t.S)
		case partial:
			some := r.fresh()
			conditions = append(conditions, &algebra.Exists{Pattern: &algebra.Filter{Input: r.member(t, some), Condition: oneOf(some, in.listed)}})
		default:
			conditions, subjects = append(conditions, &algebra.Exists{Pattern: r.described(t.S, in)}), append(subjects, t.S)
		}
	}
	all := rewritten{whole, in.each != "" && len(whole.Triples) > 0}
	for _, other := range others {
		all = joined(all, other)
	}
	for _, path := range p.Paths {
		all = joined(all, r.path(path, in))
	}
	for _, condition := range conditions {
		all = filtered(all, condition)
	}
	return all
}

// described matches a subject of the active graph, which is not the union, once or more.
func (r *rewriter) described(subject algebra.Node, in active) algebra.Pattern {
	if name, single := in.name(); single {
		return triples(link(subject, graph.InGraph, name))
	}
	some := r.fresh()
	return &algebra.Filter{Input: triples(link(subject, graph.InGraph, some)), Condition: oneOf(some, in.listed)}
}

// mayBePartial reports whether a pattern may match a triple that is in only some of its subject's graphs.
func (r *rewriter) mayBePartial(t algebra.Triple) bool {
	property, known := t.P.(algebra.Const)
	class, knownClass := t.O.(algebra.Const)
	switch {
	case r.terms.IsOpen():
		return true
	case !known:
		return len(r.graphs.Partial) > 0
	case knownClass && property.Term == graph.RDFType:
		return r.graphs.PartialClasses[class.Term]
	}
	return r.graphs.Partial[property.Term]
}

// member matches the graphs that hold a triple of the union: all of its subject's,
// unless it has a statement that lists them. The first way needs the triple to be
// matched too, by the caller or as given.
func (r *rewriter) member(t algebra.Triple, name algebra.Node, matched ...algebra.Triple) algebra.Pattern {
	statement := func(node algebra.Var) []algebra.Triple {
		return []algebra.Triple{link(node, catalog.StatedSubject, t.S), link(node, catalog.StatedPredicate, t.P), link(node, catalog.StatedObject, t.O)}
	}
	listed := r.fresh()
	return &algebra.Union{
		Left: &algebra.Filter{
			Input:     triples(append(matched, link(t.S, graph.InGraph, name))...),
			Condition: not(&algebra.Exists{Pattern: triples(statement(r.fresh())...)}),
		},
		Right: triples(append(statement(listed), link(listed, catalog.StatedIn, name))...),
	}
}
