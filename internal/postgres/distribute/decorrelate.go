package distribute

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// decorrelate deals with a subquery that runs for each row so far, and reads shards
// that may lie elsewhere. The rows go into it, so that it runs once for them all.
func (c *chain) decorrelate() {
	step := c.steps[0]
	derived := step.Right.(*plan.Derived)
	switch {
	case !step.Outer && splittable(derived.Query):
		c.spread()
	case runsForMany(derived.Query):
		number := c.number()
		step = c.steps[0]
		c.stageRight(c.place(c.forEachRow(step.Right.(*plan.Derived).Query, number)).query)
		step.On = append(step.On, plan.Eq(plan.Column{Alias: derived.Alias, Name: number.Name}, number))
	default:
		c.replicate()
		step = c.steps[0]
		step.Right, step.Method = &plan.Derived{Query: c.gathered(step.Right.(*plan.Derived).Query), Alias: derived.Alias}, plan.Probe
		c.push()
		c.cut()
	}
}

// spread joins the rows so far to each branch of the next step, and goes on from the
// union of those joins.
func (c *chain) spread() {
	c.cut()
	step, alias := c.steps[0], c.fresh("x")
	derived := step.Right.(*plan.Derived)
	names := plan.QueryColumns(derived.Query)
	carried, renamed := c.export(newSurvey().steps(c.steps[1:]).query(&c.rest), alias, slices.Clone(names))
	for _, name := range names {
		renamed[plan.Column{Alias: derived.Alias, Name: name}] = plan.Column{Alias: alias, Name: name}
	}
	query := plan.EachSelect(derived.Query, func(s *plan.Select) {
		own := map[plan.Column]plan.Expr{}
		for _, column := range s.Columns {
			own[plan.Column{Alias: derived.Alias, Name: column.Name}] = column.Expr
		}
		s.From, s.Columns = c.before(s.From), slices.Concat(s.Columns, carried)
		s.Where = slices.Concat(s.Where, plan.Renaming(own).Exprs(step.On))
	})
	c.steps = c.steps[1:]
	c.restart(renamed)
	c.steps = slices.Insert(c.steps, 0, &plan.Join{Right: &plan.Derived{Query: query, Alias: alias}, Rows: step.Rows})
}

// before returns some sources with the rows so far, which are a stage, before them.
func (c *chain) before(sources plan.Source) plan.Source {
	steps := plan.Steps(sources)
	for i, step := range steps {
		_, isScan := step.Right.(*plan.Scan)
		seen, probe := newSurvey().source(step.Right), *step
		if probe.Method = plan.Probe; seen.correlated() && (i == 0 || !isScan) {
			steps[i] = &probe
		}
	}
	return plan.Joined(c.from, steps...)
}

// runsForMany reports whether [chain.forEachRow] can take a query.
func runsForMany(q plan.Query) bool {
	if r, ok := q.(*plan.Recursive); ok && surveyOf(r.Step).correlated() {
		return false
	}
	return !slices.ContainsFunc(plan.Selects(q), func(s *plan.Select) bool { return summarises(s) && !testsForRow(s) })
}

// testsForRow reports whether a select only tells whether there is a row.
func testsForRow(s *plan.Select) bool {
	return len(s.Columns) == 0 && !s.Grouped && s.Offset == 0 && s.Limit != nil && *s.Limit == 1
}

// forEachRow returns the rows that a correlated query gives for all the rows so far,
// each with the number of its row.
func (c *chain) forEachRow(q plan.Query, number plan.Column) plan.Query {
	numbered := func(s *plan.Select, from plan.Column) {
		s.Columns = append(slices.Clip(s.Columns), plan.Output{Name: number.Name, Expr: from})
	}
	seed := func(s *plan.Select) {
		s.Distinct, s.Limit, s.OrderBy, s.From = s.Distinct || testsForRow(s), nil, nil, c.before(s.From)
		numbered(s, number)
	}
	r, isRecursive := q.(*plan.Recursive)
	if !isRecursive {
		return plan.EachSelect(q, seed)
	}
	next := *r.Step
	numbered(&next, plan.Column{Alias: workAlias(r), Name: number.Name})
	return &plan.Recursive{Name: r.Name, Seed: plan.EachSelect(r.Seed, seed).(*plan.Select), Step: &next, Rows: r.Rows}
}

// workAlias returns the alias under which a recursion's step reads the newest rows.
func workAlias(r *plan.Recursive) string { return plan.AliasOf(plan.Steps(r.Step.From)[0].Right) }

// resolveSubqueries replaces the hard subqueries in the select's own clauses, once
// its steps are placed. Each EXISTS becomes an outer join with the rows that pass it.
func (c *chain) resolveSubqueries() {
	c.filter()
	if !surveyOf(&c.rest).hard() {
		return
	}
	var number plan.Column
	if holds(&c.rest, func(e plan.Expr) bool { return isHardSubquery(e) && surveyExprs(e).correlated() }) {
		number = c.number()
	}
	var joins []*plan.Join
	resolved := map[plan.Expr]plan.Expr{}
	c.rest = *(&plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		if !isHardSubquery(e) || resolved[e] != nil {
			return resolved[e]
		}
		rows := anyRows(plan.Subquery(e), c.fresh("x"))
		if !surveyOf(rows).correlated() {
			rows.Limit = new(int64(1))
			resolved[e] = &plan.Exists{Query: c.staged(c.place(rows).query)}
			return resolved[e]
		}
		rows.Distinct = true
		passed := &plan.Work{Name: c.stage(c.place(c.forEachRow(rows, number)).query), Alias: c.fresh("x")}
		found := plan.Column{Alias: passed.Alias, Name: number.Name}
		joins = append(joins, &plan.Join{Right: passed, On: []plan.Expr{plan.Eq(found, number)}, Outer: true})
		resolved[e] = plan.NotNull(found)
		return resolved[e]
	}}).Select(&c.rest)
	c.from = plan.Joined(c.from, joins...)
}

// isHardSubquery need not know of a Scalar, which reads only the dictionary or a stage.
func isHardSubquery(e plan.Expr) bool {
	exists, ok := e.(*plan.Exists)
	return ok && surveyOf(exists.Query).hard()
}

// anyRows returns a select without columns that has a row just if q has.
func anyRows(q plan.Query, alias string) *plan.Select {
	if s, ok := q.(*plan.Select); ok && !summarises(s) {
		return &plan.Select{From: s.From, Where: s.Where, Rows: s.Rows}
	}
	return &plan.Select{From: &plan.Derived{Query: q, Alias: alias}}
}
