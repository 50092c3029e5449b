package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const suspectPlan = "suspect plan"

// steadySpread is the most by which a query's slow turns exceed its quick ones on a
// machine that has no other work.
const steadySpread = 1.5

// warnings say why the times behind a ranking may mislead.
func (v view) warnings(k ranking) []string {
	return slices.DeleteFunc([]string{SuspectPlans(v.Results), v.emptyAnswers(), v.unlikeTimings(k), v.unsteadiness(), v.failedMixes(), v.fewCores()},
		func(warning string) bool { return warning == "" })
}

// SuspectPlans names the queries that took far longer than the cost model expects,
// or is empty.
func SuspectPlans(r *results.Results) string {
	var cases []string
	for _, q := range r.Queries {
		for _, l := range r.Layouts {
			m := l.Query(q.Name)
			if m == nil || !m.SuspectPlan {
				continue
			}
			taken := absence(m, page.Duration(float64(m.Prepared)))
			cases = append(cases, fmt.Sprintf("%s on %s (%s; expected %s)", q.Name, l.Name, taken, page.Duration(float64(r.ExpectedTime(m)))))
		}
	}
	if len(cases) == 0 {
		return ""
	}
	return fmt.Sprintf("%s, far slower than the cost model expects: %s. The fault may lie in layoutbench's SQL and not in the layout: compare -planner postgres.",
		counted(len(cases), suspectPlan, suspectPlan+"s"), list(cases))
}

// emptyAnswers names the queries without a row, and the templates in which only some
// instances have one, whether or not they are ranked.
func (v view) emptyAnswers() string {
	var empty, partly, sentences []string
	for _, q := range v.Queries {
		switch m := v.fullestAnswer(q.Name); {
		case m == nil:
		case m.Rows == 0:
			empty = append(empty, q.Name)
		case m.EmptyInstances() > 0:
			partly = append(partly, fmt.Sprintf("%s (%d of %d)", q.Name, m.EmptyInstances(), len(m.Instances)))
		}
	}
	if len(empty) > 0 {
		sentences = append(sentences, fmt.Sprintf("%s an empty answer, and may be quick for that reason alone: %s.", counted(len(empty), "query has", "queries have"), list(empty)))
	}
	if len(partly) > 0 {
		sentences = append(sentences, fmt.Sprintf("%s instances without rows: %s.", counted(len(partly), "template has", "templates have"), list(partly)))
	}
	return strings.Join(sentences, " ")
}

func (v view) unlikeTimings(k ranking) string {
	services := 0
	for _, p := range k.places {
		if p.layout.Endpoint != "" {
			services++
		}
	}
	if services == 0 || services == len(k.places) || v.Options.Timing == results.EndToEnd {
		return ""
	}
	return "A service's time includes parsing and planning, and a layout's does not: compare them with -timing end-to-end."
}

func (v view) spreadText() string {
	return fmt.Sprintf("a query's slow turns took %s as long as its quick ones", page.Factor(v.TurnSpread))
}

func (v view) unsteadiness() string {
	if v.TurnSpread <= steadySpread {
		return ""
	}
	return "The machine was busy: " + v.spreadText() + ". The layouts took turns, so trust their ratios more than their times."
}

// steadiness is empty if that is unknown, or a warning.
func (v view) steadiness() string {
	if v.TurnSpread == 0 || v.TurnSpread > steadySpread {
		return ""
	}
	return "The machine was steady: " + v.spreadText() + "."
}
