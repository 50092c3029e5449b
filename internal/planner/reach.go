package planner

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// reachingAxioms names the axioms of OWL 2 RL, which are never unfolded, on which
// a query's answer may depend.
func reachingAxioms(reach rules.Reach, query *algebra.Query) []string {
	axioms := []string{reach.Everything}
	if len(reach.Classes)+len(reach.Properties) > 0 {
		note := func(property, object algebra.Node) {
			p, named := property.(algebra.Const)
			class, constant := object.(algebra.Const)
			switch {
			case !named || algebra.IsParameter(p.Term):
				axioms = slices.AppendSeq(slices.AppendSeq(axioms, maps.Values(reach.Properties)), maps.Values(reach.Classes))
			case p.Term != graph.RDFType:
				axioms = append(axioms, reach.Properties[p.Term])
			case constant && !algebra.IsParameter(class.Term):
				axioms = append(axioms, reach.Classes[class.Term])
			default:
				axioms = slices.AppendSeq(axioms, maps.Values(reach.Classes))
			}
		}
		if query.Form == algebra.Describe {
			note(nil, nil)
		}
		algebra.Walk(query.Root, func(p algebra.Pattern) {
			if bgp, ok := p.(*algebra.BGP); ok {
				for _, t := range bgp.Triples {
					note(t.P, t.O)
				}
				for _, path := range bgp.Paths {
					eachStep(path.Path, func(property algebra.Node) { note(property, nil) })
				}
			}
		})
	}
	slices.Sort(axioms)
	return slices.DeleteFunc(slices.Compact(axioms), func(axiom string) bool { return axiom == "" })
}

// eachStep visits the properties of a path, and nil for a step that may be along any.
func eachStep(path algebra.Path, visit func(algebra.Node)) {
	switch path := path.(type) {
	case *algebra.Link:
		visit(algebra.Const{Term: path.Property})
	case *algebra.Inverse:
		eachStep(path.Path, visit)
	case *algebra.Repeat:
		eachStep(path.Path, visit)
	case *algebra.Sequence:
		eachStep(path.First, visit)
		eachStep(path.Second, visit)
	case *algebra.Alternative:
		eachStep(path.Left, visit)
		eachStep(path.Right, visit)
	default:
		visit(nil)
	}
}
