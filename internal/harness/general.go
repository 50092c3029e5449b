package harness

import (
	"context"
	"fmt"
	"time"

	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

// parameterise makes a template one query with parameters, if the SQL is to be general.
func (r *Run) parameterise(q *Query, t *template.Template) {
	if !r.config.GeneralSQL || !q.isTemplate() {
		return
	}
	var err error
	q.values = t.Values
	if q.Parameterised, err = t.Parameterised(); err != nil {
		r.noticeApart(q, err)
	}
}

func (r *Run) noticeApart(q *Query, cause error) {
	r.Notice(fmt.Sprintf("%s has a statement for each instance, and not one with parameters: %v", q.Name, cause))
}

// A queryRewriter plans the instances of one query for one store.
type queryRewriter struct {
	run     *Run
	planner *planner.Planner
	query   *Query

	// shared is the plan of them all, and took how long that took.
	shared *planner.Rewriting
	took   time.Duration
	// refusal is why there can be none.
	refusal error
}

func (r *Run) rewriterOf(q *Query, p *planner.Planner) *queryRewriter {
	return &queryRewriter{run: r, planner: p, query: q}
}

// rewrite returns the plan of an instance, counted from 0, and the time that it took.
func (w *queryRewriter) rewrite(ctx context.Context, n int) (_ *planner.Rewriting, _ time.Duration, err error) {
	if start := time.Now(); w.query.Parameterised != nil && w.shared == nil && w.refusal == nil {
		w.shared, err = w.run.rewrite(ctx, w.planner, w.query.Parameterised)
		if w.took = time.Since(start); holds[*algebra.UnsupportedError](err) {
			w.refusal = err
		} else if err != nil {
			return nil, w.took, err
		}
	}
	if w.shared == nil {
		start := time.Now()
		rewriting, err := w.run.rewrite(ctx, w.planner, w.query.Instances[n].Query)
		return rewriting, time.Since(start), err
	}
	rewriting, statement := *w.shared, *w.shared.Statement
	rewriting.Statement, statement.Arguments = &statement, w.query.values[n]
	return &rewriting, w.took, nil
}
