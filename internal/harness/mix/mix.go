// Package mix drives clients that ask a weighted workload at once.
//
// In go a [Workload] and a function for each client that carries out and times an
// operation; out come throughput and latency percentiles. Each client starts its next
// operation when its last has ended. The package knows nothing of what they do.
package mix

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A Client carries out an operation, and says how long the part that counts took.
type Client func(Operation) (time.Duration, error)

// A Driver runs some clients in bursts, and keeps what it measures.
type Driver struct {
	workload Workload
	clients  []*client
	samples  []*tally
	all      *tally
	byQuery  []latencies
}

type client struct {
	do       Client
	sequence *sequence
	// log and elapsed are those of the latest burst.
	log     []timed
	elapsed time.Duration
}

type timed struct {
	Operation
	time time.Duration
}

// New returns a driver that has measured nothing yet.
func New(workload Workload, clients []Client) *Driver {
	d := &Driver{workload: workload, all: newTally(len(clients)), byQuery: make([]latencies, len(workload.Queries))}
	for i, do := range clients {
		d.clients = append(d.clients, &client{do: do, sequence: workload.sequence(i)})
	}
	return d
}

// Burst has each client work for a length of time and for so many queries, at least one,
// and adds the figures to a sample, counted from 0. It ends at the first failure.
func (d *Driver) Burst(sample int, length time.Duration, queries int) error {
	// A client may keep its processor while it waits for the server, so each has its own.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + len(d.clients)))
	var counting atomic.Int64
	counting.Store(int64(len(d.clients)))
	var failure atomic.Pointer[error]
	var clients sync.WaitGroup
	for _, c := range d.clients {
		step := func() timed {
			op := c.sequence.next()
			elapsed, err := c.do(op)
			if err != nil {
				failure.CompareAndSwap(nil, new(err))
			}
			return timed{op, elapsed}
		}
		clients.Go(func() {
			c.log, c.elapsed = c.log[:0], 0
			for start, asked := time.Now(), 0; failure.Load() == nil && (c.elapsed < length || asked < max(1, queries)); {
				done := step()
				if c.log, c.elapsed = append(c.log, done), time.Since(start); !done.Update {
					asked++
				}
			}
			// Uncounted, so that the others' last operations meet the full load too.
			for counting.Add(-1); counting.Load() > 0 && failure.Load() == nil; {
				step()
			}
		})
	}
	if clients.Wait(); failure.Load() != nil {
		return *failure.Load()
	}
	d.record(sample)
	return nil
}

// record fills the histograms between bursts, where that is no part of any time.
func (d *Driver) record(sample int) {
	for len(d.samples) <= sample {
		d.samples = append(d.samples, newTally(len(d.clients)))
	}
	for i, c := range d.clients {
		d.samples[sample].add(i, c)
		d.all.add(i, c)
		for _, done := range c.log {
			if !done.Update {
				d.byQuery[done.Query].add(done.time)
			}
		}
	}
}

// distribution are the shares at which latency is reported.
var distribution = []float64{0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999, 1}

// Result returns the figures of all bursts so far, of which there must be one.
func (d *Driver) Result() results.Mix {
	all := d.all.sample()
	m := results.Mix{Clients: len(d.clients), All: all.Queries, Updates: all.Updates}
	for _, sample := range d.samples {
		m.Samples = append(m.Samples, sample.sample())
	}
	for i, q := range d.workload.Queries {
		if traffic := d.byQuery[i].traffic(0); traffic.Count > 0 {
			traffic.PerSecond = m.All.PerSecond * float64(traffic.Count) / float64(m.All.Count)
			m.Queries = append(m.Queries, results.QueryTraffic{Query: q.Name, Traffic: traffic})
		}
	}
	for _, share := range distribution {
		m.Distribution = append(m.Distribution, results.Percentile{Share: share, Time: d.all.queries.within(share)})
	}
	return m
}
