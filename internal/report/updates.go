package report

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// updateOps returns the kinds of change that were tried on any layout.
func (v view) updateOps() (ops []string) {
	for _, l := range v.Layouts {
		for _, u := range l.Updates {
			if !slices.Contains(ops, u.Op) {
				ops = append(ops, u.Op)
			}
		}
	}
	return ops
}

func (v view) appended() bool {
	return slices.ContainsFunc(v.Layouts, func(l *results.Layout) bool { return l.Append != nil })
}

// Updates returns a plot for each kind of change, and one for the append.
func (v view) Updates() (plots []page.Bars) {
	plot := func(title string, barOf func(*results.Layout) page.Bar) {
		var bars []page.Bar
		for _, l := range v.Stored() {
			bars = append(bars, barOf(l))
		}
		markLeast(bars)
		plots = append(plots, page.NewBars(title, bars, page.Duration))
	}
	if v.appended() {
		plot("Appending the last tenth of the data", appendBar)
	}
	for _, op := range v.updateOps() {
		plot("One transaction: "+op, func(l *results.Layout) page.Bar { return updateBar(l.Name, l.Update(op)) })
	}
	return plots
}

func updateBar(layout string, u *results.Update) page.Bar {
	switch {
	case u == nil:
		return page.Bar{Label: layout, Note: notRun}
	case u.Refused:
		return page.Bar{Label: layout, Note: string(results.Refused)}
	case len(u.Times) == 0:
		return page.Bar{Label: layout, Note: string(results.Failed)}
	}
	bar := timeBar(layout, u.Times)
	bar.Note += fmt.Sprintf(" · %.1f rows", u.Rows)
	return bar
}

func appendBar(l *results.Layout) page.Bar {
	switch {
	case l.Append == nil:
		return page.Bar{Label: l.Name, Note: notRun}
	case len(l.Append.Times) == 0:
		return page.Bar{Label: l.Name, Note: string(results.Failed)}
	}
	bar := timeBar(l.Name, l.Append.Times)
	if len(l.Loads) > 0 {
		bar.Note += " · " + page.Percent(bar.Value/float64(results.Median(l.Loads))) + " of a load"
	}
	return bar
}

// FailedUpdates says why each change that is no refusal has no figures.
func (v view) FailedUpdates() (failures []string) {
	for _, l := range v.Layouts {
		for _, u := range l.Updates {
			if u.Failure != "" && !u.Refused {
				failures = append(failures, fmt.Sprintf("%s failed on %s: %s", u.Op, l.Name, clip(u.Failure)))
			}
		}
		if l.Append != nil && l.Append.Failure != "" {
			failures = append(failures, fmt.Sprintf("The append failed on %s: %s", l.Name, clip(l.Append.Failure)))
		}
	}
	return failures
}

func (v view) updateSheet() sheet {
	s := sheet{name: "Updates", columns: []string{
		"layout", "op", "SQL", "samples", "median (ms)", "95% low (ms)", "95% high (ms)", "statements", "rows", "triples appended", "failure",
	}}
	mode := map[bool]cell{false: text("fitted"), true: text("general")}
	for _, l := range v.Layouts {
		for _, u := range l.Updates {
			work := make([]cell, 3)
			if len(u.Times) > 0 {
				work[0], work[1] = decimal(u.Statements), decimal(u.Rows)
			}
			s.add(slices.Concat([]cell{text(l.Name), text(u.Op), mode[u.General]}, timeCells(u.Times), work, []cell{text(clip(u.Failure))})...)
		}
		if a := l.Append; a != nil {
			s.add(slices.Concat([]cell{text(l.Name), text("append"), mode[true]}, timeCells(a.Times), []cell{{}, {}, whole(a.Triples), text(clip(a.Failure))})...)
		}
	}
	return s
}
