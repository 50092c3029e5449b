package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/sqlprint"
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
	ours, theirs := make([]time.Duration, len(cases)), make([]time.Duration, len(cases))
	for i, c := range cases {
		times, err := l.besideBareLoop(ctx, database, conn, c, 1)
		if err != nil {
			return err
		}
		ours[i], theirs[i] = times[0], times[1]
	}
	const baseline = "a bare pgx loop"
	goal, quickest := target{atMost, 1.05}, slices.Index(ours, slices.Min(ours))
	l.add(timeRow(fmt.Sprintf("a timed operation on `%s`, geometric mean", t), baseline, geometricMean(ours), geometricMean(theirs), goal))
	// Measured afresh, since the least of many times is partly luck, and for longer:
	// where the kernel happens to run each backend moves so short a time by a fifth.
	const longer = 30
	times, err := l.besideBareLoop(ctx, database, conn, cases[quickest], longer)
	if err == nil {
		l.add(timeRow("the quickest of them, "+cases[quickest].Query.Name, baseline, times[0], times[1], goal))
	}
	return err
}

func (l *lab) besideBareLoop(ctx context.Context, database *harness.Database, conn *pgx.Conn, c *harness.Case, longer int) ([]time.Duration, error) {
	rewriting, err := database.Rewriter.Plan(c.Query.Query)
	if err != nil {
		return nil, err
	}
	if _, err := conn.Exec(ctx, sqlprint.Settings(rewriting.Statement)); err != nil {
		return nil, err
	}
	bare := bareLoop(conn, sqlprint.Statement(rewriting.Statement))
	usual, err := bare(ctx) // plans it too
	if err != nil {
		return nil, err
	}
	return medians(ctx, longer*l.queryRepeats(usual), sampled(c), bare)
}
