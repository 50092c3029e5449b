package conformance

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/testkit/golden"
	"github.com/layoutbench/layoutbench/internal/testkit/w3c"
)

// TestW3CEvaluation shows that exactly the cases in w3cExceptions fail, so the
// manual's table follows from that list.
func TestManualHasTheW3CTable(t *testing.T) {
	all := w3c.EvaluationCases(t)
	cases, passed := map[string]int{}, map[string]int{}
	var reasons []string
	for _, c := range all {
		cases[c.Feature]++
		if reason, listed := w3cExceptions[c.ID]; listed {
			reasons = append(reasons, fmt.Sprintf("| `%s` | %s |\n", c.ID, reason))
		} else {
			passed[c.Feature]++
		}
	}
	require.Len(t, reasons, len(w3cExceptions), "an exception names no case")

	var text strings.Builder
	text.WriteString("| feature | cases | pass |\n| --- | ---: | ---: |\n")
	for _, feature := range slices.Sorted(maps.Keys(cases)) {
		fmt.Fprintf(&text, "| %s | %d | %d |\n", feature, cases[feature], passed[feature])
	}
	fmt.Fprintf(&text, "| **all** | **%d** | **%d** |\n\n", len(all), len(all)-len(reasons))
	text.WriteString("| case that fails | why |\n| --- | --- |\n" + strings.Join(reasons, ""))
	golden.Section(t, "../../../docs/sparql.md", "w3c", text.String())
}
