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

// The systems, in the order of a stage's layouts.
const (
	noReasoning = iota
	sesame
	dldb
	owlAtLoad
)

var systems = [...]struct{ name, layout string }{
	noReasoning: {"no reasoning", "like-db2rdf"},
	sesame:      {"Sesame-DB", "like-sesame-vertical"},
	dldb:        {"DLDB-OWL", "like-dldb"},
	owlAtLoad:   {"OWL at load", "binary-noisa"},
}

// mostInSesame is the most universities that the paper could load into Sesame-DB.
const mostInSesame = 20

func (l *lab) lubm(ctx context.Context, f *Finding) error {
	cache := inProportion(256e6, last(l.levels).universities, 50)
	f.Method = fmt.Sprintf("Loads start from RDF/XML, from %s to %s. like-sesame-vertical (RDFS at load) stands for Sesame-DB, like-dldb (the taxonomy, at query time) "+
		"for DLDB-OWL, and binary-noisa with OWL at load for OWLJessKB. Answers are scored against all that the ontology entails, with the paper's parameters. "+
		"Claims about Sesame-DB are judged up to LUBM(%d), the most that it loaded. %s",
		l.levels[0], last(l.levels), mostInSesame, l.cacheBeside(cache, "256 MB of memory and up to LUBM(50)"))
	var names []string
	for _, system := range systems {
		names = append(names, system.layout)
	}
	var stages, withSesame []stage
	var queries []string
	for _, size := range l.levels {
		spec, err := l.rdfXML(size)
		if err != nil {
			return err
		}
		measured, err := l.measure(ctx, trial{name: size.String(), source: spec, flags: []string{"-layouts=" + strings.Join(names, ",")}, cache: cache, timeLoads: true})
		if err != nil {
			return err
		}
		s := stage{name: size.String(), x: float64(measured.Data.Triples)}
		for _, system := range systems {
			layout := measured.Layout(system.layout)
			layout.Name, s.layouts = system.name, append(s.layouts, layout)
		}
		if stages, queries = append(stages, s), queriesOf(measured); size.universities <= mostInSesame {
			withSesame = stages
		}
		f.Notes = append(f.Notes, outliers(s, queries)...)
	}
	f.Claims = slices.Concat(completenessClaims(stages[0].layouts, queries), scalingClaims(withSesame))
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
		complete("Sesame answers Q1 to Q5 and Q14 completely", all[sesame], 6, "Q1", "Q2", "Q3", "Q4", "Q5", "Q14"),
		complete("It finds only some answers, or none, to Q6 to Q11 and Q13", all[sesame], 0, "Q6", "Q7", "Q8", "Q9", "Q10", "Q11", "Q13"),
		complete("DLDB-OWL answers Q1 to Q10 and Q14 completely", all[dldb], 11, "Q1", "Q2", "Q3", "Q4", "Q5", "Q6", "Q7", "Q8", "Q9", "Q10", "Q14"),
		complete("It cannot complete Q11 and Q13, which need a transitive and an inverse property", all[dldb], 0, "Q11", "Q13"),
		complete("OWLJessKB, which reasons in OWL, completes every query", all[owlAtLoad], len(queries), queries...),
	}
}

func scalingClaims(stages []stage) []Claim {
	var room, loads, scores, growth ratios
	for _, s := range stages {
		atLoad, atQuery := s.layouts[sesame], s.layouts[dldb]
		room, loads = append(room, lead(diskBytes, atQuery, atLoad)), append(loads, lead(loadTime, atQuery, atLoad))
		scores = append(scores, s.combined(atQuery)/s.combined(atLoad))
	}
	for _, s := range stages[1:] {
		growth = append(growth, loadTime(s.layouts[sesame])/s.x/(loadTime(stages[0].layouts[sesame])/stages[0].x))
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
	f.Plots = slices.Concat(growthPlots("Load time", stages, loadTime, page.Duration), growthPlots("Query time", stages, meanOf(timeOf, queries), page.Duration))
}
