package papers

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
	"github.com/layoutbench/layoutbench/lubm"
	"github.com/layoutbench/layoutbench/metrics"
)

const thinningSeed = 1

// threeLayouts are those of OntoDBench and of the cost model.
const threeLayouts = "-layouts=vertical,binary,horizontal"

func generate(ctx context.Context, universities int) (*graph.Graph, error) {
	terms := new(graph.Dictionary)
	triples, err := lubm.Generator{Universities: universities}.Triples(ctx, terms)
	return graph.New(terms, triples...), err
}

func (l *lab) onThreeLayouts(ctx context.Context, size campus, indexes string, cache memory.Size) (*results.Results, error) {
	spec, err := l.generated(size)
	if err != nil {
		return nil, err
	}
	return l.measure(ctx, trial{name: size.String() + ", indexes " + indexes, source: spec, flags: []string{threeLayouts, "-indexes=" + indexes}, cache: cache})
}

func (l *lab) ontoDBench(ctx context.Context, f *Finding) error {
	cache := inProportion(4e9, last(l.structured).universities, 50)
	f.Method = fmt.Sprintf("Metrics are of LUBM(1) as given. Queries run on data saturated under OWL, with the paper's indexes. "+
		"The rankings are judged on %s. %s", l.structured[0], l.cacheBeside(cache, "4 GB of memory and up to LUBM(50)"))
	g, err := generate(ctx, 1)
	if err != nil {
		return err
	}
	compareMetrics(f, metrics.Describe(g))

	var queries []string
	for i, size := range l.structured {
		measured, err := l.onThreeLayouts(ctx, size, "paper", cache)
		if err != nil {
			return err
		}
		queries = queriesOf(measured)
		compareThree(f, size, measured.Layouts, queries, i == 0)
	}
	return l.sweepCoherence(ctx, f, queries)
}

// compareThree judges the paper's rankings, or for a size that it gives none for, notes the main ones.
func compareThree(f *Finding, size campus, all []*results.Layout, queries []string, ranked bool) {
	vertical, binary, horizontal := all[0], all[1], all[2]
	table := Table{Title: "Time, and pages touched, on " + size.String(), Head: headOf("query", all)}
	for _, query := range queries {
		cells := []string{query}
		for _, layout := range all {
			cells = append(cells, spelt(page.Duration, timeOf(query)(layout))+" ("+spelt(page.Count, pagesOf(query)(layout))+")")
		}
		table.add(cells...)
		if ranked {
			f.Bars = append(f.Bars, barsOf(query, timeOf(query), page.Duration, all))
		}
	}
	f.Tables = append(f.Tables, table)
	binaryLeads, horizontalLeads := leads(timeOf, queries, binary, vertical), leads(timeOf, queries, horizontal, vertical)
	if !ranked {
		f.Notes = append(f.Notes, fmt.Sprintf("On %s, binary is faster than vertical %s, and horizontal %s.", size, binaryLeads.tally(timed), horizontalLeads.tally(timed)))
		return
	}
	f.Claims = append(f.Claims,
		inAll("binary is faster than vertical on every query", binaryLeads, timed),
		inAll("horizontal is faster than vertical on every query", horizontalLeads, timed),
		alike("binary and horizontal take similar times (binary's over horizontal's)", leads(timeOf, queries, horizontal, binary)),
		inAll("horizontal is ahead of binary on Q7, Q8 and Q9", leads(timeOf, []string{"Q7", "Q8", "Q9"}, horizontal, binary), timed),
		inAll("binary is ahead of horizontal on Q2 and Q4", leads(timeOf, []string{"Q2", "Q4"}, binary, horizontal), timed))
}

