package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// sampleTime is how long one turn of a query lasts, at least.
const sampleTime = 10 * time.Millisecond

// A turn does some work, and says how long the part that counts took.
type turn func(context.Context) (time.Duration, error)

// medians has the sides take turns, so that a machine's drift falls on all alike.
func medians(ctx context.Context, repeats int, sides ...turn) ([]time.Duration, error) {
	times, err := inRounds(ctx, 1, contest{sides, repeats})
	if err != nil {
		return nil, err
	}
	return times[0], nil
}

// A contest is the sides of one row, and the turns that each has in a round.
type contest struct {
	sides []turn
	turns int
}

// inRounds gives the median of each side of each contest. On a virtual machine one
// side alone can be slow for seconds, so turns that all fall in one second are not
// fair. Rounds spread a contest's over the time of them all.
func inRounds(ctx context.Context, rounds int, contests ...contest) ([][]time.Duration, error) {
	samples := make([][][]time.Duration, len(contests))
	for i, c := range contests {
		samples[i] = make([][]time.Duration, len(c.sides))
	}
	for range rounds {
		for i, c := range contests {
			for n := range c.turns * len(c.sides) {
				side := n % len(c.sides)
				elapsed, err := c.sides[side](ctx)
				if err != nil {
					return nil, err
				}
				samples[i][side] = append(samples[i][side], elapsed)
			}
		}
	}
	middles := make([][]time.Duration, len(contests))
	for i := range samples {
		for _, times := range samples[i] {
			middles[i] = append(middles[i], results.Median(times))
		}
	}
	return middles, nil
}

// quickest tries each way at its first turn, and then keeps to the best. It stands
// for a baseline whose tuning depends on the machine.
func (l *lab) quickest(ways ...turn) turn {
	var best turn
	return func(ctx context.Context) (time.Duration, error) {
		if best != nil {
			return best(ctx)
		}
		times, err := medians(ctx, 1, ways...)
		if err != nil {
			return 0, err
		}
		l.say(fmt.Sprint("the baseline's tunings take ", times))
		best = ways[slices.Index(times, slices.Min(times))]
		return slices.Min(times), nil
	}
}

// sidesOf returns the first side's time in each contest, and the second's.
func sidesOf(times [][]time.Duration) (ours, theirs []time.Duration) {
	for _, pair := range times {
		ours, theirs = append(ours, pair[0]), append(theirs, pair[1])
	}
	return ours, theirs
}

func geometricMean(times []time.Duration) time.Duration {
	sum := 0.0
	for _, t := range times {
		sum += math.Log(float64(t))
	}
	return time.Duration(math.Round(math.Exp(sum / float64(len(times)))))
}

// once counts all of one call.
func once(work func(context.Context) error) turn {
	return func(ctx context.Context) (time.Duration, error) {
		start := time.Now()
		err := work(ctx)
		return time.Since(start), err
	}
}

// looped gives the mean of the calls that fill sampleTime.
func looped(work func(context.Context) error) turn {
	return func(ctx context.Context) (time.Duration, error) {
		start := time.Now()
		for calls := time.Duration(1); ; calls++ {
			if err := work(ctx); err != nil {
				return 0, err
			}
			if elapsed := time.Since(start); elapsed >= sampleTime {
				return elapsed / calls, nil
			}
		}
	}
}

// sampled gives the mean time of a query, measured as BenchmarkQuery does.
func sampled(c *harness.Case, timing results.Timing) turn {
	return func(ctx context.Context) (time.Duration, error) { return c.Sample(ctx, timing, sampleTime) }
}

// loaded is a sample of BenchmarkLoad.
func loaded(run *harness.Run, t *harness.Target) turn {
	return func(ctx context.Context) (time.Duration, error) {
		return run.TimeLoads(ctx, []*harness.Target{t}, turns.Pace{Samples: 1})[0].FirstMean()
	}
}

// queryRepeats gives a quick query more turns: they cost little, and it varies more.
func (l *lab) queryRepeats(usual time.Duration) int {
	const most = 5
	return l.repeats * int(max(1, most*sampleTime/max(usual, sampleTime)))
}

// queryRounds is how often a group of queries' contests is held.
func (l *lab) queryRounds() int { return 3 * l.repeats }
