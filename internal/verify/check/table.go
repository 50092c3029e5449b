package check

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// ExpectTable takes a table as the right answer to a query. Columns are matched
// by name, and blank nodes may have other labels.
//
// A table is one answer, with no data behind it. So a LIMIT or a SAMPLE must
// choose as the table did, and order is verified only on keys that are columns.
func ExpectTable(q *algebra.Query, table *answers.Table) (*Expectation, error) {
	rows, err := tableRows(q, table)
	if err != nil {
		return nil, err
	}
	r := reading{relabelled: true, untyped: table.Untyped && q.Form != algebra.Ask}
	modifiers := reference.ModifiersOf(q.Root)
	outcome := &reference.Outcome{Terms: reference.NewTerms(&graph.Dictionary{})}
	outcome.Limit = algebra.NoLimit
	if q.Form == algebra.Select {
		outcome.Order, outcome.Reduced = modifiers.Order, modifiers.Reduced
	}
	readers := cellReaders(q, r.untyped)
	ids, unknownKeys := make([]graph.ID, width(q)), make([]graph.ID, len(outcome.Order))
	for _, row := range rows {
		for column, t := range row {
			ids[column] = outcome.Terms.Intern(readers[column](r.normal(t)))
		}
		outcome.Rows.Append(ids)
		outcome.Keys.Append(unknownKeys)
	}
	e := newExpectation(q, outcome)
	e.fromTable, e.reading = true, r
	if construct := choosing(q); construct != "" {
		e.caveat = construct + " may allow other answers than the expected file's; the reference evaluator can tell"
	}
	return e, nil
}

// tableRows returns a table's rows with the query's columns.
func tableRows(q *algebra.Query, table *answers.Table) ([][]graph.Term, error) {
	switch {
	case q.Form == algebra.Ask && table.Boolean == nil:
		return nil, errors.New("the query is an ASK, and the expected answer is not true or false")
	case q.Form == algebra.Ask:
		return [][]graph.Term{{operator.Bool(*table.Boolean)}}, nil
	case table.Boolean != nil:
		return nil, errors.New("the expected answer is true or false, and the query is not an ASK")
	case len(table.Vars) == 0 && len(table.Rows) == 0:
		return nil, nil
	}
	columns, err := tableColumns(q, table.Vars)
	if err != nil {
		return nil, err
	}
	rows := make([][]graph.Term, len(table.Rows))
	for i, row := range table.Rows {
		if len(row) != len(table.Vars) {
			return nil, fmt.Errorf("row %d of the expected answer has %d values for %d columns", i+1, len(row), len(table.Vars))
		}
		for _, column := range columns {
			rows[i] = append(rows[i], row[column])
		}
	}
	return rows, nil
}

