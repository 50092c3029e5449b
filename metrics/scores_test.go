package metrics_test

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/metrics"
)

const exact = 1e-12

func TestAShareOfNothingIsOne(t *testing.T) {
	assert.InDelta(t, 1, metrics.Completeness(0, 0), exact)
	assert.InDelta(t, 1, metrics.Soundness(0, 0), exact)
	assert.Zero(t, metrics.Completeness(0, 4))
	assert.Zero(t, metrics.Soundness(0, 4))
}

func TestFMeasure(t *testing.T) {
	s := metrics.DefaultScoring()
	assert.InDelta(t, 2.0/3, s.FMeasure(0.5, 1), exact)
	assert.Zero(t, s.FMeasure(0, 0))
	s.Beta = 2
	assert.InDelta(t, 5.0/6, s.FMeasure(0.5, 1), exact)
}

func TestPerformanceMeetsThePapersChecks(t *testing.T) {
	s := metrics.DefaultScoring()
	assert.Greater(t, s.Performance(0, 100_000), 0.99)
	assert.InDelta(t, 0.5, s.Performance(time.Second, 100_000), exact)
	assert.Zero(t, s.Performance(time.Hour, 0))
}

func TestCombined(t *testing.T) {
	outcomes := []metrics.Outcome{
		{Completeness: 1, Soundness: 1, Time: time.Second},
		{Completeness: 1, Soundness: 1, Failed: true},
	}
	s := metrics.DefaultScoring()
	score := func() float64 {
		combined, err := s.Combined(outcomes, 100_000)
		require.NoError(t, err)
		return combined
	}
	assert.InDelta(t, 1.0/3, score(), exact)
	s.Weights = []float64{3, 1}
	assert.InDelta(t, 0.5, score(), exact)
	s.Alpha = 2
	assert.InDelta(t, 0.75*5/6, score(), exact)

	for message, weights := range map[string][]float64{
		"1 weights for 2 queries": {1}, "weight 2 is -1": {1, -1}, "weight 1 is NaN": {math.NaN(), 1}, "all 2 weights are 0": {0, 0},
	} {
		s.Weights = weights
		_, err := s.Combined(outcomes, 1)
		assert.ErrorContains(t, err, message)
	}
}
