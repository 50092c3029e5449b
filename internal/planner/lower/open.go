package lower

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// gate returns the test that a scan of a read has any row, whatever the keys. PostgreSQL
// makes it once, and skips the branch that it stands in if it fails.
func (l *lowerer) gate(n *logical.Read, i int) plan.Expr {
	whole := *n
	whole.Keys, whole.Loops, whole.Runs = nil, 1, make([]logical.Run, len(n.Runs))
	whole.Runs[i].Keys = slices.DeleteFunc(slices.Clone(n.Runs[i].Keys), func(key plan.Key) bool { return key.Kind == plan.KeyOuter })
	return anyRow(l.scan(&whole, i, env{}), false, 1)
}

// overflow returns the solutions of a read for the subjects that have no row.
func (l *lowerer) overflow(n *logical.Read, e env) *relation {
	r := l.node(n.Overflow, env{keys: e.keys})
	if n.Gate != nil {
		var tests []plan.Expr
		for i := range n.Gate.Scans {
			tests = append(tests, l.gate(n.Gate, i))
		}
		r.restrict(plan.Or(tests...))
	}
	return r
}

// idOf returns the id that the store has for a term when the statement runs. Each term that
// it lacks gets a number of its own, below those of [lowerer.keyWildcard].
func (l *lowerer) idOf(term graph.Term) plan.Expr {
	id := &plan.Lookup{Table: l.model.Dictionary(), Column: placement.IDColumn, By: value.Spelling.Column(), Key: scalar.Constant(term).Term()}
	if l.terms.Lookup(term) != 0 { // a term is never lost
		return id
	}
	if !slices.Contains(l.absent, term) {
		l.absent = append(l.absent, term)
	}
	return plan.Func("COALESCE", id, plan.Number(strconv.Itoa(-2-slices.Index(l.absent, term))))
}

// lookUpConstants returns a statement for an open store. It holds no id but those of the
// vocabulary, and works out just once what follows from its arguments.
func (l *lowerer) lookUpConstants(query *plan.Select) *plan.Select {
	plan.Trim(query) // what nothing reads is no mention
	var terms []graph.Term
	mentions := map[graph.Term]int{}
	(&plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		if term, ok := l.termToLookUp(e); ok {
			if mentions[term]++; mentions[term] == fewestToShare && len(terms) < mostShared {
				terms = append(terms, term)
			}
		}
		return nil
	}}).Select(query)

	shared, ids := l.newSubquery(1), map[graph.Term]plan.Expr{}
	for _, term := range terms {
		ids[term] = shared.add("id", l.idOf(term))
	}
	query = (&plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		if term, ok := l.termToLookUp(e); ok {
			return cmp.Or(ids[term], l.idOf(term))
		}
		if call, ok := e.(*plan.Call); ok && ofArgumentsAlone(call) {
			return &plan.Scalar{Query: &plan.Select{Columns: []plan.Output{{Expr: call}}}}
		}
		return nil
	}}).Select(query)
	if len(terms) == 0 {
		return query
	}
	return l.after(shared, query)
}

const (
	// fewestToShare is the number of mentions from which one look-up for them all is quicker.
	fewestToShare = 3
	// mostShared stays well within the columns that a select may have.
	mostShared = 200
)

func (l *lowerer) termToLookUp(e plan.Expr) (graph.Term, bool) {
	if id, ok := e.(plan.TermID); ok {
		return id.Term, l.terms.MustLookUp(id.ID)
	}
	term, ok := l.parameters[e]
	return term, ok
}

// after returns a query that runs for the one row of a subquery, and so keeps its order.
func (l *lowerer) after(first *subquery, query *plan.Select) *plan.Select {
	inner, outer := l.newSubquery(1), &plan.Select{Matched: query.Rows, Rows: query.Rows}
	for _, column := range query.Columns {
		outer.Columns = append(outer.Columns, plan.Output{Name: column.Name, Expr: inner.add(column.Name, column.Expr)})
	}
	query.Columns = inner.columns[0]
	outer.From = &plan.Join{
		Left:   &plan.Derived{Query: &plan.Select{Columns: first.columns[0], Matched: 1, Rows: 1}, Alias: first.alias, Fenced: true},
		Right:  &plan.Derived{Query: query, Alias: inner.alias, Fenced: true},
		Method: plan.Probe, Input: 1, Rows: query.Rows,
	}
	return outer
}

// ofArgumentsAlone reports whether an expression has a parameter, and is the same in every row.
func ofArgumentsAlone(e plan.Expr) bool {
	found, varies := false, false
	plan.WalkExpr(e, func(e plan.Expr) {
		switch e := e.(type) {
		case plan.Parameter:
			found = true
		case *plan.Call: // functions without arguments are the volatile ones
			varies = varies || e.IsAggregate() || len(e.Args) == 0
		case plan.String, plan.Number, plan.Bool, plan.Null, *plan.Cast, *plan.Binary, *plan.Array:
		default:
			varies = true
		}
	})
	return found && !varies
}

// longestList is the number of rows up to which VALUES is written out with its terms.
const longestList = 500

// compact returns a long list of an open store's vocabulary as arrays. Nothing prunes a class
// hierarchy there, and as VALUES it would take megabytes, and seconds to plan.
func (l *lowerer) compact(values *plan.Values, n *logical.Values) plan.Query {
	if !l.terms.IsOpen() || len(values.Rows) <= longestList {
		return values
	}
	unnest, rows := &plan.Unnest{Alias: l.alias("u")}, float64(len(values.Rows))*n.Loops
	query := &plan.Select{From: unnest, Matched: rows, Rows: rows}
	for i, name := range values.Columns {
		ids := make([]string, len(values.Rows))
		for j, row := range values.Rows {
			id, ok := row[i].(plan.TermID)
			if !ok || l.terms.MustLookUp(id.ID) {
				return values
			}
			ids[j] = strconv.Itoa(int(id.ID))
		}
		array := &plan.Cast{Operand: plan.String("{" + strings.Join(ids, ",") + "}"), Type: plan.IntegerArray}
		unnest.Arrays = append(unnest.Arrays, plan.Output{Name: name, Expr: array})
		query.Columns = append(query.Columns, plan.Output{Name: name, Expr: plan.Column{Alias: unnest.Alias, Name: name}})
	}
	return query
}
