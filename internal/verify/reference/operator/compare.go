package operator

import (
	"cmp"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// ordered reports whether the operator < applies within a family.
func (f Family) ordered() bool { return f >= Number && f <= String }

// compare orders two values of one ordered family, neither of them NaN.
func compare(a, b Value) int {
	switch {
	case a.Family == String:
		return strings.Compare(a.text, b.text)
	case a.Family == Duration:
		return a.meanSeconds().Cmp(b.meanSeconds())
	case a.exact != nil && b.exact != nil:
		return compareExact(a, b)
	case a.Family == Number:
		p := max(a.precision, b.precision)
		return cmp.Compare(a.promoted(p), b.promoted(p))
	}
	return cmp.Compare(a.float, b.float)
}

func compareExact(a, b Value) int {
	if a.float != b.float || a.text == b.text {
		return cmp.Compare(a.float, b.float)
	}
	return a.exact.Cmp(b.exact)
}

func comparison(holds func(order int) bool) function {
	return func(args []Value) graph.Term {
		a, b := args[0], args[1]
		if a.Family != b.Family || !a.Family.ordered() || a.Family == Duration && !commensurable(a, b) {
			return ""
		}
		return Bool(!a.IsNaN() && !b.IsNaN() && holds(compare(a, b)))
	}
}

func equal(args []Value) graph.Term {
	a, b := args[0], args[1]
	switch {
	case a.Family == Duration && b.Family == Duration:
		return Bool(a.months.Cmp(b.months) == 0 && a.exact.Cmp(b.exact) == 0)
	case a.Family == b.Family && a.Family.ordered():
		return Bool(!a.IsNaN() && !b.IsNaN() && compare(a, b) == 0)
	case a.Term == b.Term:
		return True
	case a.Family <= IRI, b.Family <= IRI,
		a.Term.Language() != "", b.Term.Language() != "",
		a.Family != Other && b.Family != Other:
		return False
	}
	return ""
}

// Not negates a term's effective boolean value.
func Not(t graph.Term) graph.Term {
	if t = Truth(t); t == "" {
		return ""
	}
	return Bool(t == False)
}

// EqualsOnlyItself reports whether t = u can be true only if u is the term t.
func EqualsOnlyItself(t graph.Term) bool {
	return t.Kind() != graph.KindLiteral || t[len(t)-1] != '>'
}

// Order is the total order of ORDER BY, MIN and MAX. It gives 0 only for the
// same term.
func Order(a, b Value) int {
	if a.Family != b.Family || a.Term == b.Term {
		return cmp.Compare(a.Family, b.Family)
	}
	var order int
	switch {
	case a.Family == Number:
		order = orderNumbers(a, b)
	case a.Family.ordered():
		order = compare(a, b)
	default:
		order = strings.Compare(a.text, b.text)
	}
	if order != 0 {
		return order
	}
	return cmp.Compare(a.Term, b.Term)
}

func orderNumbers(a, b Value) int {
	switch {
	case a.IsNaN() || b.IsNaN():
		return falseFirst(a.IsNaN(), b.IsNaN())
	case a.exact != nil && b.exact != nil:
		return compareExact(a, b)
	}
	return cmp.Or(cmp.Compare(a.float, b.float), falseFirst(a.IsFloating(), b.IsFloating()))
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// Precedes reports whether SPARQL itself demands that ORDER BY put a before b.
// It is the part of [Order] on which every conforming system agrees.
func Precedes(a, b Value) bool {
	switch {
	case a.Family != b.Family:
		return a.Family < b.Family && a.Family <= IRI
	case a.Family == IRI:
		return a.text < b.text
	}
	return a.Class() == b.Class() && a.Class().ordered() && compare(a, b) < 0
}

// Class returns the part of the value's family within which [Precedes] orders all
// values, or Other if it orders the value against none of its family.
func (v Value) Class() Family {
	switch {
	case v.HasMonths() && v.exact.Sign() == 0:
		return wholeMonths
	case v.HasMonths(), v.IsNaN():
		return Other
	}
	return v.Family
}
