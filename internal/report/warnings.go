package report

import (
	"fmt"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const suspectPlan = "suspect plan"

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
			taken := absence(m, page.Duration(float64(results.Median(m.Times))))
			cases = append(cases, fmt.Sprintf("%s on %s (%s; expected %s)", q.Name, l.Name, taken, page.Duration(float64(r.ExpectedTime(m)))))
		}
	}
	if len(cases) == 0 {
		return ""
	}
	return fmt.Sprintf("%s, far slower than the cost model expects: %s. The fault may lie in layoutbench's SQL and not in the layout: compare -planner postgres.",
		counted(len(cases), suspectPlan, suspectPlan+"s"), list(cases))
}
