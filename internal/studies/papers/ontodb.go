package papers

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A catalogue is one database of the OntoDB paper, under both of its layouts.
type catalogue struct {
	size                  string
	perClass, perProperty *results.Layout
	// updates has, for each kind of change, the times per class and per property.
	updates map[update.Op][]float64
}

func (c catalogue) gain(query string) float64 { return lead(timeOf(query), c.perClass, c.perProperty) }

func (c catalogue) updateGain(op update.Op) float64 { return c.updates[op][1] / c.updates[op][0] }

var widths = []int{1, 3, 5, 10}

func atWidths(kind string, widths ...int) (queries []string) {
	for _, width := range widths {
		queries = append(queries, fmt.Sprintf("%s-%d", kind, width))
	}
	return queries
}

func (l *lab) ontoDB(ctx context.Context, f *Finding) error {
	f.Method = "Generated catalogues (" + strings.Join(l.catalogs, ", ") + "; aPi has a properties on each of i instances of 134 leaves), " +
		"with strings of 255 characters inline, the paper's indexes and subclasses resolved at query time. horizontal is the table per class and " +
		"binary-noisa the table per property. The paper had up to 3.4 GB of data and 50 MB of cache. A factor is the time per property over the time per class."
	var all []catalogue
	var queries []string
	for _, size := range l.catalogs {
		c := catalogue{size: size, updates: map[update.Op][]float64{}}
		measured, err := l.measure(ctx, trial{
			name: size, source: source.Spec{Data: []string{"catalog:" + size}},
			flags: []string{"-layouts=horizontal,binary-noisa", "-literals=inline", "-indexes=paper", "-reasoning=rdfs", "-inference=query"},
			more:  func(run *harness.Run) error { return l.timeUpdates(ctx, run, c.updates) },
		})
		if err != nil {
			return err
		}
		c.perClass, c.perProperty, queries = measured.Layouts[0], measured.Layouts[1], queriesOf(measured)
		all = append(all, c)
	}
	f.Claims, f.Tables = catalogueClaims(all), []Table{catalogueTable(all, queries)}
	last := all[len(all)-1]
	for _, kind := range []string{"project-leaf", "select-leaf", "project-subclasses", "select-subclasses", "project-unknown"} {
		series := []page.Series{{Name: "table per class"}, {Name: "table per property"}}
		for i, layout := range []*results.Layout{last.perClass, last.perProperty} {
			for _, width := range widths {
				series[i].Points = append(series[i].Points, page.Point{X: float64(width), Y: timeOf(atWidths(kind, width)[0])(layout)})
			}
		}
		f.Plots = append(f.Plots, linePlot(kind+" on "+last.size, axis{"properties", spellPlain, false}, axis{"time", page.Duration, false}, series))
	}
	return nil
}

func spellPlain(x float64) string { return fmt.Sprintf("%.3g", x) }

func (l *lab) timeUpdates(ctx context.Context, run *harness.Run, times map[update.Op][]float64) error {
	updates := run.Updates()
	for _, target := range run.Targets() {
		for _, op := range update.Ops() {
			var samples []time.Duration
			for range l.effort.Samples {
				sample, err := updates.Time(ctx, target, op, l.effort.SampleTime)
				if err != nil {
					_ = updates.Close(ctx) // at the latest, it goes with the server
					return err
				}
				samples = append(samples, sample.Time)
			}
			times[op] = append(times[op], median(samples))
		}
	}
	return updates.Close(ctx)
}

func catalogueClaims(all []catalogue) []Claim {
	gains := func(exponent float64, queries ...string) (r ratios) {
		for _, c := range all {
			for _, query := range queries {
				r = append(r, math.Pow(c.gain(query), exponent))
			}
		}
		return r
	}
	updateGains := func(op update.Op) (r ratios) {
		for _, c := range all {
			r = append(r, c.updateGain(op))
		}
		return r
	}
	subclasses := append(atWidths("project-subclasses", widths...), atWidths("select-subclasses", widths...)...)
	return []Claim{
		byFactor("A table per class projects 10 properties of a leaf 10 to 15 times faster", 10, 15, gains(1, "project-leaf-10"), timed),
		byFactor("It selects on 1 to 10 properties 17 to 85 times faster", 17, 85, gains(1, atWidths("select-leaf", widths...)...), timed),
		byFactor("It joins two leaves 4 to 8 times faster", 4, 8, gains(1, "join-leaves"), timed),
		byFactor("It projects and selects on a class with seven subclasses 11 to 35 times faster", 11, 35, gains(1, subclasses...), timed),
		inAll("With the class unknown, a table per property is faster below 5 properties", gains(-1, atWidths("project-unknown", 1, 3)...), timed),
		inAll("With the class unknown, a table per class is faster beyond 5 properties", gains(1, "project-unknown-10"), timed),
		byFactor("A table per class inserts an instance 2 to 56 times faster", 2, 56, updateGains(update.Insert), timed),
		byFactor("It updates one value about twice as fast", 1.5, 2.5, updateGains(update.Update), timed),
	}
}

func catalogueTable(all []catalogue, queries []string) Table {
	table := Table{Title: "Time with a table per class, and the factor for a table per property", Head: []string{"work"}}
	add := func(label string, figures func(catalogue) (elapsed, gain float64)) {
		cells := []string{label}
		for _, c := range all {
			elapsed, gain := figures(c)
			cells = append(cells, spelt(page.Duration, elapsed), spelt(page.Factor, gain))
		}
		table.add(cells...)
	}
	for _, c := range all {
		table.Head = append(table.Head, c.size, "factor")
	}
	for _, query := range queries {
		add(query, func(c catalogue) (float64, float64) { return timeOf(query)(c.perClass), c.gain(query) })
	}
	for _, op := range update.Ops() {
		add(string(op), func(c catalogue) (float64, float64) { return c.updates[op][0], c.updateGain(op) })
	}
	return table
}
