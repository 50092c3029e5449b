package sqlprint

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// Expr returns the SQL of an expression.
func Expr(e plan.Expr) string { return printer{}.expr(e) }

// A printer prints the parts of one statement.
type printer struct{}

// How tightly an expression binds; an operand that binds less tightly than its
// place asks for gets parentheses.
const (
	bindsOr = iota
	bindsAnd
	bindsNot
	bindsTest
	bindsOther
	bindsSum
	bindsProduct
	bindsCollate
	bindsAtom
)

func binding(e plan.Expr) int {
	switch e := e.(type) {
	case *plan.Logical:
		if e.All {
			return bindsAnd
		}
		return bindsOr
	case *plan.Negation:
		return bindsNot
	case *plan.NullTest, *plan.In, *plan.InQuery, *plan.OneRowHint:
		return bindsTest
	case *plan.Binary:
		return operatorBinding(e.Op)
	case *plan.Collate:
		return bindsCollate
	case plan.Number:
		if strings.HasPrefix(string(e), "-") {
			return bindsSum
		}
	}
	return bindsAtom
}

func operatorBinding(op plan.Operator) int {
	switch op {
	case plan.Add, plan.Subtract:
		return bindsSum
	case plan.Multiply, plan.Divide:
		return bindsProduct
	case plan.Equal, plan.NotEqual, plan.Less, plan.LessOrEqual, plan.Greater, plan.GreaterOrEqual:
		return bindsTest
	}
	return bindsOther
}

func (p printer) operand(e plan.Expr, least int) string {
	if binding(e) < least {
		return "(" + p.expr(e) + ")"
	}
	return p.expr(e)
}

func (p printer) list(exprs []plan.Expr) string { return joined(exprs, p.expr, ", ") }

func (p printer) expr(e plan.Expr) string {
	switch e := e.(type) {
	case plan.Column:
		if e.Alias == "" {
			return Name(e.Name)
		}
		return Name(e.Alias) + "." + Name(e.Name)
	case plan.TermID:
		return fmt.Sprintf("%d %s", e.ID, termComment(e.Term))
	case plan.String:
		return quote(string(e))
	case plan.Number:
		return string(e)
	case plan.Bool:
		return strings.ToUpper(fmt.Sprint(e))
	case plan.Null:
		return "NULL::" + string(e.Type)
	case plan.RowNumber:
		return "row_number() OVER ()"
	case *plan.Rank:
		return "row_number() OVER (ORDER BY " + joined(e.OrderBy, p.sortKey, ", ") + ")"
	case *plan.Call:
		return p.call(e)
	case *plan.Case:
		return p.cases(e)
	case *plan.Array:
		return "ARRAY[" + p.list(e.Elements) + "]"
	case *plan.Row:
		return "ROW(" + p.list(e.Fields) + ")"
	case *plan.Element:
		return fmt.Sprintf("(%s)[%d]", p.expr(e.Array), e.Index)
	case *plan.Exists:
		return "EXISTS " + parenthesised(p.query(e.Query))
	case *plan.Scalar:
		return parenthesised(p.query(e.Query))
	}
	return p.operation(e)
}

func (p printer) operation(e plan.Expr) string {
	own := binding(e)
	switch e := e.(type) {
	case *plan.Binary:
		left := own
		if own == bindsTest {
			left++ // comparisons do not chain
		}
		return p.operand(e.Left, left) + " " + string(e.Op) + " " + p.operand(e.Right, own+1)
	case *plan.Logical:
		word := " OR "
		if e.All {
			word = " AND "
		}
		return joined(e.Terms, func(term plan.Expr) string { return p.operand(term, bindsNot) }, word)
	case *plan.Negation:
		return "NOT " + p.operand(e.Operand, bindsAtom)
	case *plan.NullTest:
		if e.Not {
			return p.operand(e.Operand, bindsAtom) + " IS NOT NULL"
		}
		return p.operand(e.Operand, bindsAtom) + " IS NULL"
	case *plan.In:
		return p.operand(e.Operand, bindsOther) + " IN (" + p.list(e.List) + ")"
	case *plan.InQuery:
		return "(" + p.list(e.Operands) + ") IN " + parenthesised(p.query(e.Query))
	case *plan.OneRowHint:
		return "0::int8 = ALL (array_remove('{}', num_nulls(" + p.list(e.Columns) + "))) /* true; expect one row */"
	case *plan.Cast:
		return p.operand(e.Operand, bindsAtom) + "::" + string(e.Type)
	case *plan.Collate:
		return p.operand(e.Operand, bindsAtom) + " COLLATE " + Name(e.Collation)
	}
	panic(fmt.Sprintf("sqlprint: unknown expression %T", e))
}

func (p printer) call(call *plan.Call) string {
	args := p.list(call.Args)
	if call.Star {
		args = "*"
	}
	if call.Distinct {
		args = "DISTINCT " + args
	}
	if len(call.OrderBy) > 0 {
		args += " ORDER BY " + joined(call.OrderBy, p.sortKey, ", ")
	}
	text := call.Name + "(" + args + ")"
	if call.Filter != nil {
		text += " FILTER (WHERE " + p.expr(call.Filter) + ")"
	}
	return text
}

func (p printer) cases(e *plan.Case) string {
	text := "CASE " + joined(e.Whens, func(when plan.When) string {
		return "WHEN " + p.expr(when.Condition) + " THEN " + p.expr(when.Result)
	}, " ")
	if e.Else != nil {
		text += " ELSE " + p.expr(e.Else)
	}
	return text + " END"
}

func (p printer) sortKey(key plan.SortKey) string {
	if key.Descending {
		return p.key(key.Expr) + " DESC NULLS LAST"
	}
	return p.key(key.Expr) + " NULLS FIRST"
}

// key prints a key of ORDER BY or GROUP BY, where a bare constant would be taken
// for a column's position, or refused.
func (p printer) key(e plan.Expr) string {
	switch e.(type) {
	case plan.TermID, plan.Number:
		return p.expr(&plan.Cast{Operand: e, Type: plan.Numeric})
	case plan.String:
		return p.expr(&plan.Cast{Operand: e, Type: plan.Text})
	case plan.Bool:
		return p.expr(&plan.Cast{Operand: e, Type: plan.Boolean})
	}
	return p.expr(e)
}
