package normalise

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A shape is a branch of triple patterns with its constants taken out. Properties
// and classes stay in, since they decide the tables and the rules.
type shape struct {
	key       string
	triples   []algebra.Triple
	constants []graph.Term
}

// mergeBranches turns the branches that differ only in constants into one, joined
// with a table of those. Otherwise every branch would read every table anew.
func (z *normaliser) mergeBranches(union *logical.Union) logical.Node {
	alike, shapes := map[string][]shape{}, make([]shape, len(union.Branches))
	shared := logical.Certain(union)
	for i, branch := range union.Branches {
		if shapes[i] = shapeOf(branch, shared); len(shapes[i].constants) > 0 {
			alike[shapes[i].key] = append(alike[shapes[i].key], shapes[i])
		}
	}
	var branches []logical.Node
	merged := map[string]bool{}
	for i, s := range shapes {
		if len(alike[s.key]) < 2 {
			branches = append(branches, union.Branches[i])
		} else if !merged[s.key] {
			merged[s.key], branches = true, append(branches, z.merge(alike[s.key]))
		}
	}
	if union.Branches = branches; len(branches) == 1 {
		return branches[0]
	}
	return union
}

// parameters returns the places of a triple in which branches may differ.
func parameters(t *algebra.Triple) []*algebra.Node {
	places := []*algebra.Node{&t.S, &t.O}
	if property, ok := t.P.(algebra.Const); ok && property.Term == graph.RDFType {
		places = places[:1]
	}
	return slices.DeleteFunc(places, func(place *algebra.Node) bool {
		_, isConst := (*place).(algebra.Const)
		return !isConst
	})
}

// shapeOf returns the zero shape for a branch that is more than triple patterns.
func shapeOf(branch logical.Node, shared []algebra.Var) shape {
	block, ok := branch.(*logical.Block)
	if !ok || len(block.Filters) > 0 {
		return shape{}
	}
	var s shape
	var hidden []algebra.Var // each branch has its own names for blank nodes
	for _, input := range block.Inputs {
		triple, ok := input.(*logical.Triple)
		if !ok {
			return shape{}
		}
		t := triple.Triple
		s.triples = append(s.triples, t)
		for _, place := range parameters(&t) {
			s.constants, *place = append(s.constants, (*place).(algebra.Const).Term), nil
		}
		for _, node := range []algebra.Node{t.S, t.P, t.O} {
			if v, ok := node.(algebra.Var); ok && v.Hidden() && !slices.Contains(shared, v) {
				hidden = append(hidden, v)
				node = algebra.Var("." + strconv.Itoa(slices.Index(hidden, v)))
			}
			s.key += fmt.Sprintf("%#v ", node)
		}
	}
	return s
}

// merge returns one block for branches of one shape. Places whose constants agree
// in every branch share a variable, so that a star stays one.
func (z *normaliser) merge(shapes []shape) *logical.Block {
	table := &logical.Values{Solutions: make([][]graph.Term, len(shapes))}
	block, position := &logical.Block{Inputs: []logical.Node{table}}, 0
	for _, t := range shapes[0].triples {
		for _, place := range parameters(&t) {
			column := make([]graph.Term, len(shapes))
			for i, s := range shapes {
				column[i] = s.constants[position]
			}
			if position++; len(slices.Compact(slices.Clone(column))) > 1 {
				*place = z.columnOf(table, column)
			}
		}
		block.Inputs = append(block.Inputs, &logical.Triple{Triple: t})
	}
	return block
}

// columnOf returns the table's variable that has some terms, which it adds if need be.
func (z *normaliser) columnOf(table *logical.Values, terms []graph.Term) algebra.Var {
	for _, v := range table.Vars {
		if slices.Equal(table.Column(v), terms) {
			return v
		}
	}
	z.hidden++
	v := algebra.Var(".m" + strconv.Itoa(z.hidden))
	table.Vars = append(table.Vars, v)
	for i, term := range terms {
		table.Solutions[i] = append(table.Solutions[i], term)
	}
	return v
}
