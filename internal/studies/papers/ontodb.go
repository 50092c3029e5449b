package papers

import (
	"context"
	"fmt"
	"math"
	"slices"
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
	size                  catalogSize
	perClass, perProperty *results.Layout
	// updates has, for each kind of change, the times per class and per property.
	updates map[update.Op][]float64
}

func (c catalogue) gain(query string) float64 { return lead(timeOf(query), c.perClass, c.perProperty) }

// update returns the time of a change with a table per class, and the factor for a table per property.
func (c catalogue) update(op update.Op) (elapsed, gain float64) {
	if times := c.updates[op]; times != nil {
		return times[0], times[1] / times[0]
	}
	return math.NaN(), math.NaN()
}

var (
	widths       = []int{1, 3, 5, 10}
	catalogueOps = []update.Op{update.Insert, update.Update}
)

func atWidths(kind string, widths ...int) (queries []string) {
	for _, width := range widths {
		queries = append(queries, fmt.Sprintf("%s-%d", kind, width))
	}
	return queries
}

func (l *lab) ontoDB(ctx context.Context, f *Finding) error {
	cache := inProportion(50e6, l.largestCatalog.properties*l.largestCatalog.instances, 50*2000)
	f.Method = fmt.Sprintf("Generated catalogues, where aPi has a properties on each of i instances of 134 leaves, with strings of 255 characters inline and "+
		"subclasses resolved at query time. horizontal is the table per class and binary-noisa the table per property, and a factor is the second's time over the first's. "+
		"The paper names no indexes, so these are OntoDBench's. Each claim names the sizes that it is judged on, which follow the paper where it gives any. %s",
		l.cacheBeside(cache, "up to 3.4 GB of data and a cache of 50 MB"))
	var all []catalogue
	var queries []string
	for _, size := range slices.Compact(append(slices.Clone(l.catalogs), l.largestCatalog)) {
		c := catalogue{size: size, updates: map[update.Op][]float64{}}
		t := trial{
			name: size.String(), source: source.Spec{Data: []string{"catalog:" + size.String()}}, cache: cache,
			flags: []string{"-layouts=horizontal,binary-noisa", "-literals=inline", "-indexes=paper", "-reasoning=rdfs", "-inference=query"},
		}
		if slices.Contains(l.catalogs, size) {
			t.more = func(run *harness.Run) error { return l.timeUpdates(ctx, run, c.updates) }
		}
		measured, err := l.measure(ctx, t)
		if err != nil {
			return err
		}
		c.perClass, c.perProperty, queries = measured.Layouts[0], measured.Layouts[1], queriesOf(measured)
		all = append(all, c)
	}
	f.Claims, f.Tables = catalogueClaims(all[:len(l.catalogs)], all[len(l.catalogs)-1:]), []Table{catalogueTable(all, queries)}
	last := last(all)
	for _, kind := range []string{"project-leaf", "select-leaf", "project-subclasses", "select-subclasses", "project-unknown"} {
		series := []page.Series{{Name: "table per class"}, {Name: "table per property"}}
		for i, layout := range []*results.Layout{last.perClass, last.perProperty} {
			for _, width := range widths {
				series[i].Points = append(series[i].Points, page.Point{X: float64(width), Y: timeOf(atWidths(kind, width)[0])(layout)})
			}
		}
		f.Plots = append(f.Plots, linePlot(kind+" on "+last.size.String(), axis{"properties", spellPlain, false}, axis{"time", page.Duration, false}, series))
	}
	return nil
}

func spellPlain(x float64) string { return fmt.Sprintf("%.3g", x) }

func (l *lab) timeUpdates(ctx context.Context, run *harness.Run, times map[update.Op][]float64) error {
	updates := run.Updates()
	for _, target := range run.Targets() {
		for _, op := range catalogueOps {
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

// catalogueClaims takes the paper's first series, and its two largest sizes.
func catalogueClaims(series, large []catalogue) []Claim {
	on := func(published string, some []catalogue) string {
		names := make([]string, len(some))
		for i, c := range some {
			names[i] = c.size.String()
		}
		return published + " (" + strings.Join(names, ", ") + ")"
	}
	gains := func(some []catalogue, exponent float64, queries ...string) (r ratios) {
		for _, c := range some {
			for _, query := range queries {
				r = append(r, math.Pow(c.gain(query), exponent))
			}
		}
		return r
	}
	updateGains := func(op update.Op) (r ratios) {
		for _, c := range series {
			_, gain := c.update(op)
			r = append(r, gain)
		}
		return r
	}
	largest, subclasses := large[len(large)-1:], append(atWidths("project-subclasses", widths...), atWidths("select-subclasses", widths...)...)
	return []Claim{
		byFactor(on("A table per class projects 10 properties of a leaf 10 to 15 times faster", large), 10, 15, gains(large, 1, "project-leaf-10"), timed),
		byFactor(on("It selects on 1 to 10 properties 17 to 85 times faster", largest), 17, 85, gains(largest, 1, atWidths("select-leaf", widths...)...), timed),
		byFactor(on("It joins two leaves 4 to 8 times faster", series), 4, 8, gains(series, 1, "join-leaves"), timed),
		byFactor(on("It projects and selects on a class with seven subclasses 11 to 35 times faster", large), 11, 35, gains(large, 1, subclasses...), timed),
		inAll(on("With the class unknown, a table per property is faster below 5 properties", series), gains(series, -1, atWidths("project-unknown", 1, 3)...), timed),
		inAll(on("With the class unknown, a table per class is faster beyond 5 properties", series), gains(series, 1, "project-unknown-10"), timed),
		byFactor(on("A table per class inserts an instance 2 to 56 times faster", series), 2, 56, updateGains(update.Insert), timed),
		byFactor(on("It updates one value about twice as fast", series), 1.5, 2.5, updateGains(update.Update), timed),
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
		table.Head = append(table.Head, c.size.String(), "factor")
	}
	for _, query := range queries {
		add(query, func(c catalogue) (float64, float64) { return timeOf(query)(c.perClass), c.gain(query) })
	}
	for _, op := range catalogueOps {
		add(string(op), func(c catalogue) (float64, float64) { return c.update(op) })
	}
	return table
}
