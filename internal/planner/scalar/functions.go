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
	algebra.Year:     clockField("year", dateTimeKinds|dateKinds|value.GYearMonth|value.GYear),
	algebra.Month:    clockField("month", dateTimeKinds|dateKinds|value.GYearMonth|value.GMonthDay|value.GMonth),
	algebra.Day:      clockField("day", dateTimeKinds|dateKinds|value.GMonthDay|value.GDay),
	algebra.Hours:    clockField("hour", dateTimeKinds|value.Time),
	algebra.Minutes:  clockField("minute", dateTimeKinds|value.Time),
	algebra.Seconds:  ofTerm(dateTimeKinds|value.Time, "rdf_seconds", value.Decimal, FormExact),
	algebra.Timezone: ofTerm(value.Moment, "rdf_timezone", value.Duration, FormTerm),
	algebra.TZ:       ofTerm(value.Moment, "rdf_tz", value.String, FormText),

	algebra.ToString:  unary(toString),
	algebra.ToBoolean: unary(toBoolean),
	algebra.ToInteger: unary(toInteger),
	algebra.ToDecimal: unary(toDecimal),
	algebra.ToFloat:   unary(func(v Value) Value { return toFloating(v, value.Float, FormFloat) }),
	algebra.ToDouble:  unary(func(v Value) Value { return toFloating(v, value.Double, FormDouble) }),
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
