package leeway

import (
	"math"
	"math/big"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

const rounding = "the rounding of a floating-point sum"

// Sum adds numbers. Its leeway covers every order of the additions.
func Sum(terms []graph.Term) Cell {
	sum := operator.Integer(0)
	var addends addends
	for _, t := range terms {
		if sum = operator.Add(sum, t); sum == "" {
			return Cell{}
		}
		addends.include(operator.Parse(t))
	}
	if total := operator.Parse(sum); total.IsFloating() {
		return addends.around(total)
	}
	return Cell{Term: sum}
}

// addends describes numbers as far as the rounding of their sum depends on them.
type addends struct {
	values            []float64 // the finite ones
	positive          float64   // their sum by sign
	negative          float64
	narrow            float64 // the total size of those that are not doubles
	floats, fractions bool    // whether any is an xsd:float; an exact number that a double may round
	infinite, nan     bool
}

func (a *addends) include(v operator.Value) {
	f := v.Float()
	a.floats = a.floats || v.Term.Datatype() == vocab.Float
	switch {
	case v.IsNaN():
		a.nan = true
	case v.IsFloating() && math.IsInf(f, 0):
		a.infinite = true
	default:
		a.values = append(a.values, f)
		a.positive, a.negative = a.positive+max(f, 0), a.negative+min(f, 0)
		if v.Term.Datatype() != vocab.Double {
			a.narrow += math.Abs(f)
		}
		a.fractions = a.fractions || !v.IsFloating() && (f != math.Trunc(f) || v.Term.Datatype() == vocab.Decimal)
	}
}

func (a *addends) around(total operator.Value) Cell {
	size, digits, datatype := a.positive-a.negative, 53, total.Term.Datatype()
	if a.floats {
		digits = 24
	}
	overflows := math.IsInf(size, 0) || a.floats && a.narrow > math.MaxFloat32
	oneSign := a.positive == 0 || a.negative == 0
	switch {
	case a.nan, a.infinite && !overflows:
		return Cell{Term: total.Term}
	case overflows && oneSign && !a.infinite && (datatype == vocab.Float || math.IsInf(size, 0)):
		return Cell{Term: total.Term}
	case overflows:
		return Undescribed("a floating-point sum that overflows in some orders", total.Term)
	case len(a.values) == 1, !a.fractions && a.exactIn(digits, size):
		return Cell{Term: total.Term}
	}
	// The ends come from the sorted values, so that they do not depend on ids.
	slices.Sort(a.values)
	centre := 0.0
	for _, f := range a.values {
		centre += f
	}
	slack := 4 * float64(len(a.values)) * math.Ldexp(size, -digits)
	return Between(rounding, total.Term, operator.Floating(centre-slack, datatype), operator.Floating(centre+slack, datatype))
}

// exactIn reports whether every partial sum fits in so many binary digits.
func (a *addends) exactIn(digits int, size float64) bool {
	for _, f := range a.values {
		exact := big.NewFloat(f)
		if lowestDigit := exact.MantExp(nil) - int(exact.MinPrec()); f != 0 && size >= math.Ldexp(1, lowestDigit+digits) {
			return false
		}
	}
	return true
}

// Extreme returns the least term if sign is 1, and the greatest if it is -1.
// Its leeway is every term that SPARQL does not put after another.
func Extreme(cause string, terms []graph.Term, sign int) Cell {
	precedes := func(a, b operator.Value) bool {
		if sign < 0 {
			a, b = b, a
		}
		return operator.Precedes(a, b)
	}
	var best operator.Value
	var leaders [operator.Other + 1]operator.Value
	values := make([]operator.Value, len(terms))
	for i, t := range terms {
		v := operator.Parse(t)
		values[i] = v
		for _, leader := range []*operator.Value{&best, &leaders[v.Class()]} {
			if leader.Term == "" || sign*operator.Order(v, *leader) < 0 {
				*leader = v
			}
		}
	}
	var unbeaten []graph.Term
	for _, v := range values {
		if !slices.ContainsFunc(leaders[:], func(leader operator.Value) bool { return leader.Term != "" && precedes(leader, v) }) {
			unbeaten = append(unbeaten, v.Term)
		}
	}
	return Among(cause, best.Term, append(unbeaten, best.Term))
}

// Monotone applies an aggregate that never falls when a value rises to cells
// whose leeway is ranges.
func Monotone(cause string, aggregate func([]graph.Term) Cell, cells []Cell) Cell {
	var chosen, lows, highs []graph.Term
	for _, c := range cells {
		low, high := c.Ends()
		chosen, lows, highs = append(chosen, c.Term), append(lows, low.Term), append(highs, high.Term)
	}
	term := aggregate(chosen).Term
	var ends []graph.Term
	for _, end := range []Cell{aggregate(lows), aggregate(highs)} {
		if end.Leeway != nil && !end.Is(Range) {
			return Undescribed(cause, term)
		}
		low, high := end.Ends()
		ends = append(ends, low.Term, high.Term)
	}
	if result, ok := hull(cause, term, ends); ok {
		return result
	}
	return Undescribed(cause, term)
}
