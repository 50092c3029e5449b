package scalar

import (
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

func arithmetic(op plan.Operator) function {
	return func(args []Value) Value {
		a, b := args[0], args[1]
		numbers, times := resultKinds(a.Types&value.Number, op, b.Types&value.Number), timeResultKinds(a, op, b)
		switch {
		case times == 0:
			return calculate(a, op, b)
		case numbers == 0:
			return calculateTimes(times, a, op, b)
		}
		return computed(numbers|times, FormTerm, call("rdf_calculate_terms", a.Term(), plan.String(op), b.Term()))
	}
}

func calculate(a Value, op plan.Operator, b Value) Value {
	kinds := resultKinds(a.Types&value.Number, op, b.Types&value.Number)
	floating := func() plan.Expr {
		return call("rdf_calculate_doubles", a.promoted(kinds), plan.String(op), b.promoted(kinds))
	}
	switch {
	case kinds == 0:
		return Unbound()
	case kinds.Within(exactKinds) && op == plan.Divide:
		return computed(kinds, FormExact, call("rdf_divide", a.exact(), b.exact()))
	case kinds.Within(exactKinds):
		return computed(kinds, FormExact, call("rdf_fit", binary(a.exact(), op, b.exact())))
	case kinds == value.Float:
		return computed(kinds, FormFloat, call("rdf_narrow", floating()))
	case kinds == value.Double:
		return computed(kinds, FormDouble, floating())
	}
	return anyNumber(kinds, call("rdf_calculate", a.number(), plan.String(op), b.number()))
}

// anyNumber returns the value of an rdf__number.
func anyNumber(kinds value.Types, number plan.Expr) Value {
	v := computed(kinds, FormTerm, call("rdf_number_term", number))
	v.asNumber = number
	return v
}

// resultKinds relies on the kinds of number being in the order of promotion.
func resultKinds(a value.Types, op plan.Operator, b value.Types) (kinds value.Types) {
	if a == 0 || b == 0 {
		return 0
	}
	least := max(narrowest(a), narrowest(b))
	kinds = (a | b) &^ (least - 1)
	if op == plan.Divide && kinds&value.Integer != 0 {
		return kinds&^value.Integer | value.Decimal
	}
	return kinds
}

// ofNumber compiles a function that gives the same kind of number as it takes.
func ofNumber(op plan.String) function {
	return unary(func(v Value) Value {
		switch kinds := v.Types & value.Number; {
		case kinds == 0:
			return Unbound()
		case kinds.Within(exactKinds):
			return computed(kinds, FormExact, call("rdf_unary_exact", op, v.exact()))
		case kinds == value.Float:
			return computed(kinds, FormFloat, call("rdf_unary_double", op, v.floating(kinds)))
		case kinds == value.Double:
			return computed(kinds, FormDouble, call("rdf_unary_double", op, v.floating(kinds)))
		default:
			return anyNumber(kinds, call("rdf_unary", op, v.number()))
		}
	})
}
