package results

import (
	"slices"
	"time"
)

// A plan is suspect if it takes more than suspectFactor times as long as expected,
// plus suspectFloor. The factor lies well outside the model's usual error, and the
// floor outside what scheduling can add to a short query.
const (
	suspectFactor = 10
	suspectFloor  = 5 * time.Millisecond
)

// maxLocalScale bounds the time scale where no network, disk or cluster can explain
// a larger one. Without it, a run in which most plans are bad would have no suspect.
const maxLocalScale = 5

// MarkSuspectPlans sets TimeScale, and SuspectPlan on each measurement.
func (r *Results) MarkSuspectPlans() {
	var predicted []*Measurement
	var ratios []float64
	for _, l := range r.Layouts {
		for _, m := range l.Queries {
			if m.SuspectPlan = false; m.Prediction == nil || m.Prediction.Time <= 0 {
				continue
			}
			predicted = append(predicted, m)
			if m.Prepared > 0 {
				ratios = append(ratios, float64(m.Prepared)/float64(m.Prediction.Time))
			}
		}
	}
	if r.TimeScale = 0; len(ratios) == 0 {
		return
	}
	slices.Sort(ratios)
	r.TimeScale = ratios[(len(ratios)-1)/2]
	if r.Server.Source != "url" && r.Server.Cluster.Workers == 0 && r.Options.Cache != "cold" {
		r.TimeScale = min(r.TimeScale, maxLocalScale)
	}
	for _, m := range predicted {
		taken := m.Prepared
		if m.Status == TimedOut {
			taken = r.Options.QueryTimeout
		}
		m.SuspectPlan = taken > suspectFactor*r.ExpectedTime(m)+suspectFloor
	}
}

// ExpectedTime returns the model's time for a measurement that has a prediction,
// scaled to this run's machine.
func (r *Results) ExpectedTime(m *Measurement) time.Duration {
	return time.Duration(r.TimeScale * float64(m.Prediction.Time))
}
