package leeway

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// A Function computes a term from terms, any of which may be an error.
type Function func(args ...graph.Term) graph.Term

// mostCombinations bounds the work for one call with several open arguments.
const mostCombinations = 1 << 16

// Apply calls the function with a name on cells, and returns all it may give.
func Apply(name algebra.Func, f Function, args ...Cell) Cell {
	call := application{name: name, f: f, args: args}
	terms := make([]graph.Term, len(args))
	for i, arg := range args {
		terms[i] = arg.Term
		if arg.Leeway != nil && (call.open == nil || arg.Leeway.Kind == Unknown || call.open.Kind == OneOf) {
			call.open = arg.Leeway
		}
	}
	call.chosen = f(terms...)
	if call.open == nil {
		return Cell{Term: call.chosen}
	}
	if call.open.Kind != Unknown {
		if result, ok := call.describe(); ok {
			return result
		}
	}
	return Undescribed(call.open.Cause, call.chosen)
}

// Truth returns the effective boolean values that a cell may have.
func Truth(c Cell) Cell {
	if c.Leeway == nil {
		return Cell{Term: operator.Truth(c.Term)}
	}
	return Apply(algebra.Not, func(args ...graph.Term) graph.Term { return operator.Truth(args[0]) }, c)
}

type application struct {
	name   algebra.Func
	f      Function
	args   []Cell
	open   *Leeway // the arguments' leeway that is hardest to follow
	chosen graph.Term
}

func (a application) describe() (Cell, bool) {
	if a.open.Kind != OneOf {
		switch a.name {
		case algebra.Bound, algebra.IsIRI, algebra.IsBlank, algebra.IsLiteral, algebra.IsNumeric, algebra.Datatype, algebra.Lang:
			return Cell{Term: a.chosen}, true
		}
	}
	switch a.open.Kind {
	case Range:
		return a.ofRanges()
	case Fresh:
		return a.ofUUIDs()
	case Concatenation:
		if result, ok := a.ofConcatenation(); ok {
			return result, true
		}
	}
	results := a.results((*Leeway).Choices)
	return Among(a.open.Cause, a.chosen, results), results != nil
}

// Choices lists every term that is allowed, or returns nil if they are too many.
func (l *Leeway) Choices() []graph.Term {
	if l.Kind == Concatenation {
		return l.permutations()
	}
	return only(OneOf)(l)
}

func only(kind Kind) func(*Leeway) []graph.Term {
	return func(l *Leeway) []graph.Term {
		if l.Kind != kind {
			return nil
		}
		return l.Terms
	}
}

// results calls the function on each combination of the arguments' candidates.
// It returns nil if an argument has none, or they are too many.
func (a application) results(candidates func(*Leeway) []graph.Term) []graph.Term {
	lists, combinations := make([][]graph.Term, len(a.args)), 1
	for i, arg := range a.args {
		lists[i] = []graph.Term{arg.Term}
		if arg.Leeway != nil {
			lists[i] = candidates(arg.Leeway)
		}
		if combinations *= len(lists[i]); combinations > max(mostCombinations, len(lists[i])) {
			return nil
		}
	}
	var results []graph.Term
	terms := make([]graph.Term, len(lists))
	for n := range combinations {
		for i, list := range lists {
			terms[i], n = list[n%len(list)], n/len(list)
		}
		results = append(results, a.f(terms...))
	}
	return results
}

// openOnlyFirst reports whether no argument after the first has leeway.
func (a application) openOnlyFirst() bool {
	return !slices.ContainsFunc(a.args[1:], func(c Cell) bool { return c.Leeway != nil })
}

func (a application) ofConcatenation() (Cell, bool) {
	if !a.openOnlyFirst() {
		return Cell{}, false
	}
	firm := Cell{Term: a.chosen}
	switch a.name {
	case algebra.Str, algebra.ToString:
		return a.args[0], true
	case algebra.StrLen, algebra.Not:
		return firm, true
	case algebra.Equal, algebra.NotEqual, algebra.SameTerm:
		return firm, !a.args[0].Allows(a.args[1].Term)
	case algebra.Contains:
		text := a.args[1].Term.Value()
		return firm, a.open.alwaysContains(text) || a.open.staysInParts(text)
	case algebra.UCase, algebra.LCase, algebra.EncodeForURI:
		parts := make([]graph.Term, len(a.open.Terms))
		for i, part := range a.open.Terms {
			parts[i] = a.f(part)
		}
		result := Joined(parts, a.f(graph.Literal(a.open.Separator, "")).Value())
		result.Term = a.chosen
		return result, true
	}
	return Cell{}, false
}

func (a application) ofUUIDs() (Cell, bool) {
	if slices.ContainsFunc(a.args, func(c Cell) bool { return c.Leeway != nil && !c.Is(Fresh) }) {
		return Cell{}, false
	}
	switch a.name {
	case algebra.StrLen, algebra.Not, algebra.Equal, algebra.NotEqual, algebra.SameTerm:
		return Cell{Term: a.chosen}, true
	case algebra.Str, algebra.ToString, algebra.IRI, algebra.Concat:
		if a.chosen == "" {
			return Cell{}, true
		}
		return Cell{a.chosen, a.open}, true
	}
	return Cell{}, false
}

