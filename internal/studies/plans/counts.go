package plans

import (
	"fmt"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Without times, a default plan may do so much more work than an alternative. Counts
// weigh unlike steps alike, so the factor is wider than that for times.
const (
	workFactor = 4
	workSlack  = 50_000
	// rowsPerPage is what touching a page counts for: most come with an index search.
	rowsPerPage = 5
)

// A hash table may be planned for so many more rows than it gets. Clearing the slack's
// worth takes a fraction of a millisecond.
const (
	sizingFactor = 10
	sizingSlack  = 50_000
)

func workOf(m *results.Measurement) int64 {
	return m.Execution.HandledRows + rowsPerPage*m.Execution.Pages
}

func (s *Sweep) compareCounts(groups [][]*harness.Case) {
	for _, group := range groups {
		own := group[0].Result()
		if operator, found := oversized(own.Execution); found {
			s.Cliffs = append(s.Cliffs, Finding{
				Query: own.Query, Layout: group[0].Target.Name, Other: "its rows", Plans: [2]string{describe(own)},
				Detail: fmt.Sprintf("%s is sized for %.0f rows", operator.Node, operator.PlannedRows),
			})
		}
		for i, c := range group {
			if i == 0 || c == nil {
				continue
			}
			share := float64(workOf(own)) / float64(workFactor*workOf(c.Result())+workSlack)
			if s.Worst = max(s.Worst, share); share > 1 {
				s.addCliff(group, i, fmt.Sprintf("%d units of work against %d", workOf(own), workOf(c.Result())))
			}
		}
	}
}

// oversized returns an operator whose hash table is made for far more rows than it
// gets. That costs time, and shows in no count of pages or rows.
func oversized(execution *results.Execution) (results.Operator, bool) {
	for _, operator := range execution.Operators {
		sized := operator.Node == "Hash" || operator.Node == "Aggregate" || operator.Node == "Recursive Union"
		if sized && operator.Loops > 0 && operator.PlannedRows > sizingFactor*operator.Actual.Rows/float64(operator.Loops)+sizingSlack {
			return operator, true
		}
	}
	return results.Operator{}, false
}
