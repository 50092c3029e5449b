package harness

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// TimeQueries measures some cases and then times them in turns, as -timing says.
// It records the samples, and returns a series for each case.
func (r *Run) TimeQueries(ctx context.Context, cases []*Case, pace turns.Pace) []turns.Series {
	series := r.timeCases(ctx, cases, r.config.Timing, pace)
	for i, c := range cases {
		if series[i].Err != nil || len(series[i].Samples) == 0 {
			continue
		}
		for _, sample := range series[i].Samples {
			c.result.Times, c.result.Means = append(c.result.Times, sample.Time), append(c.result.Means, sample.Mean)
		}
		c.record(r.config.Timing, results.Median(c.result.Times))
		if spread, known := series[i].Spread(); known {
			r.spreads = append(r.spreads, spread)
		}
	}
	return series
}

// TimeQueriesBothWays is [Run.TimeQueries], and then takes one short sample of each
// layout in the timing that was not chosen, for the report to show beside the other.
func (r *Run) TimeQueriesBothWays(ctx context.Context, cases []*Case, pace turns.Pace) []turns.Series {
	series := r.TimeQueries(ctx, cases, pace)
	stored := slices.DeleteFunc(slices.Clone(cases), func(c *Case) bool {
		return c.Target.IsService() || series[slices.Index(cases, c)].Err != nil
	})
	other := r.config.Timing.Other()
	for i, brief := range r.timeCases(ctx, stored, other, turns.Pace{Samples: 1, Length: pace.Length / 3}) {
		if brief.Err == nil {
			stored[i].record(other, brief.Samples[0].Time)
		} else if r.stopped == nil {
			series[slices.Index(cases, stored[i])] = turns.Series{Err: brief.Err}
		}
	}
	return series
}

// Sample measures the case, times it alone for a length of time, and returns the mean.
// It records no time.
func (c *Case) Sample(ctx context.Context, timing results.Timing, length time.Duration) (time.Duration, error) {
	return c.run.timeCases(ctx, []*Case{c}, timing, turns.Pace{Samples: 1, Length: length})[0].FirstMean()
}

func (c *Case) record(timing results.Timing, typical time.Duration) {
	if timing == results.EndToEnd || c.Target.IsService() {
		c.result.EndToEnd = typical
	} else {
		c.result.Prepared = typical
	}
}

func (r *Run) timeCases(ctx context.Context, cases []*Case, timing results.Timing, pace turns.Pace) []turns.Series {
	failures := make([]error, len(cases))
	for i, c := range cases {
		if failures[i] = c.Measure(ctx); failures[i] == nil && timing == results.EndToEnd && pace.Samples > 0 {
			failures[i] = c.checkEndToEnd(ctx)
		}
	}
	crowded := r.outgrowBuffers(cases)
	var last *Case
	ops := make([]turns.Op, len(cases))
	for i, c := range cases {
		watch := newStopwatch(ctx, c, timing)
		defer watch.close()
		ops[i] = func() (time.Duration, error) {
			if err := cmp.Or(r.stopped, failures[i]); err != nil {
				return 0, err
			}
			if crowded && last != c {
				watch.warm = false
			}
			last = c
			return watch.time()
		}
	}
	series := turns.Take(pace, ops, nil)
	for i := range series {
		if err := cmp.Or(failures[i], series[i].Err); err != nil {
			series[i] = turns.Series{Err: err}
		}
	}
	return series
}

// outgrowBuffers reports whether some cases may evict each other's pages from
// PostgreSQL's buffers, so that each turn has to warm them again.
func (r *Run) outgrowBuffers(cases []*Case) bool {
	var bytes int64
	for _, c := range cases {
		if c.result != nil && c.result.Execution != nil {
			bytes += min(c.result.Execution.Pages*geometry.PageSize, c.Target.result.Store.DiskBytes)
		}
	}
	return slices.ContainsFunc(r.results.Server.Settings, func(s results.Setting) bool {
		size, err := parseWorkMem(s.Value)
		return s.Name == "shared_buffers" && err == nil && bytes > size
	})
}

// A stopwatch times executions of a case under -query-timeout. One timer serves
// them all: a context for each would show in their time.
type stopwatch struct {
	*Case
	timing       results.Timing
	ctx, limited context.Context
	cancel       context.CancelCauseFunc
	timer        *time.Timer
	warm         bool
}

func newStopwatch(ctx context.Context, c *Case, timing results.Timing) *stopwatch {
	w := &stopwatch{Case: c, timing: timing, ctx: ctx}
	w.limited, w.cancel = context.WithCancelCause(ctx)
	limit := c.run.config.QueryTimeout
	w.timer = time.AfterFunc(limit, func() { w.cancel(&timeoutError{who: theQuery, limit: limit}) })
	w.timer.Stop()
	return w
}

func (w *stopwatch) close() { w.cancel(nil) }

// time settles the case if the execution fails.
func (w *stopwatch) time() (elapsed time.Duration, err error) {
	switch {
	case w.run.config.ColdCache && !w.Target.IsService():
		err = w.prepared.Cool(w.ctx)
	case !w.warm: // a load since the last execution makes PostgreSQL forget the plan
		w.warm = true
		_, err = w.once()
	}
	if err == nil {
		elapsed, err = w.once()
	}
	if err != nil {
		return 0, w.settle(w.ctx, cmp.Or(context.Cause(w.limited), err))
	}
	return elapsed, nil
}

func (w *stopwatch) once() (time.Duration, error) {
	w.timer.Reset(w.run.config.QueryTimeout)
	defer w.timer.Stop()
	deferred, start := w.Target.deferred(), time.Now()
	err := w.execute(w.limited, w.timing, func([]graph.Term) error { return nil })
	elapsed := time.Since(start) - (w.Target.deferred() - deferred)
	if err != nil && w.result.Status != results.Right && holds[*endpoint.CutShortError](err) {
		err = nil // as it was when it was graded
	}
	return elapsed, err
}

// deferred returns how long a service has made its queries wait, which is not timed.
func (t *Target) deferred() time.Duration {
	if !t.IsService() {
		return 0
	}
	return t.service.Deferred()
}
