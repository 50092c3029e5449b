package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchmath"
)

const (
	// leastDifference is the smallest that would mislead anyone.
	leastDifference = 0.05
	// trueDifference is by how much a copy is slowed, to see whether that is found.
	trueDifference = 0.2
	// At most one comparison in alarmsOneIn may be a false alarm.
	alarmsOneIn = 14
)

// A tally counts benchstat's findings on copies that do not differ, each against the first.
type tally struct {
	comparisons int
	// alarms are significant and over leastDifference, and worst is the largest of them.
	alarms int
	worst  float64
	// found are the comparisons that show a copy to be slower once its samples are
	// lengthened by trueDifference.
	found int
}

func (t tally) met() bool {
	return t.alarms*alarmsOneIn <= t.comparisons && 2*t.found > t.comparisons
}

func (t tally) String() string {
	return fmt.Sprintf("%d of %d | %.0f%% | %d of %[2]d", t.alarms, t.comparisons, 100*t.worst, t.found)
}

// tallyOf reads the output of BenchmarkQuery.
func tallyOf(benchmarks io.Reader) (t tally, err error) {
	var names []benchfmt.Name
	times := map[string][]float64{}
	reader := benchfmt.NewReader(benchmarks, "benchmarks")
	for reader.Scan() {
		if result, ok := reader.Result().(*benchfmt.Result); ok {
			name := result.Name.String()
			if times[name] == nil {
				names = append(names, benchfmt.Name(name))
			}
			seconds, _ := result.Value("sec/op")
			times[name] = append(times[name], seconds)
		}
	}
	bases := map[string][]float64{} // by query
	for _, name := range names {
		_, parts := name.Parts()
		if query := string(parts[0]); bases[query] == nil {
			bases[query] = times[name.String()]
		} else {
			t.add(bases[query], times[name.String()])
		}
	}
	if t.comparisons == 0 {
		err = errors.New("the benchmarks gave nothing to compare")
	}
	return t, errors.Join(err, reader.Err())
}

func (t *tally) add(base, other []float64) {
	t.comparisons++
	if difference := math.Abs(significantChange(base, other)); difference > leastDifference {
		t.alarms, t.worst = t.alarms+1, max(t.worst, difference)
	}
	slowed := make([]float64, len(other))
	for i, seconds := range other {
		slowed[i] = seconds * (1 + trueDifference)
	}
	if significantChange(base, slowed) > leastDifference {
		t.found++
	}
}

// significantChange is benchstat's "vs base", and 0 where that shows a tilde.
func significantChange(base, other []float64) float64 {
	a := benchmath.NewSample(slices.Clone(base), &benchmath.DefaultThresholds)
	b := benchmath.NewSample(slices.Clone(other), &benchmath.DefaultThresholds)
	if comparison := benchmath.AssumeNothing.Compare(a, b); comparison.P > comparison.Alpha {
		return 0
	}
	const confidence = 0.95
	return benchmath.AssumeNothing.Summary(b, confidence).Center/benchmath.AssumeNothing.Summary(a, confidence).Center - 1
}
