package harness

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

// A Case is one query on one target.
type Case struct {
	Query  *Query
	Target *Target

	run             *Run
	variation       Variation
	instances       []*instance
	rewriter        *queryRewriter // nil until the layout is loaded
	tried           int            // how many of them the last check reached
	checkedEndToEnd bool
	dropped         bool                 // its store, since it was checked
	result          *results.Measurement // nil until it has been tried

	prediction *cost.Prediction // nil until it has been measured
}

func (r *Run) newCase(q *Query, t *Target) *Case {
	c := &Case{run: r, Query: q, Target: t}
	for n := range q.Instances {
		c.instances = append(c.instances, &instance{Case: c, number: n + 1, entry: &q.Instances[n]})
	}
	return c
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

// Cases starts the run, and returns each query on each target, query by query. Layouts
// that do not fit on disk together come group by group.
func (r *Run) Cases(ctx context.Context) ([]*Case, error) {
	if err := r.Start(ctx); err != nil {
		return nil, err
	}
	if err := r.stop(ctx, r.planGroups(ctx)); err != nil {
		return nil, err
	}
	return r.inGroups(), nil
}

func (c *Case) String() string { return c.Query.Name + " on " + c.Target.Name }

// Result returns what is known of the case, or nil if it has not been tried.
func (c *Case) Result() *results.Measurement { return c.result }

// Check runs each instance of the query afresh and grades its answer. The error is
// a [*CaseError], or else what has stopped the run.
func (c *Case) Check(ctx context.Context) error {
	return c.checkEach(ctx, func(i *instance) error { return i.check(ctx, nil) })
}

// checkEach stops at the first instance that keeps the case from being timed.
func (c *Case) checkEach(ctx context.Context, check func(*instance) error) error {
	if c.run.stopIfFatal(ctx, nil) {
		return c.run.stopped
	}
	var last *instance
	var err error
	for _, last = range c.instances {
		if err = check(last); c.run.stopIfFatal(ctx, err) {
			return c.run.stopped
		} else if err != nil || last.outcome.Status == results.Wrong && !c.Target.IsService() {
			break
		}
	}
	m := last.outcome
	if c.Query.isTemplate() {
		m = &results.Measurement{Query: c.Query.Name}
	}
	c.result, c.tried, c.checkedEndToEnd, c.dropped = m, last.number, false, false
	if err = last.settle(ctx, err); err == nil && (m.Status != results.Right || m.Completeness < 1 || m.Soundness < 1) {
		c.run.progress.Notice(c.String() + ": " + output.Scores(m))
	}
	return err
}

// checkEndToEnd grades the answers that come from the query's text, which the
// prepared statements' do not vouch for. The case must have been checked.
func (c *Case) checkEndToEnd(ctx context.Context) error {
	if c.checkedEndToEnd || c.Target.IsService() {
		return nil
	}
	c.checkedEndToEnd = true
	for _, i := range c.instances {
		if err := i.settle(ctx, i.grade(ctx, results.EndToEnd, nil)); err != nil {
			return err
		}
	}
	return nil
}

// settle records the instance's failure, if err is one, and returns the case's error.
func (i *instance) settle(ctx context.Context, err error) error {
	if i.run.stopIfFatal(ctx, err) {
		return i.run.stopped
	}
	if err != nil {
		i.outcome.Status, i.outcome.Detail = statusOf(err), err.Error()
	}
	if i.Query.isTemplate() {
		i.sumUpAnswers()
	}
	// The prediction tells whether the time-out is the layout's fault or the plan's.
	if timeout, ok := errors.AsType[*timeoutError](err); ok && timeout.who == theQuery && i.rewriting != nil {
		i.predict()
		i.result.Prediction, i.prediction = i.outcome.Prediction, &i.predicted
	}
	if err = i.failure(); err != nil {
		i.result.DropTimes()
	}
	return err
}

func (c *Case) outcomes() []*results.Measurement {
	outcomes := make([]*results.Measurement, c.tried)
	for n := range outcomes {
		outcomes[n] = c.instances[n].outcome
	}
	return outcomes
}

func (c *Case) sumUpAnswers() {
	outcomes := c.outcomes()
	if c.result.SetAnswers(outcomes); c.result.Status != results.Right {
		worst := results.Worst(outcomes)
		c.result.Detail = fmt.Sprintf("instance %d (%.200s): %s", worst+1, c.Query.described.Template.Instance(worst), c.result.Detail)
	}
}

// failure returns why a case that has been tried may not be timed, or nil.
func (c *Case) failure() error {
	m := c.result
	if m.Status == results.Right || m.Status == results.Incomplete || m.Status == results.Wrong && c.Target.IsService() {
		return nil
	}
	return &CaseError{Query: c.Query.Name, Target: c.Target.Name, Status: m.Status, Detail: m.Detail}
}

func statusOf(err error) results.Status {
	switch {
	case holds[*algebra.UnsupportedError](err), holds[*sparql.SyntaxError](err), holds[*template.ValuesError](err), holds[*check.UncheckableError](err):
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