func tableColumns(q *algebra.Query, named []algebra.Var) ([]int, error) {
	wanted := q.Vars
	if q.Form != algebra.Select {
		wanted = []algebra.Var{"s", "p", "o"}
	}
	var columns []int
	for _, v := range wanted {
		column := slices.Index(named, v)
		if column < 0 {
			column = slices.IndexFunc(named, func(other algebra.Var) bool { return strings.EqualFold(string(other), string(v)) })
		}
		if column >= 0 && !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	switch {
	case len(columns) == len(wanted) && len(named) == len(wanted):
		return columns, nil
	case q.Form != algebra.Select && len(named) == len(wanted):
		return []int{0, 1, 2}, nil
	}
	return nil, fmt.Errorf("the expected answer has the columns %v, and the query has %v", named, wanted)
}

// choosing names a construct of the query that may pick among answers, or none.
func choosing(q *algebra.Query) (construct string) {
	algebra.Walk(q.Root, func(p algebra.Pattern) {
		switch p := p.(type) {
		case *algebra.Slice:
			construct = "LIMIT or OFFSET"
		case *algebra.Distinct:
			if p.Reduced {
				construct = "REDUCED"
			}
		case *algebra.Group:
			if slices.ContainsFunc(p.Aggregates, func(a algebra.Aggregate) bool { return a.Func == algebra.Sample }) {
				construct = "SAMPLE"
			}
		}
	})
	return construct
}

// A cellReader gives a term of a table the leeway that its column has.
type cellReader func(graph.Term) leeway.Cell

func exactly(t graph.Term) leeway.Cell { return leeway.Cell{Term: t} }

func cellReaders(q *algebra.Query, untyped bool) []cellReader {
	readers := slices.Repeat([]cellReader{exactly}, width(q))
	if q.Form != algebra.Select {
		return readers
	}
	byVar := map[algebra.Var]cellReader{}
	var patterns []algebra.Pattern
	algebra.Walk(q.Root, func(p algebra.Pattern) { patterns = append(patterns, p) })
	now := reference.Now(time.Now())
	for _, p := range slices.Backward(patterns) {
		switch p := p.(type) {
		case *algebra.Group:
			for _, a := range p.Aggregates {
				byVar[a.Var] = aggregateReader(a, untyped)
			}
		case *algebra.Extend:
			byVar[p.Var] = expressionReader(p.Expr, byVar, now, untyped)
		}
	}
	for column, v := range q.Vars {
		if byVar[v] != nil {
			readers[column] = byVar[v]
		}
	}
	return readers
}

func aggregateReader(a algebra.Aggregate, untyped bool) cellReader {
	switch {
	case a.Func == algebra.Sum, a.Func == algebra.Avg:
		return computedNumber(untyped)
	case a.Func != algebra.GroupConcat || a.Separator == "":
		return exactly
	}
	return func(t graph.Term) leeway.Cell {
		if t.Datatype() != vocab.String {
			return exactly(t)
		}
		var parts []graph.Term
		for part := range strings.SplitSeq(t.Value(), a.Separator) {
			parts = append(parts, graph.Literal(part, ""))
		}
		return leeway.Joined(parts, a.Separator)
	}
}

func expressionReader(x algebra.Expr, byVar map[algebra.Var]cellReader, now leeway.Cell, untyped bool) cellReader {
	if v, ok := x.(algebra.Var); ok {
		return byVar[v]
	}
	call, ok := x.(*algebra.Call)
	if !ok {
		return exactly
	}
	switch call.Func {
	case algebra.Rand:
		return unlessUnbound(func(graph.Term) leeway.Cell { return reference.Random() })
	case algebra.Now:
		return unlessUnbound(func(graph.Term) leeway.Cell { return now })
	case algebra.UUID, algebra.StrUUID:
		fresh := &leeway.Leeway{Kind: leeway.Fresh, Cause: string(call.Func)}
		return unlessUnbound(func(t graph.Term) leeway.Cell { return leeway.Cell{Term: t, Leeway: fresh} })
	}
	return computedNumber(untyped && slices.Contains(arithmetic, call.Func))
}

var arithmetic = []algebra.Func{
	algebra.Add, algebra.Subtract, algebra.Multiply, algebra.Divide, algebra.Plus, algebra.Negate, algebra.Abs, algebra.Round,
	algebra.Ceil, algebra.Floor, algebra.Seconds, algebra.ToDecimal, algebra.ToFloat, algebra.ToDouble,
}

func unlessUnbound(read cellReader) cellReader {
	return func(t graph.Term) leeway.Cell {
		if t == "" {
			return exactly(t)
		}
		return read(t)
	}
}

// The relative differences allowed between two systems' computed numbers.
const (
	doubleTolerance = 1e-12
	floatTolerance  = 1e-5
)

// computedNumber allows for another system's spelling and rounding.
func computedNumber(untyped bool) cellReader {
	return func(original graph.Term) leeway.Cell {
		t := original
		if untyped {
			t = graph.Literal(t.Value(), vocab.Double)
		}
		v, datatype := operator.Parse(t), t.Datatype()
		slack := math.Abs(v.Float()) * doubleTolerance
		if datatype == vocab.Float {
			slack = math.Abs(v.Float()) * floatTolerance
		}
		if v.Family != operator.Number || v.IsNaN() || math.IsInf(slack, 0) || !v.IsFloating() && datatype != vocab.Decimal {
			return exactly(original)
		}
		end := func(f float64) graph.Term { return graph.Literal(strconv.FormatFloat(f, 'f', -1, 64), datatype) }
		ends := []graph.Term{end(v.Float() - slack), end(v.Float() + slack)}
		return leeway.Cell{Term: t, Leeway: &leeway.Leeway{Kind: leeway.Range, Cause: "a computed number", Terms: ends}}
	}
}
