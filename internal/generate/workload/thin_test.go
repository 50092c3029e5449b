package workload_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/metrics"
)

func TestThin(t *testing.T) {
	const size = 25_000
	g := university(t)
	for _, coherence := range []float64{0.8, 0.5, 0.2} {
		thin, err := workload.Thin(t.Context(), g, size, coherence, 1)
		require.NoError(t, err)
		assert.Equal(t, size, thin.Len())
		assert.InDelta(t, coherence, metrics.Describe(thin).Coherence, workload.CoherenceTolerance)

		original := func(id graph.ID) graph.ID {
			id = g.Dictionary().Lookup(thin.Dictionary().Term(id))
			require.NotZero(t, id)
			return id
		}
		for _, triple := range thin.Triples() {
			require.Len(t, g.Match(original(triple.S), original(triple.P), original(triple.O)), 1)
		}
		again, err := workload.Thin(t.Context(), g, size, coherence, 1)
		require.NoError(t, err)
		assert.Equal(t, thin.Triples(), again.Triples())
	}
}

func TestThinRefusesWhatItCannotReach(t *testing.T) {
	g := university(t)
	_, err := workload.Thin(t.Context(), g, g.Len()+1, 0.5, 1)
	require.ErrorContains(t, err, "cannot thin a graph of 100543 triples to 100544")
	_, err = workload.Thin(t.Context(), g, g.Len(), 0.5, 1)
	require.ErrorContains(t, err, "the nearest is 0.892")
	_, err = workload.Thin(t.Context(), g, 20_000, 0.99, 1)
	require.ErrorContains(t, err, "the nearest is 0.")
}
