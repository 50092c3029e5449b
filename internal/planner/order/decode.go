package order

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// decodeEarly has each term of the answer looked up where that costs least, which may be
// before a join multiplies the rows.
func (o *optimiser) decodeEarly(root *candidate, answer []algebra.Var) {
	for _, v := range root.vars.only(answer).names() {
		if known := root.vars[v]; !known.id || known.facets&(1<<value.Spelling) != 0 {
			continue
		}
		timeAt := func(n logical.Node) float64 {
			_, time := o.Model.Decode(cost.Decoding{ID: logical.KeyColumn(v), Rows: n.Estimated().Rows, Loops: 1})
			return time
		}
		var best *logical.Node
		least := timeAt(root.node) - cost.PassTime(root.rows()) // the term has to be carried along
		for _, place := range placesWith(root.node, v) {
			if time := timeAt(*place); time < least {
				best, least = place, time
			}
		}
		if best != nil {
			*best = &logical.Decode{Estimate: *(*best).Estimated(), Input: *best, Var: v}
		}
	}
}

// placesWith returns the nodes below n that run once, and from which a variable's term
// reaches n without being compared or sorted. The highest come first.
func placesWith(n logical.Node, v algebra.Var) (places []*logical.Node) {
	inputs := logical.Inputs(n)
	switch n := n.(type) {
	case *logical.Project, *logical.Filter, *logical.Extend, *logical.Decode:
	case *logical.Join:
		optional := n.Kind == logical.Optional && slices.Contains(logical.InScope(n.Left), v)
		if n.Method == plan.Probe || n.Kind == logical.Minus || optional {
			inputs = inputs[:1]
		}
	default:
		return nil
	}
	for _, input := range inputs {
		if slices.Contains(logical.InScope(*input), v) {
			if slices.Contains(logical.Certain(*input), v) {
				places = append(places, input)
			}
			places = append(places, placesWith(*input, v)...)
		}
	}
	return places
}
