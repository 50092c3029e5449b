// Package steer makes PostgreSQL run a statement as it was planned. It is the one
// place that knows how PostgreSQL's planner chooses.
//
// In goes a lowered statement; out comes a copy with the same rows, and with the
// settings, fences and hints that docs/planner.md explains. Nothing here depends on
// a server's answers, so the same statement is always steered in the same way.
package steer

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// pinningSettings leave joins in their written order. A probe is a lateral subquery,
// which only a nested loop can run; with other nested loops, merge joins and sorts
// discouraged, all else is hashed.
var pinningSettings = []plan.Setting{
	{Name: "join_collapse_limit", Value: "1"},
	{Name: "enable_nestloop", Value: "off"},
	{Name: "enable_mergejoin", Value: "off"},
	{Name: "enable_memoize", Value: "off"},
	{Name: "enable_sort", Value: "off"},
}

// defaultSettings undo pinningSettings.
func defaultSettings() (settings []plan.Setting) {
	for _, setting := range pinningSettings {
		settings = append(settings, plan.Setting{Name: setting.Name})
	}
	return settings
}

// Statement returns a statement as one server is to be given it. One that has been
// steered stays as it is.
func Statement(s *plan.Statement) *plan.Statement {
	if s.Settings != nil {
		return s
	}
	var generic []plan.Setting
	if len(s.Arguments) > 0 { // or PostgreSQL may plan each execution anew
		generic = []plan.Setting{{Name: "plan_cache_mode", Value: "force_generic_plan"}}
	}
	if !s.Pinned {
		return &plan.Statement{Query: s.Query, Arguments: s.Arguments, Settings: append(defaultSettings(), generic...)}
	}
	query := (&plan.Copier{}).Query(s.Query)
	t, settings := &steering{subqueries: map[plan.Expr]steered{}}, slices.Clone(pinningSettings)
	if t.query(query); t.memoizes {
		settings[slices.IndexFunc(settings, func(s plan.Setting) bool { return s.Name == "enable_memoize" })].Value = "on"
	}
	return &plan.Statement{Query: query, Arguments: s.Arguments, Pinned: true, Settings: append(settings, generic...)}
}

// A steering changes one statement in place.
type steering struct {
	subqueries map[plan.Expr]steered // a shared one is steered once
	aliases    int
	memoizes   bool // some probe
	// limited says that a LIMIT or an EXISTS is near, under which PostgreSQL keeps the plan
	// with the quicker start.
	limited bool
}

// A view is what PostgreSQL's planner will make of some rows.
type view struct {
	// bounded says that its estimate is not far above the truth, and large that it is
	// far above one.
	bounded, large bool
	// discouraged says that a join or a sort in the plan has been turned off, and late
	// that this is paid for after the first row. Before version 18 that is a cost beside
	// which all others count as equal, and the side with a late one is never hashed.
	discouraged, late bool
	// swamped says that some such cost may have been counted so often that a further
	// nested loop makes no difference.
	swamped bool
}

// repeat adds work that is done again after the first row.
func (v *view) repeat(work view) {
	v.discouraged, v.late, v.swamped = v.discouraged || work.discouraged, v.late || work.discouraged, v.swamped || work.discouraged
}

func (t *steering) query(q plan.Query) view {
	switch q := q.(type) {
	case *plan.Select:
		return t.selection(q, false)
	case *plan.Union:
		all := view{bounded: true}
		for _, branch := range q.Branches {
			v := t.selection(branch, q.Distinct)
			all.repeat(v)
			all.bounded, all.large = all.bounded && v.bounded, all.large || v.large
		}
		all.late = all.late && !q.Distinct
		return all
	case *plan.Recursive:
		v := t.selection(q.Seed, true)
		v.repeat(t.selection(q.Step, true))
		return v
	}
	return view{bounded: true}
}

// selection steers a select. If sizes is set, a hash table is sized by its rows.
func (t *steering) selection(s *plan.Select, sizes bool) view {
	defer t.limit(s.Limit != nil)()
	c := t.joins(s)
	sortsGroups := s.Grouped && aggregatesInOrder(s)
	if (sizes || s.Distinct || len(s.GroupBy) > 0) && !c.bounded {
		c.expectOneRow()
	}
	// Sorted input spares a sort, for which PostgreSQL would read a whole index.
	if (s.Distinct || len(s.GroupBy) > 0) && (sortsGroups || c.swamped && len(c.done) > 1) {
		c.enclose(false)
	}
	s.Where = append(t.conditions(s.Where, c), c.hints...)
	if c.swamped {
		c.hideOrders()
	}
	s.From = plan.Joined(nil, c.done...)
	for i, column := range s.Columns {
		s.Columns[i].Expr = t.expr(column.Expr, &c.view)
	}
	for i, key := range s.OrderBy {
		s.OrderBy[i].Expr = t.expr(key.Expr, &c.view)
	}
	s.GroupBy = t.exprs(s.GroupBy, &c.view)

	v := c.view
	if s.Distinct || s.Grouped || len(s.OrderBy) > 0 {
		v.late, v.discouraged = false, v.discouraged || sortsGroups || len(s.OrderBy) > 0
	}
	if s.Distinct || s.Grouped || s.Limit != nil {
		v.bounded, v.large = v.bounded || s.Grouped, false
	}
	return v
}

// limit notes a limit, if there is one, until the function that it returns is called.
func (t *steering) limit(limited bool) (undo func()) {
	before := t.limited
	t.limited = before || limited
	return func() { t.limited = before }
}

// aggregatesInOrder reports whether PostgreSQL cannot hash a select's groups.
func aggregatesInOrder(s *plan.Select) (ordered bool) {
	for _, column := range s.Columns {
		plan.WalkExpr(column.Expr, func(e plan.Expr) {
			call, ok := e.(*plan.Call)
			ordered = ordered || ok && (call.Distinct || len(call.OrderBy) > 0)
		})
	}
	return ordered
}
