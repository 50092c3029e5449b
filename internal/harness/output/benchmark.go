package output

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// The units of the benchmarks.
const (
	TimeUnit       = "ns/op"
	TriplesUnit    = "triples/s"
	DiskUnit       = "disk-bytes"
	TablesUnit     = "tables"
	RowsUnit       = "rows/op"
	PagesUnit      = "pages/op"
	ModelPagesUnit = "model-pages/op"
	PaperPagesUnit = "paper-pages/op"
	QueriesUnit    = "queries/s"
	UpdatesUnit    = "updates/s"
	MedianUnit     = "p50-ns"
	TailUnit       = "p99-ns"
)

// LoadUnits, QueryUnits and MixUnits are the lines that declare the units to benchstat.
var (
	LoadUnits  = exact(DiskUnit, TablesUnit) + "Unit " + TriplesUnit + " better=higher\n"
	QueryUnits = exact(RowsUnit, PagesUnit, ModelPagesUnit, PaperPagesUnit)
	MixUnits   = "Unit " + QueriesUnit + " better=higher\nUnit " + UpdatesUnit + " better=higher\n"
)

func exact(units ...string) string {
	return "Unit " + strings.Join(units, " assume=exact\nUnit ") + " assume=exact\n"
}

// LoadMetrics returns, by unit, the figures of one sample of loading the triples given.
func LoadMetrics(store *results.Store, given int, typical time.Duration) map[string]float64 {
	return map[string]float64{
		TimeUnit: float64(typical), TriplesUnit: float64(given) / typical.Seconds(),
		DiskUnit: float64(store.DiskBytes), TablesUnit: float64(store.Tables),
	}
}

// QueryMetrics returns, by unit, the figures of one sample of a query.
func QueryMetrics(m *results.Measurement, typical time.Duration) map[string]float64 {
	metrics := map[string]float64{TimeUnit: float64(typical), RowsUnit: m.MeanRows()}
	if m.Execution != nil {
		metrics[PagesUnit] = float64(m.Execution.Pages)
	}
	if m.Prediction != nil {
		metrics[ModelPagesUnit], metrics[PaperPagesUnit] = math.Round(m.Prediction.Pages), math.Round(m.Prediction.PaperPages)
	}
	return metrics
}

// MixMetrics returns, by unit, the figures of one sample of a mix.
func MixMetrics(sample results.MixSample) map[string]float64 {
	q := sample.Queries
	metrics := map[string]float64{TimeUnit: float64(q.Mean), QueriesUnit: q.PerSecond, MedianUnit: float64(q.P50), TailUnit: float64(q.P99)}
	if sample.Updates.Count > 0 {
		metrics[UpdatesUnit] = sample.Updates.PerSecond
	}
	return metrics
}

// Scores sums up a checked answer for people.
func Scores(m *results.Measurement) string {
	text := fmt.Sprintf("%d rows, %s complete, %s sound", m.Rows, percent(m.Completeness), percent(m.Soundness))
	if m.Instances != nil {
		text = fmt.Sprintf("mean of %d instances: %s", len(m.Instances), text)
	}
	if m.Detail != "" {
		text += " (" + m.Detail + ")"
	}
	return text
}

// percent keeps 0% and 100% for none and all.
func percent(share float64) string {
	switch {
	case 0 < share && share < 0.01:
		return "under 1%"
	case 0.99 < share && share < 1:
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// Model returns the content of model.txt: the predictions in Go's benchmark
// format, under the names and units of the measurements.
func Model(r *results.Results) string {
	var text strings.Builder
	text.WriteString(exact(PagesUnit, DiskUnit))
	for _, layout := range r.Layouts {
		if layout.Store != nil {
			fmt.Fprintf(&text, "BenchmarkLoad/%s 1 %d %s\n", WithOneProc(LayoutName(layout.Name)), layout.Store.PredictedDiskBytes, DiskUnit)
		}
	}
	for _, query := range r.Queries {
		for _, layout := range r.Layouts {
			if m := layout.Query(query.Name); m != nil && m.Prediction != nil {
				fmt.Fprintf(&text, "BenchmarkQuery/%s 1 %.0f %s\n", WithOneProc(CaseName(query.Name, layout.Name)), math.Round(m.Prediction.Pages), PagesUnit)
			}
		}
	}
	return text.String()
}
