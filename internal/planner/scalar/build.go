package scalar

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar/pgtext"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

const notANumber = plan.String("NaN")

// namesOfKinds is what rdf_kind calls each kind, in the order of their bits. It
// does not tell the distant kinds from the near ones.
var namesOfKinds = [...]plan.String{
	"iri", "blank", "string", "langString", "integer", "decimal",
	"float", "double", "boolean", "dateTime", "date", "dateTime", "date",
	"gYearMonth", "gYear", "gMonthDay", "gMonth", "gDay", "time", "duration", "other",
}

func kindNames(kinds value.Types) []plan.Expr {
	var names []plan.Expr
	for i, name := range namesOfKinds {
		if kinds&(1<<i) != 0 && !slices.Contains(names, plan.Expr(name)) {
			names = append(names, name)
		}
	}
	return names
}

func kindsNamed(name plan.String) (kinds value.Types) {
	for i := range namesOfKinds {
		if namesOfKinds[i] == name {
			kinds |= 1 << i
		}
	}
	return kinds
}

func kindName(kind value.Types) plan.Expr { return kindNames(kind)[0] }

func cast(e plan.Expr, to plan.Type) plan.Expr { return &plan.Cast{Operand: e, Type: to} }

func typedText(s string) plan.Expr { return cast(plan.String(s), plan.Text) }

func textConstant(s string) plan.Expr { return typedText(pgtext.Encode(s)) }

// bare drops the cast of a text or numeric constant, for a place that implies it.
func bare(e plan.Expr) plan.Expr {
	if c, ok := e.(*plan.Cast); ok && (c.Type == plan.Text || c.Type == plan.Numeric) {
		switch c.Operand.(type) {
		case plan.String, plan.Number:
			return c.Operand
		}
	}
	return e
}

// call calls a function whose parameters' types do not depend on its arguments.
func call(name string, args ...plan.Expr) plan.Expr {
	args = slices.Clone(args)
	for i, arg := range args {
		args[i] = bare(arg)
	}
	return plan.Func(name, args...)
}

// binary applies an operator. The left operand keeps its cast, which types both.
func binary(left plan.Expr, op plan.Operator, right plan.Expr) plan.Expr {
	return &plan.Binary{Left: left, Op: op, Right: bare(right)}
}

func byCodePoint(text plan.Expr) plan.Expr { return &plan.Collate{Operand: text, Collation: "C"} }

// when gives the result where the condition holds, and NULL elsewhere. The
// condition is FALSE only if the result is a boolean.
func when(condition, result plan.Expr) plan.Expr {
	switch condition {
	case plan.Bool(true):
		return result
	case plan.Bool(false):
		return plan.Null{Type: plan.Boolean}
	}
	return &plan.Case{Whens: []plan.When{{Condition: condition, Result: result}}}
}

func ifElse(condition, then, otherwise plan.Expr) plan.Expr {
	return &plan.Case{Whens: []plan.When{{Condition: condition, Result: then}}, Else: otherwise}
}

// knownOutcome takes apart what [ifBound] makes.
func knownOutcome(test plan.Expr) (bound plan.Expr, outcome plan.Bool, ok bool) {
	c, ok := test.(*plan.Case)
	if !ok || len(c.Whens) != 1 || c.Else != nil {
		return nil, false, false
	}
	outcome, ok = c.Whens[0].Result.(plan.Bool)
	return c.Whens[0].Condition, outcome, ok
}

func not(test plan.Expr) plan.Expr {
	if bound, outcome, ok := knownOutcome(test); ok {
		return when(bound, !outcome)
	}
	return plan.Not(test)
}

// loosen simplifies a test for a place where FALSE and NULL are alike.
func loosen(test plan.Expr) plan.Expr {
	if _, null := test.(plan.Null); null {
		return plan.Bool(false)
	}
	if bound, outcome, ok := knownOutcome(test); ok {
		return plan.And(bound, outcome)
	}
	return test
}

func isColumn(e plan.Expr) bool {
	_, ok := e.(plan.Column)
	return ok
}

func termArray(values []Value) plan.Expr {
	terms := make([]plan.Expr, len(values))
	for i, v := range values {
		terms[i] = bare(v.Term())
	}
	return &plan.Array{Elements: terms}
}
