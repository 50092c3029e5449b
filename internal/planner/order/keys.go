package order

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// runOf returns the keys of a scan that gives a read so many rows, and the rows that
// it takes from the table for that.
func (o *optimiser) runOf(r *logical.Read, s *logical.Scan, rows float64, e env) logical.Run {
	run, loops, size := logical.Run{Scanned: rows, Rows: rows}, e.sample.Rows(), float64(s.Table.Rows)
	conditions, _ := s.Conditions(r.Keys)
	for _, condition := range conditions {
		key, ok := keyOf(condition)
		key.Classes = key.Column == placement.ObjectColumn && readsClasses(r)
		if ok && !filtersClasses(r, key) && !slices.ContainsFunc(run.Keys, func(other plan.Key) bool { return other.Column == key.Column }) {
			matching, known := o.rowsWithKey(r, s, key, condition, e)
			if !known { // a filter on a value, or the only key
				matching = rows / max(1, loops)
			}
			key.Share = min(1, matching/max(1, size))
			run.Keys = append(run.Keys, key)
		}
	}
	if len(s.Unnests) > 0 {
		run.Scanned = min(rows, loops*size)
		for _, key := range run.Keys {
			run.Scanned = min(run.Scanned, loops*key.Share*size)
		}
	}
	return run
}

// filtersClasses reports whether a key lists classes for a known subject. It has few, so
// reading them all is quicker than a search for each on the list.
func filtersClasses(r *logical.Read, key plan.Key) bool {
	if key.Values <= 1 || !key.Classes {
		return false
	}
	subject := r.Matches[0].S.Var
	return subject == "" || slices.Contains(r.Keys, subject)
}

func readsClasses(r *logical.Read) bool {
	return r.Joined == nil && len(r.Matches[0].Shares) > 0 && r.Matches[0].Shares[0].Slot.Class != 0
}

// keyOf returns the key, without its share, of a condition that an index could serve.
func keyOf(condition plan.Expr) (plan.Key, bool) {
	key, tested := plan.Key{Kind: plan.KeyRange}, condition
	switch condition := condition.(type) {
	case *plan.In:
		key.Kind, key.Values, tested = plan.KeyConstant, len(condition.List), condition.Operand
	case *plan.NullTest:
		tested = condition.Operand
	case *plan.Binary:
		other := condition.Right
		if array, ok := other.(*plan.Array); ok {
			other = array.Elements[0]
		}
		column, isColumn := other.(plan.Column)
		switch tested = condition.Left; {
		case condition.Op == plan.NotEqual || isColumn && column.Alias == "":
			return key, false
		case condition.Op != plan.Equal && condition.Op != plan.Contains:
		case isColumn:
			key.Kind = plan.KeyOuter
		default:
			key.Kind, key.Values = plan.KeyConstant, 1
		}
	}
	column, ok := tested.(plan.Column)
	key.Column = column.Name
	return key, ok && column.Alias == ""
}

// rowsWithKey estimates the rows that meet one key alone, in one run.
func (o *optimiser) rowsWithKey(r *logical.Read, s *logical.Scan, key plan.Key, condition plan.Expr, e env) (rows float64, known bool) {
	table := s.Table
	isTriples := table.Shape == placement.TripleRows
	switch {
	case r.Joined != nil:
		return o.joinedRowsWithKey(r, key, e), true
	case key.Column == placement.SubjectColumn:
		return float64(max(1, key.Values)*table.Rows) / o.store.Survey(table.Table).Spreads[key.Column].Distinct, true
	case isTriples && key.Column == placement.PredicateColumn && key.Kind == plan.KeyOuter:
		return float64(table.Rows) / float64(max(1, len(table.PropertyTriples))), true
	case isTriples && key.Column == placement.PredicateColumn:
		plan.WalkExpr(condition, func(e plan.Expr) {
			if term, ok := e.(plan.TermID); ok {
				rows += float64(table.PropertyTriples[term.ID])
			}
		})
		return rows, true
	}
	_, isComparison := condition.(*plan.Binary)
	for i, m := range r.Matches {
		switch {
		case !slices.ContainsFunc(s.Holdings[i], func(h logical.Holding) bool { return h.Place.Column == key.Column }):
		case key.Kind == plan.KeyRange && !isComparison:
			return float64(table.Column(key.Column).Filled), true
		case key.Kind != plan.KeyRange && !onlyByObject(r):
			byObject := o.estimator.Count(e.sample, estimate.Pattern{goal.Arg{}, m.P, m.O})
			return byObject / max(1, e.sample.Rows()) * o.fractionOf(r, s), true
		}
	}
	return 0, false
}

// onlyByObject reports whether nothing but predicate and object narrows a read.
func onlyByObject(r *logical.Read) bool {
	subject := r.Matches[0].S
	return len(r.Matches) == 1 && len(r.Filters) == 0 && subject.IDs == nil && !slices.Contains(r.Keys, subject.Var)
}
