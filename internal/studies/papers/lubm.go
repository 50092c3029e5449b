package papers

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/metrics"
)

// The ways to reason, in the order of a stage's layouts.
const (
	noReasoning = iota
	rdfsAtLoad
	rdfsAtQuery
	owlAtLoad
	owlAtQuery
)

var reasonings = [...]struct{ name, level, inference string }{
	noReasoning: {"none", "none", "load"},
	rdfsAtLoad:  {"RDFS at load", "rdfs", "load"},
	rdfsAtQuery: {"RDFS at query", "rdfs", "query"},
	owlAtLoad:   {"OWL at load", "owl", "load"},
	owlAtQuery:  {"OWL at query", "owl", "query"},
}

func (l *lab) lubm(ctx context.Context, f *Finding) error {
	f.Method = "Loads start from RDF/XML, a file for each department, and end with a queryable binary-noisa store. RDFS at load stands for the paper's " +
		"Sesame-DB, OWL at query time for its DLDB-OWL and OWL at load for its OWLJessKB. Completeness and soundness are scored against all that the " +
		"ontology entails. The combined metric has the paper's parameters: a = 500, b = 5, α = β = 1 and equal weights."
	var stages []stage
	var queries []string
	for _, size := range l.levels {
		spec, err := l.rdfXML(size)
		if err != nil {
			return err
		}
		s := stage{name: size.String()}
		for _, r := range reasonings {
			flags := []string{"-layouts=binary-noisa", "-reasoning=" + r.level, "-inference=" + r.inference}
			measured, err := l.measure(ctx, trial{name: s.name + ", " + r.name, source: spec, flags: flags, timeLoads: true})
			if err != nil {
				return err
			}
			measured.Layouts[0].Name = r.name
			s.x, s.layouts, queries = float64(measured.Data.Triples), append(s.layouts, measured.Layouts[0]), queriesOf(measured)
		}
		stages = append(stages, s)
	}
	f.Claims = slices.Concat(completenessClaims(stages[0].layouts, queries), scalingClaims(stages))
	showScores(f, stages, queries)
	return nil
}

func completenessOf(query string) figure {
	return ofQuery(query, func(m *results.Measurement) float64 { return m.Completeness })
}

func leastSoundness(l *results.Layout) float64 {
	least := 1.0
	for _, m := range l.Queries {
		if m.Status.Answered() {
			least = min(least, m.Soundness)
		}
	}
	return least
}

func (s stage) combined(l *results.Layout) float64 {
	var outcomes []metrics.Outcome
	for _, m := range l.Queries {
		outcomes = append(outcomes, metrics.Outcome{
			Completeness: m.Completeness, Soundness: m.Soundness, Time: results.Median(m.Times), Failed: len(m.Times) == 0,
		})
	}
	score, err := metrics.DefaultScoring().Combined(outcomes, int(s.x))
	if err != nil {
		return math.NaN()
	}
	return score
}

func completenessClaims(all []*results.Layout, queries []string) []Claim {
	// complete holds if, of some queries, a layout is complete on just so many.
	complete := func(published string, layout *results.Layout, want int, among ...string) Claim {
		found := slices.DeleteFunc(slices.Clone(among), func(query string) bool { return completenessOf(query)(layout) != 1 })
		measured := fmt.Sprintf("complete on %d of %d", len(found), len(among))
		if len(found) != want && len(found) > 0 {
			measured += ": " + strings.Join(found, ", ")
		}
		return plainly(published, measured, len(found) == want)
	}
	return []Claim{
		complete("RDFS answers Q1 to Q5 and Q14 completely", all[rdfsAtLoad], 6, "Q1", "Q2", "Q3", "Q4", "Q5", "Q14"),
		complete("RDFS finds only some answers, or none, to Q6 to Q10", all[rdfsAtLoad], 0, "Q6", "Q7", "Q8", "Q9", "Q10"),
		complete("RDFS cannot complete Q11 and Q13, which need a transitive and an inverse property", all[rdfsAtLoad], 0, "Q11", "Q13"),
		complete("OWL at query time completes Q6 to Q10", all[owlAtQuery], 5, "Q6", "Q7", "Q8", "Q9", "Q10"),
		complete("OWL at load completes every query", all[owlAtLoad], len(queries), queries...),
	}
}

func scalingClaims(stages []stage) []Claim {
	var room, loads, scores, growth ratios
	for _, s := range stages {
		sesame, dldb := s.layouts[rdfsAtLoad], s.layouts[owlAtQuery]
		room, loads = append(room, lead(diskBytes, dldb, sesame)), append(loads, lead(loadTime, dldb, sesame))
		scores = append(scores, s.combined(dldb)/s.combined(sesame))
	}
	if first, last := stages[0], stages[len(stages)-1]; len(stages) > 1 {
		growth = ratios{loadTime(last.layouts[rdfsAtLoad]) / last.x / (loadTime(first.layouts[rdfsAtLoad]) / first.x)}
	}
	return []Claim{
		byFactor("Sesame-DB, which infers at load, takes about 3 times the room of DLDB-OWL", 2.96, 3.12, room, counted),
		byFactor("It takes 1.6 to 10.6 times as long to load", 1.6, 10.6, loads, timed),
		byFactor("Its load time per triple grows with the data: 3.2 times at 5 universities, 11.5 at 20", 3.2, 11.5, growth, timed),
		inAll("DLDB-OWL's extra inference pays: its combined metric is above Sesame-DB's", scores, counted),
	}
}

func showScores(f *Finding, stages []stage, queries []string) {
	first, last := stages[0], stages[len(stages)-1]
	threePlaces := func(x float64) string { return fmt.Sprintf("%.3f", x) }
	scores := Table{Title: "Loads, the geometric mean of the queries' times, and scores", Head: headOf("", first.layouts)}
	for _, s := range stages {
		scores.add(row(s.name+", load", loadTime, page.Duration, s.layouts)...)
		scores.add(row(s.name+", size", diskBytes, page.Bytes, s.layouts)...)
		scores.add(row(s.name+", query", meanOf(timeOf, queries), page.Duration, s.layouts)...)
		scores.add(row(s.name+", least soundness", leastSoundness, page.Percent, s.layouts)...)
		scores.add(row(s.name+", combined metric", s.combined, threePlaces, s.layouts)...)
	}
	answers := Table{Title: "Response time and completeness on " + last.name, Head: headOf("query", last.layouts)}
	for _, query := range queries {
		cells := []string{query}
		for _, layout := range last.layouts {
			cells = append(cells, spelt(page.Duration, timeOf(query)(layout))+" ("+spelt(page.Percent, completenessOf(query)(layout))+")")
		}
		answers.add(cells...)
	}
	f.Tables = []Table{scores, answers}
	var combined []page.Bar
	for _, layout := range last.layouts {
		combined = append(combined, page.Bar{Label: layout.Name, Value: last.combined(layout), Text: threePlaces(last.combined(layout))})
	}
	f.Bars = []page.Bars{
		page.NewBars("Combined metric on "+last.name, combined, spellPlain),
		barsOf("Size of "+last.name, diskBytes, page.Bytes, last.layouts),
	}
	reasoned := slices.Clone(stages)
	for i := range reasoned {
		reasoned[i].layouts = reasoned[i].layouts[rdfsAtLoad:]
	}
	f.Plots = slices.Concat(growthPlots("Load time", reasoned, loadTime, page.Duration), growthPlots("Query time", reasoned, meanOf(timeOf, queries), page.Duration))
}
