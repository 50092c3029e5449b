// Package rewrite shows the tables that a layout gives a graph, and the SQL that
// a SPARQL query becomes over them. docs/sparql.md explains how to read it.
package rewrite

import (
	"context"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/layouts"
)

// Scripts are SQL for PostgreSQL 15 or later, ready for psql. Their text is for
// people and servers to read, and changes as plans improve.
type Scripts struct {
	// Schema creates the tables, empty, and their indexes.
	Schema string
	// Functions creates the rdf_ functions. It is empty if Query needs none.
	Functions string
	// Query is the planner's settings and then one statement. Each column of its
	// result is a term in N-Triples spelling, or NULL for an unbound variable.
	Query string
}

// SQL returns the tables that a layout gives a graph, and the translation of a
// SPARQL query over them. It needs no server.
//
// The graph is taken as it stands: its class hierarchy guides the layout, and
// nothing is inferred. The SQL holds for this graph alone, since it has the ids
// of the graph's dictionary and leaves out the tables that cannot match.
//
// SQL fails if the query is invalid or unsupported, or if the layout's mapping
// cannot hold the graph.
func SQL(g *graph.Graph, layout layouts.Layout, options layouts.Options, query string) (Scripts, error) {
	parsed, err := sparql.Parse("query", query)
	if err != nil {
		return Scripts{}, err
	}
	store, err := placement.AsGiven(g, layout, options)
	if err != nil {
		return Scripts{}, err
	}
	rewriting, err := planner.New(store, planner.Options{}).Plan(context.Background(), parsed)
	if err != nil {
		return Scripts{}, err
	}
	scripts := Scripts{Schema: sqlprint.Schema(store.Schema()), Query: sqlprint.Script(steer.Statement(rewriting.Statement))}
	if scalar.UsesLibrary(scripts.Query) {
		scripts.Functions = scalar.Library()
	}
	return scripts, nil
}
