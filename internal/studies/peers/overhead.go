package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// bareLoop is the least that pgx does to read every row of a prepared statement.
func bareLoop(conn *pgx.Conn, sql string) turn {
	return looped(func(ctx context.Context) error {
		// With a context that can end, pgx would watch it at every call.
		rows, _ := conn.Query(context.WithoutCancel(ctx), sql)
		for rows.Next() {
			_ = rows.RawValues()
		}
		return rows.Err()
	})
}

func (l *lab) overhead(ctx context.Context) error {
	run, err := l.sharedRun(ctx)
	if err != nil {
		return err
	}
	t := run.Targets()[0]
	cases, err := provenCases(ctx, run, t)
	if err != nil {
		return err
	}
	database, conn, err := l.connect(ctx, run, t)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	contests, usual := make([]contest, len(cases)), make([]time.Duration, len(cases))
	for i, c := range cases {
		bare, err := bareLoopOf(ctx, database, conn, c)
		if err != nil {
			return err
		}
		if usual[i], err = bare(ctx); err != nil {
			return err
		}
		contests[i] = contest{[]turn{sampled(c, results.Prepared), bare}, l.queryRepeats(usual[i])}
	}
	times, err := inRounds(ctx, l.queryRounds(), contests...)
	if err != nil {
		return err
	}
	ours, theirs := sidesOf(times)
	const baseline = "a bare pgx loop"
	// Chosen on other samples than its row's, since the least of many times is partly luck.
	goal, quickest := target{atMost, 1.05}, slices.Index(usual, slices.Min(usual))
	l.add(timeRow(fmt.Sprintf("a timed operation on `%s`, geometric mean", t), baseline, geometricMean(ours), geometricMean(theirs), goal))
	l.add(timeRow("the quickest of them, "+cases[quickest].Query.Name, baseline, ours[quickest], theirs[quickest], goal))
	return nil
}

// bareLoopOf runs a case's statement under its settings, and has it planned already.
func bareLoopOf(ctx context.Context, database *harness.Database, conn *pgx.Conn, c *harness.Case) (turn, error) {
	rewriting, err := database.Rewriter.Plan(ctx, c.Query.Query)
	if err != nil {
		return nil, err
	}
	statement := steer.Statement(rewriting.Statement)
	settings, loop := sqlprint.Settings(statement), bareLoop(conn, sqlprint.Statement(statement))
	bare := func(ctx context.Context) (time.Duration, error) {
		if _, err := conn.Exec(ctx, settings); err != nil {
			return 0, err
		}
		return loop(ctx)
	}
	_, err = bare(ctx)
	return bare, err
}
