package scalar

import (
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A function compiles a call from its arguments, none of which is always unbound.
type function func(args []Value) Value

// functions holds those that need nothing but their arguments.
var functions = map[algebra.Func]function{
	algebra.IsIRI:     kindTest(value.IRI),
	algebra.IsBlank:   kindTest(value.Blank),
	algebra.IsLiteral: kindTest(value.Literal),
	algebra.IsNumeric: kindTest(value.Number),
	algebra.Str:       unary(str),
	algebra.Lang:      unary(lang),
	algebra.Datatype:  unary(datatype),
	algebra.StrDT:     typedLiteral,
	algebra.StrLang:   taggedLiteral,
	algebra.UUID:      generator(value.IRI, FormTerm, "rdf_uuid"),
	algebra.StrUUID:   generator(value.String, FormText, "rdf_struuid"),

	algebra.StrLen:       ofText(value.Integer, FormCount, "rdf_length"),
	algebra.EncodeForURI: ofText(value.String, FormText, "rdf_encode_for_uri"),
	algebra.SubStr:       substring,
	algebra.UCase:        unary(func(v Value) Value { return keepingTag("rdf_upper", v) }),
	algebra.LCase:        unary(func(v Value) Value { return keepingTag("rdf_lower", v) }),
	algebra.StrStarts:    search("starts_with"),
	algebra.StrEnds:      search("rdf_ends_with"),
	algebra.Contains:     search("rdf_contains"),
	algebra.StrBefore:    split("rdf_before"),
	algebra.StrAfter:     split("rdf_after"),
	algebra.Concat:       concat,
	algebra.LangMatches:  langMatches,
	algebra.MD5:          hash("rdf_md5"),
	algebra.SHA1:         hash("rdf_sha1"),
	algebra.SHA256:       hash("sha256"),
	algebra.SHA384:       hash("sha384"),
	algebra.SHA512:       hash("sha512"),

	algebra.Add:      arithmetic(plan.Add),
	algebra.Subtract: arithmetic(plan.Subtract),
	algebra.Multiply: arithmetic(plan.Multiply),
	algebra.Divide:   arithmetic(plan.Divide),
	algebra.Plus:     ofNumber("+"),
	algebra.Negate:   ofNumber("-"),
	algebra.Abs:      ofNumber("abs"),
	algebra.Round:    ofNumber("round"),
	algebra.Ceil:     ofNumber("ceil"),
	algebra.Floor:    ofNumber("floor"),
	algebra.Rand:     generator(value.Double, FormDouble, "random"),

	algebra.Now:      generator(value.DateTime, FormTerm, "rdf_now"),
	algebra.Year:     clockField("year", instantKinds),
	algebra.Month:    clockField("month", instantKinds),
	algebra.Day:      clockField("day", instantKinds),
	algebra.Hours:    clockField("hour", value.DateTime),
	algebra.Minutes:  clockField("minute", value.DateTime),
	algebra.Seconds:  ofTerm(value.DateTime, "rdf_seconds", value.Decimal, FormExact),
	algebra.Timezone: ofTerm(instantKinds, "rdf_timezone", value.Other, FormTerm),
	algebra.TZ:       ofTerm(instantKinds, "rdf_tz", value.String, FormText),

	algebra.ToString:   unary(toString),
	algebra.ToBoolean:  unary(toBoolean),
	algebra.ToInteger:  unary(toInteger),
	algebra.ToDecimal:  unary(toDecimal),
	algebra.ToFloat:    unary(func(v Value) Value { return toFloating(v, value.Float, FormFloat) }),
	algebra.ToDouble:   unary(func(v Value) Value { return toFloating(v, value.Double, FormDouble) }),
	algebra.ToDateTime: ofTerm(value.String|value.DateTime, "rdf_to_datetime", value.DateTime, FormTerm),
}

func unary(f func(Value) Value) function { return func(args []Value) Value { return f(args[0]) } }

// generator calls an SQL function that takes nothing and never fails.
func generator(kind value.Types, form Form, name string) function {
	return func([]Value) Value { return computed(kind, form, call(name)).nullableIf(false) }
}

// ofTerm calls a library function that gives NULL for kinds that it does not take.
func ofTerm(takes value.Types, name string, gives value.Types, form Form) function {
	return unary(func(v Value) Value {
		if !v.can(takes) {
			return Unbound()
		}
		return computed(gives, form, call(name, v.Term()))
	})
}

// strictCall is call for a function that gives NULL if any argument is NULL.
func strictCall(name string, args ...plan.Expr) plan.Expr {
	for _, arg := range args {
		if _, null := arg.(plan.Null); null {
			return arg
		}
	}
	return call(name, args...)
}

func clockField(field plan.String, takes value.Types) function {
	return unary(func(v Value) Value {
		if v.Form == FormID && v.can(takes) {
			return computed(value.Integer, FormCount, call("rdf_local_field", v.instant(takes), v.Term(), field))
		}
		if v.can(instantKinds&^takes) || !v.can(takes) {
			v = v.only(takes)
		}
		return computed(value.Integer, FormCount, strictCall("rdf_clock_field", v.Term(), field))
	})
}
