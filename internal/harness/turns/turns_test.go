package turns

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const ms = time.Millisecond

// sleeper takes as long as it is told to. In a synctest bubble that is exact, and no wait.
func sleeper(length func() time.Duration) Op {
	return func() (time.Duration, error) {
		elapsed := length()
		time.Sleep(elapsed)
		return elapsed, nil
	}
}

func steady(length time.Duration) Op { return sleeper(func() time.Duration { return length }) }

func TestASlowSpellFallsOnAllAlike(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		disturbed := func(length time.Duration) Op {
			return sleeper(func() time.Duration {
				if time.Since(start) < 700*ms { // longer than all the samples of one operation
					return 4 * length
				}
				return length
			})
		}
		series := Take(Pace{Samples: 10, Length: 50 * ms}, []Op{disturbed(ms / 10), disturbed(ms / 10), disturbed(ms / 5)}, nil)
		for i, want := range []time.Duration{ms / 10, ms / 10, ms / 5} {
			require.Len(t, series[i].Samples, 10)
			for _, sample := range series[i].Samples {
				assert.Equal(t, want, sample.Time)
				assert.InDelta(t, 1.6, float64(sample.Mean)/float64(want), 0.3, "each sample has its share of the spell")
			}
			spread, known := series[i].Spread()
			assert.True(t, known)
			assert.InDelta(t, 4, spread, 1e-9)
		}
		assert.InDelta(t, 1500*ms, time.Since(start), float64(ms), "three times ten samples of 50 ms")
	})
}

func TestASlowOperationRunsOnceASampleSpreadOverTheRounds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var round int64
		var rounds []int64
		slow := sleeper(func() time.Duration { rounds = append(rounds, round); return time.Second })
		series := Take(Pace{Samples: 3, Length: 50 * ms}, []Op{slow, steady(ms)}, func(done, _ int64) { round = done })
		assert.Equal(t, []int64{0, 10, 20}, rounds)
		assert.Equal(t, slices.Repeat([]Sample{{Time: time.Second, Mean: time.Second, Ops: 1}}, 3), series[0].Samples)
		assert.Equal(t, 50, series[1].Samples[2].Ops)
	})
}

func TestCountedOperationsAreExactAndShuffled(t *testing.T) {
	for _, ops := range []int{1, 7, 25} {
		var order []int
		noting := func(i int) Op {
			return func() (time.Duration, error) { order = append(order, i); return ms, nil }
		}
		for _, series := range Take(Pace{Samples: 60, Ops: ops}, []Op{noting(0), noting(1)}, nil) {
			assert.Equal(t, slices.Repeat([]Sample{{Time: ms, Mean: ms, Ops: ops}}, 60), series.Samples)
		}
		if ops == 1 {
			assert.NotEqual(t, slices.Repeat(order[:2], 60), order)
		}
	}
}

func TestAFailureEndsOnlyItsOwnTurns(t *testing.T) {
	failure, calls := errors.New("broken"), 0
	failing := func() (time.Duration, error) {
		if calls++; calls == 3 {
			return 0, failure
		}
		return ms, nil
	}
	series := Take(Pace{Samples: 5}, []Op{failing, steady(0)}, nil)
	require.ErrorIs(t, series[0].Err, failure)
	assert.Equal(t, []int{3, 2, 5}, []int{calls, len(series[0].Samples), len(series[1].Samples)})
}
