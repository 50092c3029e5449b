package translate

import (
	"context"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Options say how a [Rewriter] plans.
type Options struct {
	// Rules are unfolded into each query. They must include the subclass links
	// that the store relies on; nil means just those.
	Rules *rules.Set
	// LeavePlanning leaves the order and the methods of joins to PostgreSQL.
	LeavePlanning bool
}

// A Rewriter plans queries for one store. It is safe for concurrent use.
type Rewriter struct {
	store   *placement.Store
	program *goal.Program
	figures map[*placement.Table]tableFigures
	pinned  bool
}

// New returns a rewriter for a store.
func New(store *placement.Store, options Options) *Rewriter {
	if options.Rules == nil {
		options.Rules = &rules.Set{Subclasses: store.Implied}
	}
	return &Rewriter{
		store:   store,
		program: goal.NewProgram(store.Summary, *options.Rules),
		figures: figuresOf(store),
		pinned:  !options.LeavePlanning,
	}
}

// A Rewriting is the plan of one query. Each column of its result is a term in
// N-Triples spelling, or NULL.
type Rewriting struct {
	Statement *plan.Statement
	// Beyond names the axioms that the query may need and that no finite
	// unfolding expresses. With any, answers may be missing.
	Beyond []string
}

// Plan rewrites a query, or refuses it by naming the feature that it cannot
// express. It gives up when ctx ends.
func (r *Rewriter) Plan(ctx context.Context, q *algebra.Query) (*Rewriting, error) {
	c := &compiler{Rewriter: r, ctx: ctx, base: q.Base, goals: r.program.NewBuilder(), estimator: estimate.New(r.store.Summary.Graph)}
	query := c.query(q)
	if c.cancelled() || c.err != nil {
		return nil, c.err
	}
	plan.Trim(query)
	if r.pinned {
		materializeHashed(query)
	}
	return &Rewriting{Statement: &plan.Statement{Query: query, Pinned: r.pinned}, Beyond: c.goals.Beyond()}, nil
}
