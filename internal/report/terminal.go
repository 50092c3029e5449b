package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// The limits keep the summary to one screen, whatever the run.
const (
	screenWidth    = 120
	mostLabelWidth = 24
	leastQueryRows = 3
)

// Leaders returns the names of the fastest layout and the runner-up, as far as there are any.
func Leaders(r *results.Results) (names []string) {
	k := rank(r)
	for _, p := range k.places[:min(2, len(k.places))] {
		names = append(names, p.layout.Name)
	}
	return names
}

// Terminal sums a run up in about as many lines as it is given: any design, a table of
// queries against layouts, and then the verdict. Queries are left out to make it fit.
func Terminal(r *results.Results, lines int) string {
	v, k := view{r}, rank(r)
	design, verdict := v.explain(k).lines(structuresInSummary), v.verdictLines(k)
	layouts := v.ordered(k)
	header, totals := row("", layouts, func(l *results.Layout) string { return l.Name }), v.totalRows(k, layouts)

	const framing = 5 // the title, the header, a rule, the legend and a blank line
	shown := v.Queries[:min(len(v.Queries), max(leastQueryRows, lines-len(design)-len(verdict)-len(totals)-framing))]
	rows := [][]string{header}
	for _, q := range shown {
		rows = append(rows, v.queryRow(q.Name, layouts))
	}
	table, columns := align(append(rows, totals...))
	table = slices.Insert(table, len(rows), strings.Repeat("-", utf8.RuneCountInString(table[0])))

	legend := "* best in its row; ? suspect plan; model's error is the median/worst factor."
	if len(shown) < len(v.Queries) || columns-1 < len(layouts) {
		legend += fmt.Sprintf(" Shown: %d/%d queries, %d/%d layouts.", len(shown), len(v.Queries), columns-1, len(layouts))
	}
	title := clipTo(fmt.Sprintf("== Time per query, %s: %s", v.Timing(), v.Scope()), screenWidth)
	return screenText(slices.Concat(design, []string{title}, table, []string{legend, ""}, verdict))
}

// screenText joins lines, and leaves nothing in them but text.
func screenText(lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(strings.TrimRight(strings.Map(printable, line), " ") + "\n")
	}
	return text.String()
}

// ordered returns the ranked layouts, fastest first, and then the others.
func (v view) ordered(k ranking) (layouts []*results.Layout) {
	for _, p := range k.places {
		layouts = append(layouts, p.layout)
	}
	for _, l := range v.Layouts {
		if !slices.Contains(layouts, l) {
			layouts = append(layouts, l)
		}
	}
	return layouts
}

// row leaves a space after each cell that has no mark there.
func row(label string, layouts []*results.Layout, cell func(*results.Layout) string) []string {
	cells := []string{clipTo(label, mostLabelWidth)}
	for _, l := range layouts {
		text := cmp.Or(cell(l), page.Missing)
		if !strings.ContainsAny(text, "*?") {
			text += " "
		}
		cells = append(cells, text)
	}
	return cells
}

func (v view) queryRow(query string, layouts []*results.Layout) []string {
	best := v.best(query, medianTime)
	return row(query, layouts, func(l *results.Layout) string {
		m := l.Query(query)
		if !timed(m) {
			return absence(m, notTimed)
		}
		text := page.Duration(float64(results.Median(m.Times)))
		switch {
		case best.handicap(m) != "":
			return best.handicap(m)
		case m.SuspectPlan:
			return text + "?"
		case m == best.answer:
			return text + "*"
		}
		return text
	})
}

// totalRows sum up each layout. A row without any figure is left out.
func (v view) totalRows(k ranking, layouts []*results.Layout) [][]string {
	ranked := func(label string, cell func(place) string) []string {
		return row(label, layouts, func(l *results.Layout) string {
			if i := slices.Index(layouts, l); i < len(k.places) {
				return cell(k.places[i])
			}
			return ""
		})
	}
	rows := [][]string{
		ranked("geometric mean", func(p place) string { return page.Duration(p.time) }),
		ranked("against the best", func(p place) string { return page.Factor(p.ratio.value) }),
		ranked(string(v.Options.Timing.Other()), func(p place) string {
			time, ok := v.otherMean(k, p.layout)
			return spellIf(ok, time, page.Duration)
		}),
		row("load time", layouts, func(l *results.Layout) string {
			return spellIf(len(l.Loads) > 0, float64(results.Median(l.Loads)), page.Duration)
		}),
		row("size on disk", layouts, func(l *results.Layout) string {
			if l.Store == nil {
				return ""
			}
			return page.Bytes(float64(l.Store.DiskBytes))
		}),
		row("model's error: pages", layouts, func(l *results.Layout) string { ours, _ := forecasts(l); return ours.briefMiss() }),
		row("model's error: time", layouts, func(l *results.Layout) string { times := v.timeForecast(l); return times.briefMiss() }),
	}
	return slices.DeleteFunc(append(rows, v.mixRows(layouts)...), func(cells []string) bool {
		return !slices.ContainsFunc(cells[1:], func(cell string) bool { return cell != page.Missing+" " })
	})
}

func spellIf(known bool, value float64, spell func(float64) string) string {
	if !known {
		return ""
	}
	return spell(value)
}

// paragraph wraps sentences, and cuts them off after a few lines.
func paragraph(prefix string, sentences ...string) []string {
	return wrap(prefix, clipTo(strings.Join(sentences, " "), 4*screenWidth))
}

func (v view) verdictLines(k ranking) (lines []string) {
	d := v.verdictOn(k)
	add := func(prefix string, sentences ...string) {
		lines = append(lines, paragraph(prefix, sentences...)...)
	}
	add("== ", d.Headline)
	if v.Stopped != "" {
		add("!  ", "The run stopped early:", v.Stopped)
	}
	add("   ", d.Choice)
	add("   ", d.Lead, d.Certainty)
	add("   ", d.OtherTiming)
	add("   ", d.Mix)
	add("   ", v.AdviceText())
	if d.Answers.AllRight {
		add("   ", slices.Concat([]string{d.Answers.Summary}, d.Answers.Faults, []string{d.Steadiness})...)
	} else {
		add("   ", d.Steadiness)
		add("!  ", append([]string{d.Answers.Summary}, d.Answers.Faults...)...)
	}
	for _, warning := range d.Warnings {
		add("!  ", warning)
	}
	add("!  ", d.Caveats...)
	return lines
}
