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

// spread is how far an estimate's interval reaches, as a share of its value.
func (e estimate) spread() float64 {
	if !e.bounded() || e.value == 0 {
		return 0
	}
	return max(e.high-e.value, e.value-e.low) / e.value
}

// medianOf sums up one or more samples as benchstat does.
func medianOf[T time.Duration | float64](samples []T) estimate {
	values := make([]float64, len(samples))
	for i, sample := range samples {
		values[i] = float64(sample)
	}
	summary := benchmath.AssumeNothing.Summary(benchmath.NewSample(values, &benchmath.DefaultThresholds), confidence)
	if math.IsInf(summary.Lo, 0) || math.IsInf(summary.Hi, 0) {
		return estimate{value: summary.Center}
	}
	return estimate{summary.Center, summary.Lo, summary.Hi}
}

// pairedRatios sets each sample against the other layout's that was taken in turns
// with it, so that what slowed both cancels out.
func pairedRatios(over, under []time.Duration) []float64 {
	ratios := make([]float64, min(len(over), len(under)))
	for i := range ratios {
		ratios[i] = float64(max(1, over[i])) / float64(max(1, under[i]))
	}
	return ratios
}

// bootstrap returns the percentile interval of a figure that sums up the medians of
// some sets of samples. Each set is drawn from on its own, with replacement.
func bootstrap(sets [][]float64, figure func(medians []float64) float64) (low, high float64) {
	random := rand.New(rand.NewPCG(1, 1))
	figures, medians := make([]float64, resamplings), make([]float64, len(sets))
	var drawn []float64
	for i := range figures {
		for j, set := range sets {
			drawn = drawn[:0]
			for range set {
				drawn = append(drawn, set[random.IntN(len(set))])
			}
			medians[j] = results.Median(drawn)
		}
		figures[i] = figure(medians)
	}
	slices.Sort(figures)
	tail := int(float64(len(figures)) * (1 - confidence) / 2)
	return figures[tail], figures[len(figures)-1-tail]
}
