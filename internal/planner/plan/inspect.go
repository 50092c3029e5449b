package plan

import "slices"

// Exprs returns the expressions of the select's own clauses, without those of
// its sources.
func (s *Select) Exprs() []Expr {
	exprs := sortExprs(s.OrderBy)
	for _, column := range s.Columns {
		exprs = append(exprs, column.Expr)
	}
	return append(append(exprs, s.Where...), s.GroupBy...)
}

// Selects returns the selects that q is made of.
func Selects(q Query) []*Select {
	switch q := q.(type) {
	case *Select:
		return []*Select{q}
	case *Union:
		return q.Branches
	case *Recursive:
		return []*Select{q.Seed, q.Step}
	}
	return nil
}

// RowsOf returns the estimated rows of a query that runs so many times.
func RowsOf(q Query, runs float64) float64 {
	switch q := q.(type) {
	case *Select:
		return q.Rows
	case *Union:
		return q.Rows
	case *Recursive:
		return q.Rows
	}
	return float64(len(q.(*Values).Rows)) * runs
}

// AliasOf returns the alias of a source that is no join.
func AliasOf(source Source) string {
	switch source := source.(type) {
	case *Scan:
		return source.Alias
	case *Derived:
		return source.Alias
	case *Unnest:
		return source.Alias
	case *Work:
		return source.Alias
	}
	return ""
}

// Steps returns a source as a list of joins from left to right. The first has
// only its Right.
func Steps(source Source) []*Join {
	switch source := source.(type) {
	case nil:
		return nil
	case *Join:
		return append(Steps(source.Left), source)
	}
	return []*Join{{Right: source}}
}

// WalkScans visits every scan of q, those of subqueries too.
func WalkScans(q Query, visit func(*Scan)) {
	for _, s := range Selects(q) {
		exprs := s.Exprs()
		for _, step := range Steps(s.From) {
			exprs = append(exprs, step.On...)
			switch source := step.Right.(type) {
			case *Scan:
				visit(source)
				exprs = append(exprs, source.Where...)
			case *Derived:
				WalkScans(source.Query, visit)
			}
		}
		for _, e := range exprs {
			WalkExpr(e, func(e Expr) { WalkScans(Subquery(e), visit) })
		}
	}
}

// Equates reports whether a condition is an equation between the join's two sides,
// which can be hashed.
func (j *Join) Equates(condition Expr) bool {
	equation, ok := condition.(*Binary)
	if !ok || equation.Op != Equal {
		return false
	}
	a, b := j.sidesRead(equation.Left), j.sidesRead(equation.Right)
	return a[0] != a[1] && a == [2]bool{b[1], b[0]}
}

// sidesRead reports whether an expression reads the left side, and the right.
func (j *Join) sidesRead(e Expr) (reads [2]bool) {
	WalkExpr(e, func(e Expr) {
		if column, ok := e.(Column); ok {
			reads[0] = reads[0] || slices.ContainsFunc(Steps(j.Left), func(step *Join) bool { return AliasOf(step.Right) == column.Alias })
			reads[1] = reads[1] || column.Alias == AliasOf(j.Right)
		}
	})
	return reads
}

// ReadsRight reports whether an expression reads the join's right side.
func (j *Join) ReadsRight(e Expr) bool { return j.sidesRead(e)[1] }

// SourceRows returns the estimated rows of a source that is no join, if it runs so
// many times. Those of an unnest or a stage are unknown, and count as one a run.
func SourceRows(source Source, runs float64) float64 {
	switch source := source.(type) {
	case *Scan:
		return source.Rows
	case *Derived:
		return RowsOf(source.Query, runs)
	}
	return runs
}

// QueryColumns returns the names of a query's columns.
func QueryColumns(q Query) []string {
	if values, ok := q.(*Values); ok {
		return values.Columns
	}
	return namesOf(Selects(q)[0].Columns)
}

// ColumnsOf returns the columns that a source gives the rest of the statement. It
// knows none of a [Work].
func ColumnsOf(source Source) []string {
	switch source := source.(type) {
	case *Scan:
		return source.Outputs
	case *Derived:
		return QueryColumns(source.Query)
	case *Unnest:
		return namesOf(source.Arrays)
	}
	return nil
}

func namesOf(outputs []Output) (names []string) {
	for _, output := range outputs {
		names = append(names, output.Name)
	}
	return names
}

// ReadsOnlyRight reports whether an expression reads the join's right side, and not its left.
func (j *Join) ReadsOnlyRight(e Expr) bool { return j.sidesRead(e) == [2]bool{false, true} }
