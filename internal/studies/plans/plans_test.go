package plans

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func assertNoCliff(t *testing.T, from Source, layouts ...string) {
	t.Helper()
	t.Run(from.Name, func(t *testing.T) {
		t.Parallel()
		config := harness.DefaultConfig()
		config.Source, config.Layouts, config.Server = from.Spec, layouts, servertest.Shared(t)
		sweep, err := Run(t.Context(), Dataset{from.Name, config}, false)
		require.NoError(t, err)
		assert.Empty(t, len(sweep.Cliffs), sweep.Evidence())
		assert.Positive(t, sweep.Worst, "nothing was compared")
	})
}

func TestGeneratedDataHasNoCliff(t *testing.T) {
	assertNoCliff(t, Source{"lubm:2", source.Spec{Data: []string{"lubm:2"}}}, "binary-noisa")
	for seed, layouts := range [][]string{{"vertical", "emergent"}, {"binary", "horizontal"}, {"binary-isa", "routed"}} {
		random, err := Random(t.TempDir(), 30_000, uint64(seed))
		require.NoError(t, err)
		assertNoCliff(t, random, layouts...)
	}
}

func TestPublishedDataHasNoCliff(t *testing.T) {
	for _, published := range Published(suites.Path(t)) {
		if strings.HasPrefix(published.Name, "plans/") {
			assertNoCliff(t, published, "vertical", "binary", "horizontal")
		} else if published.Name == "brick" {
			assertNoCliff(t, published, "emergent")
		}
	}
}

func TestAnOversizedHashTableIsFound(t *testing.T) {
	execution := func(node string, planned float64) *results.Execution {
		return &results.Execution{Operators: []results.Operator{{Node: node, Loops: 2, PlannedRows: planned, Actual: results.Work{Rows: 2e4}}}}
	}
	for e, want := range map[*results.Execution]bool{
		execution("Hash", 1e6): true, execution("Recursive Union", 1e14): true, execution("Hash", 1e5): false, execution("Nested Loop", 1e14): false,
	} {
		_, found := oversized(e)
		assert.Equal(t, want, found, "%+v", e.Operators)
	}
}
