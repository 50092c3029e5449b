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
	series := r.timeBesideBase(ctx, cases, pace)
	for i, c := range cases {
		if series[i].Err != nil || len(series[i].Samples) == 0 {
			continue
		}
		for _, sample := range series[i].Samples {
			c.result.Times, c.result.Means = append(c.result.Times, sample.Time), append(c.result.Means, sample.Mean)
		}
		c.record(r.config.Timing, results.Median(c.result.Times))
		for n := range c.result.Instances {
			c.result.Instances[n].Time = turns.FirstDecile(c.instances[n].times)
		}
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
		if failures[i] = c.Measure(ctx); failures[i] == nil && pace.Samples > 0 {
			failures[i] = c.prove(ctx, timing)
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
		for n := range series[i].Samples {
			series[i].Samples[n].Ops *= len(cases[i].instances)
		}
	}
	return series
}

// prove measures the case, and checks the answers that a timing would time.
func (c *Case) prove(ctx context.Context, timing results.Timing) error {
	if err := c.Measure(ctx); err != nil || timing != results.EndToEnd {
		return err
	}
	return c.checkEndToEnd(ctx)
}

// outgrowBuffers reports whether some cases may evict each other's pages from
// PostgreSQL's buffers, so that each turn has to warm them again.
func (r *Run) outgrowBuffers(cases []*Case) bool {
	var bytes int64
	for _, c := range cases {
		if c.result != nil && c.result.Execution != nil {
			bytes += min(c.result.Execution.Pages*int64(len(c.instances))*geometry.PageSize, c.Target.result.Store.DiskBytes)
		}
	}
	return bytes > r.buffers
}

// A watchdog holds executions to -query-timeout. One timer serves them all: a context
// for each would show in their time.
type watchdog struct {
	limited context.Context
	cancel  context.CancelCauseFunc
	timer   *time.Timer
	limit   time.Duration
}

func newWatchdog(ctx context.Context, limit time.Duration) *watchdog {
	w := &watchdog{limit: limit}
	w.limited, w.cancel = context.WithCancelCause(ctx)
	w.timer = time.AfterFunc(limit, func() { w.cancel(&timeoutError{who: theQuery, limit: limit}) })
	w.timer.Stop()
	return w
}

func (w *watchdog) close() { w.cancel(nil) }

// watch times one execution, on a service or, if that is nil, on a layout.
func (w *watchdog) watch(on *endpoint.Service, execute func(context.Context) error) (time.Duration, error) {
	w.timer.Reset(w.limit)
	defer w.timer.Stop()
	deferred, start := deferredBy(on), time.Now()
	err := execute(w.limited)
	elapsed := time.Since(start) - (deferredBy(on) - deferred)
	if err != nil {
		err = cmp.Or(context.Cause(w.limited), err)
	}
	return elapsed, err
}

// A stopwatch times a case.
type stopwatch struct {
	*Case
	*watchdog
	ctx    context.Context
	timing results.Timing
	warm   bool
}

func newStopwatch(ctx context.Context, c *Case, timing results.Timing) *stopwatch {
	for _, i := range c.instances {
		i.times = nil
	}
	return &stopwatch{Case: c, watchdog: newWatchdog(ctx, c.run.config.QueryTimeout), ctx: ctx, timing: timing}
}

// time executes each instance once, and returns their mean time. It settles the case if
// an execution fails.
func (w *stopwatch) time() (time.Duration, error) {
	var total time.Duration
	for _, i := range w.instances {
		elapsed, err := w.timeInstance(i)
		if err != nil {
			return 0, i.settle(w.ctx, err)
		}
		if total += elapsed; w.Query.isTemplate() {
			i.times = append(i.times, elapsed)
		}
	}
	w.warm = true
	return total / time.Duration(len(w.instances)), nil
}

func (w *stopwatch) timeInstance(i *instance) (_ time.Duration, err error) {
	execute := func(ctx context.Context) error {
		return i.excuse(i.execute(ctx, w.timing, func([]graph.Term) error { return nil }))
	}
	switch {
	case w.run.config.ColdCache && !w.Target.IsService():
		err = i.prepared.Cool(w.ctx)
	case !w.warm: // a load since the last execution makes PostgreSQL forget the plan
		_, err = w.watch(w.Target.service, execute)
	}
	if err != nil {
		return 0, err
	}
	return w.watch(w.Target.service, execute)
}

// excuse overlooks that a service cuts an answer short, if it was graded as short.
func (i *instance) excuse(err error) error {
	if err != nil && i.outcome.Status != results.Right && holds[*endpoint.CutShortError](err) {
		return nil
	}
	return err
}

// deferredBy returns how long a service has made its queries wait, which is not timed.
func deferredBy(service *endpoint.Service) time.Duration {
	if service == nil {
		return 0
	}
	return service.Deferred()
}
