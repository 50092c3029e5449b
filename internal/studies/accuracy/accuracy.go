// Package accuracy holds the cost models against PostgreSQL.
//
// Datasets go in, and each is run through the harness. Out come tables in
// Markdown: how far predicted pages and sizes are from the measured ones, how the
// advice fared, and what the paper's formulas make of the setting they were
// written for. docs/cost-model.md explains them.
package accuracy

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A Dataset is the data, queries and options to study.
type Dataset struct {
	Name   string
	Config harness.Config
}

// A Study is what was measured on one dataset.
type Study struct {
	name string
	// pinned has the rewriter's joins, and free those that PostgreSQL chose.
	pinned, free *results.Results
	// advising is the time of the advice, and loading that of loading every layout;
	// each includes one reading of the data.
	advising, loading time.Duration
}

// timing is enough for a median that one disturbed sample does not move.
var timing = harness.Effort{Samples: 3, SampleTime: 10 * time.Millisecond}

// Run studies a dataset. Unless timed, it only counts pages. A query that fails
// is left out of the study, which is returned with the error.
func Run(ctx context.Context, dataset Dataset, timed bool) (*Study, error) {
	s, effort := &Study{name: dataset.Name}, harness.Effort{}
	if timed {
		effort = timing
		start := time.Now()
		if err := with(dataset.Config, func(run *harness.Run) error { _, err := run.Advise(ctx); return err }); err != nil {
			return nil, err
		}
		s.advising = time.Since(start)
	}
	var failures []error
	for _, config := range planners(dataset.Config) {
		measured, loading, err := measure(ctx, config, effort)
		if measured == nil {
			return nil, err
		}
		if failures = append(failures, err); config.LeavePlanning {
			s.free = measured
		} else {
			s.pinned, s.loading = measured, loading
		}
	}
	return s, errors.Join(failures...)
}

func planners(config harness.Config) []harness.Config {
	pinned, free := config, config
	pinned.LeavePlanning, free.LeavePlanning = false, true
	return []harness.Config{pinned, free}
}

func with(config harness.Config, use func(*harness.Run) error) error {
	run, err := harness.New(config)
	if err != nil {
		return err
	}
	return errors.Join(use(run), run.Close())
}

// measure returns no results if the run could not be finished.
func measure(ctx context.Context, config harness.Config, effort harness.Effort) (measured *results.Results, loading time.Duration, err error) {
	err = with(config, func(run *harness.Run) (err error) {
		start := time.Now()
		for _, t := range run.Targets() {
			if _, err := run.Database(ctx, t); err != nil {
				return err
			}
		}
		loading = time.Since(start)
		if measured, err = run.All(ctx, effort); run.Stopped() != nil {
			measured = nil
		}
		return err
	})
	return measured, loading, err
}

// QError returns the factor by which two counts of pages differ, each taken to be
// one at least.
func QError(a, b float64) float64 {
	a, b = max(1, a), max(1, b)
	return max(a/b, b/a)
}

// A spread is some q-errors, in ascending order.
type spread []float64

// percentile returns the least error that so many of a hundred do not exceed.
func (s spread) percentile(percent float64) float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	return s[int(math.Ceil(percent/100*float64(len(s))))-1]
}

// errorsOf returns the q-errors of all the queries that were executed.
func errorsOf(layouts []*results.Layout, pages func(*results.Measurement) (predicted, measured float64)) spread {
	var s spread
	for _, layout := range layouts {
		for _, m := range layout.Queries {
			if m.Execution != nil && m.Prediction != nil {
				s = append(s, QError(pages(m)))
			}
		}
	}
	slices.Sort(s)
	return s
}

func modelPages(m *results.Measurement) (predicted, measured float64) {
	return m.Prediction.Pages, float64(m.Execution.Pages)
}

func paperPages(m *results.Measurement) (predicted, measured float64) {
	return m.Prediction.PaperPages, float64(m.Execution.Pages)
}

// worstDiskError returns the largest share by which a predicted size is off.
func worstDiskError(r *results.Results) float64 {
	worst := 0.0
	for _, layout := range r.Layouts {
		if store := layout.Store; store != nil {
			worst = max(worst, math.Abs(float64(store.PredictedDiskBytes)/float64(store.DiskBytes)-1))
		}
	}
	return worst
}
