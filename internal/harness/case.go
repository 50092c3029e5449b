package harness

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/metrics"
)

// A Case is one query on one target.
type Case struct {
	Query  sparql.Entry
	Target *Target

	run             *Run
	variation       Variation
	rewriting       *planner.Rewriting // nil for a service
	rewritten       time.Duration      // how long that took
	prepared        *store.Query
	checkedEndToEnd bool
	result          *results.Measurement // nil until it has been tried

	prediction *cost.Prediction // nil until it has been measured
}

// A CaseError is a query's failure, which fails the run but stops nothing else.
type CaseError struct {
	Query, Target string
	Status        results.Status
	Detail        string
}

func (e *CaseError) Error() string {
	return fmt.Sprintf("%s on %s: %s: %s", e.Query, e.Target, e.Status, e.Detail)
}

type timeoutError struct {
	who   string
	limit time.Duration
}

const theQuery = "the query"

func (e *timeoutError) Error() string {
	return fmt.Sprintf("%s took more than %s (-query-timeout)", e.who, e.limit)
}

// Cases starts the run, and returns each query on each target, query by query.
func (r *Run) Cases(ctx context.Context) ([]*Case, error) {
	if err := r.Start(ctx); err != nil {
		return nil, err
	}
	return r.cases, nil
}

func (c *Case) String() string { return c.Query.Name + " on " + c.Target.Name }

// Result returns what is known of the case, or nil if it has not been tried.
func (c *Case) Result() *results.Measurement { return c.result }

// Check runs the query afresh and grades its answer. The error is a
// [*CaseError], or else what has stopped the run.
func (c *Case) Check(ctx context.Context) error { return c.check(ctx, nil) }

// check shows each row to see, which may be nil.
func (c *Case) check(ctx context.Context, see func([]graph.Term)) error {
	if c.run.stopIfFatal(ctx, nil) {
		return c.run.stopped
	}
	m := &results.Measurement{Query: c.Query.Name}
	err := c.prepare(ctx)
	if m.Rewriting = c.rewritten; c.rewriting != nil {
		m.SQL, m.Beyond = c.Target.database.Store.Script(c.rewriting.Statement), c.rewriting.UnsupportedAxioms
	}
	if err == nil {
		err = c.grade(ctx, results.Prepared, m, see)
	}
	if c.run.stopIfFatal(ctx, err) {
		return c.run.stopped
	}
	c.result, c.checkedEndToEnd = m, false
	if err = c.settle(ctx, err); err == nil && (m.Status != results.Right || m.Completeness < 1 || m.Soundness < 1) {
		c.run.progress.Notice(c.String() + ": " + output.Scores(m))
	}
	return err
}

// checkEndToEnd grades the answer that comes from the query's text, which the
// prepared statement's does not vouch for. The case must have been checked.
func (c *Case) checkEndToEnd(ctx context.Context) error {
	if c.checkedEndToEnd || c.Target.IsService() {
		return nil
	}
	c.checkedEndToEnd = true
	err := c.grade(ctx, results.EndToEnd, c.result, nil)
	if c.result.Status == results.Wrong {
		c.result.DropTimes()
	}
	return c.settle(ctx, err)
}

// settle records a failure, if err is one, and returns the case's error.
func (c *Case) settle(ctx context.Context, err error) error {
	if c.run.stopIfFatal(ctx, err) {
		return c.run.stopped
	}
	m := c.result
	if err != nil {
		m.Status, m.Detail = statusOf(err), err.Error()
		m.DropTimes()
	}
	// The prediction tells whether the time-out is the layout's fault or the plan's.
	if timeout, ok := errors.AsType[*timeoutError](err); ok && timeout.who == theQuery && c.rewriting != nil {
		c.predict()
	}
	if m.Status == results.Right || m.Status == results.Incomplete || m.Status == results.Wrong && c.Target.IsService() {
		return nil
	}
	return &CaseError{Query: c.Query.Name, Target: c.Target.Name, Status: m.Status, Detail: m.Detail}
}

func statusOf(err error) results.Status {
	switch {
	case holds[*algebra.UnsupportedError](err), holds[*sparql.SyntaxError](err), holds[*check.UncheckableError](err):
		return results.Refused
	case holds[*timeoutError](err), holds[*endpoint.TimeoutError](err):
		return results.TimedOut
	}
	return results.Failed
}

