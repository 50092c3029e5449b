package layoutbench

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
)

const statementsUnit = "statements/op"

// BenchmarkUpdate times transactions that insert an instance, update a value, delete an
// instance and change an instance's shape, in sub-benchmarks named op=O/layout=L, once the
// answers after them have been checked. It also reports statements/op and rows/op. It changes
// a load of its own, and skips, with the reason, what the data does not allow. Under -out it
// writes what [BenchmarkQuery] does.
func BenchmarkUpdate(b *testing.B) {
	b.Helper()
	s := enter(b)
	s.do(b, s.Start)
	fmt.Printf("Unit %s assume=exact\nUnit %s assume=exact\n", statementsUnit, output.RowsUnit)
	updates := s.Updates()
	each(s, "timing updates", s.Stored(), func(t *harness.Target) {
		for _, op := range update.AllOps() {
			s.benchmark(b, "op="+string(op)+"/"+output.LayoutName(t.Name), func(ctx context.Context, b *testing.B) error {
				sample, err := updates.Sample(ctx, t, op, b.Loop)
				if _, refused := errors.AsType[*update.RefusedError](err); refused {
					s.Notice(err.Error())
					b.Skip(err)
				}
				if err == nil {
					report(b, map[string]float64{output.TimeUnit: float64(sample.Time), statementsUnit: sample.Statements, output.RowsUnit: sample.Rows})
				}
				return err
			})
		}
	})
	s.do(b, updates.Close)
	s.save(b)
}

// BenchmarkAppend times the adding of the data's last tenth, file by file and with all that it
// entails, to a store of the rest, in sub-benchmarks named layout=L. It also reports triples/s.
// The layouts take turns, and each one's answers are checked after its first append. Under -out
// it writes what [BenchmarkQuery] does.
func BenchmarkAppend(b *testing.B) {
	b.Helper()
	s := enter(b)
	s.do(b, s.Start)
	if s.Results().Server.Cluster.Workers > 0 {
		b.Skip("an append needs a store for -sql general, which is not supported on a Citus cluster")
	}
	fmt.Printf("Unit %s better=higher\n", output.TriplesUnit)
	s.Progress().Notice("timing appends")
	contest[*harness.Target]{
		entrants: s.Stored(), measure: s.TimeAppends,
		name: func(t *harness.Target) string { return output.LayoutName(t.Name) },
		metrics: func(t *harness.Target, _ int, typical time.Duration) map[string]float64 {
			return map[string]float64{output.TimeUnit: float64(typical), output.TriplesUnit: float64(t.Result().Append.Triples) / typical.Seconds()}
		},
	}.run(s, b)
	s.save(b)
}
