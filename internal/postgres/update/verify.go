package update

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

// A WrongAnswerError says that a query's answer after the changes is not the
// reference evaluator's.
type WrongAnswerError struct{ Query, Problem string }

func (e *WrongAnswerError) Error() string {
	return fmt.Sprintf("wrong answer after the changes: %s: %s", e.Query, e.Problem)
}

// Checks say how a script is verified.
type Checks struct {
	// Workload is asked beside the triples of every subject that changed.
	Workload []sparql.Entry
	// Timeout limits each query.
	Timeout       time.Duration
	LeavePlanning bool
	// Planner, if set, plans the workload in place of one that is fitted to the changed graph.
	Planner *planner.Planner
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

// Verify commits every transaction, holds the answers against the reference
// evaluator's on the changed graph, and takes the transactions back. It returns
// the names of the workload's queries that are refused or cannot be checked.
func (s *Script) Verify(ctx context.Context, checks Checks) (unchecked []string, err error) {
	if err := s.Finish(ctx); err != nil {
		return nil, err
	}
	if unchecked, err = s.db.Check(ctx, s.history, checks); err != nil {
		return nil, err
	}
	return unchecked, s.rewind(ctx)
}

// Check is [Script.Verify] for a database in which all of a history is in force already.
func (db *Database) Check(ctx context.Context, h *History, checks Checks) (unchecked []string, err error) {
	refitted, err := db.refit(h.stored)
	if err != nil {
		return nil, err
	}
	if err := db.probe(ctx, h, refitted, checks); err != nil {
		return nil, err
	}
	options := planner.Options{LeavePlanning: checks.LeavePlanning}
	if db.base.infers() {
		options.Rules = &db.base.axioms.Rules
	}
	rewriter := cmp.Or(checks.Planner, planner.New(refitted, options))
	for _, entry := range checks.Workload {
		err := db.ask(ctx, question{entry, rewriter, h.expect}, checks.Timeout)
		_, refused := errors.AsType[*algebra.UnsupportedError](err)
		if _, open := errors.AsType[*check.UncheckableError](err); refused || open {
			unchecked = append(unchecked, entry.Name)
		} else if err != nil {
			return nil, err
		}
	}
	return unchecked, nil
}

// probe checks the changed subjects' triples. Where queries infer, it checks those
// that are stored: to find the rest, each probe would unfold every rule.
func (db *Database) probe(ctx context.Context, h *History, refitted *placement.Placement, checks Checks) error {
	options, truth := planner.Options{LeavePlanning: checks.LeavePlanning}, h.stored
	if db.base.infers() {
		options.Rules, truth = &rules.Set{}, refitted.Summary.Graph
	}
	expect := func(ctx context.Context, query *algebra.Query) (*check.Expectation, error) {
		return check.Expect(ctx, truth, query)
	}
	now, before := planner.New(refitted, options), planner.New(db.placed, options)
	for _, p := range h.changedTriples() {
		err := db.ask(ctx, question{p.Entry, now, expect}, checks.Timeout)
		if err == nil && p.gone {
			err = db.ask(ctx, question{p.Entry, before, expect}, checks.Timeout)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A question is a query, with the means to ask it and to know its answer.
type question struct {
	sparql.Entry
	rewriter *planner.Planner
	expect   func(context.Context, *algebra.Query) (*check.Expectation, error)
}

func (db *Database) ask(ctx context.Context, q question, timeout time.Duration) error {
	if q.Refused != nil {
		return q.Refused
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	verdict, beyond, err := db.judge(ctx, q)
	switch {
	case err != nil:
		return fmt.Errorf("%s, after the changes: %w", q.Name, err)
	case verdict.Right, beyond && (verdict.OnlyMissing || !check.Monotonic(q.Query)):
		return nil
	}
	return &WrongAnswerError{Query: q.Name, Problem: verdict.Problem}
}

// judge also reports whether the query needs axioms beyond inference at query time.
func (db *Database) judge(ctx context.Context, q question) (verdict check.Verdict, beyond bool, err error) {
	expected, err := q.expect(ctx, q.Query)
	if err != nil {
		return verdict, false, err
	}
	rewriting, err := q.rewriter.Plan(ctx, q.Query)
	if err != nil {
		return verdict, false, err
	}
	prepared, err := db.store.Prepare(ctx, rewriting.Statement)
	if err != nil {
		return verdict, false, err
	}
	checker := expected.Check()
	err = prepared.Run(ctx, func(row []graph.Term) error {
		checker.Add(row)
		return nil
	})
	return checker.Verdict(), len(rewriting.UnsupportedAxioms) > 0, errors.Join(err, prepared.Close(ctx))
}

// expect keeps its answers, since every layout needs the same.
func (h *History) expect(ctx context.Context, query *algebra.Query) (*check.Expectation, error) {
	if h.entailed == nil {
		entailed, err := h.stored, error(nil)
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
		query, err := sparql.Parse("probe", "SELECT * { "+pattern+" }")
		if err == nil && !seen[pattern] {
			seen[pattern] = true
			h.probes = append(h.probes, probe{sparql.Entry{Name: pattern, Query: query}, gone})
		}
		return err == nil
	}
	for _, s := range h.steps {
		for _, e := range s.edits {
			subject := terms.Term(e.subject)
			if subject.Kind() == graph.KindIRI && add(string(subject)+" ?p ?o", len(h.stored.Match(e.subject, 0, 0)) == 0) {
				continue
			}
			for _, t := range slices.Concat(without(e.before, e.after), without(e.after, e.before)) {
				add("?s "+string(terms.Term(t.P))+" ?o", false)
			}
		}
	}
	return h.probes
}
