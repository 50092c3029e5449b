package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

const (
	// finalists is how many of the fastest orders are timed with their terms decoded.
	finalists = 3
	// An order is given up at this multiple of the best time so far, beyond planning.
	patience      = 1.25
	queryCanceled = "57014"
)

func (l *lab) joinOrders(ctx context.Context) error {
	run, err := l.sharedRun(ctx)
	if err != nil {
		return err
	}
	var contests []contest
	var works, baselines []string
	for _, t := range run.Targets() {
		if t.Name != "vertical" && t.Name != "binary" {
			continue
		}
		cases, err := provenCases(ctx, run, t, "Q2", "Q4", "Q8", "Q9")
		if err != nil {
			return err
		}
		database, conn, err := l.connect(ctx, run, t)
		if err != nil {
			return err
		}
		defer conn.Close(ctx)
		for _, c := range cases {
			beside, orders, err := l.besideBestOrder(ctx, database, conn, c)
			if err != nil {
				return fmt.Errorf("%s: %w", c, err)
			}
			contests = append(contests, beside)
			works = append(works, fmt.Sprintf("%s on `%s`", c.Query.Name, t))
			baselines = append(baselines, fmt.Sprintf("the fastest of %d join orders", orders))
		}
	}
	times, err := inRounds(ctx, l.queryRounds(), contests...)
	for i, pair := range times {
		l.add(timeRow(works[i], baselines[i], pair[0], pair[1], target{atMost, 1.25}))
	}
	return err
}

// besideBestOrder sets a query against the fastest of its join orders, and counts those.
func (l *lab) besideBestOrder(ctx context.Context, database *harness.Database, conn *pgx.Conn, c *harness.Case) (contest, int, error) {
	join, err := newHandJoin(database.Placement, c.Query.Query)
	if err != nil {
		return contest{}, 0, err
	}
	expected, err := check.Expect(ctx, database.Placement.Summary.Graph, c.Query.Query)
	if err != nil {
		return contest{}, 0, err
	}
	s := orderSearch{conn: conn, join: join, expected: expected}
	orders := join.connectedOrders()
	best, usual, err := s.best(ctx, orders, l.repeats)
	if err != nil {
		return contest{}, 0, err
	}
	l.say(fmt.Sprintf("%s: %s", c, best))
	return contest{[]turn{sampled(c, results.Prepared), bareLoop(conn, best)}, l.queryRepeats(usual)}, len(orders), nil
}

// An orderSearch finds the fastest way to write one query by hand.
type orderSearch struct {
	conn     *pgx.Conn
	join     *handJoin
	expected *check.Expectation
}

type candidate struct {
	sql                 string
	cost                float64
	planning, execution time.Duration
}

// best returns the fastest statement, whose answer is right, and its time.
func (s orderSearch) best(ctx context.Context, orders [][]int, repeats int) (string, time.Duration, error) {
	if _, err := s.conn.Exec(ctx, "SET join_collapse_limit = 1"); err != nil {
		return "", 0, err
	}
	fastest, err := s.race(ctx, orders)
	if err != nil {
		return "", 0, err
	}
	var statements []string
	var loops []turn
	for _, c := range fastest[:min(finalists, len(fastest))] {
		for _, sql := range s.join.decoded(c.sql) {
			if err := s.verify(ctx, sql); err != nil {
				return "", 0, err
			}
			statements, loops = append(statements, sql), append(loops, bareLoop(s.conn, sql))
		}
	}
	times, err := medians(ctx, repeats, loops...)
	if err != nil {
		return "", 0, err
	}
	return statements[slices.Index(times, slices.Min(times))], slices.Min(times), nil
}

// race runs every order on ids, and returns those that finish, fastest first. Those
// that PostgreSQL thinks cheap go first, so that the time limit is soon tight.
func (s orderSearch) race(ctx context.Context, orders [][]int) (finished []candidate, err error) {
	candidates := make([]candidate, len(orders))
	for i, order := range orders {
		if candidates[i], err = s.explain(ctx, "SUMMARY", s.join.ids(order), 0); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
	for _, c := range candidates {
		var limit time.Duration
		if len(finished) > 0 {
			limit = time.Duration(patience*float64(finished[0].execution)) + 2*c.planning + 2*time.Millisecond
		}
		timed, err := s.explain(ctx, "ANALYZE, TIMING off", c.sql, limit)
		if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == queryCanceled && ctx.Err() == nil {
			continue
		} else if err != nil {
			return nil, err
		}
		finished = append(finished, timed)
		slices.SortStableFunc(finished, func(a, b candidate) int { return cmp.Compare(a.execution, b.execution) })
	}
	return finished, nil
}

// explain plans or runs a statement, within a limit unless that is 0.
func (s orderSearch) explain(ctx context.Context, options, sql string, limit time.Duration) (candidate, error) {
	// A limit that expires as its statement ends strikes the next, so one follows.
	const script = "SET LOCAL statement_timeout = %d; EXPLAIN (FORMAT json, %s) %s; SET LOCAL statement_timeout = 0; SELECT"
	replies, err := s.conn.PgConn().Exec(ctx, fmt.Sprintf(script, limit.Milliseconds(), options, sql)).ReadAll()
	if err != nil {
		return candidate{}, err
	}
	var plans [1]struct {
		Plan struct {
			Cost float64 `json:"Total Cost"`
		}
		Planning  float64 `json:"Planning Time"`
		Execution float64 `json:"Execution Time"`
	}
	err = json.Unmarshal(replies[1].Rows[0][0], &plans)
	duration := func(milliseconds float64) time.Duration {
		return time.Duration(milliseconds * float64(time.Millisecond))
	}
	return candidate{sql: sql, cost: plans[0].Plan.Cost, planning: duration(plans[0].Planning), execution: duration(plans[0].Execution)}, err
}

func (s orderSearch) verify(ctx context.Context, sql string) error {
	checker := s.expected.Check()
	rows, _ := s.conn.Query(ctx, sql)
	for row := make([]graph.Term, len(s.join.outputs)); rows.Next(); {
		for i, text := range rows.RawValues() {
			row[i] = graph.Term(text)
		}
		checker.Add(row)
	}
	if rows.Err() != nil {
		return rows.Err()
	}
	if verdict := checker.Verdict(); !verdict.Right {
		return fmt.Errorf("the baseline's answer is wrong: %s\n%s", verdict.Problem, sql)
	}
	return nil
}
