package update

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

// A WrongAnswerError says that a query's answer after the changes is not the
// reference evaluator's.
type WrongAnswerError struct{ Problem string }

func (e *WrongAnswerError) Error() string {
	return "wrong answer after the changes: " + e.Problem
}

// Checks say how a script is verified.
type Checks struct {
	// Workload is asked beside the triples of every subject that changed.
	Workload []sparql.Entry
	// Timeout limits each query.
	Timeout       time.Duration
	LeavePlanning bool
	// Rewrite, if set, plans the n-th of the workload for the graph as loaded. Otherwise an open
	// store's queries are planned for that too, and a fitted store's for the changed graph.
	Rewrite func(ctx context.Context, n int) (*planner.Rewriting, error)
}

// A probe asks for triples that a history changes.
type probe struct {
	sparql.Entry
	// gone says that the subject has no triple left. A rewriter that knows it
	// would not look, so the one for the loaded graph is asked too.
	gone bool
}

type expectation struct {
	*check.Expectation
	err error
}

// Verify prepares the checks' statements, commits every transaction, holds the answers against
// the reference evaluator's on the changed graph, and takes the transactions back. It returns
// the names of the workload's queries that are refused or cannot be checked.
func (s *Script) Verify(ctx context.Context, checks Checks) (unchecked []string, err error) {
	if unchecked, err = s.db.checkAfter(ctx, s.Finish, s.history, checks); err != nil {
		return nil, err
	}
	return unchecked, s.rewind(ctx)
}

// Check is [Script.Verify] for a database in which all of a history is in force already.
func (db *Database) Check(ctx context.Context, h *History, checks Checks) (unchecked []string, err error) {
	return db.checkAfter(ctx, func(context.Context) error { return nil }, h, checks)
}

// A question is a query, with the means to ask it and to know its answer.
type question struct {
	sparql.Entry
	rewrite func(context.Context) (*planner.Rewriting, error)
	expect  func(context.Context, *algebra.Query) (*check.Expectation, error)

	prepared *store.Query
	beyond   bool // it needs axioms beyond inference at query time
}

func (db *Database) checkAfter(ctx context.Context, change func(context.Context) error, h *History, checks Checks) (unchecked []string, err error) {
	workload, probes, err := db.questions(h, checks)
	if err != nil {
		return nil, err
	}
	questions := slices.Concat(probes, workload)
	each := func(step func(context.Context, *question) error) error {
		for i, q := range questions {
			err := q.Refused
			if err == nil {
				limited, cancel := context.WithTimeout(ctx, checks.Timeout)
				err = step(limited, q)
				cancel()
			}
			_, refused := errors.AsType[*algebra.UnsupportedError](err)
			if _, open := errors.AsType[*check.UncheckableError](err); i >= len(probes) && (refused || open || q.Refused != nil) {
				q.Refused = err
			} else if err != nil {
				return fmt.Errorf("%s: %w", q.Name, err)
			}
		}
		return nil
	}
	if err := each(db.prepareQuestion); err != nil {
		return nil, err
	}
	if err := change(ctx); err != nil {
		return nil, err
	}
	if err := each(ask); err != nil {
		return nil, err
	}
	for _, q := range workload {
		if q.Refused != nil {
			unchecked = append(unchecked, q.Name)
		}
	}
	return unchecked, nil
}

