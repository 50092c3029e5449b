package accuracy

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

// missing stands for a figure that the run does not have.
const missing = "n/a"

// A Table is Markdown text.
type Table struct{ strings.Builder }

// NewTable returns a table with a title and a header.
func NewTable(title string, columns ...string) *Table {
	t := &Table{}
	t.WriteString("### " + title + "\n\n")
	t.Row(columns...)
	t.WriteString(strings.Repeat("| --- ", len(columns)) + "|\n")
	return t
}

// Row adds a row.
func (t *Table) Row(cells ...string) {
	for _, cell := range cells {
		t.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
	}
	t.WriteString("|\n")
}

func factor(x float64) string {
	switch {
	case math.IsNaN(x):
		return missing
	case x < 10:
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.0f", x)
}

func (s spread) String() string {
	return factor(s.percentile(50)) + " / " + factor(s.percentile(90)) + " / " + factor(s.percentile(100))
}

// PageTable returns the errors in pages and sizes, which are the same on every run.
func PageTable(studies []*Study) string {
	t := NewTable("Pages: q-error as median / 90th percentile / worst",
		"data", "cases", "model", "paper", "model, `-planner postgres`", "paper, `-planner postgres`", "disk size, worst error")
	for _, s := range studies {
		model := errorsOf(s.pinned.Layouts, modelPages)
		t.Row(s.name, fmt.Sprint(len(model)), model.String(), errorsOf(s.pinned.Layouts, paperPages).String(),
			errorsOf(s.free.Layouts, modelPages).String(), errorsOf(s.free.Layouts, paperPages).String(),
			fmt.Sprintf("%.1f%%", 100*worstDiskError(s.pinned)))
	}
	return t.String()
}

// TimeTables returns the figures of timed studies: how the advice fared, and the
// two planners side by side.
func TimeTables(studies []*Study) string {
	advice := NewTable("Advice", "data", "pick", "fastest", "pick's time ÷ fastest's", "advising", "loading, and ten runs of each query", "share")
	planners := NewTable("Planners", "data", "workload time, `postgres` ÷ `model`: least to most over the layouts",
		"worst query, vertical ÷ binary: `model`", "`postgres`")
	for _, s := range studies {
		if a := s.pinned.Advice; a != nil && a.Outcome != nil {
			trying := s.loading + 10*totalTime(s.pinned)
			advice.Row(s.name, a.Layout, a.Outcome.Fastest, factor(a.Outcome.Slowdown), seconds(s.advising), seconds(trying),
				fmt.Sprintf("%.1f%%", 100*float64(s.advising)/float64(trying)))
		}
		planners.Row(s.name, s.plannerRatios(), worstOnVertical(s.pinned), worstOnVertical(s.free))
	}
	return advice.String() + "\n" + planners.String()
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.1f s", d.Seconds()) }

// totalTime returns the time to run each query once on each layout.
func totalTime(r *results.Results) (total time.Duration) {
	for _, layout := range r.Layouts {
		for _, m := range layout.Queries {
			total += results.Median(m.Times)
		}
	}
	return total
}

func (s *Study) plannerRatios() string {
	least, most := math.Inf(1), 0.0
	for _, pinned := range s.pinned.Layouts {
		if times := s.pinned.WorkloadTimes([]*results.Layout{pinned, s.free.Layout(pinned.Name)}); times != nil {
			ratio := float64(times[1]) / float64(times[0])
			least, most = min(least, ratio), max(most, ratio)
		}
	}
	if most == 0 {
		return missing
	}
	return factor(least) + " to " + factor(most)
}

// worstOnVertical returns the query that one table of triples slows most, beside
// a table for each property.
func worstOnVertical(r *results.Results) string {
	vertical, binary := r.Layout(layouts.Vertical().Name), r.Layout(layouts.Binary().Name)
	if vertical == nil || binary == nil {
		return missing
	}
	text, worst := missing, 0.0
	for _, m := range vertical.Queries {
		other := binary.Query(m.Query)
		if len(m.Times) == 0 || other == nil || len(other.Times) == 0 {
			continue
		}
		if ratio := float64(results.Median(m.Times)) / float64(results.Median(other.Times)); ratio > worst {
			text, worst = factor(ratio)+" ("+m.Query+")", ratio
		}
	}
	return text
}

// PageErrors returns the q-errors of the model's pages, as median / 90th percentile / worst.
func PageErrors(r *results.Results) string { return errorsOf(r.Layouts, modelPages).String() }

// TimeErrors is [PageErrors] for times, after scaling them by the run's one factor.
func TimeErrors(r *results.Results) string {
	if r.TimeScale == 0 {
		return missing
	}
	return errorsOf(r.Layouts, func(m *results.Measurement) (predicted, measured float64) {
		return float64(r.ExpectedTime(m)), float64(m.Prepared)
	}).String()
}
