package distribute

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// A copier makes deep copies of plans, with changes.
type copier struct {
	// replace returns what stands for an expression, or nil to go inside it.
	replace func(plan.Expr) plan.Expr
	// step may change a copied join, whose Left is not yet set.
	step func(*plan.Join)

	subqueries map[plan.Expr]plan.Expr // so that a shared one stays shared
}

// renaming returns a copier that puts expressions in for columns.
func renaming(to map[plan.Column]plan.Expr) *copier {
	return &copier{replace: func(e plan.Expr) plan.Expr {
		column, _ := e.(plan.Column)
		return to[column]
	}}
}

// realiased returns a copier that reads one source's columns from another.
func realiased(from, to string) *copier {
	return &copier{replace: func(e plan.Expr) plan.Expr {
		if column, ok := e.(plan.Column); ok && column.Alias == from {
			return plan.Column{Alias: to, Name: column.Name}
		}
		return nil
	}}
}

func (c *copier) expr(e plan.Expr) plan.Expr {
	if c.replace != nil {
		if replaced := c.replace(e); replaced != nil {
			return replaced
		}
	}
	subquery := plan.Subquery(e)
	if subquery == nil {
		return plan.MapOperands(e, c.expr)
	}
	if c.subqueries == nil {
		c.subqueries = map[plan.Expr]plan.Expr{}
	}
	if c.subqueries[e] == nil {
		c.subqueries[e] = withSubquery(e, c.query(subquery))
	}
	return c.subqueries[e]
}

func withSubquery(e plan.Expr, q plan.Query) plan.Expr {
	if _, ok := e.(*plan.Exists); ok {
		return &plan.Exists{Query: q}
	}
	return &plan.Scalar{Query: q}
}

func (c *copier) exprs(exprs []plan.Expr) []plan.Expr { return plan.MapExprs(exprs, c.expr) }

func (c *copier) outputs(outputs []plan.Output) []plan.Output {
	outputs = slices.Clone(outputs)
	for i := range outputs {
		outputs[i].Expr = c.expr(outputs[i].Expr)
	}
	return outputs
}

func (c *copier) query(q plan.Query) plan.Query {
	return eachSelect(q, func(s *plan.Select) { *s = *c.selection(s) })
}

func (c *copier) selection(s *plan.Select) *plan.Select {
	copied := *s
	copied.Columns, copied.Where = c.outputs(s.Columns), c.exprs(s.Where)
	copied.GroupBy, copied.OrderBy = c.exprs(s.GroupBy), plan.MapSortKeys(s.OrderBy, c.expr)
	steps := c.steps(plan.Steps(s.From))
	if len(steps) > 0 { // the first source has no ON
		copied.Where = slices.Concat(steps[0].On, copied.Where)
	}
	copied.From = joined(nil, steps...)
	return &copied
}

func (c *copier) steps(steps []*plan.Join) []*plan.Join {
	copies := make([]*plan.Join, len(steps))
	for i, step := range steps {
		copies[i] = &plan.Join{Right: c.source(step.Right), On: c.exprs(step.On), Outer: step.Outer, Method: step.Method, Rows: step.Rows}
		// Hiding an id's statistics would also hide that two sharded tables are co-located.
		if scan, ok := step.Right.(*plan.Scan); ok && scan.Table.ShardKey == "" {
			copies[i].Streamed = slices.DeleteFunc(slices.Clone(step.Streamed), func(id plan.Expr) bool {
				column, _ := id.(plan.Column)
				return column.Alias != scan.Alias
			})
		}
		if c.step != nil {
			c.step(copies[i])
		}
	}
	return copies
}

func (c *copier) source(source plan.Source) plan.Source {
	switch source := source.(type) {
	case *plan.Scan:
		scan := *source
		scan.Where = c.exprs(source.Where)
		return &scan
	case *plan.Derived:
		return &plan.Derived{Query: c.query(source.Query), Alias: source.Alias}
	case *plan.Unnest:
		return &plan.Unnest{Arrays: c.outputs(source.Arrays), Alias: source.Alias}
	}
	return source
}

// eachSelect returns a query made of changed, shallow copies of q's selects.
func eachSelect(q plan.Query, change func(*plan.Select)) plan.Query {
	var copies []*plan.Select
	for _, s := range plan.Selects(q) {
		copied := *s
		change(&copied)
		copies = append(copies, &copied)
	}
	switch q := q.(type) {
	case *plan.Select:
		return copies[0]
	case *plan.Union:
		return &plan.Union{Branches: copies, Distinct: q.Distinct, Rows: q.Rows}
	case *plan.Recursive:
		return &plan.Recursive{Name: q.Name, Seed: copies[0], Step: copies[1], Rows: q.Rows}
	}
	return q
}

// joined returns left, which may be nil, with some steps after it.
func joined(left plan.Source, steps ...*plan.Join) plan.Source {
	for _, step := range steps {
		if left == nil {
			left = step.Right
			continue
		}
		join := *step
		join.Left = left
		left = &join
	}
	return left
}

// reading returns the select of some columns of a source that is no join.
func reading(source plan.Source, names []string) *plan.Select {
	s := &plan.Select{From: source, Rows: rowsOf(source)}
	for _, name := range names {
		s.Columns = append(s.Columns, plan.Output{Name: name, Expr: plan.Column{Alias: plan.AliasOf(source), Name: name}})
	}
	return s
}

func columnsOf(q plan.Query) []string {
	if values, ok := q.(*plan.Values); ok {
		return values.Columns
	}
	var names []string
	for _, column := range plan.Selects(q)[0].Columns {
		names = append(names, column.Name)
	}
	return names
}

// rowsOf returns the estimate of the rows of a source that is no join, if it has one.
func rowsOf(source plan.Source) float64 {
	switch source := source.(type) {
	case *plan.Scan:
		return source.Rows
	case *plan.Derived:
		return plan.RowsOf(source.Query, 0) // constant rows cost nothing to send
	}
	return 0
}
