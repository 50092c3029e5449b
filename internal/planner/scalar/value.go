package scalar

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Form says what the SQL of a [Value] yields.
type Form uint8

// The forms. Those after FormTerm stand for the term in its canonical spelling.
const (
	FormID      Form = iota // an id in the dictionary
	FormTerm                // the spelling in N-Triples
	FormText                // the text of an xsd:string, as [pgtext.Encode] gives it
	FormCount               // an xsd:integer that fits a bigint
	FormExact               // an xsd:integer if its scale is 0, and otherwise an xsd:decimal
	FormFloat               // an xsd:float, widened
	FormDouble              // an xsd:double
	FormBoolean             // an xsd:boolean
)

// SQLType returns the type of a column that holds the form.
func (f Form) SQLType() plan.Type {
	return [...]plan.Type{
		FormID: plan.Integer, FormTerm: plan.Text, FormText: plan.Text,
		FormCount: plan.BigInt, FormExact: plan.Numeric,
		FormFloat: plan.Double, FormDouble: plan.Double, FormBoolean: plan.Boolean,
	}[f]
}

// A Value is SQL that gives a term, or NULL where it is unbound or an error. A
// Value made of the same Types, Nullable and Form and a column that holds SQL
// means the same. To change SQL, make such a new Value rather than edit a copy.
type Value struct {
	Types    value.Types // the kinds it can have; none if it is always unbound
	Nullable bool
	Form     Form
	SQL      plan.Expr
	// Stored gives a facet's column, for FormID only. Calling it may cost a join.
	Stored func(value.Facet) plan.Expr

	constant graph.Term // the term, if it is known
	// Where they are set, these give a view of a FormTerm without spelling it first.
	asText, asNumber plan.Expr
}

// Groups of kinds.
const (
	exactKinds    = value.Integer | value.Decimal
	floatingKinds = value.Float | value.Double
	textKinds     = value.String | value.LangString
	dateTimeKinds = value.DateTime | value.DistantDateTime
	dateKinds     = value.Date | value.DistantDate
	instantKinds  = value.DateTime | value.Date // those with a stored instant
)

// Unbound returns the value that is never bound.
func Unbound() Value {
	return Value{Nullable: true, Form: FormTerm, SQL: plan.Null{Type: plan.Text}}
}

// Constant returns the value that is always t. The empty Term is unbound.
func Constant(t graph.Term) Value {
	if t == "" {
		return Unbound()
	}
	if algebra.IsParameter(t) {
		return parameter(t)
	}
	v := Value{Types: value.TypeOf(t), Form: FormTerm, SQL: typedText(string(t)), constant: t}
	switch lexical := t.Value(); {
	case v.Types == value.String:
		v.Form, v.SQL = FormText, textConstant(lexical)
	case v.Types == value.Boolean && len(lexical) > 1:
		v.Form, v.SQL = FormBoolean, plan.Bool(lexical == "true")
	case v.Types == value.Decimal || v.Types == value.Integer && t.Datatype() == vocab.Integer:
		if lexical == canonicalExact(lexical, v.Types) {
			v.Form, v.SQL = FormExact, v.exact()
		}
	}
	return v
}

// canonicalExact respells a valid integer or decimal.
func canonicalExact(lexical string, kind value.Types) string {
	whole, fraction, _ := strings.Cut(strings.TrimLeft(lexical, "+-"), ".")
	whole, fraction = strings.TrimLeft(whole, "0"), strings.TrimRight(fraction, "0")
	orZero := func(digits string) string { return max(digits, "0") }
	spelled := orZero(whole)
	if kind == value.Decimal {
		spelled += "." + orZero(fraction)
	}
	if lexical[0] == '-' && whole+fraction != "" {
		return "-" + spelled
	}
	return spelled
}

// computed returns a value that may be an error.
func computed(types value.Types, form Form, sql plan.Expr) Value {
	if _, null := sql.(plan.Null); null || types == 0 {
		return Unbound()
	}
	return Value{Types: types, Nullable: true, Form: form, SQL: sql}
}

// boolean returns the value of a test.
func boolean(test plan.Expr) Value {
	switch test := test.(type) {
	case plan.Bool:
		return Constant(graph.Literal(strconv.FormatBool(bool(test)), vocab.Boolean))
	case *plan.NullTest, *plan.Exists:
		return computed(value.Boolean, FormBoolean, test).nullableIf(false)
	}
	return computed(value.Boolean, FormBoolean, test)
}

// nullableIf returns v, known to be bound unless nullable.
func (v Value) nullableIf(nullable bool) Value {
	v.Nullable = nullable || v.Types == 0
	return v
}

// Term returns SQL for the value's spelling, which is NULL if it is unbound.
func (v Value) Term() plan.Expr {
	switch {
	case v.Types == 0:
		return plan.Null{Type: plan.Text}
	case v.constant != "":
		return typedText(string(v.constant))
	}
	switch v.Form {
	case FormID:
		return v.Stored(value.Spelling)
	case FormText:
		return call("rdf_string_term", v.SQL)
	case FormCount, FormExact:
		return call("rdf_exact_term", v.SQL)
	case FormFloat, FormDouble:
		return call("rdf_floating_term", v.SQL, kindName(v.Types))
	case FormBoolean:
		return call("rdf_boolean_term", v.SQL)
	default:
		return v.SQL
	}
}

// Key returns the value in a form whose SQL is equal exactly when the terms are
// the same. The numeric forms take 1 for 1.0, and -0.0E0 for 0.0E0.
func (v Value) Key() Value {
	if v.isKey() {
		return v
	}
	return v.spelled()
}

func (v Value) isKey() bool {
	return v.Form != FormFloat && v.Form != FormDouble && (v.Form != FormExact || isSingle(v.Types))
}

func isSingle(types value.Types) bool { return bits.OnesCount32(uint32(types)) == 1 }

// spelled returns the value in FormTerm.
func (v Value) spelled() Value {
	v.Form, v.SQL, v.Stored = FormTerm, v.Term(), nil
	return v
}

// folded returns the value as a [Constant] if its SQL is one, as for a variable
// that BIND or VALUES gives a single term.
func (v Value) folded() Value {
	switch sql := bare(v.SQL).(type) {
	case plan.TermID:
		return Constant(sql.Term)
	case plan.String:
		if v.Form == FormTerm {
			return Constant(graph.Term(sql))
		}
	}
	return v
}

// can reports whether the value can have one of the kinds.
func (v Value) can(kinds value.Types) bool { return v.Types&kinds != 0 }

// repeatable reports whether the value's SQL is small, and the same each time.
func (v Value) repeatable() bool {
	return v.Form == FormID || v.constant != "" || isColumn(v.SQL) || v.isArgument()
}
