package harness_test

import (
	"errors"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint/virtuoso"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestVirtuosoIsCompleteOnlyOnTheSaturatedGraph(t *testing.T) {
	server, err := virtuoso.Start(t.Context(), virtuoso.Options{Buffers: 10_000})
	if errors.Is(err, virtuoso.ErrNotInstalled) {
		t.Skip("skipped:", err)
	}
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, server.Stop()) })
	out := t.TempDir()
	require.NoError(t, start(t, configure(t, "-data", "lubm:1", "-saturated", "-out", out)).Export(t.Context()))

	gradeWith := func(file string) *results.Layout {
		require.NoError(t, server.BulkLoad(t.Context(), filepath.Join(out, file)))
		config := configure(t, "-data", "lubm:1", "-layouts", "none", "-endpoint", "virtuoso="+server.URL())
		all, err := start(t, config).All(t.Context(), harness.Effort{Samples: 1})
		require.NoError(t, err)
		return all.Layout("virtuoso")
	}
	given := gradeWith("data.nt")
	assert.Equal(t, results.Wrong, given.Query("Q6").Status)
	assert.Zero(t, given.Query("Q6").Completeness)
	assert.Equal(t, results.Right, given.Query("Q14").Status, "it needs no reasoning")

	saturated := gradeWith("saturated.nt") // which includes what is loaded already
	require.Len(t, saturated.Queries, 14)
	for _, m := range saturated.Queries {
		assert.Equal(t, results.Right, m.Status, "%s: %s", m.Query, m.Detail)
		assert.Equal(t, []float64{1, 1}, []float64{m.Completeness, m.Soundness}, m.Query)
		assert.Len(t, m.Times, 1, m.Query)
	}
}
