// Package planner turns a query's algebra into one relational statement over a placed
// mapping. [Planner.Plan] lists the passes, each of which has a package below this one.
//
// It knows no layout by name, talks to no server and shares no code with the reference
// evaluator. docs/planner.md follows a query through it.
package planner

import (
	"context"

	"github.com/layoutbench/layoutbench/internal/planner/access"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/dataset"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/lower"
	"github.com/layoutbench/layoutbench/internal/planner/normalise"
	"github.com/layoutbench/layoutbench/internal/planner/order"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/unfold"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Options say how a [Planner] plans.
type Options struct {
	// Rules are unfolded into each query. They must include the subclass links
	// that the store relies on; nil means just those.
	Rules *rules.Set
	// LeavePlanning leaves the order and the methods of joins to PostgreSQL.
	LeavePlanning bool
	// RunsOnce says that each statement will be planned anew whenever it runs, so that little
	// time is worth spending on the choice among join tables.
	RunsOnce bool
	// Server describes the server that the statements will run on.
	Server cost.Options
}

// A Planner plans queries for one store. It is safe for concurrent use.
type Planner struct {
	store      *placement.Placement
	program    *goal.Program
	reach      rules.Reach
	search     order.Options
	server     cost.Options
	executions float64 // of a statement, as expected
}

// New returns a planner for a store.
func New(store *placement.Placement, options Options) *Planner {
	if options.Rules == nil {
		options.Rules = &rules.Set{Subclasses: store.Implied}
	}
	p := &Planner{store: store, program: goal.NewProgram(store.Summary.Dictionary, store.Summary.Catalog, *options.Rules)}
	p.reach = options.Rules.Reach(store.Summary.Dictionary.Lookup(vocab.SameAs) != 0)
	return p.With(options)
}

// With returns a planner with other options, but the same rules.
func (p *Planner) With(options Options) *Planner {
	search := order.Options{Model: cost.New(p.store, options.Server), LeavePlanning: options.LeavePlanning}
	executions := float64(preparedExecutions)
	if options.RunsOnce {
		executions = 1
	}
	return &Planner{store: p.store, program: p.program, reach: p.reach, search: search, server: options.Server, executions: executions}
}

// on returns a planner for a store that differs only by join tables.
func (p *Planner) on(store *placement.Placement) *Planner {
	other := *p
	other.store, other.search.Model = store, cost.New(store, p.server)
	return &other
}

// Model returns the cost model by which the planner chooses.
func (p *Planner) Model() *cost.Model { return p.search.Model }

// A Rewriting is the plan of one query. Each column of its result is a term in
// N-Triples spelling, or NULL.
type Rewriting struct {
	Statement *plan.Statement
	// UnsupportedAxioms are those that the query may need and that no finite
	// unfolding expresses. With any, answers may be missing.
	UnsupportedAxioms []string

	effort int // of the order pass
}

// A Trace is shown the tree after each pass.
type Trace func(pass, tree string)

// Plan rewrites a query, or refuses it by naming the feature that it cannot
// express. It gives up when ctx ends.
func (p *Planner) Plan(ctx context.Context, q *algebra.Query) (*Rewriting, error) {
	return p.Trace(ctx, q, nil)
}

// Trace is [Planner.Plan] with a trace, which may be nil.
func (p *Planner) Trace(ctx context.Context, query *algebra.Query, trace Trace) (*Rewriting, error) {
	q, axioms, err := p.unfolded(ctx, query, trace)
	if err != nil {
		return nil, err
	}
	tables := p.store.JoinTables()
	if len(tables) == 0 {
		return p.finish(ctx, q, axioms, trace)
	}
	alternatives := p.alternativesOf(q, axioms)
	choice, err := alternatives.Cheapest(ctx, tables, Thorough)
	if err != nil {
		return nil, err
	}
	if trace != nil {
		return p.finish(ctx, alternatives.covered(choice), axioms, trace)
	}
	return choice.Rewriting, nil
}

// unfolded runs the passes that know no table, and returns the unsupported axioms too.
func (p *Planner) unfolded(ctx context.Context, query *algebra.Query, trace Trace) (*logical.Query, []string, error) {
	q, err := dataset.Build(query, p.store.Summary.Graphs, p.store.Summary.Dictionary)
	if err != nil {
		return nil, nil, err
	}
	normalise.Query(q)
	p.show(trace, "normalise", q)
	axioms, err := unfold.Query(ctx, q, p.program)
	if err != nil {
		return nil, nil, err
	}
	p.show(trace, "unfold", q)
	return q, append(axioms, reachingAxioms(p.reach, query)...), nil
}

// finish runs the other passes, on a query in which any join tables have been chosen.
func (p *Planner) finish(ctx context.Context, q *logical.Query, axioms []string, trace Trace) (*Rewriting, error) {
	access.Query(q, p.store)
	p.show(trace, "access", q)
	effort, err := order.Query(ctx, q, p.store, p.search)
	if err != nil {
		return nil, err
	}
	p.show(trace, "order", q)
	lowered, err := lower.Query(q, p.store.Summary.Dictionary, p.Model())
	if err != nil {
		return nil, err
	}
	statement := &plan.Statement{Query: lowered, Arguments: q.Arguments, Pinned: !p.search.LeavePlanning, WorkMem: p.server.WorkMem}
	return &Rewriting{Statement: statement, UnsupportedAxioms: axioms, effort: effort}, nil
}

func (p *Planner) show(trace Trace, pass string, q *logical.Query) {
	if trace != nil {
		trace(pass, logical.Print(q.Root, p.store.Summary.Dictionary))
	}
}
