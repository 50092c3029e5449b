package harness

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/metrics"
)

// An instance is a case with one row of its template's values. A query that is no
// template has one.
type instance struct {
	*Case
	number int // from 1
	entry  *sparql.Entry

	rewriting *planner.Rewriting // nil for a service
	rewritten time.Duration      // how long that took
	prepared  *store.Query

	outcome   *results.Measurement // nil until it has been tried
	predicted cost.Prediction
	times     []time.Duration // of a template's latest timing
}

func (i *instance) name() string {
	if i.Query.isTemplate() {
		return fmt.Sprintf("instance %d of %s", i.number, i.Query.Name)
	}
	return i.Query.Name
}

// check runs the instance afresh and grades its answer. It shows each row to see,
// which may be nil.
func (i *instance) check(ctx context.Context, see func([]graph.Term)) error {
	m := &results.Measurement{Query: i.Query.Name}
	i.outcome = m
	err := i.prepare(ctx)
	if m.Rewriting = i.rewritten; i.rewriting != nil {
		m.SQL, m.UnsupportedAxioms = i.Target.database.Store.Script(i.rewriting.Statement), i.rewriting.UnsupportedAxioms
	}
	if err != nil {
		return err
	}
	return i.grade(ctx, results.Prepared, see)
}

func (i *instance) prepare(ctx context.Context) error {
	if i.entry.Refused != nil || i.Target.IsService() || i.prepared != nil {
		return i.entry.Refused
	}
	database, err := i.run.Database(ctx, i.Target)
	if err != nil {
		return err
	}
	if i.rewriter == nil {
		i.rewriter = i.run.rewriterOf(i.Query, i.planner())
	}
	if i.rewriting, i.rewritten, err = i.rewriter.rewrite(ctx, i.number-1); err != nil {
		return err
	}
	if i.rewriter.refusal != nil {
		i.run.noticeApart(i.Query, i.rewriter.refusal)
	}
	return withinLimit(ctx, i.timeout(), theQuery, func(ctx context.Context) (err error) {
		i.prepared, err = database.Store.Prepare(ctx, i.rewriting.Statement)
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

func (i *instance) execute(ctx context.Context, timing results.Timing, row func([]graph.Term) error) error {
	switch {
	case i.Target.IsService():
		return i.Target.service.Query(ctx, *i.entry, row)
	case timing == results.Prepared:
		return i.prepared.Run(ctx, row)
	}
	return executeText(ctx, i.planner(), i.Target.database.Store, *i.entry, row)
}

// executeText runs a query end to end.
func executeText(ctx context.Context, rewriter *planner.Planner, on *store.Store, entry sparql.Entry, row func([]graph.Term) error) error {
	query, err := sparql.Parse(entry.Name, entry.Text)
	if err != nil {
		return err
	}
	rewriting, err := rewriter.Plan(ctx, query)
	if err != nil {
		return err
	}
	return on.Execute(ctx, rewriting.Statement, row)
}

// grade checks the answer as it streams.
func (i *instance) grade(ctx context.Context, timing results.Timing, see func([]graph.Term)) error {
	due, ideal, err := i.run.expectations(ctx, *i.entry, i.Target.Design.Reasoning)
	if err != nil {
		return err
	}
	var leeway []check.Option
	if i.Target.IsService() {
		leeway = []check.Option{check.LiteralsByValue(), check.RelabelledBlanks()}
	}
	checkers := []*check.Checker{due.Check(leeway...)}
	if ideal != due {
		checkers = append(checkers, ideal.Check(leeway...))
	}
	err = withinLimit(ctx, i.timeout(), theQuery, func(ctx context.Context) error {
		return i.execute(ctx, timing, func(row []graph.Term) error {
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
	m := i.outcome
	m.Rows, m.Digest = verdict.Rows, verdict.Digest
	m.Completeness, m.Soundness = metrics.Completeness(score.Correct, score.Expected), metrics.Soundness(score.Correct, score.Returned)
	m.Status, m.Detail = judge(verdict, m.UnsupportedAxioms, err)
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
