package report

import (
	"fmt"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const (
	notRun   = "not run"
	notTimed = "not timed"

	shownPanels   = 15
	mostOperators = 60
)

// heatSteps are the multiples of a row's best at which the shade deepens.
var heatSteps = []float64{1.25, 2, 4, 10, 30}

// A heatMap has a row for each query and a column for each layout.
type heatMap struct {
	ID      string
	Layouts []*results.Layout
	Rows    []heatRow
}

type heatRow struct {
	Query, Anchor string
	Cells         []heatCell
}

// A heatCell with no Text has a Note that says why.
type heatCell struct {
	Text, Note, Anchor string
	Shade              int
	Best               bool
}

// A measure reads one figure of a measurement, if it has it.
type measure func(*results.Measurement) (float64, bool)

func medianTime(m *results.Measurement) (float64, bool) {
	return float64(results.Median(m.Times)), len(m.Times) > 0
}

func measuredPages(m *results.Measurement) (float64, bool) {
	if m.Execution == nil {
		return 0, false
	}
	return float64(m.Execution.Pages), true
}

// HeatMaps returns the maps of the run's own times, of the other timing's, and of pages.
func (v view) HeatMaps() []heatMap {
	return []heatMap{
		v.heatMap("heat-time", medianTime, page.Duration), v.heatMap("heat-other", v.otherTime, page.Duration),
		v.heatMap("heat-pages", measuredPages, page.Count),
	}
}

// HeatScale labels the shades.
func (view) HeatScale() []string {
	labels := []string{fmt.Sprintf("under %g×", heatSteps[0])}
	for _, step := range heatSteps {
		labels = append(labels, fmt.Sprintf("from %g×", step))
	}
	return labels
}

func (v view) heatMap(id string, figure measure, spell func(float64) string) heatMap {
	h := heatMap{ID: id, Layouts: v.Layouts}
	for i, q := range v.Queries {
		row := heatRow{Query: q.Name, Anchor: queryAnchor(i)}
		best := v.best(q.Name, figure)
		for j, l := range v.Layouts {
			cell := heatCellOf(l.Query(q.Name), figure, best, spell)
			cell.Anchor = caseAnchor(i, j)
			row.Cells = append(row.Cells, cell)
		}
		h.Rows = append(h.Rows, row)
	}
	return h
}

// A benchmark is what a query's other figures are set against: the least figure
// among its fullest answers.
type benchmark struct {
	answer *results.Measurement // nil if there is none
	least  float64
}

func (v view) best(query string, figure measure) (b benchmark) {
	for _, l := range v.Layouts {
		m := l.Query(query)
		if m == nil || !m.Status.Answered() || m.Status == results.Wrong {
			continue
		}
		value, ok := figure(m)
		if ok && (b.answer == nil || m.Completeness > b.answer.Completeness || m.Completeness == b.answer.Completeness && value < b.least) {
			b = benchmark{m, value}
		}
	}
	return b
}

// fullestAnswer returns the most complete of a query's answers that are not wrong, or nil.
func (v view) fullestAnswer(query string) *results.Measurement {
	return v.best(query, func(m *results.Measurement) (float64, bool) { return -m.MeanRows(), true }).answer
}

// handicap says why a measurement is not set against the benchmark, or is empty.
func (b benchmark) handicap(m *results.Measurement) string {
	switch {
	case m.Status == results.Wrong || !m.Status.Answered():
		return string(m.Status)
	case b.answer != nil && m.Completeness < b.answer.Completeness:
		return "partial"
	}
	return ""
}

func heatCellOf(m *results.Measurement, figure measure, best benchmark, spell func(float64) string) heatCell {
	if m == nil {
		return heatCell{Note: notRun}
	}
	value, ok := figure(m)
	if !ok || !m.Status.Answered() {
		return heatCell{Note: absence(m, page.Missing)}
	}
	if why := best.handicap(m); why != "" {
		return heatCell{Note: spell(value) + ", " + why}
	}
	if m.SuspectPlan {
		return heatCell{Note: spell(value) + ", " + suspectPlan}
	}
	ratio := max(1, value) / max(1, best.least)
	shade, atStep := slices.BinarySearch(heatSteps, ratio)
	if atStep {
		shade++
	}
	if value == best.least {
		return heatCell{Text: spell(value), Note: "best", Best: true}
	}
	return heatCell{Text: spell(value), Note: page.Factor(ratio), Shade: shade}
}

// absence says why a measurement, which may be nil, lacks a figure.
func absence(m *results.Measurement, otherwise string) string {
	switch {
	case m == nil:
		return notRun
	case m.Status == results.Right || m.Status == results.Incomplete:
		return otherwise
	}
	return string(m.Status)
}

func queryAnchor(query int) string        { return fmt.Sprintf("query-%d", query+1) }
func caseAnchor(query, layout int) string { return fmt.Sprintf("query-%d-%d", query+1, layout+1) }

// Times returns a plot of each query's times.
func (v view) Times() fold[page.Bars] {
	var panels []page.Bars
	for i, q := range v.Queries {
		var rows []page.Bar
		best := v.best(q.Name, medianTime)
		for _, l := range v.Layouts {
			m := l.Query(q.Name)
			if m == nil || len(m.Times) == 0 {
				rows = append(rows, page.Bar{Label: l.Name, Note: absence(m, notTimed)})
				continue
			}
			row := timeBar(l.Name, m.Times)
			if why := best.handicap(m); why != "" {
				row.Note = why
			} else if m.SuspectPlan {
				row.Note = suspectPlan
			}
			row.Strong = m == best.answer
			rows = append(rows, row)
		}
		if slices.ContainsFunc(rows, func(row page.Bar) bool { return row.Text != "" }) {
			panel := page.NewBars(q.Name, rows, page.Duration)
			panel.Link = "#" + queryAnchor(i)
			panels = append(panels, panel)
		}
	}
	return folded(panels, shownPanels)
}

func timeBar(label string, times []time.Duration) page.Bar {
	median := medianOf(times)
	bar := page.Bar{Label: label, Value: median.value, Low: median.low, High: median.high, Text: page.Duration(median.value)}
	if median.bounded() {
		bar.Note = fmt.Sprintf("±%.0f%%", 100*median.spread())
	} else {
		bar.Note = fmt.Sprintf("n=%d", len(times))
	}
	return bar
}

// A queryDetail is a query's text, and how each layout that tried it did so.
type queryDetail struct {
	results.Query
	Anchor string
	// Figures sum up its cases.
	Figures   []string
	Cases     []caseDetail
	Instances *instanceTable
}

type caseDetail struct {
	*results.Measurement
	Layout, Anchor string
	Figures        []string
	Operators      []results.Operator
}

// Details returns each query with its SQL and plans.
func (v view) Details() (details []queryDetail) {
	for i, q := range v.Queries {
		detail := queryDetail{Query: q, Anchor: queryAnchor(i), Figures: v.overview(q), Instances: v.instanceTable(q)}
		for j, l := range v.Layouts {
			c := caseDetail{Measurement: l.Query(q.Name), Layout: l.Name, Anchor: caseAnchor(i, j)}
			if c.Measurement != nil {
				c.Figures = figuresOf(c.Measurement)
				if c.Execution != nil && len(c.Execution.Operators) <= mostOperators {
					c.Operators = c.Execution.Operators
				}
			}
			detail.Cases = append(detail.Cases, c)
		}
		details = append(details, detail)
	}
	return details
}

func (v view) overview(q results.Query) (figures []string) {
	best := v.best(q.Name, medianTime)
	var faults []string
	for _, l := range v.Layouts {
		switch m := l.Query(q.Name); {
		case m == nil:
		case m.Status != results.Right:
			faults = append(faults, l.Name)
		case m == best.answer:
			figures = append(figures, counted(m.Rows, "row", "rows"), page.Duration(best.least)+" on "+l.Name)
		}
	}
	if q.Template != nil {
		figures = append(figures, "mean of "+counted(len(q.Template.Values), "instance", "instances"))
	}
	if q.Weight != 1 {
		figures = append(figures, fmt.Sprint("weight ", q.Weight))
	}
	if len(faults) > 0 {
		figures = append(figures, "no right answer on "+list(faults))
	}
	return figures
}

func figuresOf(m *results.Measurement) []string {
	figures := []string{string(m.Status)}
	if m.Status.Answered() {
		figures = append(figures, counted(m.Rows, "row", "rows"))
		if min(m.Completeness, m.Soundness) < 1 {
			figures = append(figures, page.Percent(m.Completeness)+" complete", page.Percent(m.Soundness)+" sound")
		}
	}
	if m.Prepared > 0 {
		figures = append(figures, page.Duration(float64(m.Prepared))+" prepared")
	}
	if m.EndToEnd > 0 {
		figures = append(figures, page.Duration(float64(m.EndToEnd))+" end to end")
	}
	if m.Instances != nil && m.SQL != "" {
		shown := slices.IndexFunc(m.Instances, func(i results.Instance) bool { return i.Status == m.Status })
		figures = append(figures, fmt.Sprint("SQL of instance ", shown+1))
	}
	if m.SuspectPlan {
		figures = append(figures, suspectPlan)
	}
	if e := m.Execution; e != nil {
		figures = append(figures, counted(int(e.Pages), "page", "pages"), counted(int(e.HandledRows), "row handled", "rows handled"),
			"rewritten in "+page.Duration(float64(m.Rewriting)), "planned in "+page.Duration(float64(e.Planning)))
	}
	return figures
}