// ofRanges follows ranges through the functions that take their extremes at
// the ends of their arguments' ranges.
func (a application) ofRanges() (Cell, bool) {
	ends := a.results(only(Range))
	if ends == nil {
		return Cell{}, false
	}
	cause := a.open.Cause
	either := Among(cause, a.chosen, []graph.Term{operator.True, operator.False})
	switch a.name {
	case algebra.Less, algebra.LessOrEqual, algebra.Greater, algebra.GreaterOrEqual:
		return Among(cause, a.chosen, ends), true
	case algebra.Equal, algebra.NotEqual, algebra.SameTerm:
		if meet(a.args[0], a.args[1]) {
			return either, true
		}
		return Cell{Term: a.chosen}, true
	case algebra.Not, algebra.ToBoolean:
		if spansZero(a.args[0]) {
			return either, true
		}
		return Cell{Term: a.chosen}, true
	case algebra.Abs:
		if spansZero(a.args[0]) {
			ends = append(ends, graph.Literal("0", a.chosen.Datatype()))
		}
	case algebra.Divide:
		if a.args[1].Leeway != nil && spansZero(a.args[1]) {
			return Cell{}, false
		}
	case algebra.Month, algebra.Day, algebra.Hours, algebra.Minutes, algebra.Seconds, algebra.TZ, algebra.Timezone:
		return a.ofClock(ends)
	case algebra.Add, algebra.Subtract:
		ends = append(ends, a.monthEndSlack(ends)...)
	case algebra.ToDateTime, algebra.ToDateTimeStamp, algebra.ToDate, algebra.ToGYearMonth, algebra.ToGYear:
	case algebra.Multiply, algebra.Plus, algebra.Negate, algebra.Round, algebra.Ceil,
		algebra.Floor, algebra.Year, algebra.ToInteger, algebra.ToDecimal, algebra.ToFloat, algebra.ToDouble:
	default:
		return Cell{}, false
	}
	return hull(cause, a.chosen, ends)
}

var oneDay = graph.Literal("P1D", graph.IRI(vocab.XSD+"dayTimeDuration"))

// monthEndSlack returns more ends for a sum of a moment and months. Several days
// may become the last of a month, so a later moment may give an earlier sum.
func (a application) monthEndSlack(ends []graph.Term) (more []graph.Term) {
	if !slices.ContainsFunc(a.args, func(c Cell) bool { return operator.Parse(c.Term).HasMonths() }) {
		return nil
	}
	if !slices.ContainsFunc(a.args, func(c Cell) bool {
		low, high := c.Ends()
		return low.IsLateInMonth() || high.IsLateInMonth()
	}) {
		return nil
	}
	for _, end := range ends {
		more = append(more, operator.Add(end, oneDay), operator.Subtract(end, oneDay))
	}
	return more
}

// ofClock gives the parts of a moment.
func (a application) ofClock(ends []graph.Term) (Cell, bool) {
	cause := a.open.Cause
	low, high := a.args[0].Ends()
	overADay := operator.Precedes(operator.Parse(operator.Add(low.Term, oneDay)), high)
	switch {
	case a.chosen == "":
		return Cell{}, true
	case a.name == algebra.Month && overADay:
		return Between(cause, a.chosen, operator.Integer(1), operator.Integer(12)), true
	case a.name == algebra.Day && overADay:
		return Between(cause, a.chosen, operator.Integer(1), operator.Integer(31)), true
	case a.name == algebra.Hours:
		return Between(cause, a.chosen, operator.Integer(0), operator.Integer(23)), true
	case a.name == algebra.Minutes:
		return Between(cause, a.chosen, operator.Integer(0), operator.Integer(59)), true
	case a.name == algebra.Seconds:
		return Between(cause, a.chosen, graph.Literal("0.0", vocab.Decimal), graph.Literal("60.0", vocab.Decimal)), true
	}
	return Among(cause, a.chosen, ends), true
}

// hull returns the least range that holds some values of one datatype.
func hull(cause string, chosen graph.Term, terms []graph.Term) (Cell, bool) {
	if !slices.ContainsFunc(terms, func(t graph.Term) bool { return t != chosen }) {
		return Cell{Term: chosen}, true
	}
	values := make([]operator.Value, len(terms))
	for i, t := range terms {
		if values[i] = operator.Parse(t); t == "" || values[i].IsNaN() || t.Datatype() != chosen.Datatype() {
			return Cell{}, false
		}
	}
	return Between(cause, chosen, slices.MinFunc(values, operator.Order).Term, slices.MaxFunc(values, operator.Order).Term), true
}

// Ends returns the least and the greatest value of a range, and otherwise the
// cell's own term twice.
func (c Cell) Ends() (low, high operator.Value) {
	if c.Is(Range) {
		return operator.Parse(c.Leeway.Terms[0]), operator.Parse(c.Leeway.Terms[1])
	}
	v := operator.Parse(c.Term)
	return v, v
}

func meet(a, b Cell) bool {
	lowA, highA := a.Ends()
	lowB, highB := b.Ends()
	return lowA.Family == lowB.Family && !lowA.IsNaN() && !lowB.IsNaN() &&
		!operator.Precedes(highA, lowB) && !operator.Precedes(highB, lowA)
}

func spansZero(c Cell) bool { return meet(c, Cell{Term: operator.Integer(0)}) }
