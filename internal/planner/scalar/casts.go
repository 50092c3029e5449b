package scalar

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// castable holds the kinds that can be cast to a number or a boolean.
const castable = value.String | value.Number | value.Boolean

func toString(v Value) Value {
	if !v.can(value.Number | value.Boolean) {
		return str(v)
	}
	return ofTerm(value.Any, "rdf_to_string", value.String, FormText)([]Value{v})
}

func toBoolean(v Value) Value {
	if v.Types.Within(value.Number | value.Boolean) {
		return boolean(v.effective())
	}
	return ofTerm(castable, "rdf_to_boolean", value.Boolean, FormBoolean)([]Value{v})
}

func toInteger(v Value) Value {
	if v.Types.Within(exactKinds) {
		return computed(value.Integer, FormExact, plan.Func("trunc", v.exact())).nullableIf(v.Nullable)
	}
	return ofTerm(castable, "rdf_to_integer", value.Integer, FormExact)([]Value{v})
}

func toDecimal(v Value) Value {
	if v.Types.Within(exactKinds) {
		return computed(value.Decimal, FormExact, call("rdf_fit", binary(v.exact(), plan.Add, plan.Number("0.0"))))
	}
	return ofTerm(castable, "rdf_to_decimal", value.Decimal, FormExact)([]Value{v})
}

func toFloating(v Value, kind value.Types, form Form) Value {
	switch {
	case !v.can(castable):
		return Unbound()
	case v.Types.Within(exactKinds | value.Float | kind):
		return computed(kind, form, v.promoted(kind)).nullableIf(v.Nullable)
	}
	return computed(kind, form, call("rdf_to_floating", v.Term(), kindName(kind)))
}

// familyCast compiles a cast to a derived integer, a moment or a duration. It
// reports false for any other function.
func familyCast(f algebra.Func, args []Value) (Value, bool) {
	name := plan.String(f.Target())
	switch {
	case slices.Contains(algebra.DerivedIntegerCasts, f):
		return computed(value.Integer, FormTerm, strictCall("rdf_derived_integer", toInteger(args[0]).exact(), name)), true
	case slices.Contains(algebra.MomentCasts, f):
		kinds := dateTimeKinds
		if f != algebra.ToDateTimeStamp {
			kinds = kindsNamed(name)
		}
		return computed(kinds, FormTerm, strictCall("rdf_to_moment", args[0].termIfAny(value.String|value.Moment), name)), true
	case slices.Contains(algebra.DurationCasts, f):
		return computed(value.Duration, FormTerm, strictCall("rdf_to_duration", args[0].termIfAny(value.String|value.Duration), name)), true
	}
	return Value{}, false
}

// termIfAny returns the spelling, or NULL if the value never has one of the kinds.
func (v Value) termIfAny(kinds value.Types) plan.Expr {
	if !v.can(kinds) {
		return plan.Null{Type: plan.Text}
	}
	return v.Term()
}
