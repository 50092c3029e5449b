// Package order is the planner's fourth pass. It chooses the order and the methods
// of joins, and the direction of each closure, by the cost model.
//
// In goes a tree with reads; out comes a new one without blocks and closures, whose
// nodes have estimates. It is the only pass that looks at statistics, so nothing
// that it decides may change an answer. It builds no statement.
package order

import (
	"context"
	"maps"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// Options say what to plan with.
type Options struct {
	Model *cost.Model
	// LeavePlanning says that PostgreSQL will order the joins. An operand then runs
	// for each row only where PostgreSQL could not do without that.
	LeavePlanning bool
}

// An optimiser plans one query. Its state is memos and the effort spent, so a plan
// that it drops leaves nothing to undo.
type optimiser struct {
	Options
	ctx        context.Context
	store      *placement.Placement
	terms      *dictionary.Dictionary
	statistics *statistics.Statistics
	estimator  *estimate.Estimator
	base       string
	arguments  []graph.Term

	effort      int // of the joins and scans priced, kept or not
	work        int // a closer measure of the time spent, which takes in the samples
	unjoined    map[logical.Node]*candidate
	expressions map[algebra.Expr]expressionCost
	triples     map[*goal.Match]int
	narrowed    map[*goal.Match][]estimate.Pattern // by a read's first match
	constants   map[*logical.Values]*candidate
	overflows   map[overflowKey]*candidate
}

// Nested patterns multiply the plans to try. After some effort the search turns
// greedy, and after much more the rest of the query gets the first plan found.
const (
	joinEffort         = 10 // beside 1 for a scan
	effortBeforeGreedy = 15_000
	effortBeforeFirst  = 50_000
)

func (o *optimiser) thorough() bool  { return o.effort < effortBeforeGreedy && o.ctx.Err() == nil }
func (o *optimiser) searching() bool { return o.effort < effortBeforeFirst && o.ctx.Err() == nil }

// Query replaces a query's tree by the cheapest that it finds, and returns the work spent.
func Query(ctx context.Context, q *logical.Query, store *placement.Placement, options Options) (work int, err error) {
	terms, counts := store.Summary.Dictionary, store.Summary.Statistics
	o := &optimiser{
		Options: options, ctx: ctx, store: store, terms: terms, statistics: counts, estimator: estimate.New(counts, terms), base: q.Base,
		unjoined: map[logical.Node]*candidate{}, expressions: map[algebra.Expr]expressionCost{},
		triples: map[*goal.Match]int{}, narrowed: map[*goal.Match][]estimate.Pattern{},
		arguments: q.Arguments, constants: map[*logical.Values]*candidate{}, overflows: map[overflowKey]*candidate{},
	}
	if top := (env{sample: estimate.One()}); q.Form == algebra.Ask {
		q.Root = o.firstSolutions(q.Root, top, 0, 1).node
	} else {
		root := o.plan(q.Root, top)
		o.decodeEarly(root, q.Vars)
		q.Root = root.node
	}
	return o.work, context.Cause(ctx)
}

// plan returns the cheapest way found to get a node's solutions in an env.
func (o *optimiser) plan(n logical.Node, e env) *candidate {
	c := o.operator(n, e)
	if len(e.outer) == 0 {
		return c
	}
	withOuter := *c
	withOuter.vars = maps.Clone(e.outer)
	maps.Copy(withOuter.vars, c.vars)
	return &withOuter
}

func (o *optimiser) operator(n logical.Node, e env) *candidate {
	switch n := n.(type) {
	case *logical.Block:
		return o.block(e.start(), n, e)
	case *logical.Read:
		return o.read(n, e)
	case *logical.Values:
		return o.values(n, e)
	case *logical.Closure:
		return o.closure(n, e)
	case *logical.Union:
		return o.union(n, e)
	case *logical.Join:
		if n.Kind == logical.Minus {
			return o.minus(o.plan(n.Left, e), n, e)
		}
		return o.optional(o.plan(n.Left, e), n, e)
	case *logical.Filter:
		return o.filter(o.plan(n.Input, e), n.Condition, e)
	case *logical.Extend:
		return o.extend(o.plan(n.Input, e), n, e)
	case *logical.Group:
		return o.group(n, e.alone())
	case *logical.OrderBy:
		c := *o.plan(n.Input, e)
		return c.as(&logical.OrderBy{Input: c.node, Keys: n.Keys}, e)
	case *logical.Project:
		c := *o.plan(n.Input, e.only(n.Vars))
		c.vars = c.vars.only(n.Vars)
		return c.as(&logical.Project{Input: c.node, Vars: n.Vars}, e)
	case *logical.Distinct:
		c := *o.plan(n.Input, e)
		return c.distinct(e).as(&logical.Distinct{Input: c.node}, e)
	case *logical.Slice:
		return o.slice(n, e.alone())
	}
	return (&candidate{vars: variables{}}).as(&logical.Empty{}, e)
}
