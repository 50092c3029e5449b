package harness_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
)

func TestUpdatesLeaveTheRunsStoresAsLoaded(t *testing.T) {
	const chosen = "-layouts=vertical,horizontal,like-ontodb"
	untouched, err := onZoo(t, chosen).All(t.Context(), harness.Effort{})
	require.NoError(t, err)

	run := onZoo(t, chosen)
	updates := run.Updates()
	for _, target := range run.Targets() {
		_, err := run.Database(t.Context(), target)
		require.NoError(t, err)
		for _, op := range update.Ops() {
			calls := 0
			sample, err := updates.Sample(t.Context(), target, op, func() bool { calls++; return calls < 40 })
			require.NoError(t, err)
			assert.Positive(t, sample.Time)
			assert.GreaterOrEqual(t, sample.Rows, 1.0)
		}
	}
	require.NoError(t, updates.Close(t.Context()))

	after, err := run.All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	for _, layout := range untouched.Layouts {
		for _, want := range layout.Queries {
			got := after.Layout(layout.Name).Query(want.Query)
			assert.Equal(t, want.Digest, got.Digest)
			assert.Equal(t, want.Execution.Pages, got.Execution.Pages, "%s on %s", want.Query, layout.Name)
		}
	}
}
