package scalar

import (
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// castable holds the kinds that can be cast to a number or a boolean.
const castable = value.String | value.Number | value.Boolean

func toString(v Value) Value {
	const verbatim = value.IRI | value.String | value.DateTime
	if v.Types.Within(verbatim) {
		return str(v)
	}
	return ofTerm(castable|verbatim, "rdf_to_string", value.String, FormText)([]Value{v})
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
