package harness

import (
	"context"
	"errors"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Measure checks the answer unless that has been done, and then records the
// pages that the query touches and those that the models predict, once.
func (c *Case) Measure(ctx context.Context) error {
	if c.result == nil {
		_ = c.Check(ctx) // settle gives the same error
	}
	if err := c.settle(ctx, nil); err != nil || c.Target.IsService() || c.result.Execution != nil {
		return err
	}
	config, explain := c.run.config, c.prepared.Explain
	if config.ColdCache {
		explain = c.prepared.ExplainCold
	}
	c.run.lastRun = c
	// The query has run within its limit; this may run it twice, and restart the server.
	limit := 3*config.QueryTimeout + time.Minute
	limited, cancel := context.WithTimeoutCause(ctx, limit, &timeoutError{who: "explaining the query", limit: limit})
	defer cancel()
	explanation, err := explain(limited)
	if err == nil {
		c.result.Execution = &results.Execution{
			Pages: pagesUnder(config, explanation.Pages, explanation.PagesRead), Planning: explanation.Planning, Plan: explanation.Text,
			HandledRows: explanation.Root.HandledRows(), Operators: flatten(nil, explanation.Root, 0, config),
		}
		c.predict()
		c.pairOperators()
	}
	return c.settle(ctx, err)
}

func flatten(list []results.Operator, operator store.Operator, depth int, config Config) []results.Operator {
	list = append(list, results.Operator{
		Depth: depth, Node: operator.Node, Table: operator.Table, Alias: operator.Alias, Index: operator.Index, Loops: operator.Loops,
		Actual: results.Work{Rows: operator.Rows, Pages: float64(pagesUnder(config, operator.Pages, operator.PagesRead))},
	})
	for _, child := range operator.Children {
		list = flatten(list, child, depth+1, config)
	}
	return list
}

// Sample measures the case, and then executes it for as long as more reports
// true, which it must at first. It records and returns the mean time of an
// execution.
func (c *Case) Sample(ctx context.Context, more func() bool) (time.Duration, error) {
	if err := c.Measure(ctx); err != nil {
		return 0, err
	}
	// One timer serves all executions: a context for each would show in their time.
	limit := c.run.config.QueryTimeout
	limited, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timer := time.AfterFunc(limit, func() { cancel(&timeoutError{who: theQuery, limit: limit}) })
	defer timer.Stop()

	cold := c.run.config.ColdCache && !c.Target.IsService()
	operation := func() (time.Duration, error) {
		if cold {
			timer.Stop()
			if err := c.prepared.Cool(ctx); err != nil {
				return 0, err
			}
		}
		timer.Reset(limit)
		deferred, start := c.Target.deferred(), time.Now()
		err := c.execute(limited, ignoreRow)
		elapsed := time.Since(start) - (c.Target.deferred() - deferred)
		if err != nil && c.result.Status != results.Right && holds[*endpoint.CutShortError](err) {
			err = nil // as it was when it was graded
		}
		return elapsed, err
	}
	var mean time.Duration
	var err error
	if !cold && c.run.lastRun != c {
		_, err = operation()
	}
	if err == nil {
		mean, err = meanOf(more, operation)
	}
	if err == nil {
		c.result.Times = append(c.result.Times, mean)
	} else if limited.Err() != nil {
		err = context.Cause(limited)
	}
	return mean, c.settle(ctx, err)
}

// deferred returns how long a service has made its queries wait, which is not timed.
func (t *Target) deferred() time.Duration {
	if !t.IsService() {
		return 0
	}
	return t.service.Deferred()
}

func ignoreRow([]graph.Term) error { return nil }

// An Effort says how much [Run.All] measures. The zero value checks the answers
// and counts pages, and times nothing.
type Effort struct {
	// Loads is the number of timed loads of each layout.
	Loads int
	// Samples is the number of samples of each query on each target. A sample
	// repeats the query for SampleTime, and at least once.
	Samples    int
	SampleTime time.Duration
}

// All does the whole run. The results hold whatever was measured, even with an
// error, which joins every failure. It neither saves nor closes.
func (r *Run) All(ctx context.Context, effort Effort) (*results.Results, error) {
	cases, err := r.Cases(ctx)
	if err != nil {
		return r.Results(), err
	}
	var failures []error
	task := r.progress.Begin("timing loads")
	for i, t := range r.targets {
		task.Step(t.Name, int64(i), int64(len(r.targets)))
		if !t.IsService() {
			failures = append(failures, repeat(effort.Loads, func() (time.Duration, error) { return r.SampleLoad(ctx, t, lasting(0)) }))
		}
	}
	task.End()
	task = r.progress.Begin("measuring queries")
	defer task.End()
	for i, c := range cases {
		task.Step(c.String(), int64(i), int64(len(cases)))
		err := c.Measure(ctx)
		if err == nil {
			err = repeat(effort.Samples, func() (time.Duration, error) { return c.Sample(ctx, lasting(effort.SampleTime)) })
		}
		if r.stopped != nil {
			return r.Results(), r.stopped
		}
		failures = append(failures, err)
	}
	return r.Results(), errors.Join(failures...)
}

func repeat(times int, sample func() (time.Duration, error)) error {
	for range times {
		if _, err := sample(); err != nil {
			return err
		}
	}
	return nil
}

// lasting returns a function that reports true at its first call, and for some
// time after it.
func lasting(duration time.Duration) func() bool {
	var start time.Time
	return func() bool {
		if start.IsZero() {
			start = time.Now()
			return true
		}
		return time.Since(start) < duration
	}
}
