package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const (
	// growth is the factor between the two sizes of a row.
	growth      = 10
	memoryBound = 2e9
)

func generated(universities int) source.Spec {
	return source.Spec{Data: []string{fmt.Sprint("lubm:", universities)}}
}

// size loads the two sizes of LUBM in turns, and runs the larger once, whole.
func (l *lab) size(ctx context.Context) error {
	layouts, larger := l.layoutsOr("vertical", "binary", "horizontal"), growth*l.universities
	var targets []*harness.Target
	large, small := map[string][]time.Duration{}, map[string][]time.Duration{}
	load := func(universities int, byLayout map[string][]time.Duration, whole bool) error {
		return withRun(l.config(generated(universities), layouts...), func(run *harness.Run) error {
			times, err := l.loadsPerMillion(ctx, run)
			targets = run.Targets()
			for i, elapsed := range times {
				byLayout[targets[i].Name] = append(byLayout[targets[i].Name], elapsed)
			}
			if err != nil || !whole {
				return err
			}
			return l.measureAll(ctx, run)
		})
	}
	for turn := range l.repeats {
		if err := load(larger, large, turn == 0); err != nil {
			return err
		}
		if err := load(l.universities, small, false); err != nil {
			return err
		}
	}
	for _, t := range targets {
		l.add(timeRow(fmt.Sprintf("load `lubm:%d` into `%s`, per million triples", larger, t), fmt.Sprintf("`lubm:%d`", l.universities),
			results.Median(large[t.Name]), results.Median(small[t.Name]), target{atMost, 1.3}))
	}
	return nil
}

// loadsPerMillion loads each layout for queries. Generating, describing and
// reasoning are done once, and count in the time of each.
func (l *lab) loadsPerMillion(ctx context.Context, run *harness.Run) ([]time.Duration, error) {
	common, err := once(func(ctx context.Context) error {
		graphs, err := run.Graphs(ctx)
		if err == nil {
			_, err = graphs.Saturated(ctx, reason.OWL)
		}
		return err
	})(ctx)
	if err != nil {
		return nil, err
	}
	var times []time.Duration
	for _, t := range run.Targets() {
		start := time.Now()
		if _, err := run.Database(ctx, t); err != nil {
			return nil, err
		}
		elapsed, triples := common+time.Since(start), run.Results().Data.Triples
		l.say(fmt.Sprintf("%d triples in %s after %s", triples, t, formatSeconds(elapsed.Seconds())))
		times = append(times, time.Duration(float64(elapsed)*1e6/float64(triples)))
	}
	return times, nil
}

// measureAll checks, explains and times every query, and reports what that took.
func (l *lab) measureAll(ctx context.Context, run *harness.Run) error {
	cases, err := run.Cases(ctx)
	if err != nil {
		return err
	}
	right := 0
	for _, c := range cases {
		elapsed, err := sampled(c, results.Prepared)(ctx)
		if err == nil {
			err = prove(ctx, c)
		}
		if err != nil {
			l.say(err.Error())
			continue
		}
		right++
		l.say(fmt.Sprintf("%s: %d rows in %s", c, c.Result().Rows, formatSeconds(elapsed.Seconds())))
	}
	name := run.Config().Source.Data[0]
	l.add(row{
		work:     fmt.Sprintf("`%s` (%d triples): queries checked and measured, over all layouts", name, run.Results().Data.Triples),
		baseline: "queries asked", ours: float64(right), theirs: float64(len(cases)), format: formatCount, target: target{relation: equal},
	})
	if peak, known := procBytes("/proc/self/status", "VmHWM"); known {
		l.add(row{
			work:     fmt.Sprintf("`%s`: peak resident memory, reference evaluator included", name),
			baseline: "the bound", ours: peak, theirs: memoryBound, format: formatBytes, target: target{atMost, 1},
		})
	}
	if right < len(cases) {
		return errors.Join(run.Stopped(), fmt.Errorf("%d queries failed", len(cases)-right))
	}
	return nil
}

// publishedCounts holds answers against those of Guo, Pan and Heflin (2005).
func (l *lab) publishedCounts(ctx context.Context) error {
	const universities = 50
	published := map[string]float64{"Q6": 519_842, "Q9": 13_639, "Q14": 393_730}
	return withRun(l.config(generated(universities), l.layoutsOr("binary")[0]), func(run *harness.Run) error {
		cases, err := provenCases(ctx, run, run.Targets()[0], "Q6", "Q9", "Q14")
		for _, c := range cases {
			l.add(row{
				work: fmt.Sprintf("`lubm:%d`: rows of %s on `%s`", universities, c.Query.Name, c.Target), baseline: "the LUBM paper",
				ours: float64(c.Result().Rows), theirs: published[c.Query.Name], format: formatCount, target: target{relation: equal},
			})
		}
		return err
	})
}
