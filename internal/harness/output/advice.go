package output

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Advice returns the ranking and its reasons for people.
func Advice(advice *results.Advice) string {
	var text strings.Builder
	fmt.Fprintf(&text, "The cost model picks %s.\n", advice.Layout)
	if len(advice.CloseTo) > 0 {
		fmt.Fprintf(&text, "Too close to call, so measure them or choose by size: %s, %s.\n", advice.Layout, strings.Join(advice.CloseTo, ", "))
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "\nlayout\t time\tpages/query\t   disk MB\n")
	for _, ranked := range advice.Ranking {
		fmt.Fprintf(table, "%s\t%.2f×\t%11.0f\t%10.1f\n", ranked.Layout, ranked.RelativeTime, ranked.Pages, float64(ranked.DiskBytes)/1e6)
	}
	table.Flush()
	for _, ranked := range advice.Ranking {
		fmt.Fprintf(&text, "\n%s\n  %s\n", ranked.Layout, strings.Join(ranked.Reasons, "\n  "))
	}
	if advice.Explanation != "" {
		text.WriteString("\n" + advice.Explanation)
	}
	return text.String()
}
