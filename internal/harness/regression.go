package harness

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/layoutbench/layoutbench/internal/report/gate"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Regression checks every answer and counts its pages, and times nothing. It writes
// results.json, and the new baseline if the config asks for one. The outcome is
// nil if the config has no baseline to compare with.
func (r *Run) Regression(ctx context.Context) (*gate.Outcome, error) {
	baseline, err := r.readBaseline()
	if err == nil {
		err = r.checkRecord()
	}
	if err == nil {
		err = r.Read(ctx)
	}
	if err != nil {
		return nil, err
	}
	if baseline != nil && gate.Mismatch(baseline, r.Results()) != "" { // no need to load anything
		return gate.Compare(baseline, r.Results(), r.config.Tolerance), nil
	}
	current, failures := r.All(ctx, Effort{})
	if r.hasMeasured() {
		err = writeJSON(r, current, resultsFile)
	}
	if r.stopped != nil || err != nil {
		return nil, errors.Join(r.stopped, err)
	}
	if r.config.Record != "" {
		err = r.record(current)
	} else if baseline == nil {
		err = failures
	}
	if baseline == nil {
		return nil, err
	}
	return gate.Compare(baseline, current, r.config.Tolerance), err
}

func (r *Run) readBaseline() (*results.Results, error) {
	if r.config.Baseline == "" {
		return nil, nil
	}
	baseline, err := results.Read(r.config.Baseline)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("-baseline: %w; record one with -record, or make baseline", err)
	} else if err != nil {
		return nil, fmt.Errorf("-baseline: %w", err)
	}
	return baseline, nil
}

// checkRecord keeps a slip in -record from costing the user a file.
func (r *Run) checkRecord() error {
	if r.config.Record == "" {
		return nil
	}
	if sameFile(r.config.Record, r.config.Baseline) {
		return errors.New("-record names the -baseline, which is never written over: leave -baseline out to replace it")
	}
	if _, err := results.Read(r.config.Record); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("-record replaces only a file of results, so remove this one first: %w", err)
	}
	return nil
}

func (r *Run) record(current *results.Results) error {
	baseline, err := gate.Baseline(current)
	if err == nil {
		err = baseline.Write(r.config.Record)
	}
	if err != nil {
		return fmt.Errorf("-record: %w", err)
	}
	for _, c := range r.cases {
		if !c.result.Status.Answered() {
			r.progress.Notice(fmt.Sprintf("%s: recorded as %s, so it has no pages to compare", c, c.result.Status))
		}
	}
	r.progress.Notice("recorded the baseline " + r.config.Record)
	return nil
}
