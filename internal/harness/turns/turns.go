// Package turns times operations that are to be compared. Operations that time
// themselves go in, and samples of each come out. It knows nothing of what they do.
//
// The operations take short turns in shuffled order, and each one's turns are dealt
// to its samples in rotation. All samples thus span the same stretch of time, and a
// slow spell of the machine falls on all of them alike.
package turns

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"time"
)

// turnLength is far below the spells for which other work slows a machine, and long
// enough for a quick operation to run mostly with the processor's caches warm.
const turnLength = 5 * time.Millisecond

// mostTurnsOfCounted bounds the turns of a sample that has a set number of operations.
const mostTurnsOfCounted = 10

// A Pace says how much to measure of each operation.
type Pace struct {
	Samples int
	// Length is the time to spend on a sample, which has one operation at least.
	Length time.Duration
	// Ops, if above zero, is the number of operations in a sample, and Length is zero.
	Ops int
	// CountAllocations stops the world before and after each turn.
	CountAllocations bool
}

// An Op does its work once, and says how long the part that counts took.
type Op func() (time.Duration, error)

// A Sample sums up some runs of an operation.
type Sample struct {
	// Time is the first decile of their times. Other work only ever adds to a time, and
	// can do so to most runs of one server process while it spares the next.
	Time time.Duration
	Mean time.Duration
	Ops  int
	// Bytes and Allocations are the process's, over all the runs, if they were counted.
	Bytes, Allocations uint64
}

// A Series is all that was measured of one operation.
type Series struct {
	// Samples may be fewer or shorter than was asked for if there is an error.
	Samples []Sample
	// Turns has the mean time of a run in each turn.
	Turns []time.Duration
	// Err is the first failure, after which the operation had no more turns.
	Err error
}

// FirstMean returns the mean of the first sample, or the error.
func (s Series) FirstMean() (time.Duration, error) {
	if s.Err != nil {
		return 0, s.Err
	}
	return s.Samples[0].Mean, nil
}

// Spread returns how much slower the slow turns were than the quick ones: the ratio of
// the ninth decile to the first. It takes ten turns to know.
func (s Series) Spread() (ratio float64, known bool) {
	sorted, tenth := slices.Sorted(slices.Values(s.Turns)), len(s.Turns)/10
	if tenth == 0 {
		return 0, false
	}
	return float64(sorted[len(sorted)-1-tenth]) / float64(max(1, sorted[tenth])), true
}

// Take measures the operations, and returns a series for each. It tells progress,
// which may be nil, how many rounds are done.
func Take(pace Pace, ops []Op, progress func(done, total int64)) []Series {
	players := make([]*player, len(ops))
	for i, op := range ops {
		players[i] = &player{op: op, pace: pace, times: make([][]time.Duration, pace.Samples)}
	}
	order, rounds := slices.Clone(players), pace.Samples*pace.turnsPerSample()
	for round := range rounds {
		if progress != nil {
			progress(int64(round), int64(rounds))
		}
		rand.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for _, p := range order {
			p.play(round)
		}
	}
	series := make([]Series, len(ops))
	for i, p := range players {
		series[i] = p.series()
	}
	return series
}

func (p Pace) turnsPerSample() int {
	if p.Ops > 0 {
		return min(p.Ops, mostTurnsOfCounted)
	}
	return max(1, int(p.Length/turnLength))
}

// A player is an operation and what has been measured of it.
type player struct {
	Series
	op    Op
	pace  Pace
	times [][]time.Duration // by sample
	spent time.Duration
}

// play takes a turn, unless the operation is so slow that it is ahead of the others.
// It then waits, so that its few turns are spread over all the rounds.
func (p *player) play(round int) {
	perSample := p.pace.turnsPerSample()
	due := p.pace.Length * time.Duration(round+1) / time.Duration(perSample)
	owesTurn := p.pace.Ops > 0 || len(p.Turns)*perSample <= round
	if p.Err != nil || !owesTurn && p.spent >= due {
		return
	}
	n, pass := len(p.Turns)%p.pace.Samples, len(p.Turns)/p.pace.Samples
	before := p.allocated()
	times, err := p.repeat(max(1, p.pace.Ops*(pass+1)/perSample-len(p.times[n])), due)
	if p.Err = err; err != nil {
		return
	}
	after := p.allocated()
	if n == len(p.Samples) {
		p.Samples = append(p.Samples, Sample{})
	}
	p.Samples[n].Bytes += after.Bytes - before.Bytes
	p.Samples[n].Allocations += after.Allocations - before.Allocations
	p.times[n], p.Turns = append(p.times[n], times...), append(p.Turns, mean(times))
}

// repeat runs the operation some times, and again until it has had the time that is due.
func (p *player) repeat(least int, due time.Duration) (times []time.Duration, err error) {
	start, spent := time.Now(), p.spent
	for len(times) < least || p.spent < due {
		elapsed, err := p.op()
		if err != nil {
			return nil, err
		}
		times, p.spent = append(times, elapsed), spent+time.Since(start)
	}
	return times, nil
}

func (p *player) allocated() Sample {
	if !p.pace.CountAllocations {
		return Sample{}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return Sample{Bytes: memory.TotalAlloc, Allocations: memory.Mallocs}
}

func (p *player) series() Series {
	for n := range p.Samples {
		sample, times := &p.Samples[n], p.times[n]
		sample.Time, sample.Mean, sample.Ops = FirstDecile(times), mean(times), len(times)
	}
	return p.Series
}

// FirstDecile sorts some times, of which there must be one, and returns their first decile.
func FirstDecile(times []time.Duration) time.Duration {
	slices.Sort(times)
	return times[len(times)/10]
}

func mean(times []time.Duration) time.Duration {
	var total time.Duration
	for _, t := range times {
		total += t
	}
	return total / time.Duration(len(times))
}
