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

func (l *lab) costModel(ctx context.Context, f *Finding) error {
	f.Method = fmt.Sprintf("The formulas are applied to %s, saturated under OWL, with the paper's indexes. "+
		"The paper used LUBM(1), where Q2 has no answer. Each preset rebuilds one system's layout, "+
		"architecture and reasoning on the same PostgreSQL and the same loader, so it tests what the design explains, not the product. "+
		"Presets that reason less return fewer rows.", l.formulas)
	measured, err := l.onThreeLayouts(ctx, l.formulas)
	if err != nil {
		return err
	}
	compareFormulas(f, measured.Layouts)

	var stages []stage
	for _, size := range l.presets {
		spec, err := l.generated(size)
		if err != nil {
			return err
		}
		flags := []string{"-layouts=like-oracle,like-db2rdf,like-sesame-vertical,like-sesame-binary,like-jena,like-sor,like-ontodb"}
		if measured, err = l.measure(ctx, trial{name: "presets on " + size.String(), source: spec, flags: flags, timeLoads: true}); err != nil {
			return err
		}
		stages = append(stages, stage{size.String(), float64(measured.Data.Triples), measured.Layouts})
	}
	comparePresets(f, stages, queriesOf(measured))
	return nil
}

func compareFormulas(f *Finding, all []*results.Layout) {
	vertical, binary, horizontal := all[0], all[1], all[2]
	joins, single := []string{"Q2", "Q4"}, []string{"Q6"}
	var saving ratios
	for _, query := range joins {
		saving = append(saving, classicPagesOf(query)(vertical)/delayedPagesOf(query)(vertical))
	}
	f.Claims = append(f.Claims,
		inAll("By the formulas, a classic join on vertical costs more than a delayed one (Q2, Q4)", saving, counted),
		inAll("By the formulas, binary is the cheapest on a single pattern (Q6)", leads(delayedPagesOf, single, binary, all...), counted),
		inAll("The same, by pages touched", leads(pagesOf, single, binary, all...), counted),
		inAll("By the formulas, horizontal is the cheapest on the rest (Q2, Q4)", leads(delayedPagesOf, joins, horizontal, all...), counted),
		inAll("The same, by pages touched", leads(pagesOf, joins, horizontal, all...), counted))
	table := Table{Title: "Pages", Head: headOf("", all)}
	for _, query := range slices.Concat(joins, single) {
		table.add(row(query+", formulas with classic joins", classicPagesOf(query), page.Count, all)...)
		table.add(row(query+", formulas with delayed joins", delayedPagesOf(query), page.Count, all)...)
		table.add(row(query+", layoutbench's model", modelPagesOf(query), page.Count, all)...)
		table.add(row(query+", touched", pagesOf(query), page.Count, all)...)
		f.Bars = append(f.Bars, barsOf(query+": pages by the formulas", delayedPagesOf(query), page.Short, all),
			barsOf(query+": pages touched", pagesOf(query), page.Short, all))
	}
	f.Tables = append(f.Tables, table)
}

func comparePresets(f *Finding, stages []stage, queries []string) {
	var fastestTwo, slowest, sesameLoads, sesameQueries, ontoDBQueries ratios
	for i, s := range stages {
		oracle, db2rdf, sesameVertical, sesameBinary, ontoDB := s.layouts[0], s.layouts[1], s.layouts[2], s.layouts[3], s.layouts[6]
		fastestTwo = append(fastestTwo, lead(loadTime, oracle, s.layouts[2:]...), lead(loadTime, db2rdf, s.layouts[2:]...))
		slowest = append(slowest, lead(func(l *results.Layout) float64 { return 1 / loadTime(l) }, ontoDB, s.layouts...))
		sesameLoads = append(sesameLoads, lead(loadTime, sesameVertical, sesameBinary))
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
		inMost("OntoDB answers most queries the fastest (against presets with as many rows)", ontoDBQueries),
		inMost("Sesame answers faster binary than vertical", sesameQueries))
	table := Table{Title: "Load time, and the geometric mean of the 14 queries' times", Head: headOf("", stages[0].layouts)}
	for _, s := range stages {
		table.add(row(s.name+", load", loadTime, page.Duration, s.layouts)...)
		table.add(row(s.name+", query", meanOf(timeOf, queries), page.Duration, s.layouts)...)
	}
	f.Tables = append(f.Tables, table)
	f.Plots = slices.Concat(growthPlots("Load time", stages, loadTime, page.Duration), growthPlots("Query time", stages, meanOf(timeOf, queries), page.Duration))
}
