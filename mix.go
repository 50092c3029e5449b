package layoutbench

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/output"
)

// BenchmarkMix runs the weighted workload from each number of -clients at once, in
// sub-benchmarks named clients=N/layout=L, once its answers have been checked. The
// layouts take turns. It reports queries/s, p50-ns and p99-ns, and the mean latency as
// ns/op. With -writes, updates run among the queries on a load of its own, which is checked
// afterwards, and it also reports updates/s. Under -out it writes what [BenchmarkQuery] does.
func BenchmarkMix(b *testing.B) {
	b.Helper()
	s := enter(b)
	var mixer *harness.Mixer
	s.do(b, func(ctx context.Context) (err error) {
		mixer, err = s.Mixer(ctx)
		return err
	})
	fmt.Print(output.MixUnits)
	s.Progress().Notice("timing the mix")
	for _, clients := range s.Config().ClientCounts() {
		contest[*harness.Mix]{
			entrants: mixer.Mixes(clients), measure: mixer.Time,
			name: func(m *harness.Mix) string { return output.MixName(clients, m.Target.Name) },
			metrics: func(m *harness.Mix, sample int, _ time.Duration) map[string]float64 {
				return output.MixMetrics(m.Samples[sample])
			},
		}.run(s, b)
	}
	s.save(b)
}