// questions returns the workload, and probes for the changed subjects' triples. Where queries
// infer, those ask for what is stored: to find the rest, each probe would unfold every rule.
func (db *Database) questions(h *History, checks Checks) (workload, probes []*question, err error) {
	placed := db.placed
	if !placed.Open {
		if placed, err = db.refit(h.stored); err != nil {
			return nil, nil, err
		}
	}
	by := func(rewriter *planner.Planner, entry sparql.Entry) *question {
		rewrite := func(ctx context.Context) (*planner.Rewriting, error) { return rewriter.Plan(ctx, entry.Query) }
		return &question{Entry: entry, rewrite: rewrite, expect: h.expect}
	}
	options := planner.Options{LeavePlanning: checks.LeavePlanning}
	rewriter := planner.New(placed, db.withRules(options))
	for n, entry := range checks.Workload {
		if workload = append(workload, by(rewriter, entry)); checks.Rewrite != nil {
			workload[n].rewrite = func(ctx context.Context) (*planner.Rewriting, error) { return checks.Rewrite(ctx, n) }
		}
	}

	truth, named := h.visible, h.given.Dataset() != nil
	if named { // which graphs hold a triple depends on what is entailed
		options = db.withRules(options)
	} else if db.base.infers() {
		if options.Rules = new(rules.Set); !placed.Open {
			truth = placed.Summary.Graph
		}
	}
	now, before := planner.New(placed, options), planner.New(db.placed, options)
	for _, p := range h.changedTriples() {
		if probes = append(probes, by(now, p.Entry)); p.gone && !placed.Open {
			probes = append(probes, by(before, p.Entry))
		}
	}
	for _, q := range probes {
		q.expect = func(ctx context.Context, query *algebra.Query) (*check.Expectation, error) {
			if named {
				return h.expect(ctx, query)
			}
			return check.Expect(ctx, truth, query)
		}
	}
	return workload, probes, nil
}

func (db *Database) prepareQuestion(ctx context.Context, q *question) error {
	rewriting, err := q.rewrite(ctx)
	if err == nil {
		q.beyond = len(rewriting.UnsupportedAxioms) > 0
		q.prepared, err = db.store.Prepare(ctx, rewriting.Statement)
	}
	return err
}

func ask(ctx context.Context, q *question) error {
	expected, err := q.expect(ctx, q.Query)
	if err != nil {
		return err
	}
	checker := expected.Check()
	err = q.prepared.Run(ctx, func(row []graph.Term) error {
		checker.Add(row)
		return nil
	})
	if err = errors.Join(err, q.prepared.Close(ctx)); err != nil {
		return fmt.Errorf("after the changes: %w", err)
	}
	if verdict := checker.Verdict(); !verdict.Right && (!q.beyond || !verdict.OnlyMissing && check.Monotonic(q.Query)) {
		return &WrongAnswerError{Problem: verdict.Problem}
	}
	return nil
}

// expect keeps its answers, since every layout needs the same.
func (h *History) expect(ctx context.Context, query *algebra.Query) (*check.Expectation, error) {
	if h.entailed == nil {
		entailed, err := h.visible, error(nil)
		if h.base.infers() {
			if entailed, err = reason.Saturate(ctx, h.given, h.base.axioms.Rules); err != nil {
				return nil, err
			}
		}
		h.entailed, h.expected = entailed, map[*algebra.Query]expectation{}
	}
	e, known := h.expected[query]
	if !known {
		e.Expectation, e.err = check.Expect(ctx, h.entailed, query)
		h.expected[query] = e
	}
	return e.Expectation, e.err
}

// changedTriples asks for each changed subject or, where SPARQL cannot name it,
// for its properties.
func (h *History) changedTriples() []probe {
	if h.probes != nil {
		return h.probes
	}
	terms, seen := h.base.terms, map[string]bool{}
	add := func(pattern string, gone bool) bool {
		if h.given.Dataset() != nil {
			pattern = "{ " + pattern + " } UNION { GRAPH ?g { " + pattern + " } }"
		}
		query, err := sparql.Parse("probe", "SELECT * { "+pattern+" }")
		if err == nil && !seen[pattern] {
			seen[pattern] = true
			h.probes = append(h.probes, probe{sparql.Entry{Name: pattern, Query: query}, gone})
		}
		return err == nil
	}
	for _, s := range h.steps {
		for _, e := range s.edits {
			subject := terms.Term(e.Subject)
			if subject.Kind() == graph.KindIRI && add(string(subject)+" ?p ?o", len(h.stored.Match(e.Subject, 0, 0)) == 0) {
				continue
			}
			for _, t := range slices.Concat(without(e.Before, e.After), without(e.After, e.Before)) {
				add("?s "+string(terms.Term(t.P))+" ?o", false)
			}
		}
	}
	return h.probes
}
