package operator

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// quotientPlaces is the number of decimal places that a division keeps.
const quotientPlaces = 20

// Integer returns the literal for a whole number.
func Integer(n int) graph.Term { return graph.Literal(strconv.Itoa(n), vocab.Integer) }

// Floating returns the literal for a number as an xsd:float or an xsd:double.
func Floating(f float64, datatype graph.Term) graph.Term {
	if datatype == vocab.Float {
		return floatTerm(f, single)
	}
	return floatTerm(f, double)
}

func exactTerm(r *big.Rat, p precision) graph.Term {
	text, datatype := plainDigits(r), vocab.Integer
	if p == decimal {
		datatype = vocab.Decimal
		if r.IsInt() {
			text += ".0"
		}
	}
	return bounded(text, datatype)
}

func plainDigits(r *big.Rat) string {
	places, _ := r.FloatPrec()
	return r.FloatString(places)
}

func floatTerm(f float64, p precision) graph.Term {
	if p == single {
		return graph.Literal(scientific(float64(float32(f)), p), vocab.Float)
	}
	return graph.Literal(scientific(f, p), vocab.Double)
}

func scientific(f float64, p precision) string {
	switch {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "INF"
	case math.IsInf(f, -1):
		return "-INF"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, p.bits()), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}

func arithmetic(exact func(z, x, y *big.Rat) *big.Rat, floating func(x, y float64) float64) function {
	return func(args []Value) graph.Term {
		a, b := args[0], args[1]
		if a.Family != Number || b.Family != Number {
			return ""
		}
		p := max(a.precision, b.precision)
		if p < single {
			return exactTerm(exact(new(big.Rat), a.exact, b.exact), p)
		}
		// A double is wide enough for the second rounding, to a float, to be exact.
		return floatTerm(floating(a.promoted(p), b.promoted(p)), p)
	}
}

func divide(args []Value) graph.Term {
	a, b := args[0], args[1]
	if a.Family != Number || b.Family != Number {
		return ""
	}
	if p := max(a.precision, b.precision); p >= single {
		return floatTerm(a.promoted(p)/b.promoted(p), p)
	}
	if b.exact.Sign() == 0 {
		return ""
	}
	return exactTerm(parseDecimal(new(big.Rat).Quo(a.exact, b.exact).FloatString(quotientPlaces)), decimal)
}

func unary(exact func(z, x *big.Rat) *big.Rat, floating func(float64) float64) function {
	return func(args []Value) graph.Term {
		switch v := args[0]; {
		case v.Family != Number:
			return ""
		case v.IsFloating():
			return floatTerm(floating(v.float), v.precision)
		default:
			return exactTerm(exact(new(big.Rat), v.exact), v.precision)
		}
	}
}

func floorExact(z, x *big.Rat) *big.Rat { return z.SetInt(new(big.Int).Div(x.Num(), x.Denom())) }
func ceilExact(z, x *big.Rat) *big.Rat  { return z.Neg(floorExact(z, z.Neg(x))) }
func roundExact(z, x *big.Rat) *big.Rat { return floorExact(z, z.Add(x, big.NewRat(1, 2))) }

// roundFloat rounds halves up, and keeps the sign of a negative number that
// rounds to zero.
func roundFloat(f float64) float64 {
	rounded := math.Floor(f)
	if f-rounded >= 0.5 {
		rounded++
	}
	return math.Copysign(rounded, f)
}
