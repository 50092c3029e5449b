package results

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"math"
	"slices"
	"strings"
	"time"
)

// A Template is what a query with placeholders was run with.
type Template struct {
	Placeholders []string `json:"placeholders"`
	// Values has a row for each instance, with a term in N-Triples spelling for each placeholder.
	Values [][]string `json:"values"`
	// Drawn says that the values come from the data, and not from a file or a log.
	Drawn bool `json:"drawn,omitempty"`
}

// Instance spells the values of an instance, counted from 0.
func (t *Template) Instance(i int) string {
	pairs := make([]string, len(t.Placeholders))
	for column, name := range t.Placeholders {
		pairs[column] = name + " = " + t.Values[i][column]
	}
	return strings.Join(pairs, ", ")
}

// An Instance is one row of a template's values on one layout.
type Instance struct {
	Status      Status `json:"status"`
	Rows        int    `json:"rows"`
	Pages       int64  `json:"pages,omitempty"`
	HandledRows int64  `json:"handled_rows,omitempty"`
	// Time is the first decile of all its executions' times, under the run's timing.
	Time           time.Duration `json:"decile_ns,omitempty"`
	PredictedPages float64       `json:"predicted_pages,omitempty"`
}

// severity lists the statuses from the best to the worst.
var severity = []Status{Right, Incomplete, Wrong, Refused, TimedOut, Failed}

// Worst returns the index of the first of the measurements with the worst status.
func Worst(instances []*Measurement) int {
	return slices.Index(instances, slices.MaxFunc(instances, func(a, b *Measurement) int {
		return cmp.Compare(slices.Index(severity, a.Status), slices.Index(severity, b.Status))
	}))
}

// SetAnswers gives a template's measurement the status and SQL of its worst instance,
// and the means of their figures. Rows are rounded up, so that 0 means none at all.
func (m *Measurement) SetAnswers(instances []*Measurement) {
	worst := instances[Worst(instances)]
	m.Status, m.Detail, m.SQL, m.UnsupportedAxioms = worst.Status, worst.Detail, worst.SQL, worst.UnsupportedAxioms
	m.Rewriting = time.Duration(mean(instances, func(i *Measurement) time.Duration { return i.Rewriting }))
	if m.Instances == nil {
		m.Instances = make([]Instance, len(instances))
	}
	digest := sha256.New()
	for n, i := range instances {
		m.Instances[n].Status, m.Instances[n].Rows = i.Status, i.Rows
		digest.Write([]byte(i.Digest + "\n"))
	}
	if !m.Status.Answered() {
		return
	}
	m.Rows, m.Digest = int(math.Ceil(mean(instances, func(i *Measurement) int { return i.Rows }))), hex.EncodeToString(digest.Sum(nil)[:8])
	m.Completeness = mean(instances, func(i *Measurement) float64 { return i.Completeness })
	m.Soundness = mean(instances, func(i *Measurement) float64 { return i.Soundness })
}

// SetWork gives it the means of the instances' executions and predictions, and the
// plan of the one whose SQL it has.
func (m *Measurement) SetWork(instances []*Measurement) {
	shown := instances[Worst(instances)].Execution
	m.Execution = &Execution{
		Pages:       int64(math.Round(mean(instances, func(i *Measurement) int64 { return i.Execution.Pages }))),
		HandledRows: int64(math.Round(mean(instances, func(i *Measurement) int64 { return i.Execution.HandledRows }))),
		Planning:    time.Duration(mean(instances, func(i *Measurement) time.Duration { return i.Execution.Planning })),
		Plan:        shown.Plan, Operators: shown.Operators,
	}
	m.Prediction = &Prediction{
		Pages:             mean(instances, func(i *Measurement) float64 { return i.Prediction.Pages }),
		Time:              time.Duration(mean(instances, func(i *Measurement) time.Duration { return i.Prediction.Time })),
		PaperPages:        mean(instances, func(i *Measurement) float64 { return i.Prediction.PaperPages }),
		PaperClassicPages: mean(instances, func(i *Measurement) float64 { return i.Prediction.PaperClassicPages }),
	}
	for n, i := range instances {
		kept := &m.Instances[n]
		kept.Pages, kept.HandledRows, kept.PredictedPages = i.Execution.Pages, i.Execution.HandledRows, i.Prediction.Pages
	}
}

// MeanRows returns the rows of the answer or, unrounded, the mean of a template's.
func (m *Measurement) MeanRows() float64 {
	if m.Instances == nil {
		return float64(m.Rows)
	}
	return mean(m.Instances, func(i Instance) int { return i.Rows })
}

// EmptyInstances counts the instances without a row.
func (m *Measurement) EmptyInstances() (count int) {
	for _, i := range m.Instances {
		if i.Rows == 0 {
			count++
		}
	}
	return count
}

func mean[T any, N ~int | ~int64 | ~float64](items []T, figure func(T) N) float64 {
	sum := 0.0
	for _, item := range items {
		sum += float64(figure(item))
	}
	return sum / float64(len(items))
}
