package steer

import (
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// anchor returns a column by which a condition can be tied to a source. It gives a
// subquery one if need be.
func anchor(source plan.Source) plan.Expr {
	const added = "row present" // no variable has a space
	names := plan.ColumnsOf(source)
	switch source := source.(type) {
	case *plan.Scan:
		names = slices.Concat(source.Columns, []string{source.Table.Columns[0].Name})
	case *plan.Work:
		names = []string{plan.ReachedColumn}
	case *plan.Derived:
		if len(names) == 0 {
			names = []string{added}
			for _, s := range plan.Selects(source.Query) {
				s.Columns = []plan.Output{{Name: added, Expr: plan.Bool(true)}}
			}
		}
	}
	return plan.Column{Alias: plan.AliasOf(source), Name: names[0]}
}

// expectOneRow makes PostgreSQL expect one row of the steps so far.
func (c *chain) expectOneRow() {
	if c.bounded, c.large = true, false; len(c.done) == 0 {
		return
	}
	hint := &plan.OneRowHint{Columns: []plan.Expr{anchor(c.done[0].Right)}}
	if last := len(c.done) - 1; last > 0 {
		hint.Columns = append(hint.Columns, anchor(c.done[last].Right))
	}
	c.hints = append(c.hints, hint)
}

// asOneRow returns the right side of a join as a source of which PostgreSQL expects one
// row, and which is kept in a CTE if asked. The hint of an outer join cannot stand in
// WHERE, where it would come after the join.
func (c *chain) asOneRow(source plan.Source, kept, outer bool) plan.Source {
	hint := &plan.OneRowHint{Columns: []plan.Expr{anchor(source)}}
	switch {
	case kept:
		enclosed := asSubquery(source)
		enclosed.Query.(*plan.Select).Where, enclosed.Materialized = []plan.Expr{hint}, true
		return enclosed
	case outer:
		c.pending[0].On = append(c.pending[0].On, hint)
	default:
		c.hints = append(c.hints, hint)
	}
	return source
}

// longestName is where PostgreSQL cuts a name, in bytes.
const longestName = 63

// enclose makes the steps so far one subquery, which the rest of the select reads.
func (c *chain) enclose(materialized bool) {
	inside := map[string]bool{}
	for _, step := range c.done {
		if _, isWork := step.Right.(*plan.Work); isWork { // it would be kept from round to round
			return
		}
		inside[plan.AliasOf(step.Right)] = true
	}
	if c.aliases++; c.swamped {
		c.hideOrders()
	}
	inner := &plan.Select{From: plan.Joined(nil, c.done...), Where: c.hints}
	enclosed := &plan.Derived{Query: inner, Alias: "h" + strconv.Itoa(c.aliases), Fenced: true, Materialized: materialized}
	exported := map[plan.Column]plan.Expr{}
	outside := &plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		column, _ := e.(plan.Column)
		if inside[column.Alias] && exported[column] == nil {
			name := column.Alias + "_" + column.Name
			if len(name) > longestName {
				name = "column " + strconv.Itoa(len(inner.Columns))
			}
			inner.Columns, exported[column] = append(inner.Columns, plan.Output{Name: name, Expr: column}), plan.Column{Alias: enclosed.Alias, Name: name}
		}
		return exported[column]
	}}
	c.rest.From = nil
	c.pending, *c.rest = outside.Steps(c.pending), *outside.Select(c.rest)
	c.done, c.hints = []*plan.Join{{Right: enclosed}}, nil
}
