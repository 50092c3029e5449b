package layoutbench

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/output"
)

// BenchmarkLoad times whole loads, from the source to a queryable store, in
// sub-benchmarks named layout=L. It also reports triples/s, disk-bytes and tables.
// The layouts take turns.
func BenchmarkLoad(b *testing.B) {
	b.Helper()
	s := enter(b)
	s.do(b, s.Start)
	fmt.Print(output.LoadUnits)
	s.Progress().Notice("timing loads")
	triples := s.Results().Data.Triples
	contest[*harness.Target]{
		entrants: s.Stored(), measure: s.TimeLoads,
		name: func(t *harness.Target) string { return output.LayoutName(t.Name) },
		metrics: func(t *harness.Target, _ int, typical time.Duration) map[string]float64 {
			return output.LoadMetrics(t.Result().Store, triples, typical)
		},
	}.run(s, b)
	if s.Stopped() != nil {
		s.save(b)
	}
}

// BenchmarkQuery times each query on each layout, once its answer has been
// checked, in sub-benchmarks named query=Q/layout=L. The layouts take turns on each
// query. It also reports rows/op, pages/op, model-pages/op and paper-pages/op. Under
// -out it writes report.html, results.xlsx, results.json and model.txt, even if the
// run stops early.
func BenchmarkQuery(b *testing.B) {
	b.Helper()
	s := enter(b)
	cases := s.cases(b)
	fmt.Print(output.QueryUnits)
	each(s, "timing queries", harness.ByQuery(cases), func(rivals harness.Rivals) {
		contest[*harness.Case]{
			entrants: rivals, measure: s.TimeQueriesBothWays,
			name: func(c *harness.Case) string { return output.CaseName(c.Query.Name, c.Target.Name) },
			metrics: func(c *harness.Case, _ int, typical time.Duration) map[string]float64 {
				return output.QueryMetrics(c.Result(), typical)
			},
		}.run(s, b)
	})
	s.save(b)
}

// benchmark runs a sub-benchmark, for which package testing calls sample -count
// times or more. Before each call but the first it has begun a line.
func (s *session) benchmark(b *testing.B, name string, sample func(context.Context, *testing.B) error) {
	first := true
	b.Run(benchmarkName(name), func(b *testing.B) {
		if !first {
			s.require(b, sample(s.ctx, b))
			return
		}
		first = false
		s.do(b, func(ctx context.Context) error { return sample(ctx, b) })
	})
}

// benchmarkName allows for package testing, which adds no GOMAXPROCS of 1 to a name.
func benchmarkName(name string) string {
	if slices.Contains(benchmarkProcs(), 1) {
		return output.WithOneProc(name)
	}
	return name
}

// report replaces ns/op too: the harness's clock leaves out what lies between
// operations, such as dropping a store or restarting the server.
func report(b *testing.B, metrics map[string]float64) {
	for unit, value := range metrics {
		b.ReportMetric(value, unit)
	}
}
