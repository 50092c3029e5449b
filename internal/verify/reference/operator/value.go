// Package operator is SPARQL's operators, functions, casts and ordering for the
// reference evaluator. Terms go in and a term comes out; the empty term stands
// for an error. It knows nothing of graphs, solutions or SQL, and on purpose
// shares no code with the expressions that the database evaluates.
package operator

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// The two booleans, as operators give them.
const (
	True  = `"true"^^` + vocab.Boolean
	False = `"false"^^` + vocab.Boolean
)

// A Family is a set of terms that can be compared with one another. Families
// are declared in the order in which ORDER BY puts them.
type Family uint8

// The families. Other holds tagged strings and literals with no known value.
const (
	Unbound Family = iota
	Blank
	IRI
	Number
	DateTime
	Date
	GYearMonth
	GYear
	GMonthDay
	GMonth
	GDay
	Time
	Duration
	wholeMonths // only a class: the durations of years and months alone
	Boolean
	String
	Other
)

// A precision is a number's place in the order of promotion.
type precision uint8

const (
	integer precision = iota
	decimal
	single
	double
)

// longestNumber is the length beyond which a number, a date or a duration has no value.
const longestNumber = 1000

// A Value is a term with what it denotes.
type Value struct {
	Term   graph.Term
	Family Family

	precision precision
	text      string   // the IRI, label or lexical form
	exact     *big.Rat // an integer or a decimal; a moment's or a duration's seconds
	float     float64  // any of those, rounded; a boolean as 0 or 1
	months    *big.Int // a duration's, beside its seconds
}

var (
	integerSyntax = regexp.MustCompile(`^[+-]?[0-9]+$`)
	decimalSyntax = regexp.MustCompile(`^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$`)
	floatSyntax   = regexp.MustCompile(`^([+-]?(([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|INF)|NaN)$`)
)

// integerRanges gives each integer type's bounds, where nil is no bound.
var integerRanges = func() map[graph.Term][2]*big.Rat {
	ranges := map[graph.Term][2]*big.Rat{}
	for _, r := range [][3]string{
		{"integer", "", ""},
		{"nonPositiveInteger", "", "0"}, {"negativeInteger", "", "-1"},
		{"nonNegativeInteger", "0", ""}, {"positiveInteger", "1", ""},
		{"long", "-9223372036854775808", "9223372036854775807"}, {"unsignedLong", "0", "18446744073709551615"},
		{"int", "-2147483648", "2147483647"}, {"unsignedInt", "0", "4294967295"},
		{"short", "-32768", "32767"}, {"unsignedShort", "0", "65535"},
		{"byte", "-128", "127"}, {"unsignedByte", "0", "255"},
	} {
		least, _ := new(big.Rat).SetString(r[1])
		greatest, _ := new(big.Rat).SetString(r[2])
		ranges[xsd(r[0])] = [2]*big.Rat{least, greatest}
	}
	return ranges
}()

func xsd(name string) graph.Term { return graph.IRI(vocab.XSD + name) }

// bounded returns a literal, or an error if it is too long to have a value.
func bounded(text string, datatype graph.Term) graph.Term {
	if len(text) > longestNumber {
		return ""
	}
	return graph.Literal(text, datatype)
}

// Parse returns a term's value.
func Parse(t graph.Term) Value {
	v := Value{Term: t, text: t.Value()}
	switch t.Kind() {
	case graph.KindBlank:
		v.Family = Blank
	case graph.KindIRI:
		v.Family = IRI
	case graph.KindLiteral:
		v.Family = Other
		v.parseLiteral(t.Datatype())
	}
	return v
}

func (v *Value) parseLiteral(datatype graph.Term) {
	switch datatype {
	case vocab.String:
		v.Family = String
	case vocab.Boolean:
		switch v.text {
		case "true", "1":
			v.Family, v.float = Boolean, 1
		case "false", "0":
			v.Family = Boolean
		}
	case vocab.Float:
		v.parseFloat(single)
	case vocab.Double:
		v.parseFloat(double)
	case vocab.Decimal:
		v.parseExact(decimal, decimalSyntax, [2]*big.Rat{})
	default:
		if bounds, ok := integerRanges[datatype]; ok {
			v.parseExact(integer, integerSyntax, bounds)
		} else if len(v.text) <= longestNumber {
			v.parseMoment(datatype)
			v.parseDuration(datatype)
		}
	}
}

func (v *Value) parseFloat(p precision) {
	if len(v.text) <= longestNumber && floatSyntax.MatchString(v.text) {
		// The only error left is overflow, which gives the infinity that we want.
		v.float, _ = strconv.ParseFloat(v.text, p.bits())
		v.Family, v.precision = Number, p
	}
}

func (v *Value) parseExact(p precision, syntax *regexp.Regexp, bounds [2]*big.Rat) {
	if len(v.text) > longestNumber || !syntax.MatchString(v.text) {
		return
	}
	exact := parseDecimal(v.text)
	if bounds[0] != nil && exact.Cmp(bounds[0]) < 0 || bounds[1] != nil && exact.Cmp(bounds[1]) > 0 {
		return
	}
	v.Family, v.precision, v.exact = Number, p, exact
	if exact.Sign() != 0 {
		v.float, _ = strconv.ParseFloat(v.text, 64)
	}
}

func parseDecimal(text string) *big.Rat {
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		return new(big.Rat).SetInt64(small)
	}
	whole, fraction, _ := strings.Cut(text, ".")
	digits, _ := new(big.Int).SetString(whole+fraction, 10)
	return new(big.Rat).SetFrac(digits, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil))
}

func (p precision) bits() int {
	if p == single {
		return 32
	}
	return 64
}

// Float returns a number, rounded to a double.
func (v Value) Float() float64 { return v.float }

// IsNaN reports whether the value is the number NaN.
func (v Value) IsNaN() bool { return math.IsNaN(v.float) }

// IsFloating reports whether the value is a float or a double.
func (v Value) IsFloating() bool { return v.Family == Number && v.precision >= single }

// promoted returns a number as a float or a double.
func (v Value) promoted(p precision) float64 {
	switch {
	case p == double:
		return v.float
	case v.exact != nil:
		rounded, _ := v.exact.Float32()
		return float64(rounded)
	}
	return float64(float32(v.float))
}

// Bool returns the literal for a truth value.
func Bool(b bool) graph.Term {
	if b {
		return True
	}
	return False
}

// Truth returns a term's effective boolean value: [True], [False] or an error.
func Truth(t graph.Term) graph.Term {
	if t == True || t == False {
		return t
	}
	v := Parse(t)
	switch datatype := t.Datatype(); {
	case v.Family == Number && v.exact != nil:
		return Bool(v.exact.Sign() != 0)
	case v.Family == Number, v.Family == Boolean:
		return Bool(v.float != 0 && !v.IsNaN())
	case v.isText():
		return Bool(v.text != "")
	case datatype == vocab.Boolean, isNumericType(datatype):
		return False
	}
	return ""
}

func isNumericType(datatype graph.Term) bool {
	_, isInteger := integerRanges[datatype]
	return isInteger || datatype == vocab.Decimal || datatype == vocab.Float || datatype == vocab.Double
}

// isText reports whether the value is a string, with or without a language tag.
func (v Value) isText() bool { return v.Family == String || v.Term.Language() != "" }
