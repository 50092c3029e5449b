package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"golang.org/x/perf/benchmath"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

const (
	confidence = 0.95
	// leastSamples is what a median needs for an interval at that confidence.
	leastSamples = 6
	resamplings  = 1000
)

// An estimate is a figure and, if there were samples enough, its confidence interval.
type estimate struct{ value, low, high float64 }

func (e estimate) bounded() bool { return e.high > 0 }

// spread is how far a bounded estimate's interval reaches, as a share of its value.
func (e estimate) spread() float64 { return max(e.high-e.value, e.value-e.low) / max(1, e.value) }

// middle returns the median of one or more values, which it sorts.
func middle(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func sampleOf(times []time.Duration) *benchmath.Sample {
	values := make([]float64, len(times))
	for i, t := range times {
		values[i] = float64(t)
	}
	return benchmath.NewSample(values, &benchmath.DefaultThresholds)
}

// medianOf sums up one or more samples as benchstat does.
func medianOf(times []time.Duration) estimate {
	summary := benchmath.AssumeNothing.Summary(sampleOf(times), confidence)
	if math.IsInf(summary.Lo, 0) || math.IsInf(summary.Hi, 0) {
		return estimate{value: summary.Center}
	}
	return estimate{summary.Center, summary.Lo, summary.Hi}
}

// differ reports whether benchstat would tell two samples apart.
func differ(a, b []time.Duration) bool {
	comparison := benchmath.AssumeNothing.Compare(sampleOf(a), sampleOf(b))
	return comparison.P < comparison.Alpha
}

// A workload is one layout's samples of some queries, and their weights.
type workload struct {
	times   [][]time.Duration
	weights []float64
}

// mean returns the weighted geometric mean of the medians of what pick makes of
// each query's samples.
func (w workload) mean(pick func([]time.Duration) []time.Duration) float64 {
	var logs, total float64
	for i, times := range w.times {
		logs += w.weights[i] * math.Log(float64(max(1, results.Median(pick(times)))))
		total += w.weights[i]
	}
	return math.Exp(logs / total)
}

func (w workload) time() float64 {
	return w.mean(func(times []time.Duration) []time.Duration { return times })
}

// bootstrap returns the times of workloads whose samples are drawn from this
// one's, with replacement.
func (w workload) bootstrap(random *rand.Rand) []float64 {
	var drawn []time.Duration
	means := make([]float64, resamplings)
	for i := range means {
		means[i] = w.mean(func(times []time.Duration) []time.Duration {
			drawn = drawn[:0]
			for range times {
				drawn = append(drawn, times[random.IntN(len(times))])
			}
			return drawn
		})
	}
	return means
}

// ratioInterval returns the percentile interval of the ratio of two bootstraps.
func ratioInterval(over, under []float64) (low, high float64) {
	ratios := make([]float64, len(over))
	for i := range ratios {
		ratios[i] = over[i] / under[i]
	}
	slices.Sort(ratios)
	tail := int(float64(len(ratios)) * (1 - confidence) / 2)
	return ratios[tail], ratios[len(ratios)-1-tail]
}
