// Package pipeline takes a graph through reasoning and placement to a rewriter
// for a loaded store.
//
// In go a graph and a [Design]; out come the placement to load and, once that
// is loaded, the means to query it. Designs that agree on a stage share its
// result. The package measures no query and writes no file.
package pipeline

import (
	"context"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/membership"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
)

// A Design is every choice that bears on what is stored.
type Design struct {
	placement.Design
	Reasoning reason.Level
	// AtQuery stores the graph as given, and leaves inference to the queries.
	AtQuery bool
}

// StoredLevel returns the level to which the stored graph is saturated.
func (d Design) StoredLevel() reason.Level {
	if d.AtQuery {
		return reason.None
	}
	return d.Reasoning
}

// Graphs holds one graph at the reasoning levels that a run needs. Each stage
// is worked out on first use.
type Graphs struct {
	// Notice, if set, is told of contradictions.
	Notice func(string)
	// MostTriples, if set, says how many triples equality may add.
	MostTriples func() float64

	ontology  *graph.Graph
	axioms    map[reason.Level]reason.Ontology
	levels    map[reason.Level]*level
	summaries map[content]*profile.Summary
}

// A content decides the triples of a store.
type content struct {
	graph    *graph.Graph
	inferred bool // queries infer in named graphs, which need more of a record for that
}

// A level has the given graph until it has the saturated one, so that the given
// graph is freed as soon as no level needs it.
type level struct {
	graph     *graph.Graph
	saturated bool
}

// New takes the graph of the data and the ontology, that of the ontology alone,
// and the designs that will be asked for.
func New(all, ontology *graph.Graph, designs ...Design) *Graphs {
	g := &Graphs{
		ontology: ontology, axioms: map[reason.Level]reason.Ontology{},
		levels: map[reason.Level]*level{}, summaries: map[content]*profile.Summary{},
	}
	for _, design := range designs {
		if _, ok := g.axioms[design.Reasoning]; !ok {
			g.axioms[design.Reasoning] = reason.Extract(all, design.Reasoning)
		}
		g.levels[design.Reasoning] = &level{graph: all}
		if design.AtQuery {
			g.levels[reason.None] = &level{graph: all}
		}
		if design.AtQuery || design.Open {
			all.Dictionary().Intern(graph.RDFType) // classes may be inferred or added where none is stated
		}
	}
	return g
}

// Axioms returns what the ontology comes to at one of the designs' levels.
func (g *Graphs) Axioms(at reason.Level) reason.Ontology { return g.axioms[at] }

// Saturated returns the graph with all that it entails at one of the designs'
// levels. Levels at which nothing follows share the given graph.
func (g *Graphs) Saturated(ctx context.Context, at reason.Level) (*graph.Graph, error) {
	l := g.levels[at]
	if at != reason.None && !l.saturated {
		limit := 0.0
		if g.MostTriples != nil {
			limit = float64(l.graph.Len()) + g.MostTriples()
		}
		closure, err := reason.Entail(ctx, l.graph, g.axioms[at].Rules, limit)
		if err != nil {
			return nil, err
		}
		if g.Notice != nil {
			g.Notice(closure.Contradictions.Notice())
		}
		*l = level{graph: closure.Graph, saturated: true}
	}
	return l.graph, nil
}

// Place lays the graph out under one of the designs.
func (g *Graphs) Place(ctx context.Context, design Design) (*placement.Placement, error) {
	stored, err := g.Saturated(ctx, design.StoredLevel())
	if err != nil {
		return nil, err
	}
	held := content{stored, stored.Dataset() != nil && design.AtQuery && design.Reasoning != reason.None}
	if g.summaries[held] == nil {
		g.summaries[held] = profile.New(membership.Record(stored, held.inferred), g.ontology)
	}
	axioms := g.axioms[design.Reasoning]
	return placement.New(placement.Input{
		Summary: g.summaries[held], Ontology: g.ontology,
		Classes: axioms.Classes, Properties: axioms.Properties, Functional: axioms.Functional,
		Entailed: design.Reasoning != reason.None, AtQuery: design.AtQuery,
	}, design.Design)
}
