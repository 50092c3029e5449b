package mix

import (
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A histogram keeps times of up to a day, to within 1%, in about 40 kB.
const (
	longest = 24 * time.Hour
	digits  = 2
)

// latencies sum up the times of some operations.
type latencies struct {
	histogram *hdrhistogram.Histogram // nil until there is one
	total     time.Duration
}

func (l *latencies) add(elapsed time.Duration) {
	if l.histogram == nil {
		l.histogram = hdrhistogram.New(1, int64(longest), digits)
	}
	_ = l.histogram.RecordValue(int64(min(max(1, elapsed), longest))) // it is within the range
	l.total += elapsed
}

func (l *latencies) within(share float64) time.Duration {
	return time.Duration(l.histogram.ValueAtPercentile(100 * share))
}

func (l *latencies) traffic(perSecond float64) results.Traffic {
	if l.histogram == nil {
		return results.Traffic{}
	}
	count := l.histogram.TotalCount()
	return results.Traffic{
		Count: count, PerSecond: perSecond, Mean: l.total / time.Duration(count), P50: l.within(0.5), P90: l.within(0.9), P99: l.within(0.99),
	}
}

// A tally sums up some bursts.
type tally struct {
	queries, updates latencies
	clients          []work
}

// work is what one client has done, and in what time.
type work struct {
	queries, updates float64
	elapsed          time.Duration
}

func newTally(clients int) *tally { return &tally{clients: make([]work, clients)} }

func (t *tally) add(number int, c *client) {
	w := &t.clients[number]
	w.elapsed += c.elapsed
	for _, done := range c.log {
		if done.Update {
			w.updates++
			t.updates.add(done.time)
		} else {
			w.queries++
			t.queries.add(done.time)
		}
	}
}

// sample adds up the clients' rates, since each ends a burst at its own time.
func (t *tally) sample() results.MixSample {
	var queries, updates float64
	for _, w := range t.clients {
		seconds := max(1, w.elapsed).Seconds()
		queries, updates = queries+w.queries/seconds, updates+w.updates/seconds
	}
	return results.MixSample{Queries: t.queries.traffic(queries), Updates: t.updates.traffic(updates)}
}
