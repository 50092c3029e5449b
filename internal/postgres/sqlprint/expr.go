package sqlprint

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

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

func operandSQL(e plan.Expr, least int) string {
	if binding(e) < least {
		return "(" + Expr(e) + ")"
	}
	return Expr(e)
}

func listSQL(exprs []plan.Expr) string { return joined(exprs, Expr, ", ") }

// Expr returns the SQL of an expression.
func Expr(e plan.Expr) string {
	switch e := e.(type) {
	case plan.Column:
		if e.Alias == "" {
			return Name(e.Name)
		}
		return Name(e.Alias) + "." + Name(e.Name)
	case plan.TermID:
		return fmt.Sprintf("%d %s", e.ID, termComment(e.Term))
	case plan.Parameter:
		return fmt.Sprintf("$%d", e)
	case *plan.Lookup: // no alias of the planner's starts with an underscore and has no number
		return fmt.Sprintf("(SELECT %s FROM %s AS _t WHERE %s = %s)", Name(e.Column), Name(e.Table.Name), Name(e.By), operandSQL(e.Key, bindsOther))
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
		return "row_number() OVER (ORDER BY " + joined(e.OrderBy, sortKeySQL, ", ") + ")"
	case *plan.Call:
		return callSQL(e)
	case *plan.Case:
		return casesSQL(e)
	case *plan.Array:
		return "ARRAY[" + listSQL(e.Elements) + "]"
	case *plan.Row:
		return "ROW(" + listSQL(e.Fields) + ")"
	case *plan.Element:
		return fmt.Sprintf("(%s)[%d]", Expr(e.Array), e.Index)
	case *plan.Exists:
		return "EXISTS " + parenthesised(querySQL(e.Query))
	case *plan.Scalar:
		return parenthesised(querySQL(e.Query))
	}
	return operationSQL(e)
}

func operationSQL(e plan.Expr) string {
	own := binding(e)
	switch e := e.(type) {
	case *plan.Binary:
		left := own
		if own == bindsTest {
			left++ // comparisons do not chain
		}
		return operandSQL(e.Left, left) + " " + string(e.Op) + " " + operandSQL(e.Right, own+1)
	case *plan.Logical:
		word := " OR "
		if e.All {
			word = " AND "
		}
		return joined(e.Terms, func(term plan.Expr) string { return operandSQL(term, bindsNot) }, word)
	case *plan.Negation:
		return "NOT " + operandSQL(e.Operand, bindsAtom)
	case *plan.NullTest:
		if e.Not {
			return operandSQL(e.Operand, bindsAtom) + " IS NOT NULL"
		}
		return operandSQL(e.Operand, bindsAtom) + " IS NULL"
	case *plan.In:
		return operandSQL(e.Operand, bindsOther) + " IN (" + listSQL(e.List) + ")"
	case *plan.InQuery:
		return "(" + listSQL(e.Operands) + ") IN " + parenthesised(querySQL(e.Query))
	case *plan.OneRowHint:
		return "0::int8 = ALL (array_remove('{}', num_nulls(" + listSQL(e.Columns) + "))) /* true; expect one row */"
	case *plan.Cast:
		return operandSQL(e.Operand, bindsAtom) + "::" + string(e.Type)
	case *plan.Collate:
		return operandSQL(e.Operand, bindsAtom) + " COLLATE " + Name(e.Collation)
	}
	panic(fmt.Sprintf("sqlprint: unknown expression %T", e))
}

func callSQL(call *plan.Call) string {
	args := listSQL(call.Args)
	if call.Star {
		args = "*"
	}
	if call.Distinct {
		args = "DISTINCT " + args
	}
	if len(call.OrderBy) > 0 {
		args += " ORDER BY " + joined(call.OrderBy, sortKeySQL, ", ")
	}
	text := call.Name + "(" + args + ")"
	if call.Filter != nil {
		text += " FILTER (WHERE " + Expr(call.Filter) + ")"
	}
	return text
}

func casesSQL(e *plan.Case) string {
	text := "CASE " + joined(e.Whens, func(when plan.When) string {
		return "WHEN " + Expr(when.Condition) + " THEN " + Expr(when.Result)
	}, " ")
	if e.Else != nil {
		text += " ELSE " + Expr(e.Else)
	}
	return text + " END"
}

func sortKeySQL(key plan.SortKey) string {
	if key.Descending {
		return keySQL(key.Expr) + " DESC NULLS LAST"
	}
	return keySQL(key.Expr) + " NULLS FIRST"
}

// keySQL prints a key of ORDER BY or GROUP BY, where a bare constant would be taken
// for a column's position, or refused.
func keySQL(e plan.Expr) string {
	switch e.(type) {
	case plan.TermID, plan.Number:
		return Expr(&plan.Cast{Operand: e, Type: plan.Numeric})
	case plan.String:
		return Expr(&plan.Cast{Operand: e, Type: plan.Text})
	case plan.Bool:
		return Expr(&plan.Cast{Operand: e, Type: plan.Boolean})
	}
	return Expr(e)
}
