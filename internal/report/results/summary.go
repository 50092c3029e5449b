package results

import (
	"math"
	"slices"
	"time"
)

// Median returns the median of some samples, and 0 of none.
func Median[T time.Duration | float64](samples []T) T {
	if len(samples) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(samples))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// WorkloadTimes returns, for each of some layouts, the weighted geometric mean of
// its queries' median times. Only the queries that were timed on all of them
// count; if there are none, it returns nil.
func (r *Results) WorkloadTimes(layouts []*Layout) []time.Duration {
	logs, weights := make([]float64, len(layouts)), 0.0
	for _, query := range r.Queries {
		untimed := func(l *Layout) bool { m := l.Query(query.Name); return m == nil || len(m.Times) == 0 }
		if slices.ContainsFunc(layouts, untimed) {
			continue
		}
		weights += query.Weight
		for i, l := range layouts {
			logs[i] += query.Weight * math.Log(float64(max(1, Median(l.Query(query.Name).Times))))
		}
	}
	if weights == 0 {
		return nil
	}
	times := make([]time.Duration, len(layouts))
	for i, sum := range logs {
		times[i] = time.Duration(math.Round(math.Exp(sum / weights)))
	}
	return times
}

// AdviceOutcome sets the advice against the times of the layouts that it ranks.
// It returns nil if there is no advice, or no time for its pick.
func (r *Results) AdviceOutcome() *Outcome {
	if r.Advice == nil {
		return nil
	}
	var timed []*Layout
	for _, ranked := range r.Advice.Ranking {
		l := r.Layout(ranked.Layout)
		if l != nil && slices.ContainsFunc(l.Queries, func(m *Measurement) bool { return len(m.Times) > 0 }) {
			timed = append(timed, l)
		}
	}
	pick, times := slices.Index(timed, r.Layout(r.Advice.Layout)), r.WorkloadTimes(timed)
	if pick < 0 || times == nil {
		return nil
	}
	fastest := slices.Index(times, slices.Min(times))
	return &Outcome{Fastest: timed[fastest].Name, Slowdown: float64(times[pick]) / float64(times[fastest])}
}
