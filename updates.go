package layoutbench

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
)

const statementsUnit = "statements/op"

// BenchmarkUpdate times transactions that insert an instance, update a value and
// delete an instance, in sub-benchmarks named op=O/layout=L, once the answers
// after them have been checked. It also reports statements/op and rows/op. It
// changes a load of its own, and skips, with the reason, what the data does not
// allow.
func BenchmarkUpdate(b *testing.B) {
	b.Helper()
	s := enter(b)
	s.do(b, s.Start)
	fmt.Printf("Unit %s assume=exact\nUnit %s assume=exact\n", statementsUnit, output.RowsUnit)
	updates := s.Updates()
	each(s, "timing updates", s.Stored(), func(t *harness.Target) {
		for _, op := range update.Ops() {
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
}
