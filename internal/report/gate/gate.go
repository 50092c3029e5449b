// Package gate tells whether a run is worse than an earlier one. Two sets of
// results go in, and out come the answers that changed and the pages, rows and
// sizes that grew, as text or Markdown. It never looks at times, which are noise on a
// shared machine, and it knows nothing of how results are measured.
package gate

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// An Outcome is a run set against a baseline.
type Outcome struct {
	Tolerance float64
	// Mismatch says why the two cannot be compared at all.
	Mismatch string
	// Notes name whatever else differs between the two setups.
	Notes []string
	// Compared counts the pairs of a query and a layout that both have.
	Compared int
	// Regressions fail the gate. Improvements are falls beyond the tolerance.
	Regressions, Improvements []Change
}

// A Change is a figure or an answer that differs from the baseline's.
type Change struct {
	// Query is empty for a change of the whole store.
	Query, Layout string
	What          string // such as "pages"
	Before, After string
	// Relative is a figure's change, such as "+12.5%".
	Relative string
	// Detail is the change of plan, or what is wrong with an answer.
	Detail string
}

// Passed reports whether the run could be compared and is no worse.
func (o *Outcome) Passed() bool { return o.Mismatch == "" && len(o.Regressions) == 0 }

// Compare sets a run against a baseline. Counts may grow by the share tolerance.
func Compare(baseline, run *results.Results, tolerance float64) *Outcome {
	o := &Outcome{Tolerance: tolerance, Mismatch: Mismatch(baseline, run)}
	if o.Mismatch != "" {
		return o
	}
	o.Notes = notes(baseline, run)
	for _, layout := range run.Layouts {
		before := baseline.Layout(layout.Name)
		if before == nil {
			before = &results.Layout{}
		}
		o.compareLayout(before, layout)
	}
	if o.Compared == 0 && len(o.Regressions) == 0 {
		o.Mismatch = "the baseline and this run have no query on any layout in common"
	}
	return o
}

func (o *Outcome) compareLayout(before, after *results.Layout) {
	if after.Failure != "" {
		o.Regressions = append(o.Regressions, Change{Layout: after.Name, What: "load", Before: loaded(before), After: "failed", Detail: after.Failure})
		return
	}
	if before.Store != nil && after.Store != nil {
		size := Change{Layout: after.Name, What: "disk bytes", Detail: fmt.Sprintf("tables: %d → %d, indexes: %d → %d",
			before.Store.Tables, after.Store.Tables, before.Store.Indexes, after.Store.Indexes)}
		o.compareFigure(size, before.Store.DiskBytes, after.Store.DiskBytes)
	}
	for _, m := range after.Queries {
		o.compareQuery(after, before.Query(m.Query), m)
	}
}

func loaded(l *results.Layout) string {
	if l.Store == nil {
		return page.Missing
	}
	return "loaded"
}

// compareQuery takes a nil measurement for one that the baseline lacks.
func (o *Outcome) compareQuery(layout *results.Layout, before, after *results.Measurement) {
	change := Change{Query: after.Query, Layout: layout.Name, What: "answer", Before: answer(before), After: answer(after), Detail: after.Detail}
	if before != nil {
		o.Compared++
	}
	switch {
	case broken(layout, after), before == nil && !after.Status.Answered():
		o.Regressions = append(o.Regressions, change)
	case before == nil:
	case before.Status != results.Right && after.Status == results.Right:
		o.Improvements = append(o.Improvements, change)
	case before.Status != after.Status, before.Rows != after.Rows:
		o.Regressions = append(o.Regressions, change)
	case before.Digest != after.Digest:
		change.After += ", not the same"
		o.Regressions = append(o.Regressions, change)
	case before.Execution != nil && after.Execution != nil:
		change.Detail = planChange(before.Execution.Plan, after.Execution.Plan)
		o.compareWork(change, before, after)
	}
}

func (o *Outcome) compareWork(change Change, before, after *results.Measurement) {
	known := len(o.Regressions)
	change.What = "pages"
	o.compareFigure(change, before.Execution.Pages, after.Execution.Pages)
	if before.Execution.HandledRows > 0 {
		change.What = "rows handled"
		o.compareFigure(change, before.Execution.HandledRows, after.Execution.HandledRows)
	}
	if len(o.Regressions) > known || len(before.Instances) != len(after.Instances) {
		return
	}
	// A template's means can hide a worse plan for one of its instances.
	change.Detail = ""
	o.compareInstances(change, "pages", before, after, func(i results.Instance) int64 { return i.Pages })
	o.compareInstances(change, "rows handled", before, after, func(i results.Instance) int64 { return i.HandledRows })
}

// compareInstances compares a figure of the instance in which it grew most, if it grew in any.
func (o *Outcome) compareInstances(change Change, what string, before, after *results.Measurement, figure func(results.Instance) int64) {
	worst, most := -1, 1.0
	for i := range after.Instances {
		if factor := float64(figure(after.Instances[i])) / float64(figure(before.Instances[i])); factor > most {
			worst, most = i, factor
		}
	}
	if worst >= 0 {
		change.What = fmt.Sprintf("instance %d's %s", worst+1, what)
		o.compareFigure(change, figure(before.Instances[worst]), figure(after.Instances[worst]))
	}
}

// broken reports a fault that no baseline excuses. A service's wrong answer is
// the service's own affair.
func broken(layout *results.Layout, m *results.Measurement) bool {
	return m.Status == results.Failed || m.Status == results.Wrong && layout.Endpoint == ""
}

func answer(m *results.Measurement) string {
	if m == nil {
		return page.Missing
	}
	if !m.Status.Answered() {
		return string(m.Status)
	}
	return strings.TrimPrefix(fmt.Sprintf("%s, %s", m.Status, counted(m.Rows, "row")), string(results.Right)+", ")
}

func (o *Outcome) compareFigure(change Change, before, after int64) {
	change.Before, change.After = page.Count(float64(before)), page.Count(float64(after))
	growth := float64(after-before) / float64(before) // infinite from 0, and NaN from 0 to 0
	if change.Relative = ""; before > 0 {
		change.Relative = fmt.Sprintf("%+.1f%%", 100*growth)
	}
	const rounding = 1e-12 // growth by just the tolerance passes
	switch {
	case growth > o.Tolerance+rounding:
		if n := len(o.Regressions); n > 0 && o.Regressions[n-1].subject() == change.subject() {
			change.Detail = "" // the change of plan is shown once
		}
		o.Regressions = append(o.Regressions, change)
	case growth < -o.Tolerance-rounding:
		o.Improvements = append(o.Improvements, change)
	}
}
