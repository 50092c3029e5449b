package plan

import "slices"

// Trim drops the columns of subqueries that nothing reads, and notes in each
// scan which columns it gives. It lets the planner offer every column that a
// later step might want.
func Trim(q Query) { usage{}.query(q) }

// A usage holds the columns that the part of a statement seen so far reads. The
// statement is seen from the outside in and from right to left, which puts every
// reader of a column before its source.
type usage map[Column]bool

func (u usage) query(q Query) {
	if values, ok := q.(*Values); ok {
		u.exprs(slices.Concat(values.Rows...))
	}
	if values, ok := q.(*Values); ok { // an open store's may name ids that were looked up before
		u.exprs(slices.Concat(values.Rows...))
	}
	for _, s := range Selects(q) {
		u.exprs(s.Exprs())
		for _, step := range slices.Backward(Steps(s.From)) {
			u.exprs(step.On)
			u.source(step.Right)
		}
	}
}

func (u usage) exprs(exprs []Expr) {
	for _, e := range exprs {
		WalkExpr(e, func(e Expr) {
			if column, ok := e.(Column); ok {
				u[column] = true
			}
			u.query(Subquery(e))
		})
	}
}

func (u usage) source(source Source) {
	switch source := source.(type) {
	case *Scan:
		if source.Outputs == nil { // a shared subquery is seen more than once
			source.Outputs = u.columnsOf(source)
		}
		u.exprs(source.Where)
		source.Columns = u.columnsOf(source)
	case *Derived:
		u.dropUnread(source)
		u.query(source.Query)
	case *Unnest:
		for _, array := range source.Arrays {
			u.exprs([]Expr{array.Expr})
		}
	}
}

func (u usage) columnsOf(scan *Scan) []string {
	names := []string{}
	for _, column := range scan.Table.Columns {
		if u[Column{scan.Alias, column.Name}] {
			names = append(names, column.Name)
		}
	}
	return names
}

func (u usage) dropUnread(derived *Derived) {
	if !dropsColumnsSafely(derived.Query) {
		return
	}
	for _, s := range Selects(derived.Query) {
		s.Columns = slices.DeleteFunc(slices.Clone(s.Columns), func(column Output) bool {
			return !u[Column{derived.Alias, column.Name}]
		})
	}
}

// dropsColumnsSafely reports whether the query's rows stay the same in number
// whatever columns it gives.
func dropsColumnsSafely(q Query) bool {
	if union, ok := q.(*Union); ok && union.Distinct {
		return false
	}
	if _, ok := q.(*Recursive); ok {
		return false
	}
	return !slices.ContainsFunc(Selects(q), func(s *Select) bool { return s.Distinct })
}
