package operator

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// reread returns a string's value as a literal of another datatype, and any
// other value as it is.
func reread(v Value, datatype graph.Term) Value {
	if v.Family != String {
		return v
	}
	return Parse(graph.Literal(strings.Trim(v.text, " \t\r\n"), datatype))
}

func toString(args []Value) graph.Term {
	switch v := args[0]; v.Family {
	case Blank:
		return ""
	case Boolean:
		return plain(strconv.FormatBool(v.float != 0))
	case Number:
		return plain(xpathDigits(v))
	default:
		return plain(v.text)
	}
}

func xpathDigits(v Value) string {
	if v.exact != nil {
		return plainDigits(v.exact)
	}
	least := 1e-6
	if v.precision == single {
		least = float64(float32(least))
	}
	if size := math.Abs(v.float); size == 0 || size >= least && size < 1e6 {
		return strconv.FormatFloat(v.float, 'f', -1, v.precision.bits())
	}
	return scientific(v.float, v.precision)
}

func toBoolean(args []Value) graph.Term {
	if v := reread(args[0], vocab.Boolean); v.Family == Boolean || v.Family == Number {
		return Truth(v.Term)
	}
	return ""
}

// toMoment keeps the spelling within a family. A dateTime, or a date, also gives
// the fields that another datatype has.
func toMoment(v Value, datatype graph.Term) graph.Term {
	var result graph.Term
	switch v, family := reread(v, datatype), calendarTypes[datatype].family; {
	case v.Family == family:
		result = graph.Literal(v.text, datatype)
	case v.Family == DateTime, v.Family == Date && family != Time:
		result = v.moment().term(datatype)
	}
	return ifWellTyped(result)
}

func toDuration(v Value, datatype graph.Term) graph.Term {
	switch v = reread(v, datatype); {
	case v.Family != Duration:
		return ""
	case datatype == yearMonthDuration:
		return durationTerm(v.months, new(big.Rat), datatype)
	case datatype == dayTimeDuration:
		return durationTerm(new(big.Int), v.exact, datatype)
	}
	return durationTerm(v.months, v.exact, datatype)
}

func toDerivedInteger(args []Value, datatype graph.Term) graph.Term {
	return ifWellTyped(graph.Literal(toExact(vocab.Integer, integer)(args).Value(), datatype))
}

func ifWellTyped(t graph.Term) graph.Term {
	if Parse(t).Family == Other {
		return ""
	}
	return t
}

func toFloating(datatype graph.Term, p precision) function {
	return func(args []Value) graph.Term {
		if v := reread(args[0], datatype); v.Family == Boolean || v.Family == Number {
			return floatTerm(v.promoted(p), p)
		}
		return ""
	}
}

func toExact(datatype graph.Term, p precision) function {
	return func(args []Value) graph.Term {
		v := reread(args[0], datatype)
		if v.Family != Boolean && v.Family != Number {
			return ""
		}
		exact := v.exact
		if exact == nil {
			if v.IsNaN() || math.IsInf(v.float, 0) {
				return ""
			}
			exact = parseDecimal(strconv.FormatFloat(v.float, 'f', -1, v.precision.bits()))
		}
		if p == integer {
			exact = new(big.Rat).SetInt(new(big.Int).Quo(exact.Num(), exact.Denom()))
		}
		return exactTerm(exact, p)
	}
}
