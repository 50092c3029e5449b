// Package prejoin works out the rows of join tables.
//
// A table's edges and a graph go in; out come a checked [Pattern] over ids and its
// [Solutions]. The package knows no query and no column.
package prejoin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

// A Pattern is the edges of a join table, over ids.
type Pattern struct {
	// Variables are the names of the variables. The first Required are those of Edges.
	Variables []string
	Required  int
	Edges     []Edge
	Optionals [][]Edge
}

// An Edge is a triple pattern, or a path along the properties of its predicate.
type Edge struct {
	// Positions are the subject, the predicate and the object.
	Positions [3]Position
	Repeat    layouts.Repeat
}

// NoVariable stands in a [Position] that has no column.
const NoVariable = -1

// A Position is one place of an [Edge].
type Position struct {
	Variable int // an index into the pattern's Variables, or NoVariable
	// IDs are the terms admitted, ascending; nil admits all. Those that the dictionary
	// lacks are left out.
	IDs []graph.ID
}

// Admits reports whether a term may stand in the position.
func (p Position) Admits(id graph.ID) bool {
	_, listed := slices.BinarySearch(p.IDs, id)
	return listed || p.IDs == nil
}

// Variables returns the variables of an edge, some perhaps twice.
func (e Edge) Variables() (variables []int) {
	for _, position := range e.Positions {
		if position.Variable != NoVariable {
			variables = append(variables, position.Variable)
		}
	}
	return variables
}

// Resolve checks a table's edges, and looks their terms up.
func Resolve(table layouts.JoinTable, lookup func(graph.Term) graph.ID) (*Pattern, error) {
	p := &Pattern{}
	var err error
	if p.Edges, err = p.group(table.Edges, lookup); err != nil {
		return nil, err
	}
	p.Required = len(p.Variables)
	for i, edges := range table.Optionals {
		group, err := p.group(edges, lookup)
		if err != nil {
			return nil, fmt.Errorf("optional group %d: %w", i+1, err)
		}
		p.Optionals = append(p.Optionals, group)
	}
	return p, p.checkPathEnds()
}

// checkPathEnds sees to it that each end of a path of no steps is a subject or an object
// of the graph, as SPARQL asks of variables.
func (p *Pattern) checkPathEnds() error {
	edges := slices.Concat(p.Edges, slices.Concat(p.Optionals...))
	for _, path := range edges {
		for _, e := range edges {
			if v := e.Positions[1].Variable; path.Repeat == layouts.ZeroOrMore && slices.Contains(path.Variables(), v) {
				return fmt.Errorf("variable %q is both a predicate and an end of a path of zero or more steps", p.Variables[v])
			}
		}
	}
	return nil
}

// group resolves the required edges, or after them an optional group.
func (p *Pattern) group(specs []layouts.Edge, lookup func(graph.Term) graph.ID) ([]Edge, error) {
	if len(specs) == 0 {
		return nil, errors.New("there is no edge")
	}
	before := len(p.Variables)
	edges := make([]Edge, len(specs))
	for i, spec := range specs {
		if err := checkEdge(spec); err != nil {
			return nil, fmt.Errorf("edge %d: %w", i+1, err)
		}
		if len(spec.Classes) > 0 {
			spec.Properties = []graph.Term{graph.RDFType}
		}
		edges[i] = Edge{Repeat: spec.Repeat, Positions: [3]Position{
			p.position(spec.Subject, nil, lookup), p.position(spec.Predicate, spec.Properties, lookup), p.position(spec.Object, spec.Classes, lookup),
		}}
		for _, v := range edges[i].Variables() {
			if p.Required <= v && v < before {
				return nil, fmt.Errorf("edge %d: variable %q belongs to another optional group", i+1, p.Variables[v])
			}
		}
	}
	if len(p.Variables) == before {
		return nil, errors.New("it has no variable of its own")
	}
	return edges, p.checkConnected(edges)
}

func checkEdge(e layouts.Edge) error {
	typed := len(e.Classes) > 0
	switch {
	case e.Repeat > layouts.ZeroOrMore:
		return errors.New("the repeat is unknown")
	case e.Subject == "":
		return errors.New("the subject needs a variable")
	case e.Object == "" && len(e.Classes) != 1:
		return errors.New("the object needs a variable, or else one class")
	case typed && (e.Repeat != layouts.Once || e.Predicate != "" || len(e.Properties) > 0):
		return errors.New("an edge with classes has no predicate, properties or repeat")
	case e.Repeat != layouts.Once && (e.Predicate != "" || len(e.Properties) == 0):
		return errors.New("a repeated edge needs properties, and has no variable for them")
	case e.Repeat == layouts.Once && !typed && e.Predicate == "" && len(e.Properties) != 1:
		return errors.New("the predicate needs a variable, or else one property")
	}
	return nil
}

func (p *Pattern) position(name string, terms []graph.Term, lookup func(graph.Term) graph.ID) Position {
	position := Position{Variable: slices.Index(p.Variables, name)}
	if name != "" && position.Variable == NoVariable {
		position.Variable, p.Variables = len(p.Variables), append(p.Variables, name)
	}
	if len(terms) > 0 {
		position.IDs = []graph.ID{}
	}
	for _, term := range terms {
		if id := lookup(term); id != 0 {
			position.IDs = append(position.IDs, id)
		}
	}
	slices.Sort(position.IDs)
	position.IDs = slices.Compact(position.IDs)
	return position
}

// checkConnected follows the edges from the required variables, or from the first edge
// that can stand alone.
func (p *Pattern) checkConnected(edges []Edge) error {
	reached := make([]bool, len(p.Variables))
	for v := range p.Required {
		reached[v] = true
	}
	if p.Required == 0 {
		first := slices.IndexFunc(edges, func(e Edge) bool { return e.Repeat != layouts.ZeroOrMore })
		if first < 0 {
			return errors.New("a path of zero or more steps needs another edge to bind one of its ends")
		}
		reached[edges[first].Positions[0].Variable] = true
	}
	for grown := true; grown; {
		grown = false
		for _, e := range edges {
			if variables := e.Variables(); slices.ContainsFunc(variables, func(v int) bool { return reached[v] }) {
				for _, v := range variables {
					grown, reached[v] = grown || !reached[v], true
				}
			}
		}
	}
	for i, e := range edges {
		if !reached[e.Positions[0].Variable] {
			return fmt.Errorf("edge %d shares no variable with the others", i+1)
		}
	}
	return nil
}

// IsNode reports whether a variable is a subject or an object, and so a node of the graph.
func (p *Pattern) IsNode(v int) bool {
	edges := p.Edges
	if v >= p.Required {
		edges = slices.Concat(p.Optionals...)
	}
	return slices.ContainsFunc(edges, func(e Edge) bool { return e.Positions[0].Variable == v || e.Positions[2].Variable == v })
}
