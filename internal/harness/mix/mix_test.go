package mix

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var workload = Workload{Queries: []Query{{"often", 9, 4}, {"seldom", 1, 1}}, Writes: 0.2, Seed: 1}

func TestSequencesFollowTheWeightsAndRepeat(t *testing.T) {
	const draws = 20_000
	one, same, other := workload.sequence(0), workload.sequence(0), workload.sequence(1)
	counts, differing := map[Operation]float64{}, 0
	for range draws {
		op := one.next()
		require.Equal(t, op, same.next())
		if counts[op]++; op != other.next() {
			differing++
		}
	}
	assert.Greater(t, differing, draws/2)
	assert.Len(t, counts, 6)
	assert.InDelta(t, 0.2, counts[Operation{Update: true}]/draws, 0.01)
	assert.InDelta(t, 0.8*0.1, counts[Operation{Query: 1}]/draws, 0.01)
	assert.InDelta(t, 0.8*0.9/4, counts[Operation{Instance: 3}]/draws, 0.01)
}

func TestLatenciesAreKeptOverallAndByQuery(t *testing.T) {
	claimed := func(op Operation) (time.Duration, error) {
		if op.Update {
			return time.Second, nil
		}
		return []time.Duration{time.Microsecond, time.Millisecond}[op.Query], nil
	}
	driver := New(workload, []Client{claimed, claimed, claimed})
	for _, sample := range []int{0, 1, 0} {
		require.NoError(t, driver.Burst(sample, 0, 200))
	}
	m := driver.Result()
	assert.Equal(t, []int64{1200, 600, 1800}, []int64{m.Samples[0].Queries.Count, m.Samples[1].Queries.Count, m.All.Count})
	assert.InEpsilon(t, time.Microsecond, m.All.P50, 0.01)
	assert.InEpsilon(t, time.Millisecond, m.All.P99, 0.01)
	assert.InEpsilon(t, time.Millisecond, m.Distribution[len(m.Distribution)-1].Time, 0.01, "updates are kept apart")
	assert.Equal(t, time.Second, m.Updates.Mean)
	assert.Equal(t, time.Millisecond, m.Queries[1].Mean)
	assert.InEpsilon(t, m.All.PerSecond, m.Queries[0].PerSecond+m.Queries[1].PerSecond, 1e-9)
}

func TestThroughputIsTheSumOfTheClients(t *testing.T) {
	sum := newTally(2)
	sum.add(0, &client{log: make([]timed, 10), elapsed: time.Second})
	sum.add(1, &client{log: make([]timed, 10), elapsed: 2 * time.Second})
	assert.Equal(t, 15.0, sum.sample().Queries.PerSecond)
}

func TestOneFailureStopsEveryClient(t *testing.T) {
	broken := errors.New("broken")
	driver := New(workload, []Client{
		func(Operation) (time.Duration, error) { return 1, nil },
		func(Operation) (time.Duration, error) { return 0, broken },
	})
	assert.ErrorIs(t, driver.Burst(0, time.Hour, 0), broken)
}