func holds[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func (c *Case) prepare(ctx context.Context) error {
	if c.Query.Refused != nil || c.Target.IsService() || c.prepared != nil {
		return c.Query.Refused
	}
	database, err := c.run.Database(ctx, c.Target)
	if err != nil {
		return err
	}
	start := time.Now()
	c.rewriting, err = c.run.rewrite(ctx, c.planner(), c.Query.Query)
	if c.rewritten = time.Since(start); err != nil {
		return err
	}
	return withinLimit(ctx, c.timeout(), theQuery, func(ctx context.Context) (err error) {
		c.prepared, err = database.Store.Prepare(ctx, c.rewriting.Statement)
		return err
	})
}

// rewrite plans a query under -query-timeout, and keeps a fault in the rewriting of
// one query from ending the others.
func (r *Run) rewrite(ctx context.Context, rewriter *planner.Planner, query *algebra.Query) (rewriting *planner.Rewriting, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a fault in layoutbench's rewriter: %v", fault)
		}
	}()
	err = withinLimit(ctx, r.config.QueryTimeout, "rewriting the query", func(ctx context.Context) (err error) {
		rewriting, err = rewriter.Plan(ctx, query)
		return err
	})
	return rewriting, err
}

// withinLimit runs one step under a time-out.
func withinLimit(ctx context.Context, limit time.Duration, who string, step func(context.Context) error) error {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	err := step(limited)
	if err != nil && limited.Err() != nil && ctx.Err() == nil {
		return &timeoutError{who: who, limit: limit}
	}
	return err
}

func (c *Case) execute(ctx context.Context, timing results.Timing, row func([]graph.Term) error) error {
	switch {
	case c.Target.IsService():
		return c.Target.service.Query(ctx, c.Query, row)
	case timing == results.Prepared:
		return c.prepared.Run(ctx, row)
	}
	query, err := sparql.Parse(c.Query.Name, c.Query.Text)
	if err != nil {
		return err
	}
	rewriting, err := c.planner().Plan(ctx, query)
	if err != nil {
		return err
	}
	return c.Target.database.Store.Execute(ctx, rewriting.Statement, row)
}

// grade checks the answer as it streams.
func (c *Case) grade(ctx context.Context, timing results.Timing, m *results.Measurement, see func([]graph.Term)) error {
	due, ideal, err := c.run.expectations(ctx, c.Query, c.Target.Design.Reasoning)
	if err != nil {
		return err
	}
	var leeway []check.Option
	if c.Target.IsService() {
		leeway = []check.Option{check.LiteralsByValue(), check.RelabelledBlanks()}
	}
	checkers := []*check.Checker{due.Check(leeway...)}
	if ideal != due {
		checkers = append(checkers, ideal.Check(leeway...))
	}
	err = withinLimit(ctx, c.timeout(), theQuery, func(ctx context.Context) error {
		return c.execute(ctx, timing, func(row []graph.Term) error {
			for _, checker := range checkers {
				checker.Add(row)
			}
			if see != nil {
				see(row)
			}
			return nil
		})
	})
	if err != nil && !holds[*endpoint.CutShortError](err) {
		return err
	}
	verdict := checkers[0].Verdict()
	score := verdict
	if ideal != due {
		score = checkers[1].Verdict()
	}
	m.Rows, m.Digest = verdict.Rows, verdict.Digest
	m.Completeness, m.Soundness = metrics.Completeness(score.Correct, score.Expected), metrics.Soundness(score.Correct, score.Returned)
	m.Status, m.Detail = judge(verdict, m.Beyond, err)
	return nil
}

func judge(verdict check.Verdict, beyond []string, cutShort error) (results.Status, string) {
	switch {
	case verdict.Right:
		return results.Right, ""
	case verdict.OnlyMissing && cutShort != nil:
		return results.Incomplete, cutShort.Error()
	case verdict.OnlyMissing && len(beyond) > 0:
		return results.Incomplete, "inference at query time cannot express " + strings.Join(beyond, "; ")
	case cutShort != nil:
		return results.Wrong, cutShort.Error() + "; " + verdict.Problem
	}
	return results.Wrong, verdict.Problem
}
