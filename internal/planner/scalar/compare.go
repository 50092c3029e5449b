package scalar

import (
	"math"
	"reflect"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// families are the sets of kinds within which values compare.
var families = append([]value.Types{value.Number, value.String, value.Boolean, value.Duration}, momentFamilies...)

var mirrored = map[plan.Operator]plan.Operator{
	plan.Equal: plan.Equal,
	plan.Less:  plan.Greater, plan.LessOrEqual: plan.GreaterOrEqual,
	plan.Greater: plan.Less, plan.GreaterOrEqual: plan.LessOrEqual,
}

// compare compiles =, <, <=, > or >=.
func (c Compiler) compare(a Value, op plan.Operator, b Value, m mode) plan.Expr {
	if a.Types == 0 || b.Types == 0 {
		return plan.Null{Type: plan.Boolean}
	}
	if a.constant != "" && b.constant == "" || a.isArgument() && b.Form == FormID {
		a, op, b = b, mirrored[op], a
	}
	shared := slices.DeleteFunc(slices.Clone(families), func(f value.Types) bool { return !a.can(f) || !b.can(f) })
	switch {
	case op == plan.Equal && identityDecides(a, b, shared, m):
		return c.sameTerm(a, b)
	case op != plan.Equal && len(shared) == 0:
		return plan.Null{Type: plan.Boolean}
	case len(shared) == 1 && (op != plan.Equal || familyDecides(a, b, shared[0], m)):
		return compareWithin(shared[0], a, op, b, m)
	}
	general := call("rdf_compare", a.Term(), plan.String(op), b.Term())
	if a.Form == FormID && b.isArgument() && a.can(exactKinds) { // the commonest numbers need no parsing
		return plan.Func("coalesce", binary(a.exact(), op, b.exact()), general)
	}
	if a.Form == FormID && (b.Form == FormID || b.constant != "") && slices.Contains(shared, value.Number) {
		// Stored numbers need no parsing.
		return plan.Func("coalesce", compareNumbers(a, op, b, strict), general)
	}
	return general
}

// identityDecides reports whether a = b is the same as sameTerm(a, b).
func identityDecides(a, b Value, shared []value.Types, m mode) bool {
	const untagged = value.Literal &^ value.LangString
	canFail := a.can(value.Other) && b.can(untagged) || b.can(value.Other) && a.can(untagged)
	byValue := slices.ContainsFunc(shared, func(f value.Types) bool { return f != value.String })
	return !byValue && (m == loose || !canFail)
}

// familyDecides reports whether a = b may be NULL outside the family.
func familyDecides(a, b Value, family value.Types, m mode) bool {
	if m == loose {
		return (a.Types & b.Types).Within(family)
	}
	return (a.Types | b.Types).Within(family)
}

func (c Compiler) sameTerm(a, b Value) plan.Expr {
	if a.constant != "" {
		a, b = b, a
	}
	switch {
	case !a.can(b.Types):
		return ifBound(false, a, b)
	case a.constant != "":
		return plan.Bool(a.constant == b.constant)
	case a.Form == FormID && b.constant != "":
		if id := c.Scope.Lookup(b.constant); id != 0 {
			return plan.Eq(a.SQL, plan.TermID{ID: id, Term: b.constant})
		}
		return ifBound(false, a)
	case a.Form == b.Form && a.isKey() && b.isKey():
		return binary(a.SQL, plan.Equal, b.SQL)
	case a.Types|b.Types == value.String:
		return binary(a.str(), plan.Equal, b.str())
	}
	return binary(a.Term(), plan.Equal, b.Term())
}

// compareWithin compares the values where both are of the family, and is NULL
// elsewhere.
func compareWithin(family value.Types, a Value, op plan.Operator, b Value, m mode) plan.Expr {
	switch family {
	case value.Number:
		return compareNumbers(a, op, b, m)
	case value.String:
		return binary(byCodePoint(a.plainText()), op, b.plainText())
	case value.Boolean:
		return binary(a.truth(), op, b.truth())
	case value.Duration:
		return call("rdf_compare_durations", a.duration(), plan.String(op), b.duration())
	default:
		return compareMoments(family, a, op, b)
	}
}

// compareNumbers makes one comparison for each way in which the operands can be
// promoted. In any row, all but one are NULL.
func compareNumbers(a Value, op plan.Operator, b Value, m mode) plan.Expr {
	const mostTests = 3
	var tests []plan.Expr
	add := func(x, y plan.Expr) { tests = append(tests, compareDoubles(x, op, y, b.constant != "" && !b.isNaN())) }
	if a.can(exactKinds) && b.can(exactKinds) {
		tests = append(tests, binary(a.exactOperand(), op, b.exactOperand()))
	}
	for _, kinds := range promotions(a, b) {
		add(a.exactAs(narrowest(kinds)), b.floating(kinds))
	}
	for _, kinds := range promotions(b, a) {
		add(a.floating(kinds), b.exactAs(narrowest(kinds)))
	}
	if a.can(floatingKinds) && b.can(floatingKinds) {
		add(a.floating(floatingKinds), b.floating(floatingKinds))
	}
	switch {
	case len(tests) == 1 && a.asNumber == nil && b.asNumber == nil:
		return tests[0]
	case len(tests) > mostTests || !a.repeatable() || !b.repeatable():
		return call("rdf_compare_numbers", a.number(), plan.String(op), b.number())
	case m == loose:
		return plan.Or(tests...)
	}
	return plan.Func("coalesce", tests...)
}

// promotions groups the floating kinds of other by what they make of an integer
// or a decimal in v.
func promotions(v, other Value) []value.Types {
	kinds := other.Types & floatingKinds
	switch {
	case kinds == 0 || !v.can(exactKinds):
		return nil
	case isSingle(kinds) || v.constant != "" && v.promotedConstant(value.Float) == v.promotedConstant(value.Double):
		return []value.Types{kinds}
	}
	return []value.Types{value.Float, value.Double}
}

func narrowest(kinds value.Types) value.Types { return kinds & -kinds }

// exactOperand is exact without a cast that a comparison does not need.
func (v Value) exactOperand() plan.Expr {
	if v.Form == FormCount {
		return v.SQL
	}
	return v.exact()
}

func (v Value) isNaN() bool {
	return v.can(floatingKinds) && math.IsNaN(v.promotedConstant(value.Double))
}

// compareDoubles makes up for PostgreSQL taking NaN as the greatest number.
func compareDoubles(x plan.Expr, op plan.Operator, y plan.Expr, yIsNumber bool) plan.Expr {
	switch {
	case yIsNumber && op != plan.Greater && op != plan.GreaterOrEqual:
		return binary(x, op, y)
	case yIsNumber && isColumn(x):
		return plan.And(binary(x, op, y), binary(x, plan.Less, notANumber))
	}
	return call("rdf_compare_doubles", x, plan.String(op), y)
}

// in compiles IN.
func (c Compiler) in(v Value, list []Value, m mode) plan.Expr {
	var tests []plan.Expr
	for _, member := range list {
		test := c.compare(v, plan.Equal, member, m)
		if m == loose {
			test = loosen(test)
		}
		if test != plan.Bool(false) {
			tests = append(tests, test)
		}
	}
	if merged := mergeEqualities(tests); merged != nil && (v.repeatable() && v.constant == "" || allConstant(list)) {
		return merged
	}
	if len(tests) <= 1 || v.repeatable() {
		return plan.Or(tests...)
	}
	return call("rdf_in", v.Term(), termArray(list))
}

// mergeEqualities turns x = a, x = b into x IN (a, b). It returns nil for tests
// of any other shape.
func mergeEqualities(tests []plan.Expr) plan.Expr {
	var left plan.Expr
	var list []plan.Expr
	for _, test := range tests {
		equality, ok := test.(*plan.Binary)
		if !ok || equality.Op != plan.Equal || left != nil && !reflect.DeepEqual(left, equality.Left) {
			return nil
		}
		left, list = equality.Left, append(list, equality.Right)
	}
	return plan.OneOf(left, list)
}

func allConstant(values []Value) bool {
	return !slices.ContainsFunc(values, func(v Value) bool { return v.constant == "" })
}
