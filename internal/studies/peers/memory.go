package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const (
	// The limit is 400MB for lubm:100, and 4GB for lubm:1000.
	bytesPerUniversity             = 4e6
	leastLimit         memory.Size = 100e6
	noLimit            memory.Size = 1 << 50
)

// A wholeRun is what it took to load, check and measure some data.
type wholeRun struct {
	elapsed            time.Duration
	triples            int
	anonymous, inFiles int64 // at their peaks
}

func limitFor(universities int) memory.Size {
	return max(leastLimit, memory.Size(universities*bytesPerUniversity))
}

// runWhole has a server of its own, whose buffers suit the data.
func (l *lab) runWhole(ctx context.Context, universities int, limit memory.Size, layouts []string) (took wholeRun, err error) {
	config := l.config(generated(universities), layouts...)
	config.Server, config.Memory, config.QueryTimeout, config.Progress = nil, limit, time.Hour, l.progress
	runtime.GC() // so that the last run's scratch files go, and then its memory
	debug.FreeOSMemory()
	finished, start := make(chan error), time.Now()
	go func() {
		watched, stop := memory.Watch(ctx)
		defer stop()
		finished <- withRun(config, func(run *harness.Run) error {
			r, err := run.All(watched, harness.Effort{Samples: 1})
			took.elapsed, took.triples = time.Since(start), r.Data.Triples
			return err
		})
	}()
	for ticks := time.Tick(10 * time.Millisecond); ; {
		select {
		case err := <-finished:
			return took, err
		case <-ticks:
			took.anonymous, took.inFiles = max(took.anonymous, memory.Anonymous()), max(took.inFiles, memory.InFiles())
		}
	}
}

func (l *lab) addPeak(universities int, peak wholeRun) {
	limit := limitFor(universities)
	l.add(row{
		work:     fmt.Sprintf("`lubm:%d` with `-memory %s`: peak anonymous memory, beside %s of scratch files", universities, limit, memory.Size(peak.inFiles)),
		baseline: "the limit", ours: float64(peak.anonymous), theirs: float64(limit), format: formatMegabytes, target: target{atMost, 1},
	})
}

// limited runs the larger LUBM within a limit and without one, in turns.
func (l *lab) limited(ctx context.Context) error {
	universities, layouts := growth*l.universities, l.layoutsOr("emergent")
	var with, without []time.Duration
	var peak wholeRun
	for range l.repeats {
		ours, err := l.runWhole(ctx, universities, limitFor(universities), layouts)
		if err != nil {
			return err
		}
		theirs, err := l.runWhole(ctx, universities, noLimit, layouts)
		if err != nil {
			return err
		}
		with, without = append(with, ours.elapsed), append(without, theirs.elapsed)
		peak.anonymous, peak.inFiles = max(peak.anonymous, ours.anonymous), max(peak.inFiles, ours.inFiles)
	}
	l.addPeak(universities, peak)
	l.add(timeRow("the same, loaded, checked and measured on "+quoted(layouts), "no limit", results.Median(with), results.Median(without), target{atMost, 1.5}))
	return nil
}

// large runs a hundred times the base size once, and ten times it, each within its limit.
func (l *lab) large(ctx context.Context) error {
	smaller, larger, layouts := growth*l.universities, growth*growth*l.universities, l.layoutsOr("emergent", harness.Tailored)
	theirs, err := l.runWhole(ctx, smaller, limitFor(smaller), layouts)
	if err != nil {
		return err
	}
	ours, err := l.runWhole(ctx, larger, limitFor(larger), layouts)
	if err != nil {
		return err
	}
	perMillion := func(r wholeRun) time.Duration { return time.Duration(float64(r.elapsed) * 1e6 / float64(r.triples)) }
	l.addPeak(larger, ours)
	l.add(timeRow(fmt.Sprintf("the same (%d triples), loaded, checked and measured on %s, per million triples", ours.triples, quoted(layouts)),
		fmt.Sprintf("`lubm:%d`", smaller), perMillion(ours), perMillion(theirs), target{atMost, 1.5}))
	return nil
}

func quoted(names []string) string { return "`" + strings.Join(names, "`, `") + "`" }