func compareMetrics(f *Finding, s metrics.Structure) {
	// The paper counts 15 import statements as data, and cuts digits off.
	const leeway = 0.002
	table, agreed := Table{Title: "Metrics of LUBM(1)", Head: []string{"metric", "published", "measured"}}, 0
	twoPlaces := func(x float64) string { return fmt.Sprintf("%.2f", x) }
	percent := func(x float64) string { return twoPlaces(100*x) + "%" }
	for _, m := range []struct {
		name                string
		published, measured float64
		spell               func(float64) string
	}{
		{"triples", 100_558, float64(s.Triples), page.Count}, {"subjects", 17_189, float64(s.Subjects), page.Count},
		{"predicates", 17, float64(s.Predicates), page.Count}, {"objects", 13_947, float64(s.Objects), page.Count},
		{"types", 14, float64(s.Types), page.Count}, {"NULLs", 7244, float64(s.Nulls), page.Count},
		{"in-degree", 5.91, s.InDegree, twoPlaces}, {"out-degree", 4.79, s.OutDegree, twoPlaces}, {"coherence", 0.8924, s.Coherence, percent},
	} {
		table.add(m.name, m.spell(m.published), m.spell(m.measured))
		if math.Abs(m.measured/m.published-1) <= leeway {
			agreed++
		}
	}
	f.Claims = append(f.Claims, plainly("LUBM(1) has coherence 89.24%, 7,244 NULLs and seven other metrics",
		fmt.Sprintf("%d of %d within %s", agreed, len(table.Rows), page.Percent(leeway)), agreed == len(table.Rows)))

	const lastDigit = 0.0002
	partial := map[string]float64{"FullProfessor": 0.9120, "GraduateStudent": 0.9022, "UndergraduateStudent": 0.8679, "University": 0.0010}
	classes, agreed := Table{Title: "Coverage and weight", Head: []string{"class", "published coverage", "coverage", "weight"}}, 0
	for _, class := range s.Classes {
		name := layouts.LocalName(class.Class)
		published := cmp.Or(partial[name], 1)
		classes.add(name, percent(published), percent(class.Coverage), percent(class.Weight))
		if math.Abs(class.Coverage-published) <= lastDigit {
			agreed++
		}
	}
	f.Claims = append(f.Claims, plainly("Four classes are partly covered, by given shares, and the rest fully",
		fmt.Sprintf("%d of %d within 0.02 points", agreed, len(classes.Rows)), agreed == len(classes.Rows)))
	f.Tables = append(f.Tables, table, classes)
}

func (l *lab) sweepCoherence(ctx context.Context, f *Finding, queries []string) error {
	whole, err := generate(ctx, l.thinnable)
	if err != nil {
		return err
	}
	var stages []stage
	for _, coherence := range l.coherences {
		thinned, err := workload.Thin(ctx, whole, l.thinned, coherence, thinningSeed)
		if err != nil {
			return err
		}
		file := filepath.Join(l.scratch, "thinned.nt")
		if err := atomicfile.Write(file, func(w io.Writer) error { return rdfio.WriteNTriples(w, thinned) }); err != nil {
			return err
		}
		spec, err := l.underLUBM(file)
		if err != nil {
			return err
		}
		measured, err := l.measure(ctx, trial{name: "coherence " + page.Percent(coherence), source: spec, flags: []string{threeLayouts, "-indexes=paper"}})
		if err != nil {
			return err
		}
		stages = append(stages, stage{page.Percent(measured.Structure.Coherence), measured.Structure.Coherence, measured.Layouts})
	}
	showSweep(f, stages, meanOf(timeOf, queries), meanOf(pagesOf, queries))
	standing := func(s stage) string { return page.Factor(lead(meanOf(timeOf, queries), s.layouts[2], s.layouts[1])) }
	f.Notes = append(f.Notes, fmt.Sprintf("On %s triples of LUBM(%d) with values removed at random, horizontal is %s as fast as binary at a coherence of %s, and %s at %s.",
		page.Count(float64(l.thinned)), l.thinnable, standing(stages[0]), stages[0].name, standing(last(stages)), last(stages).name))
	return nil
}

func showSweep(f *Finding, stages []stage, time, pages figure) {
	table := Table{Title: "Geometric mean of the 14 queries' times as coherence falls; answers shrink too, so compare within a row", Head: append(headOf("coherence", stages[0].layouts), "fastest", "fewest pages")}
	var changes []string
	previous := ""
	for _, s := range stages {
		fastest := winners(time, s.layouts, timed)
		table.add(append(row(s.name, time, page.Duration, s.layouts), fastest, winners(pages, s.layouts, counted))...)
		if fastest != previous {
			changes, previous = append(changes, fastest+" from "+s.name), fastest
		}
	}
	x := axis{"coherence", page.Percent, false}
	plot := linePlot("Time as coherence varies", x, axis{"mean time", page.Duration, false}, seriesOf(stages, time))
	plot.Caption = "Fastest, as coherence falls: " + strings.Join(changes, "; ") + "."
	f.Plots = append(f.Plots, plot, linePlot("Pages as coherence varies", x, axis{"mean pages", page.Short, false}, seriesOf(stages, pages)))
	f.Tables = append(f.Tables, table)
}

// winners names the layouts that are level with the best.
func winners(f figure, all []*results.Layout, level margin) string {
	best := slices.DeleteFunc(slices.Clone(all), func(l *results.Layout) bool { return !(lead(f, l, all...)*float64(level) >= 1) })
	return strings.Join(headOf("", best)[1:], " = ")
}
