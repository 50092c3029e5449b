package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A mixView is the section on the mix.
type mixView struct {
	Warning               string
	Rankings              []page.Bars
	Throughput, Latencies []page.Plot
	Tables                []mixTable
}

// A mixTable has a row for each part of the mix, and a column for each layout.
type mixTable struct {
	Title   string
	Layouts []*results.Layout
	Rows    []mixRow
}

type mixRow struct {
	Name  string
	Cells []results.Traffic
}

func clientsText(n int) string { return counted(n, "client", "clients") }

// mixed returns the layouts that have a mix, with figures or without.
func (v view) mixed() []*results.Layout {
	return slices.DeleteFunc(slices.Clone(v.Layouts), func(l *results.Layout) bool { return len(l.Mixes) == 0 })
}

// clientCounts returns those that some layout was run with, in ascending order.
func (v view) clientCounts() (counts []int) {
	for _, l := range v.Layouts {
		for _, m := range l.Mixes {
			counts = append(counts, m.Clients)
		}
	}
	slices.Sort(counts)
	return slices.Compact(counts)
}

// measuredMix is nil unless the layout has figures for so many clients.
func measuredMix(l *results.Layout, clients int) *results.Mix {
	if m := l.Mix(clients); m != nil && m.Failure == "" {
		return m
	}
	return nil
}

func throughputOf(m *results.Mix) estimate {
	var rates []float64
	for _, sample := range m.Samples {
		rates = append(rates, sample.Queries.PerSecond)
	}
	return medianOf(rates)
}

// mixHandicap says why a layout's throughput is not set against the others', or is empty.
func (v view) mixHandicap(l *results.Layout, m *results.Mix) string {
	for _, part := range m.Queries {
		if answer := l.Query(part.Query); answer != nil {
			if why := (benchmark{answer: v.fullestAnswer(part.Query)}).handicap(answer); why != "" {
				return why
			}
		}
	}
	if len(m.Inexact) > 0 && l.Endpoint != "" {
		return "not right"
	}
	return ""
}

// byThroughput returns the layouts with full answers for so many clients, the best first.
func (v view) byThroughput(clients int) []*results.Layout {
	layouts := slices.DeleteFunc(v.mixed(), func(l *results.Layout) bool {
		m := measuredMix(l, clients)
		return m == nil || v.mixHandicap(l, m) != ""
	})
	slices.SortStableFunc(layouts, func(a, b *results.Layout) int {
		return cmp.Compare(throughputOf(b.Mix(clients)).value, throughputOf(a.Mix(clients)).value)
	})
	return layouts
}

// mixLead names the highest throughput with the most clients, or is empty.
func (v view) mixLead() string {
	counts := v.clientCounts()
	if counts == nil {
		return ""
	}
	clients := slices.Max(counts)
	layouts := v.byThroughput(clients)
	if len(layouts) == 0 {
		return ""
	}
	text := "In the mix with " + clientsText(clients)
	if v.Options.Writes > 0 {
		text += " and " + page.Percent(v.Options.Writes) + " writes"
	}
	best := throughputOf(layouts[0].Mix(clients))
	text += fmt.Sprintf(", %s answers %s queries a second", layouts[0].Name, page.Short(best.value))
	if len(layouts) == 1 {
		return text + "."
	}
	next := throughputOf(layouts[1].Mix(clients))
	text += fmt.Sprintf(", and the next best, %s, %s", layouts[1].Name, page.Short(next.value))
	if !best.bounded() || !next.bounded() || best.low <= next.high {
		text += "; the samples do not tell the two apart"
	}
	return text + "."
}

func (v view) fewCores() string {
	counts := v.clientCounts()
	if counts == nil || v.Versions.Cores == 0 || slices.Max(counts) <= v.Versions.Cores {
		return ""
	}
	return fmt.Sprintf("The machine has %s, fewer than the mix's %s: their latency includes waiting for a core, and a larger machine may scale further.",
		counted(v.Versions.Cores, "core", "cores"), clientsText(slices.Max(counts)))
}

func (v view) failedMixes() string {
	var names []string
	var first string
	for _, l := range v.Layouts {
		for _, m := range l.Mixes {
			if m.Failure != "" {
				names, first = append(names, l.Name+" with "+clientsText(m.Clients)), cmp.Or(first, m.Failure)
			}
		}
	}
	if names == nil {
		return ""
	}
	return fmt.Sprintf("The mix failed on %s: %s", list(names), clip(first))
}

// Mix is nil if none was run.
func (v view) Mix() *mixView {
	counts := v.clientCounts()
	if counts == nil {
		return nil
	}
	section := &mixView{Warning: v.fewCores(), Throughput: v.throughputPlots(counts), Latencies: v.latencyPlots(counts)}
	for _, clients := range counts {
		section.Rankings, section.Tables = append(section.Rankings, v.mixBars(clients)), append(section.Tables, v.mixTable(clients))
	}
	return section
}

func (v view) mixBars(clients int) page.Bars {
	var rows []page.Bar
	ranked := v.byThroughput(clients)
	for _, l := range v.mixed() {
		bar := page.Bar{Label: l.Name, Note: notRun, Strong: len(ranked) > 0 && ranked[0] == l}
		if m := measuredMix(l, clients); m != nil {
			rate := throughputOf(m)
			bar.Value, bar.Low, bar.High, bar.Text = rate.value, rate.low, rate.high, page.Short(rate.value)
			bar.Note = cmp.Or(v.mixHandicap(l, m), "p99 "+page.Duration(float64(m.All.P99)))
		} else if l.Mix(clients) != nil {
			bar.Note = string(results.Failed)
		}
		rows = append(rows, bar)
	}
	return page.NewBars("Queries a second with "+clientsText(clients), rows, page.Short)
}

