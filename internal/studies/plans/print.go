package plans

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/studies/accuracy"
)

func rounded(d time.Duration) string {
	return fmt.Sprintf("%.3g ms", float64(d)/float64(time.Millisecond))
}

// describe returns a measurement's executed plan, an operator to a line, and its SQL.
func describe(m *results.Measurement) string {
	var text strings.Builder
	for _, o := range m.Execution.Operators {
		fmt.Fprintf(&text, "%s%s: loops=%d rows=%.0f pages=%.0f planned=%.0f", strings.Repeat("  ", o.Depth),
			strings.Join(strings.Fields(o.Node+" "+cmp.Or(o.Index, o.Table)+" "+o.Alias), " "), o.Loops, o.Actual.Rows, o.Actual.Pages, o.PlannedRows)
		if o.Predicted != nil {
			fmt.Fprintf(&text, " (model: rows=%.0f pages=%.0f)", o.Predicted.Rows, o.Predicted.Pages)
		}
		text.WriteString("\n")
	}
	return text.String() + "\n" + m.SQL
}

// Tables returns the sweeps' figures and findings as Markdown.
func Tables(sweeps []*Sweep) string {
	summary := accuracy.NewTable("Plans", "data", "cases", "cliffs", "worst share of the limit", "suspect plans",
		"time q-error", "pages q-error", "pick", "pick's time ÷ fastest's")
	cliffs := accuracy.NewTable("Cliffs", "data", "query", "layout", "beside", "figures")
	trailing := accuracy.NewTable("Layouts that trail", "data", "query", "layout", "beside", "figures")
	for _, s := range sweeps {
		cases, suspects, pick, slowdown := 0, 0, "", ""
		for _, l := range s.Results.Layouts {
			for _, m := range l.Queries {
				if cases++; m.SuspectPlan {
					suspects++
				}
			}
		}
		if advice := s.Results.Advice; advice != nil && advice.Outcome != nil {
			pick, slowdown = advice.Layout, fmt.Sprintf("%.2f", advice.Outcome.Slowdown)
		}
		summary.Row(s.Name, strconv.Itoa(cases), strconv.Itoa(len(s.Cliffs)), fmt.Sprintf("%.2f", s.Worst), strconv.Itoa(suspects),
			accuracy.TimeErrors(s.Results), accuracy.PageErrors(s.Results), pick, slowdown)
		for _, f := range s.Cliffs {
			cliffs.Row(s.Name, f.Query, f.Layout, f.Other, f.Detail)
		}
		for _, f := range s.Trailing() {
			trailing.Row(s.Name, f.Query, f.Layout, f.Other, f.Detail)
		}
	}
	return summary.String() + "\n" + cliffs.String() + "\n" + trailing.String()
}

// Evidence returns both plans of each of a sweep's findings.
func (s *Sweep) Evidence() string {
	var text strings.Builder
	for _, f := range slices.Concat(s.Cliffs, s.Trailing()) {
		fmt.Fprintf(&text, "== %s on %s: %s\n%s\n-- %s\n%s\n", f.Query, f.Layout, f.Detail, f.Plans[0], f.Other, f.Plans[1])
	}
	return text.String()
}
