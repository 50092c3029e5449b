package papers

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A figure reads a number from a layout's results, and is NaN if there is none.
type figure func(*results.Layout) float64

func median(samples []time.Duration) float64 {
	if len(samples) == 0 {
		return math.NaN()
	}
	return float64(results.Median(samples))
}

func loadTime(l *results.Layout) float64   { return median(l.Loads) }
func diskBytes(l *results.Layout) float64  { return float64(l.Store.DiskBytes) }
func tableCount(l *results.Layout) float64 { return float64(l.Store.Tables) }

func ofQuery(query string, read func(*results.Measurement) float64) figure {
	return func(l *results.Layout) float64 {
		if m := l.Query(query); m != nil && m.Execution != nil {
			return read(m)
		}
		return math.NaN()
	}
}

func timeOf(query string) figure {
	return ofQuery(query, func(m *results.Measurement) float64 { return median(m.Times) })
}

func pagesOf(query string) figure {
	return ofQuery(query, func(m *results.Measurement) float64 { return float64(m.Execution.Pages) })
}

// meanOf is the geometric mean of a figure over some queries.
func meanOf(of func(string) figure, queries []string) figure {
	return func(l *results.Layout) float64 {
		var values ratios
		for _, query := range queries {
			values = append(values, of(query)(l))
		}
		return values.mean()
	}
}

// lead returns the least figure of some rivals as a multiple of a layout's own.
func lead(f figure, layout *results.Layout, rivals ...*results.Layout) float64 {
	least := math.Inf(1)
	for _, rival := range rivals {
		if value := f(rival); rival != layout && value < least {
			least = value
		}
	}
	return least / f(layout)
}

// leads returns a layout's lead on each of some queries.
func leads(of func(string) figure, queries []string, layout *results.Layout, rivals ...*results.Layout) (r ratios) {
	for _, query := range queries {
		r = append(r, lead(of(query), layout, rivals...))
	}
	return r
}

// queriesOf returns the names that have one of some prefixes, or all.
func queriesOf(r *results.Results, prefixes ...string) (names []string) {
	for _, query := range r.Queries {
		if len(prefixes) == 0 || slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(query.Name, prefix) }) {
			names = append(names, query.Name)
		}
	}
	return names
}

// atWork leaves out the queries on which none of some layouts touches a page,
// because they ask for a class or a property that those do not store.
func atWork(queries []string, layouts ...*results.Layout) []string {
	return slices.DeleteFunc(slices.Clone(queries), func(query string) bool {
		return !slices.ContainsFunc(layouts, func(l *results.Layout) bool { return pagesOf(query)(l) > 0 })
	})
}

func spelt(spell func(float64) string, x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return page.Missing
	}
	return spell(x)
}

// row spells a figure for each of some layouts, after a label.
func row(label string, f figure, spell func(float64) string, layouts []*results.Layout) []string {
	cells := []string{label}
	for _, layout := range layouts {
		cells = append(cells, spelt(spell, f(layout)))
	}
	return cells
}

func headOf(label string, layouts []*results.Layout) []string {
	cells := []string{label}
	for _, layout := range layouts {
		cells = append(cells, layout.Name)
	}
	return cells
}

func barsOf(title string, f figure, spell func(float64) string, layouts []*results.Layout) page.Bars {
	var rows []page.Bar
	for _, layout := range layouts {
		bar := page.Bar{Label: layout.Name, Note: "not measured"}
		if value := f(layout); !math.IsNaN(value) {
			bar = page.Bar{Label: layout.Name, Value: value, Text: spell(value), Strong: lead(f, layout, layouts...) >= 1}
		}
		rows = append(rows, bar)
	}
	return page.NewBars(title, rows, spell)
}

// An axis is what one side of a plot shows.
type axis struct {
	label string
	spell func(float64) string
	log   bool
}

func (a axis) over(values []float64) page.Axis {
	if a.log {
		return page.LogAxis(values, a.spell)
	}
	return page.LinearAxis(values, a.spell)
}

// linePlot joins the points of each series, and drops those not measured.
func linePlot(title string, x, y axis, series []page.Series) page.Plot {
	var xs, ys []float64
	for i := range series {
		s := &series[i]
		s.Joined, s.Points = true, slices.DeleteFunc(s.Points, func(p page.Point) bool { return math.IsNaN(p.Y) || math.IsInf(p.Y, 0) })
		for j, p := range s.Points {
			s.Points[j].Label = s.Name + ", " + x.spell(p.X) + ": " + y.spell(p.Y)
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	return page.Plot{Title: title, XLabel: x.label, YLabel: y.label, X: x.over(xs), Y: y.over(ys), Series: series}
}

// A stage is the layouts at one point of a series of runs.
type stage struct {
	name    string
	x       float64
	layouts []*results.Layout
}

// outliers names each time that is far above that of a layout with about as large an answer,
// so that a bad plan is not read as the price of a design.
func outliers(s stage, queries []string) (notes []string) {
	const farAbove, noticeable = 10, float64(10 * time.Millisecond)
	for _, query := range queries {
		for _, layout := range s.layouts {
			rows := layout.Query(query).Rows
			peers := slices.DeleteFunc(slices.Clone(s.layouts), func(l *results.Layout) bool {
				return 2*l.Query(query).Rows < rows || !(pagesOf(query)(l) > 0)
			})
			if elapsed, ratio := timeOf(query)(layout), 1/lead(timeOf(query), layout, peers...); elapsed > noticeable && ratio > farAbove {
				notes = append(notes, fmt.Sprintf("On %s, %s takes %s on %s: %s the time of the quickest that gives half as many rows or more.",
					s.name, query, page.Duration(elapsed), layout.Name, page.Factor(ratio)))
			}
		}
	}
	return notes
}

// seriesOf follows a figure through some stages, for each layout.
func seriesOf(stages []stage, f figure) (series []page.Series) {
	for i, layout := range stages[0].layouts {
		s := page.Series{Name: layout.Name}
		for _, stage := range stages {
			if i < len(stage.layouts) {
				s.Points = append(s.Points, page.Point{X: stage.x, Y: f(stage.layouts[i])})
			}
		}
		series = append(series, s)
	}
	return series
}

// growthPlots follow a figure as the data grows. A plot has four kinds of mark,
// so more layouts take more plots.
func growthPlots(title string, stages []stage, f figure, spell func(float64) string) (plots []page.Plot) {
	const marks = 4
	for series := range slices.Chunk(seriesOf(stages, f), marks) {
		plots = append(plots, linePlot(title, axis{"triples", page.Short, false}, axis{strings.ToLower(title), spell, false}, series))
	}
	return plots
}
