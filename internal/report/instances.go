package report

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// mostInstanceRows bounds a template's table. The spreadsheet has them all.
const mostInstanceRows = 100

// Spreads returns, for each template, a plot of how its instances' times differ.
func (v view) Spreads() fold[page.Bars] {
	var panels []page.Bars
	for i, q := range v.Queries {
		var rows []page.Bar
		for _, l := range v.Layouts {
			rows = append(rows, spreadBar(l.Name, l.Query(q.Name)))
		}
		if slices.ContainsFunc(rows, func(row page.Bar) bool { return row.Text != "" }) {
			panel := page.NewBars(q.Name+", "+counted(len(q.Template.Values), "instance", "instances"), rows, page.Duration)
			panel.Link = "#" + queryAnchor(i)
			panels = append(panels, panel)
		}
	}
	return folded(panels, shownPanels)
}

func spreadBar(layout string, m *results.Measurement) page.Bar {
	if m == nil || len(m.Instances) == 0 || m.Instances[0].Time == 0 {
		return page.Bar{Label: layout, Note: absence(m, notTimed)}
	}
	var times []float64
	for _, instance := range m.Instances {
		times = append(times, float64(instance.Time))
	}
	median, low, high := results.Median(times), slices.Min(times), slices.Max(times)
	return page.Bar{Label: layout, Value: median, Low: low, High: high, Text: page.Duration(median), Note: absence(m, page.Factor(high/low))}
}

// An instanceTable has a row for each instance of a template, and a column for each layout.
type instanceTable struct {
	Caption string
	Layouts []*results.Layout
	Rows    []instanceRow
}

type instanceRow struct {
	Number       int
	Values, Rows string
	Cells        []string
}

// instanceTable is nil for a query that is no template.
func (v view) instanceTable(q results.Query) *instanceTable {
	if q.Template == nil {
		return nil
	}
	t := &instanceTable{Layouts: v.Layouts, Caption: "The values were given."}
	if q.Template.Drawn {
		t.Caption = "The values were drawn from the data."
	}
	if omitted := len(q.Template.Values) - mostInstanceRows; omitted > 0 {
		t.Caption += fmt.Sprintf(" results.xlsx has the other %d instances.", omitted)
	}
	answer := v.fullestAnswer(q.Name)
	for i := range min(len(q.Template.Values), mostInstanceRows) {
		row := instanceRow{Number: i + 1, Values: clip(q.Template.Instance(i)), Rows: page.Missing}
		if answer != nil && i < len(answer.Instances) {
			row.Rows = page.Count(float64(answer.Instances[i].Rows))
		}
		for _, l := range v.Layouts {
			row.Cells = append(row.Cells, instanceCell(l.Query(q.Name), i))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func instanceCell(m *results.Measurement, i int) string {
	if m == nil || i >= len(m.Instances) {
		return notRun
	}
	switch instance := m.Instances[i]; {
	case instance.Status != results.Right:
		return string(instance.Status)
	case instance.Time == 0:
		return notTimed
	default:
		return page.Duration(float64(instance.Time))
	}
}

func (v view) instanceSheet() sheet {
	s := sheet{name: "Instances", columns: []string{
		"query", "instance", "layout", "status", "rows", "time (ms)", "pages", "rows handled", "model's pages", "values",
	}}
	for _, q := range v.Queries {
		for _, l := range v.Layouts {
			m := l.Query(q.Name)
			for n := 0; m != nil && n < len(m.Instances); n++ {
				instance, rows, work := m.Instances[n], cell{}, make([]cell, 3)
				if instance.Status.Answered() {
					rows = whole(instance.Rows)
				}
				if m.Execution != nil {
					work = []cell{whole(instance.Pages), whole(instance.HandledRows), whole(instance.PredictedPages)}
				}
				names := []cell{text(q.Name), whole(n + 1), text(l.Name), text(string(instance.Status)), rows}
				s.add(slices.Concat(names, measuredTimes(instance.Time), work, []cell{text(clip(q.Template.Instance(n)))})...)
			}
		}
	}
	return s
}
