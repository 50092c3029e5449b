package harness

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A tail is the last tenth of the data, with its share of the time to read all of it.
type tail struct {
	*update.Tail
	reading time.Duration
}

// TimeAppends loads all but the last tenth of the data into open stores of some layouts, and times
// the adding of that tenth, in turns. Each layout's first append is checked. It records the samples,
// and returns a series for each layout. An error may be an [*update.RefusedError].
func (r *Run) TimeAppends(ctx context.Context, targets []*Target, pace turns.Pace) []turns.Series {
	ops, tails := make([]turns.Op, len(targets)), map[reasoning]*tail{}
	for i, t := range targets {
		ops[i] = func() (elapsed time.Duration, err error) {
			how := reasoningOf(t)
			if err = r.Start(ctx); err == nil && tails[how] == nil {
				tails[how], err = r.splitTail(ctx, how)
			}
			if err == nil {
				elapsed, err = r.timeAppend(ctx, t, tails[how])
			}
			if err == nil || r.stopIfFatal(ctx, err) {
				return elapsed, r.stopped
			}
			if !holds[*update.RefusedError](err) {
				t.result.Append = &results.Append{Failure: err.Error()}
			}
			return 0, fmt.Errorf("appending to %s: %w", t.Name, err)
		}
	}
	task := r.progress.Begin("timing appends")
	defer task.End()
	series := turns.Take(pace, ops, task.Set)
	for i, t := range targets {
		for _, sample := range series[i].Samples {
			if series[i].Err == nil {
				t.result.Append.Times = append(t.result.Append.Times, sample.Time)
			}
		}
	}
	return series
}

func (r *Run) splitTail(ctx context.Context, how reasoning) (*tail, error) {
	if r.source.KeepsGraphs() {
		return nil, &update.RefusedError{Refusal: update.ToNamedGraphs, Detail: "use -graphs merge"}
	}
	r.releaseGraphs()
	start := time.Now()
	dataset, err := r.readDataset(ctx)
	if err != nil {
		return nil, err
	}
	reading := time.Since(start)
	files, ontology := dataset.Files()
	split, err := update.SplitTail(ctx, files, ontology, how.level, how.atQuery)
	if err != nil {
		return nil, err
	}
	return &tail{Tail: split, reading: time.Duration(split.Share * float64(reading))}, nil
}

func (r *Run) timeAppend(ctx context.Context, t *Target, tail *tail) (time.Duration, error) {
	database, err := r.loadToChange(ctx, t, tail.Base, true)
	if err != nil {
		return 0, err
	}
	var checks *update.Checks
	if t.result.Append == nil || t.result.Append.Failure != "" {
		checks = new(r.checksOn(database, r.inputs.queries))
	}
	runtime.GC() // not on the clock
	elapsed, unchecked, err := database.Append(ctx, tail.Tail, checks)
	if err == nil && checks != nil {
		r.noticeUnchecked(unchecked)
		t.result.Append = &results.Append{Triples: tail.Triples, Files: tail.Files()}
	}
	return tail.reading + elapsed, cmp.Or(err, database.Drop(ctx))
}
