package layoutbench

import (
	"context"
	"runtime"
	"testing"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/turns"
)

// A contest is sub-benchmarks that are timed in turns. Package testing runs one
// after another, so the first measures all that -bench selects, and the others
// report what it found.
type contest[T any] struct {
	entrants []T
	name     func(T) string
	measure  func(context.Context, []T, turns.Pace) []turns.Series
	// metrics gets the number of the entrant's sample, from 0, and its typical time.
	metrics func(T, int, time.Duration) map[string]float64

	unreported []turns.Series // by entrant
}

func (c contest[T]) run(s *session, parent *testing.B) {
	c.unreported = make([]turns.Series, len(c.entrants))
	pace := benchmarkPace()
	for i, entrant := range c.entrants {
		if series := c.unreported[i]; s.Stopped() != nil && (len(series.Samples) == 0 || series.Err != nil) {
			return
		}
		runtime.GOMAXPROCS(benchmarkProcs()[0]) // package testing sets it only after its first call
		var sampled *testing.B                  // each sample has its own, and several calls
		var sample turns.Sample
		number := -1
		s.benchmark(parent, c.name(entrant), func(ctx context.Context, b *testing.B) error {
			if series := &c.unreported[i]; b != sampled {
				if len(series.Samples) == 0 && series.Err == nil {
					c.measureFrom(ctx, parent, i, pace)
				}
				if series.Err != nil {
					return series.Err
				}
				sampled, sample, series.Samples = b, series.Samples[0], series.Samples[1:]
				number++
			}
			report(b, c.metrics(entrant, number, sample.Time))
			reportOps(b, sample, pace)
			return nil
		})
	}
}

// measureFrom times an entrant in turns with those that are yet to be reported.
func (c contest[T]) measureFrom(ctx context.Context, parent *testing.B, first int, pace turns.Pace) {
	var rivals []T
	var places []*turns.Series
	for i := first; i < len(c.entrants); i++ {
		if i == first || c.unreported[i].Err == nil && selected(parent.Name()+"/"+benchmarkName(c.name(c.entrants[i]))) {
			rivals, places = append(rivals, c.entrants[i]), append(places, &c.unreported[i])
		}
	}
	for i, series := range c.measure(ctx, rivals, pace) {
		places[i].Samples, places[i].Err = append(places[i].Samples, series.Samples...), series.Err
	}
}

// reportOps makes a result's count of iterations, and -benchmem's figures, those of
// the sample. Package testing raises b.N until a call lasts for -benchtime or it
// reaches a limit, so only the last call may change it.
func reportOps(b *testing.B, sample turns.Sample, pace turns.Pace) {
	const mostIterations = 1e9
	if pace.CountAllocations {
		b.ReportMetric(float64(sample.Bytes)/float64(sample.Ops), "B/op")
		b.ReportMetric(float64(sample.Allocations)/float64(sample.Ops), "allocs/op")
	}
	b.StopTimer() // or a pause after this test could make the call the last one
	if pace.Ops == 0 && (b.N >= mostIterations || b.Elapsed() >= pace.Length) {
		b.N = sample.Ops //nolint:staticcheck // no loop runs to it, and no later call depends on it
	}
}