// throughputPlots returns one for each layout, on the same axes, and beside the best.
func (v view) throughputPlots(counts []int) (plots []page.Plot) {
	var rates []float64
	point := func(l *results.Layout, clients int) page.Point {
		rate := throughputOf(l.Mix(clients)).value
		rates = append(rates, rate)
		return page.Point{X: float64(clients), Y: rate, Label: fmt.Sprintf("%s with %s: %s a second", l.Name, clientsText(clients), page.Count(rate))}
	}
	best := page.Series{Name: "the best of all", Joined: true}
	for _, clients := range counts {
		if ranked := v.byThroughput(clients); len(ranked) > 0 {
			best.Points = append(best.Points, point(ranked[0], clients))
		}
	}
	for _, l := range v.mixed() {
		own := page.Series{Name: l.Name, Joined: true}
		for _, clients := range counts {
			if measuredMix(l, clients) != nil {
				own.Points = append(own.Points, point(l, clients))
			}
		}
		if own.Points != nil {
			plots = append(plots, page.Plot{Title: l.Name, XLabel: "clients", YLabel: "queries a second", Series: []page.Series{own, best}})
		}
	}
	x, y := page.CountAxis(slices.Max(counts)), page.LinearAxis(rates, page.Short)
	for i := range plots {
		plots[i].X, plots[i].Y = x, y
	}
	return plots
}

// latencyPlots returns each layout's cumulative distributions, on the same axes.
func (v view) latencyPlots(counts []int) (plots []page.Plot) {
	var times []float64
	for _, l := range v.mixed() {
		plot := page.Plot{Title: l.Name, XLabel: "latency", YLabel: "answered within it"}
		for _, clients := range counts {
			m := measuredMix(l, clients)
			if m == nil {
				continue
			}
			series := page.Series{Name: clientsText(clients), Joined: true}
			for _, p := range m.Distribution {
				times = append(times, float64(p.Time))
				series.Points = append(series.Points, page.Point{
					X: float64(p.Time), Y: 100 * p.Share, Label: page.Percent(p.Share) + " within " + page.Duration(float64(p.Time)),
				})
			}
			plot.Series = append(plot.Series, series)
		}
		if plot.Series != nil {
			plots = append(plots, plot)
		}
	}
	x, y := page.LogAxis(times, page.Duration), page.LinearAxis([]float64{100}, func(percent float64) string { return page.Percent(percent / 100) })
	for i := range plots {
		plots[i].X, plots[i].Y = x, y
	}
	return plots
}

// The parts of a mix that are not one query.
const (
	allQueries = "(all queries)"
	allUpdates = "(updates)"
)

func (v view) mixTable(clients int) mixTable {
	t := mixTable{Title: "By query, with " + clientsText(clients)}
	t.Layouts = slices.DeleteFunc(v.mixed(), func(l *results.Layout) bool { return measuredMix(l, clients) == nil })
	add := func(name string, traffic func(*results.Mix) results.Traffic) {
		row := mixRow{Name: name}
		for _, l := range t.Layouts {
			row.Cells = append(row.Cells, traffic(l.Mix(clients)))
		}
		if slices.ContainsFunc(row.Cells, func(cell results.Traffic) bool { return cell.Count > 0 }) {
			t.Rows = append(t.Rows, row)
		}
	}
	add(allQueries, func(m *results.Mix) results.Traffic { return m.All })
	add(allUpdates, func(m *results.Mix) results.Traffic { return m.Updates })
	for _, q := range v.Queries {
		add(q.Name, func(m *results.Mix) results.Traffic {
			if i := slices.IndexFunc(m.Queries, func(part results.QueryTraffic) bool { return part.Query == q.Name }); i >= 0 {
				return m.Queries[i].Traffic
			}
			return results.Traffic{}
		})
	}
	return t
}

func (v view) mixSheet() sheet {
	s := sheet{name: "Mix", columns: []string{"clients", "layout", "query", "count", "a second", "mean (ms)", "p50 (ms)", "p90 (ms)", "p99 (ms)"}}
	for _, clients := range v.clientCounts() {
		table := v.mixTable(clients)
		for _, row := range table.Rows {
			for i, t := range row.Cells {
				if t.Count > 0 {
					names := []cell{whole(clients), text(table.Layouts[i].Name), text(row.Name), whole(t.Count), decimal(t.PerSecond)}
					s.add(append(names, measuredTimes(t.Mean, t.P50, t.P90, t.P99)...)...)
				}
			}
		}
	}
	return s
}

// mixRows are the terminal's, one for each number of clients.
func (v view) mixRows(layouts []*results.Layout) (rows [][]string) {
	for _, clients := range v.clientCounts() {
		rows = append(rows, row("queries/s, "+clientsText(clients), layouts, func(l *results.Layout) string {
			if m := measuredMix(l, clients); m != nil {
				return cmp.Or(v.mixHandicap(l, m), page.Short(throughputOf(m).value))
			}
			return ""
		}))
	}
	return rows
}
