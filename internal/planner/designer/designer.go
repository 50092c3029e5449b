// Package designer searches for the layout that suits a workload, within a budget of disk.
//
// Queries go in, and a way to place any layout. Out comes a design, with the curve of its
// time against its size. Every choice is priced by planning the queries on tables that
// do not exist, so the package talks to no server. The same input gives the same design.
// docs/tailored.md describes the search.
package designer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/layouts"
)

// Input is what to design for.
type Input struct {
	// Place lays the graph out under a layout.
	Place    func(layouts.Layout) (*placement.Placement, error)
	Planning planner.Options
	// Queries that cannot be planned are left out.
	Queries []Query
	Budget  Budget
	// Writes is the share of operations that are updates.
	Writes float64
	// Timeout, if not 0, limits the planning of one query. One that takes longer is left out.
	Timeout time.Duration
	// Progress, if set, is told of each step.
	Progress func(step string, done, total int64)
}

// A Query is a query or a template of the workload.
type Query struct {
	Weight    float64
	Instances []Instance
}

// An Instance is a query with the terms that were put in for its placeholders. Those never
// shape a table, even if they are classes or properties.
type Instance struct {
	Query      *algebra.Query
	Parameters []graph.Term
}

// A Budget is Bytes, or else so many Times the size of the vertical layout.
type Budget struct {
	Bytes int64
	Times float64
}

// A BudgetError says that not even the smallest store fits.
type BudgetError struct{ Budget, Smallest int64 }

func (e *BudgetError) Error() string {
	const megabyte = 1e6
	return fmt.Sprintf("%.2f MB is below the smallest store that can be designed, which needs %.2f MB",
		float64(e.Budget)/megabyte, float64((e.Smallest+9999)/10000*10000)/megabyte)
}

// A Result is a design and what is expected of it.
type Result struct {
	Design *design.Design
	// Budget is in bytes.
	Budget int64
	// Curve has the designs that the search passed through, by rising size. It goes on
	// beyond the budget for as long as there is a gain.
	Curve []Point
}

// A Point is the predicted size of a design, and the geometric mean of its queries' times.
type Point struct {
	// Budget is the least that has room for it.
	Bytes, Budget int64
	Time          time.Duration
	Chosen        bool
}

// mostRounds bounds how often tables are merged and swapped.
const mostRounds = 3

// sizeMargin is the share of the budget that is kept back for errors in predicted sizes.
const sizeMargin = 0.03

// quickTrials is how many times less effort the search gives a query than the planner will.
const quickTrials = 5

// settled returns a candidate as the planner will use it, unless that needs more room.
func (s *search) settled(c *candidate) *candidate {
	defer func(effort int) { s.trialEffort = effort }(s.trialEffort)
	s.trialEffort = planner.Thorough
	thorough := s.price(c.base, c.tables)
	if thorough.bytes <= s.room {
		return thorough
	}
	return c
}

// budgetFor returns the least budget that has room for a design.
func budgetFor(bytes int64) int64 { return int64(math.Ceil(float64(bytes+1) / (1 - sizeMargin))) }

// A search is the state of one design.
type search struct {
	Input
	ctx context.Context
	// room is the budget, less the margin.
	room int64
	// effort is the planner's, over all the plans that have been priced.
	effort atomic.Int64

	// trialEffort is what the planner may spend on further plans for one instance.
	trialEffort int

	mutex    sync.Mutex
	patterns map[string]*pattern
	tables   map[string]func() *table
}

// Design returns the best design that it finds, or a [*BudgetError].
func Design(ctx context.Context, input Input) (*Result, error) {
	s := &search{Input: input, ctx: ctx, patterns: map[string]*pattern{}, tables: map[string]func() *table{}}
	budget, err := input.Budget.InBytes(input.Place, input.Planning.Server)
	if err != nil {
		return nil, err
	}
	s.room = int64(float64(budget) * (1 - sizeMargin))
	s.trialEffort = planner.Thorough / quickTrials
	starts, err := s.starts(budget)
	if err != nil {
		return nil, err
	}
	bundles := s.bundles(starts[0])
	best, _ := s.grow(starts[0], bundles, s.room)
	best = s.changeBase(best, starts[1:], bundles)
	// A table that a swap brings in may merge with another, and so make room for a further swap.
	for round, before := 0, (*candidate)(nil); round < mostRounds && best != before; round++ {
		before, best = best, s.swap(s.widen(best, bundles), bundles)
	}
	best = s.settled(best)
	_, path := s.grow(s.price(best.base, nil), bundles, best.bytes)
	_, beyond := s.grow(best, bundles, 4*s.room)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return &Result{Design: best.design(), Budget: budget, Curve: curve(best, slices.Concat(path, beyond))}, nil
}

// InBytes returns the budget for a graph.
func (b Budget) InBytes(place func(layouts.Layout) (*placement.Placement, error), server cost.Options) (int64, error) {
	if b.Bytes > 0 {
		return b.Bytes, nil
	}
	vertical, err := place(layouts.Vertical())
	if err != nil {
		return 0, err
	}
	return int64(min(b.Times*float64(cost.New(vertical, server).DiskBytes()), 1<<60)), nil
}

// limited returns the context in which one query is planned.
func (s *search) limited() (context.Context, context.CancelFunc) {
	if s.Timeout == 0 {
		return s.ctx, func() {}
	}
	return context.WithTimeout(s.ctx, s.Timeout)
}

func (s *search) report(step string, done, total int) {
	if s.Progress != nil {
		s.Progress(step, int64(done), int64(total))
	}
}

// curve returns the chosen design and those that no smaller one beats.
func curve(chosen *candidate, passed []*candidate) (points []Point) {
	passed = append([]*candidate{chosen}, passed...)
	slices.SortStableFunc(passed, func(a, b *candidate) int { return cmp.Compare(a.bytes, b.bytes) })
	for _, c := range passed {
		point := Point{Bytes: c.bytes, Budget: budgetFor(c.bytes), Time: time.Duration(c.meanTime), Chosen: c == chosen}
		if last := len(points) - 1; last < 0 || point.Time < points[last].Time || point.Chosen && !slices.ContainsFunc(points, func(p Point) bool { return p.Chosen }) {
			points = append(points, point)
		}
	}
	return points
}
