// Package check decides whether a system's answer to a query is right.
//
// A query goes in with either its graph or a table of expected results, and an
// [Expectation] comes out. A [Checker] then takes the system's rows as they
// arrive, and gives a [Verdict]. It accepts every answer that SPARQL allows. The
// package knows nothing of layouts, SQL or servers.
package check

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/internal/verify/reference/order"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// An UncheckableError says that, on this data, the query leaves a choice whose
// effect on the answer cannot be verified. It names the construct.
type UncheckableError = reference.UncheckableError

// A Verdict is the judgement of one answer.
type Verdict struct {
	Right   bool
	Problem string // a sentence, with a few of the rows at fault; empty if Right
	Rows    int    // as returned, duplicates included

	// Distinct answers, for completeness and soundness.
	Expected, Returned, Correct int
	// OnlyMissing says that the answer is wrong only in what it lacks.
	OnlyMissing bool

	// Digest is the same for every right answer to one query on one graph, and
	// differs for a wrong answer or when the right ones change.
	Digest string
}

// An Expectation holds every right answer to a query. It is safe for concurrent
// use, and keeps the graph's dictionary alive.
type Expectation struct {
	*reference.Outcome
	form  algebra.Form
	vars  []algebra.Var
	width int

	start, end int          // the window of OFFSET and LIMIT
	spans      []order.Span // by row
	candidates []int32      // the rows that may lie in the window, by their last place
	duplicates *duplicates  // under REDUCED
	cover      *cover       // for a CONSTRUCT that may choose its solutions

	fromTable bool
	reading   reading // what the source of the expectation cannot tell apart
	caveat    string  // added to a problem
	digest    string

	mutex   sync.Mutex
	indexes map[reading]*index
}

// Expect evaluates a query with the reference evaluator. The error may be an
// [*UncheckableError].
func Expect(ctx context.Context, g *graph.Graph, q *algebra.Query) (*Expectation, error) {
	outcome, err := reference.Explore(ctx, g, q)
	if _, open := errors.AsType[*UncheckableError](err); open && q.Form == algebra.Construct {
		if e := expectCover(ctx, g, q); e != nil {
			return e, nil
		}
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return newExpectation(q, outcome), nil
}

func newExpectation(q *algebra.Query, outcome *reference.Outcome) *Expectation {
	e := &Expectation{Outcome: outcome, form: q.Form, vars: q.Vars, width: width(q), indexes: map[reading]*index{}}
	if outcome.Settled {
		e.caveat = "the expected answer orders terms that SPARQL does not compare in one of the ways that it allows"
	}
	e.start, e.end = e.Window(e.Rows.Len())
	var optional func(int) bool
	if e.Reduced {
		e.duplicates = findDuplicates(&e.Rows, &e.Keys)
		optional = e.duplicates.optional
	}
	e.spans = e.Ordering().Spans(&e.Keys, optional)
	e.findCandidates()
	e.digest = e.rightDigest()
	return e
}

func width(q *algebra.Query) int {
	switch q.Form {
	case algebra.Select:
		return len(q.Vars)
	case algebra.Ask:
		return 1
	}
	return 3
}

// An Option relaxes a check, for a system that does not keep terms as given.
type Option func(*reading)

// RelabelledBlanks lets the system give the data's blank nodes its own labels.
func RelabelledBlanks() Option { return func(r *reading) { r.relabelled = true } }

// LiteralsByValue lets the system spell a number, a boolean, a date, a time or a
// duration in any way, and give any integer type as xsd:integer.
func LiteralsByValue() Option { return func(r *reading) { r.byValue = true } }

// Check returns a checker for one answer.
func (e *Expectation) Check(options ...Option) *Checker {
	r := e.reading
	for _, option := range options {
		option(&r)
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.indexes[r] == nil {
		e.indexes[r] = newIndex(e, r)
	}
	return &Checker{index: e.indexes[r]}
}

// duplicates describes the rows that REDUCED may drop.
type duplicates struct {
	groups   rowset.Index // equal rows
	groupOf  []int32
	variable []bool // by group: its keys differ, or it may turn out equal to another
	required int    // the least number of rows that remain
}

func findDuplicates(rows, keys *rowset.List) *duplicates {
	d := &duplicates{}
	for i := range rows.Len() {
		group := d.groups.Append(rows.Row(i))
		d.groupOf = memory.Append(d.groupOf, int32(group))
		if group == len(d.variable) {
			d.variable = append(d.variable, hasOpen(rows.Row(i)))
			if group == 0 || !d.variable[group] {
				d.required++
			}
		}
		d.variable[group] = d.variable[group] || !sameRow(keys, i, d.groups.First(group))
	}
	return d
}

// optional is false for one row of each group that has a definite place.
func (d *duplicates) optional(row int) bool {
	group := int(d.groupOf[row])
	return d.variable[group] || d.groups.First(group) != row
}
