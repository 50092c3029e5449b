package report

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
	"github.com/layoutbench/layoutbench/metrics"
)

const (
	shownClasses = 15
	mostClasses  = 500
)

// Stored returns the layouts that are not services.
func (v view) Stored() []*results.Layout {
	return slices.DeleteFunc(slices.Clone(v.Layouts), func(l *results.Layout) bool { return l.Endpoint != "" })
}

// Loads returns the plots of load time and of size, where there are figures for them.
func (v view) Loads() (plots []page.Bars) {
	var times, sizes []page.Bar
	for _, l := range v.Stored() {
		load := page.Bar{Label: l.Name, Note: "not loaded"}
		size := load
		if l.Store != nil {
			bytes := float64(l.Store.DiskBytes)
			load.Note, size = notTimed, page.Bar{Label: l.Name, Value: bytes, Text: page.Bytes(bytes)}
		}
		if len(l.Loads) > 0 {
			load = timeBar(l.Name, l.Loads)
		}
		times, sizes = append(times, load), append(sizes, size)
	}
	if markLeast(times) {
		plots = append(plots, page.NewBars("Load time, from the source to a queryable store", times, page.Duration))
	}
	if markLeast(sizes) {
		plots = append(plots, page.NewBars("Size on disk, with indexes", sizes, page.Bytes))
	}
	return plots
}

// markLeast makes the shortest bar strong, and reports whether there is any bar.
func markLeast(rows []page.Bar) bool {
	var least *page.Bar
	for i, row := range rows {
		if row.Text != "" && (least == nil || row.Value < least.Value) {
			least = &rows[i]
		}
	}
	if least != nil {
		least.Strong = true
	}
	return least != nil
}

// A classRow is a class with a name short enough for a table.
type classRow struct {
	metrics.ClassCoverage
	Name string
}

// Classes returns the weightiest classes.
func (v view) Classes() fold[classRow] {
	var rows []classRow
	for _, class := range v.Structure.Classes[:min(mostClasses, len(v.Structure.Classes))] {
		rows = append(rows, classRow{class, cmp.Or(layouts.LocalName(class.Class), string(class.Class))})
	}
	return folded(rows, shownClasses)
}

// OmittedClasses counts those that only the spreadsheet has.
func (v view) OmittedClasses() int { return max(0, len(v.Structure.Classes)-mostClasses) }
