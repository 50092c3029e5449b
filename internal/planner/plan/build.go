package plan

// Eq returns left = right, which for two terms is a constant.
func Eq(left, right Expr) Expr {
	a, leftIsTerm := left.(TermID)
	if b, rightIsTerm := right.(TermID); leftIsTerm && rightIsTerm {
		return Bool(a.ID == b.ID)
	}
	return &Binary{left, Equal, right}
}

// Func returns a call of a function.
func Func(name string, args ...Expr) Expr { return &Call{Name: name, Args: args} }

// IsNull returns e IS NULL.
func IsNull(e Expr) Expr { return &NullTest{Operand: e} }

// NotNull returns e IS NOT NULL.
func NotNull(e Expr) Expr { return &NullTest{Operand: e, Not: true} }

// OneOf returns the test that e is in the list, in its shortest form.
func OneOf(e Expr, list []Expr) Expr {
	switch len(list) {
	case 0:
		return Bool(false)
	case 1:
		return Eq(e, list[0])
	}
	return &In{e, list}
}

// And returns the conjunction of the terms, with constants folded.
func And(terms ...Expr) Expr { return logical(true, terms) }

// Or returns the disjunction of the terms, with constants folded.
func Or(terms ...Expr) Expr { return logical(false, terms) }

func logical(all bool, terms []Expr) Expr {
	var kept []Expr
	for _, term := range terms {
		if nested, ok := term.(*Logical); ok && nested.All == all {
			kept = append(kept, nested.Terms...)
		} else if term == Bool(!all) {
			return term
		} else if term != Bool(all) {
			kept = append(kept, term)
		}
	}
	switch len(kept) {
	case 0:
		return Bool(all)
	case 1:
		return kept[0]
	}
	return &Logical{all, kept}
}

// Not returns the negation of e, in its shortest form.
func Not(e Expr) Expr {
	switch e := e.(type) {
	case Bool:
		return !e
	case Null:
		return e
	case *Negation:
		return e.Operand
	case *NullTest:
		return &NullTest{e.Operand, !e.Not}
	case *Binary:
		if e.Op == Equal {
			return &Binary{e.Left, NotEqual, e.Right}
		}
	}
	return &Negation{e}
}

// Conjuncts returns the terms whose conjunction is e; none for TRUE.
func Conjuncts(e Expr) []Expr {
	if and, ok := e.(*Logical); ok && and.All {
		return and.Terms
	}
	if e == Bool(true) {
		return nil
	}
	return []Expr{e}
}

// Operands returns the expressions directly inside e, without those of a
// subquery.
func Operands(e Expr) []Expr {
	switch e := e.(type) {
	case *Binary:
		return []Expr{e.Left, e.Right}
	case *Logical:
		return e.Terms
	case *Negation:
		return []Expr{e.Operand}
	case *NullTest:
		return []Expr{e.Operand}
	case *In:
		return append([]Expr{e.Operand}, e.List...)
	case *Call:
		operands := append(sortExprs(e.OrderBy), e.Args...)
		return appendIfSet(operands, e.Filter)
	case *Case:
		var operands []Expr
		for _, when := range e.Whens {
			operands = append(operands, when.Condition, when.Result)
		}
		return appendIfSet(operands, e.Else)
	case *Cast:
		return []Expr{e.Operand}
	case *Collate:
		return []Expr{e.Operand}
	case *Array:
		return e.Elements
	case *Row:
		return e.Fields
	case *Rank:
		return sortExprs(e.OrderBy)
	case *Element:
		return []Expr{e.Array}
	case *Lookup:
		return []Expr{e.Key}
	case *InQuery:
		return e.Operands
	case *OneRowHint:
		return e.Columns
	}
	return nil
}

// Subquery returns the query of an [Exists], a [Scalar] or an [InQuery], and otherwise nil.
func Subquery(e Expr) Query {
	switch e := e.(type) {
	case *Exists:
		return e.Query
	case *Scalar:
		return e.Query
	case *InQuery:
		return e.Query
	}
	return nil
}

// ContainsExpr reports whether e or an expression inside it passes the test. It does not
// enter subqueries.
func ContainsExpr(e Expr, test func(Expr) bool) (found bool) {
	WalkExpr(e, func(e Expr) { found = found || test(e) })
	return found
}

// WalkExpr visits e and the expressions inside it. It does not enter subqueries.
func WalkExpr(e Expr, visit func(Expr)) {
	visit(e)
	for _, operand := range Operands(e) {
		WalkExpr(operand, visit)
	}
}

func sortExprs(keys []SortKey) []Expr {
	var exprs []Expr
	for _, key := range keys {
		exprs = append(exprs, key.Expr)
	}
	return exprs
}

func appendIfSet(exprs []Expr, e Expr) []Expr {
	if e == nil {
		return exprs
	}
	return append(exprs, e)
}

// If returns the result where the condition holds, and NULL elsewhere.
func If(condition, result Expr) Expr {
	if condition == Bool(true) {
		return result
	}
	return &Case{Whens: []When{{Condition: condition, Result: result}}}
}

// Concatenated joins texts or arrays, as a balanced tree so that PostgreSQL need
// not recurse deeply.
func Concatenated(parts []Expr) Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	half := (len(parts) + 1) / 2
	return &Binary{Left: Concatenated(parts[:half]), Op: Concat, Right: Concatenated(parts[half:])}
}
