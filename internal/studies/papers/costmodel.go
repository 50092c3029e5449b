package papers

import (
	"context"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func delayedPagesOf(query string) figure {
	return ofQuery(query, func(m *results.Measurement) float64 { return m.Prediction.PaperPages })
}

func classicPagesOf(query string) figure {
	return ofQuery(query, func(m *results.Measurement) float64 { return m.Prediction.PaperClassicPages })
}

func modelPagesOf(query string) figure {
	return ofQuery(query, func(m *results.Measurement) float64 { return m.Prediction.Pages })
}

// The paper could load two of its systems only up to this many universities, and had Sesame's factor up to that.
const mostInAllSystems, mostForSesame = 10, 50

func (l *lab) costModel(ctx context.Context, f *Finding) error {
	first, cache := l.structured[0], inProportion(4e9, last(l.presets).universities, 100)
	f.Method = fmt.Sprintf("The formulas are applied to %s, saturated under OWL. The paper gives them with an index and without, and names no indexes, so both are "+
		"tried, with OntoDBench's. Each preset rebuilds one system's layout, architecture and reasoning on the same PostgreSQL and loader, from %s to %s. "+
		"As in the paper, OntoDB and SOR stop at LUBM(%d). %s",
		first, l.presets[0], last(l.presets), mostInAllSystems, l.cacheBeside(cache, "4 GB of memory and up to LUBM(100)"))
	for _, indexes := range []struct{ flag, condition string }{{"paper", "with indexes"}, {"none", "without indexes"}} {
		measured, err := l.onThreeLayouts(ctx, first, indexes.flag, 0)
		if err != nil {
			return err
		}
		compareFormulas(f, measured.Layouts, indexes.condition)
	}

	var stages []stage
	var queries []string
	for _, size := range l.presets {
		spec, err := l.generated(size)
		if err != nil {
			return err
		}
		presets := "-layouts=like-oracle,like-db2rdf,like-sesame-vertical,like-sesame-binary,like-jena"
		if size.universities <= mostInAllSystems {
			presets += ",like-sor,like-ontodb"
		}
		measured, err := l.measure(ctx, trial{name: "presets on " + size.String(), source: spec, flags: []string{presets}, cache: cache, timeLoads: true})
		if err != nil {
			return err
		}
		stages, queries = append(stages, stage{size.String(), float64(measured.Data.Triples), measured.Layouts}), queriesOf(measured)
	}
	comparePresets(f, l.presets, stages, queries)
	return nil
}

func compareFormulas(f *Finding, all []*results.Layout, condition string) {
	vertical, binary, horizontal := all[0], all[1], all[2]
	joins, single := []string{"Q2", "Q4"}, []string{"Q6"}
	var saving ratios
	for _, query := range joins {
		saving = append(saving, classicPagesOf(query)(vertical)/delayedPagesOf(query)(vertical))
	}
	by := "By the formulas " + condition + ", "
	f.Claims = append(f.Claims,
		inAll(by+"a classic join on vertical costs more than a delayed one (Q2, Q4)", saving, counted),
		inAll(by+"binary is the cheapest on a single pattern (Q6)", leads(delayedPagesOf, single, binary, all...), counted),
		inAll(by+"horizontal is the cheapest on the rest (Q2, Q4)", leads(delayedPagesOf, joins, horizontal, all...), counted))
	table := Table{Title: "Pages " + condition, Head: headOf("", all)}
	for _, query := range slices.Concat(joins, single) {
		table.add(row(query+", formulas with classic joins", classicPagesOf(query), page.Count, all)...)
		table.add(row(query+", formulas with delayed joins", delayedPagesOf(query), page.Count, all)...)
		table.add(row(query+", layoutbench's model", modelPagesOf(query), page.Count, all)...)
		table.add(row(query+", touched", pagesOf(query), page.Count, all)...)
		f.Bars = append(f.Bars, barsOf(query+" "+condition+": pages by the formulas", delayedPagesOf(query), page.Short, all),
			barsOf(query+" "+condition+": pages touched", pagesOf(query), page.Short, all))
	}
	f.Tables = append(f.Tables, table)
}

func comparePresets(f *Finding, sizes []campus, stages []stage, queries []string) {
	var fastestTwo, slowest, sesameLoads, sesameQueries, ontoDBQueries ratios
	for i, s := range stages {
		oracle, db2rdf, sesameVertical, sesameBinary := s.layouts[0], s.layouts[1], s.layouts[2], s.layouts[3]
		fastestTwo = append(fastestTwo, lead(loadTime, oracle, s.layouts[2:]...), lead(loadTime, db2rdf, s.layouts[2:]...))
		if sizes[i].universities <= mostForSesame {
			sesameLoads = append(sesameLoads, lead(loadTime, sesameVertical, sesameBinary))
		}
		if sizes[i].universities > mostInAllSystems {
			continue
		}
		ontoDB := last(s.layouts)
		slowest = append(slowest, lead(func(l *results.Layout) float64 { return 1 / loadTime(l) }, ontoDB, s.layouts...))
		if i > 0 { // the paper compares all systems' queries on its smallest dataset only
			continue
		}
		sesameQueries = leads(timeOf, atWork(queries, sesameBinary, sesameVertical), sesameBinary, sesameVertical)
		for _, query := range atWork(queries, ontoDB) {
			fewerRows := func(l *results.Layout) bool { return l.Query(query).Rows < ontoDB.Query(query).Rows }
			ontoDBQueries = append(ontoDBQueries, lead(timeOf(query), ontoDB, slices.DeleteFunc(slices.Clone(s.layouts), fewerRows)...))
		}
	}
	f.Claims = append(f.Claims,
		inAll("Oracle and DB2RDF load the fastest", fastestTwo, timed),
		inAll("OntoDB loads the slowest", slowest, timed),
		byFactor("Sesame loads 1.3 to 1.7 times faster vertical than binary, up to 50 universities", 1.3, 1.7, sesameLoads, timed),
		inMost("On LUBM(1), OntoDB answers most queries the fastest (against presets with as many rows)", ontoDBQueries),
		inMost("On LUBM(1), Sesame answers faster binary than vertical", sesameQueries))
	table := Table{Title: "Load time, and the geometric mean of the 14 queries' times", Head: headOf("", stages[0].layouts)}
	for _, s := range stages {
		unloaded := slices.Repeat([]string{page.Missing}, len(stages[0].layouts)-len(s.layouts))
		table.add(append(row(s.name+", load", loadTime, page.Duration, s.layouts), unloaded...)...)
		table.add(append(row(s.name+", query", meanOf(timeOf, queries), page.Duration, s.layouts), unloaded...)...)
		f.Notes = append(f.Notes, outliers(s, queries)...)
	}
	f.Tables = append(f.Tables, table)
	f.Plots = slices.Concat(growthPlots("Load time", stages, loadTime, page.Duration), growthPlots("Query time", stages, meanOf(timeOf, queries), page.Duration))
}
