package report

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

// undesignedKind says what the stored layouts beside the designed one are.
func (v view) undesignedKind() string {
	for _, l := range v.Stored() {
		if !v.designed(l.Name) && !slices.ContainsFunc(layouts.All(), func(known layouts.Layout) bool { return known.Name == l.Design.Layout }) {
			return "other layout"
		}
	}
	return "textbook layout"
}

// setAgainstUndesigned adds to a verdict that the designed layout has won alone: by how much
// it leads the best of the others, and which to take for a workload that is not known.
func (v view) setAgainstUndesigned(k ranking, d *verdict) {
	others := v.undesigned(k)
	if len(others) == 0 || !v.designed(k.places[0].layout.Name) || len(k.leaders()) > 1 || !k.conclusive() {
		return
	}
	best := others[0]
	d.Headline += fmt.Sprintf(": %s as fast as %s, the best %s", page.Factor(best.ratio.value), best.layout.Name, v.undesignedKind())

	var rest []*results.Layout
	for _, p := range others {
		rest = append(rest, p.layout)
	}
	among := ranking{counted: k.counted}
	among.order(rest)
	chosen := among.smallestLeader()
	if chosen == nil {
		return
	}
	d.Choice += fmt.Sprintf(" If the queries are not known beforehand, choose %s (%s)", chosen.Name, size(chosen.Store.DiskBytes))
	if tied := len(among.leaders()); tied > 1 {
		d.Choice += fmt.Sprintf(", the smallest of %d that tie behind it", tied)
	}
	d.Choice += "."
}

// undesignedPick says how the advice fared among the other layouts, since a design that the
// model has made is an easy pick for it.
func (v view) undesignedPick() string {
	ranked := v.undesignedAdvice()
	if !v.designed(v.Advice.Layout) || len(ranked) < 2 {
		return ""
	}
	without := *v.Results
	without.Advice = &results.Advice{Layout: ranked[0].Layout, Ranking: ranked}
	text := " Of the others it picks " + ranked[0].Layout
	switch outcome := without.AdviceOutcome(); {
	case outcome == nil:
		return text + "."
	case outcome.Fastest == ranked[0].Layout:
		return text + ", the fastest of them."
	default:
		return fmt.Sprintf("%s, which took %s as long as %s.", text, page.Factor(outcome.Slowdown), outcome.Fastest)
	}
}

// designFlags are what a run needs to arrive at the same design.
func (v view) designFlags() (flags []results.Setting) {
	t := v.Tailoring
	if t == nil {
		return nil
	}
	flags = append(flags, results.Setting{Name: "design", Value: t.File})
	if t.BudgetBytes > 0 {
		flags = append(flags, results.Setting{Name: "disk-budget", Value: fmt.Sprintf("%dB", t.BudgetBytes)})
	}
	if t.Writes > 0 && v.Options.Writes == 0 {
		flags = append(flags, results.Setting{Name: "writes", Value: fmt.Sprint(t.Writes)})
	}
	return flags
}
