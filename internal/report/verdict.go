package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A verdict is the first screen.
type verdict struct {
	Headline string
	// Choice says what to take, and why.
	Choice string
	// Lead says by how much, and Certainty how sure that is.
	Lead, Certainty string
	Answers         answers
	// OtherTiming gives the time that the ranking is not by.
	OtherTiming, Steadiness string
	// Mix names the highest throughput.
	Mix string
	// Warnings say why the times may mislead.
	Warnings []string
	// Caveats say what the ranking leaves out.
	Caveats []string
	Ranking page.Bars
}

// Verdict says which layout won.
func (v view) Verdict() verdict { return v.verdictOn(rank(v.Results)) }

func (v view) verdictOn(k ranking) verdict {
	d := verdict{Answers: v.answers(), Warnings: v.warnings(k), Steadiness: v.steadiness(), Mix: v.mixLead(), Caveats: k.caveats(), Ranking: k.bars()}
	switch len(k.places) {
	case 0:
		d.Headline, d.Lead = "No layout can be named fastest", "No query has a time that can be compared."
		if d.Mix != "" {
			d.Headline, d.Lead, d.Mix = "Only the mix was timed", d.Mix, ""
		}
	case 1:
		d.Headline = "Only " + k.places[0].layout.Name + " can be ranked"
		if len(v.Layouts) == 1 {
			d.Headline = "Only " + k.places[0].layout.Name + " was measured"
		}
		d.Lead = fmt.Sprintf("It takes %s a query (geometric mean of %s).", page.Duration(k.places[0].time), queries(len(k.counted)))
	default:
		d.Headline, d.Lead, d.Certainty = k.headline(), k.lead(), k.certainty()
		d.Choice = k.choice()
		v.setAgainstUndesigned(k, &d)
	}
	if len(k.places) > 0 {
		d.OtherTiming = v.otherTiming(k)
	}
	return d
}

func (k *ranking) headline() string {
	leaders, scope := k.leaders(), ""
	if left := len(k.unanswered) + len(k.unlike) + len(k.suspect); left > 0 {
		scope = fmt.Sprintf(" (judging by %d of %s)", len(k.counted), queries(len(k.counted)+left))
	}
	switch {
	case k.samples < leastSamples:
		return leaders[0] + " leads" + scope + ", but there are too few samples to be sure"
	case k.noise > mostNoise:
		return leaders[0] + " leads" + scope + ", but the times are too noisy to be sure"
	case len(leaders) > 3:
		return fmt.Sprintf("Too close to call between %s and %d others%s", leaders[0], len(leaders)-1, scope)
	case len(leaders) > 1:
		return "Too close to call between " + list(leaders) + scope
	}
	return leaders[0] + " is fastest" + scope
}

func (k *ranking) lead() string {
	first, second, last := k.places[0], k.places[1], k.places[len(k.places)-1]
	text := fmt.Sprintf("%s takes %s a query. %s takes %s as long", first.layout.Name, page.Duration(first.time), second.layout.Name, page.Factor(second.ratio.value))
	if second.ratio.bounded() {
		text += fmt.Sprintf(" (%s interval %s)", page.Percent(confidence), span(second.ratio))
	}
	if len(k.places) > 2 {
		text += fmt.Sprintf(", and the slowest, %s, %s", last.layout.Name, page.Factor(last.ratio.value))
	}
	return text + "."
}

func (k *ranking) certainty() string {
	if k.samples < leastSamples {
		return fmt.Sprintf("An interval needs %d samples of each query, and this run has %d: raise -count.", leastSamples, k.samples)
	}
	if k.noise > mostNoise {
		return fmt.Sprintf("A typical query's ratio is known only to ±%.0f%%. Repeat the run on a quiet machine, or compare pages, which noise does not change.", 100*k.noise)
	}
	won, lost := k.duel()
	return fmt.Sprintf("Query by query, %s beats %s on %d, loses on %d and ties on %d. A lead counts if its whole interval lies above %s.",
		k.places[0].layout.Name, k.places[1].layout.Name, won, lost, len(k.counted)-won-lost, page.Factor(margin))
}

func span(ratio estimate) string {
	return strings.TrimSuffix(page.Factor(ratio.low), "×") + "–" + page.Factor(ratio.high)
}

