package plan

import "slices"

// A Copier makes deep copies of plans, with changes.
type Copier struct {
	// Replace returns what stands for an expression, or nil to go inside it.
	Replace func(Expr) Expr
	// Step may change a copied join, whose Left is not yet set.
	Step func(*Join)

	subqueries map[Expr]Expr // so that a shared one stays shared
}

// Renaming returns a copier that puts expressions in for columns.
func Renaming(to map[Column]Expr) *Copier {
	return &Copier{Replace: func(e Expr) Expr {
		column, _ := e.(Column)
		return to[column]
	}}
}

// Expr copies an expression.
func (c *Copier) Expr(e Expr) Expr {
	if c.Replace != nil {
		if replaced := c.Replace(e); replaced != nil {
			return replaced
		}
	}
	subquery := Subquery(e)
	if subquery == nil {
		return MapOperands(e, c.Expr)
	}
	if c.subqueries == nil {
		c.subqueries = map[Expr]Expr{}
	}
	if c.subqueries[e] == nil {
		c.subqueries[e] = WithSubquery(MapOperands(e, c.Expr), c.Query(subquery))
	}
	return c.subqueries[e]
}

// WithSubquery returns an expression that has a [Subquery], with another in its place.
func WithSubquery(e Expr, q Query) Expr {
	switch e := e.(type) {
	case *Exists:
		return &Exists{Query: q, Hashed: e.Hashed, Tested: e.Tested}
	case *InQuery:
		return &InQuery{Operands: e.Operands, Query: q}
	}
	return &Scalar{Query: q}
}

// Exprs copies some expressions.
func (c *Copier) Exprs(exprs []Expr) []Expr { return MapExprs(exprs, c.Expr) }

// Outputs copies a select list.
func (c *Copier) Outputs(outputs []Output) []Output {
	outputs = slices.Clone(outputs)
	for i := range outputs {
		outputs[i].Expr = c.Expr(outputs[i].Expr)
	}
	return outputs
}

// Query copies a query.
func (c *Copier) Query(q Query) Query {
	if values, ok := q.(*Values); ok {
		copied := &Values{Columns: values.Columns}
		for _, row := range values.Rows {
			copied.Rows = append(copied.Rows, c.Exprs(row))
		}
		return copied
	}
	return EachSelect(q, func(s *Select) { *s = *c.Select(s) })
}

// Select copies a select.
func (c *Copier) Select(s *Select) *Select {
	copied := *s
	copied.Columns, copied.Where = c.Outputs(s.Columns), c.Exprs(s.Where)
	copied.GroupBy, copied.OrderBy = c.Exprs(s.GroupBy), MapSortKeys(s.OrderBy, c.Expr)
	steps := c.Steps(Steps(s.From))
	if len(steps) > 0 { // the first source has no ON
		copied.Where = slices.Concat(steps[0].On, copied.Where)
	}
	copied.From = Joined(nil, steps...)
	return &copied
}

// Steps copies some joins, without their left sides.
func (c *Copier) Steps(steps []*Join) []*Join {
	copies := make([]*Join, len(steps))
	for i, step := range steps {
		copied := *step
		copied.Left, copied.Right, copied.On = nil, c.source(step.Right), c.Exprs(step.On)
		if copies[i] = &copied; c.Step != nil {
			c.Step(&copied)
		}
	}
	return copies
}

func (c *Copier) source(source Source) Source {
	switch source := source.(type) {
	case *Scan:
		scan := *source
		scan.Where = c.Exprs(source.Where)
		return &scan
	case *Derived:
		derived := *source
		derived.Query = c.Query(source.Query)
		return &derived
	case *Unnest:
		return &Unnest{Arrays: c.Outputs(source.Arrays), Alias: source.Alias}
	}
	return source
}

// EachSelect returns a query made of changed, shallow copies of q's selects.
func EachSelect(q Query, change func(*Select)) Query {
	var copies []*Select
	for _, s := range Selects(q) {
		copied := *s
		change(&copied)
		copies = append(copies, &copied)
	}
	switch q := q.(type) {
	case *Select:
		return copies[0]
	case *Union:
		return &Union{Branches: copies, Distinct: q.Distinct, Rows: q.Rows}
	case *Recursive:
		return &Recursive{Name: q.Name, Seed: copies[0], Step: copies[1], Rows: q.Rows, Rounds: q.Rounds}
	}
	return q
}

// Joined returns left, which may be nil, with some steps after it.
func Joined(left Source, steps ...*Join) Source {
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
