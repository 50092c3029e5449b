package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// onOpenStores measures each layout of a run of LUBM with general SQL.
func (l *lab) onOpenStores(ctx context.Context, measure func(*harness.Run, *harness.Target) error) error {
	config := l.config(source.Spec{Data: []string{fmt.Sprint("lubm:", l.universities)}}, l.layoutsOr("all")...)
	config.GeneralSQL = true
	return withRun(config, func(run *harness.Run) error {
		if err := run.Start(ctx); err != nil {
			return err
		}
		for _, t := range run.Targets() {
			if err := measure(run, t); err != nil {
				return fmt.Errorf("%s: %w", t, err)
			}
		}
		return nil
	})
}

func (l *lab) appending(ctx context.Context) error {
	return l.onOpenStores(ctx, func(run *harness.Run, t *harness.Target) error {
		appended := func(ctx context.Context) (time.Duration, error) {
			return run.TimeAppends(ctx, []*harness.Target{t}, turns.Pace{Samples: 1})[0].FirstMean()
		}
		return l.compare(ctx, fmt.Sprintf("appending a tenth to `%s`", t), "a whole load", target{atMost, 0.5}, appended, loaded(run, t))
	})
}

// callAllowance is what a call may add to its statement, before the factor of the target.
const callAllowance = 25 * time.Microsecond

// functions has a row for each layout's worst query, and a table of them all.
func (l *lab) functions(ctx context.Context) error {
	var head, details strings.Builder
	err := l.onOpenStores(ctx, func(run *harness.Run, t *harness.Target) error {
		statements, err := provenCases(ctx, run, t)
		if err != nil {
			return err
		}
		_, calls, err := run.InstallFunctions(ctx, t)
		if err != nil {
			return err
		}
		contests := make([]contest, len(calls))
		head.Reset()
		for i, call := range calls {
			contests[i] = contest{[]turn{sampled(call, results.Prepared), sampled(statements[i], results.Prepared)}, 1}
			head.WriteString(" " + call.Query.Name + " |")
		}
		head.WriteString("\n| --- |" + strings.Repeat(" ---: |", len(calls)) + "\n")
		times, err := inRounds(ctx, l.queryRounds(), contests...)
		if err != nil {
			return err
		}
		worst, ratio := 0, func(i int) float64 { return float64(times[i][0]) / float64(times[i][1]+callAllowance) }
		fmt.Fprintf(&details, "| `%s` |", t)
		for i := range times {
			if fmt.Fprintf(&details, " %.2f |", ratio(i)); ratio(i) > ratio(worst) {
				worst = i
			}
		}
		details.WriteString("\n")
		work := fmt.Sprintf("the worst deployed function on `%s`, %s", t, calls[worst].Query.Name)
		l.add(timeRow(work, "its statement + 25 µs", times[worst][0], times[worst][1]+callAllowance, target{atMost, 1.2}))
		return nil
	})
	l.details = append(l.details, "| function ÷ (statement + 25 µs) |"+head.String()+details.String())
	return err
}
