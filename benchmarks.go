package layoutbench

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/output"
)

// BenchmarkLoad times whole loads, from the source to a queryable store, in
// sub-benchmarks named layout=L. It also reports triples/s, disk-bytes and tables.
func BenchmarkLoad(b *testing.B) {
	b.Helper()
	s := enter(b)
	s.do(b, s.Start)
	fmt.Print(output.LoadUnits)
	stored := slices.DeleteFunc(slices.Clone(s.Targets()), (*harness.Target).IsService)
	each(s, "timing loads", stored, func(t *harness.Target) {
		s.benchmark(b, output.LayoutName(t.Name), func(ctx context.Context, b *testing.B) error {
			mean, err := s.SampleLoad(ctx, t, b.Loop)
			if err == nil {
				report(b, output.LoadMetrics(t.Result().Store, s.Results().Data.Triples, mean))
			}
			return err
		})
	})
	if s.Stopped() != nil {
		s.save(b)
	}
}

// BenchmarkQuery times each query on each layout, once its answer has been
// checked, in sub-benchmarks named query=Q/layout=L. It also reports rows/op,
// pages/op, model-pages/op and paper-pages/op. Under -out it writes report.html,
// results.xlsx, results.json and model.txt, even if the run stops early.
func BenchmarkQuery(b *testing.B) {
	b.Helper()
	s := enter(b)
	cases := s.cases(b)
	fmt.Print(output.QueryUnits)
	each(s, "timing queries", cases, func(c *harness.Case) {
		s.benchmark(b, output.CaseName(c.Query.Name, c.Target.Name), func(ctx context.Context, b *testing.B) error {
			mean, err := c.Sample(ctx, b.Loop)
			if err == nil {
				report(b, output.QueryMetrics(c.Result(), mean))
			}
			return err
		})
	})
	s.save(b)
}

// benchmark runs a sub-benchmark, for which package testing calls sample -count
// times. Before each call but the first it has begun a line.
func (s *session) benchmark(b *testing.B, name string, sample func(context.Context, *testing.B) error) {
	first := true
	b.Run(name, func(b *testing.B) {
		if !first {
			s.require(b, sample(s.ctx, b))
			return
		}
		first = false
		s.do(b, func(ctx context.Context) error { return sample(ctx, b) })
	})
}

// report replaces ns/op too: the harness's clock leaves out what lies between
// operations, such as dropping a store or restarting the server.
func report(b *testing.B, metrics map[string]float64) {
	for unit, value := range metrics {
		b.ReportMetric(value, unit)
	}
}
