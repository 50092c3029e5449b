// Package costmodel predicts what a graph and its queries will cost under a
// layout, with no server.
//
// It prices the statement that rewrite.SQL gives, by a model of PostgreSQL's
// pages and by the formulas of Mbaiossoum, Bellatreche and Jean. It assumes one
// server, warm buffers and a work_mem of 64 MB. docs/cost-model.md gives the
// formulas and their accuracy.
package costmodel

import (
	"context"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/layouts"
)

// A Model stands for one graph under one layout. It is for one goroutine at a time.
type Model struct {
	planner *planner.Planner
}

// New returns the model of a graph under a layout, or an error if the layout's
// mapping cannot hold the graph. Nothing is inferred.
func New(g *graph.Graph, layout layouts.Layout, options layouts.Options) (*Model, error) {
	store, err := placement.AsGiven(g, layout, options)
	if err != nil {
		return nil, err
	}
	return &Model{planner: planner.New(store, planner.Options{})}, nil
}

// DiskBytes predicts the size of the tables and their indexes once they are loaded.
func (m *Model) DiskBytes() int64 { return m.planner.Model().DiskBytes() }

// A Prediction is the expected cost of one execution of a query. Its figures
// change as plans and the model improve.
type Prediction struct {
	// Pages counts each touch of a buffer, as the benchmarks' pages/op does.
	Pages float64
	// PaperPages is the cost by the paper's formulas, as paper-pages/op is.
	PaperPages float64
	// Time is for comparing layouts: only the ratio of two times carries over to
	// your machine.
	Time time.Duration
}

// Predict returns the cost of a SPARQL query, or an error if the query is invalid
// or unsupported.
func (m *Model) Predict(query string) (Prediction, error) {
	parsed, err := sparql.Parse("query", query)
	if err != nil {
		return Prediction{}, err
	}
	rewriting, err := m.planner.Plan(context.Background(), parsed)
	if err != nil {
		return Prediction{}, err
	}
	priced := m.planner.Model().Predict(rewriting.Statement)
	return Prediction{Pages: priced.Pages, PaperPages: m.planner.Model().Paper(rewriting.Statement).Delayed, Time: priced.Time}, nil
}