func (k *ranking) caveats() (caveats []string) {
	if len(k.unanswered) > 0 {
		caveats = append(caveats, "Left out, for want of a time on some layout: "+list(k.unanswered)+".")
	}
	if len(k.unlike) > 0 {
		caveats = append(caveats, "Left out, since the layouts' answers differ: "+list(k.unlike)+".")
	}
	if len(k.suspect) > 0 {
		caveats = append(caveats, "Left out, so that no layout is blamed for a suspect plan: "+list(k.suspect)+".")
	}
	return caveats
}

func (k *ranking) bars() page.Bars {
	var rows []page.Bar
	leaders := k.leaders()
	for _, p := range k.places {
		best := k.places[0].time
		rows = append(rows, page.Bar{
			Label: p.layout.Name, Value: p.time, Low: best * p.ratio.low, High: best * p.ratio.high,
			Text: page.Duration(p.time), Note: page.Factor(p.ratio.value), Strong: slices.Contains(leaders, p.layout.Name),
		})
	}
	if len(rows) == 0 {
		return page.Bars{}
	}
	for _, l := range k.unranked {
		why := "not ranked: too few full answers"
		if l.Failure != "" {
			why = "could not be loaded"
		}
		rows = append(rows, page.Bar{Label: l.Name, Note: why})
	}
	return page.NewBars("Time per query, geometric mean of "+queries(len(k.counted)), rows, page.Duration)
}

// answers says whether all answers were right.
type answers struct {
	AllRight bool
	Summary  string
	// Faults name the cases of each other status.
	Faults []string
}

func (v view) answers() answers {
	cases := map[results.Status][]string{}
	tried, partial, instances := 0, 0, 0
	for _, q := range v.Queries {
		if m := v.fullestAnswer(q.Name); m != nil {
			instances += len(m.Instances)
		}
		for _, l := range v.Layouts {
			if m := l.Query(q.Name); m != nil {
				tried++
				cases[m.Status] = append(cases[m.Status], q.Name+" on "+l.Name)
				if m.Status == results.Right && m.Completeness < 1 {
					partial++
				}
			}
		}
	}
	right := len(cases[results.Right])
	a := answers{AllRight: right == tried && tried > 0, Summary: fmt.Sprintf("%d of %s right.", right, counted(tried, "answer is", "answers are"))}
	switch {
	case tried == 0:
		a.Summary = "No answer was checked."
	case a.AllRight && tried > 1:
		a.Summary = fmt.Sprintf("All %d answers are right.", tried)
	}
	if a.AllRight && instances > 0 {
		a.Summary = strings.TrimSuffix(a.Summary, ".") + fmt.Sprintf(", in all %s of templates.", counted(instances, "instance", "instances"))
	}
	for _, status := range []results.Status{results.Wrong, results.Failed, results.TimedOut, results.Refused, results.Incomplete} {
		if names := cases[status]; len(names) > 0 {
			a.Faults = append(a.Faults, fmt.Sprintf("%d %s: %s.", len(names), status, list(names)))
		}
	}
	if partial > 0 {
		a.Faults = append(a.Faults, counted(partial, "is", "are")+" right at a lower reasoning level, and short of what the ontology entails.")
	}
	if untried := len(v.Queries)*len(v.Layouts) - tried; untried > 0 {
		a.Faults = append(a.Faults, counted(untried, "was", "were")+" not run.")
	}
	return a
}

// Subject names the data.
func (v view) Subject() string { return cmp.Or(list(v.Data.Sources), "decoded data") }

// Timing says what the run's times cover.
func (v view) Timing() results.Timing { return cmp.Or(v.Options.Timing, results.Prepared) }

// Scope sums up what was run.
func (v view) Scope() string {
	general := ""
	if v.Options.SQL == results.GeneralSQL {
		general = "general SQL"
	}
	return strings.Join(slices.DeleteFunc([]string{
		v.Subject(), counted(v.Data.Triples, "triple", "triples"), queries(len(v.Queries)),
		"reasoning " + v.Options.Reasoning, general, v.Options.Cache + " cache", serverName(v.Server),
	}, func(part string) bool { return part == "" }), " · ")
}

func serverName(s results.Server) string {
	if number, _, _ := strings.Cut(s.Version, " "); number != "" {
		if s.Cluster.Workers > 0 {
			number += ", " + s.Cluster.String()
		}
		return "PostgreSQL " + number
	}
	return ""
}
