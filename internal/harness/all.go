package harness

import (
	"context"
	"errors"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// An Effort says how much [Run.All] measures. The zero value checks the answers
// and counts pages, and times nothing.
type Effort struct {
	// Loads is the number of timed loads of each layout.
	Loads int
	// Samples is the number of samples of each query on each target. A sample
	// repeats the query for SampleTime, and at least once.
	Samples    int
	SampleTime time.Duration
}

// All does the whole run. The results hold whatever was measured, even with an
// error, which joins every failure. It neither saves nor closes.
func (r *Run) All(ctx context.Context, effort Effort) (*results.Results, error) {
	cases, err := r.Cases(ctx)
	if err != nil {
		return r.Results(), err
	}
	series := r.TimeLoads(ctx, r.Stored(), turns.Pace{Samples: effort.Loads})
	task := r.progress.Begin("measuring queries")
	defer task.End()
	queries := ByQuery(cases)
	for i, query := range queries {
		task.Step(query.String(), int64(i), int64(len(queries)))
		series = append(series, r.TimeQueries(ctx, query, turns.Pace{Samples: effort.Samples, Length: effort.SampleTime})...)
		if r.stopped != nil {
			return r.Results(), r.stopped
		}
	}
	r.noteDrifts()
	var failures []error
	for _, s := range series {
		failures = append(failures, s.Err)
	}
	return r.Results(), errors.Join(failures...)
}

// Rivals are the cases of one query, which take turns.
type Rivals []*Case

func (r Rivals) String() string { return r[0].Query.Name }

// ByQuery splits what [Run.Cases] returns into the cases of each query and group.
func ByQuery(cases []*Case) (queries []Rivals) {
	for i, c := range cases {
		if i == 0 || c.Query != cases[i-1].Query || c.Target.group != cases[i-1].Target.group {
			queries = append(queries, nil)
		}
		queries[len(queries)-1] = append(queries[len(queries)-1], c)
	}
	return queries
}
