package metrics

import (
	"fmt"
	"math"
	"time"
)

// Completeness returns the share of the expected answers that a system
// returned, both counted without duplicates. It is 1 if none is expected.
func Completeness(correct, expected int) float64 { return share(correct, expected) }

// Soundness returns the share of the answers that a system returned that are
// correct, both counted without duplicates. It is 1 if none was returned.
func Soundness(correct, returned int) float64 { return share(correct, returned) }

func share(part, whole int) float64 {
	if whole == 0 {
		return 1
	}
	return float64(part) / float64(whole)
}

// An Outcome is how a system did on one query.
type Outcome struct {
	Completeness, Soundness float64
	Time                    time.Duration // to read the whole answer
	Failed                  bool          // scores 0, whatever the other fields say
}

// Scoring holds the parameters of LUBM's combined metric (Guo, Pan and Heflin,
// 2005). Start from [DefaultScoring].
type Scoring struct {
	// A and B shape the score for speed, which is one half where a query takes
	// B/A milliseconds for each triple.
	A, B float64
	// Alpha above 1 favours the quality of answers over speed.
	Alpha float64
	// Beta above 1 favours soundness over completeness.
	Beta float64
	// Weights has one weight for each query, and they are scaled to sum to 1.
	// Nil weighs all queries alike.
	Weights []float64
}

// DefaultScoring returns the parameters of the LUBM paper.
func DefaultScoring() Scoring { return Scoring{A: 500, B: 5, Alpha: 1, Beta: 1} }

// FMeasure returns the weighted harmonic mean of completeness and soundness.
func (s Scoring) FMeasure(completeness, soundness float64) float64 {
	return harmonicMean(completeness, soundness, s.Beta)
}

// Performance returns the score for speed, from 0 to 1, of a query on a dataset
// of so many triples. An empty dataset counts as one triple.
func (s Scoring) Performance(elapsed time.Duration, triples int) float64 {
	milliseconds := float64(elapsed) / float64(time.Millisecond)
	return 1 / (1 + math.Exp(s.A*milliseconds/float64(max(triples, 1))-s.B))
}

// Combined returns the combined metric, from 0 to 1, of a system's outcomes on
// a dataset of so many triples. With no outcomes it is 0. It fails if the
// weights do not fit the outcomes.
func (s Scoring) Combined(outcomes []Outcome, triples int) (float64, error) {
	if s.Weights != nil && len(s.Weights) != len(outcomes) {
		return 0, fmt.Errorf("combined metric: %d weights for %d queries", len(s.Weights), len(outcomes))
	}
	var sum, totalWeight float64
	for i, outcome := range outcomes {
		weight := 1.0
		if s.Weights != nil {
			weight = s.Weights[i]
		}
		if weight < 0 || math.IsNaN(weight) || math.IsInf(weight, 0) {
			return 0, fmt.Errorf("combined metric: weight %d is %v, and must be finite and not negative", i+1, weight)
		}
		totalWeight += weight
		if !outcome.Failed {
			quality := s.FMeasure(outcome.Completeness, outcome.Soundness)
			sum += weight * harmonicMean(s.Performance(outcome.Time, triples), quality, s.Alpha)
		}
	}
	if totalWeight == 0 && len(outcomes) > 0 {
		return 0, fmt.Errorf("combined metric: all %d weights are 0", len(outcomes))
	}
	return ratio(sum, totalWeight), nil
}

// harmonicMean leans towards second as bias grows.
func harmonicMean(first, second, bias float64) float64 {
	return ratio((bias*bias+1)*first*second, bias*bias*first+second)
}

// ratio divides, and gives 0 where there is nothing to divide by.
func ratio[N int | int64 | float64](dividend, divisor N) float64 {
	if divisor == 0 {
		return 0
	}
	return float64(dividend) / float64(divisor)
}
