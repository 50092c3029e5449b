package value

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// LongestNumber is the most characters that a number, a date or a duration with
// a value may have.
const LongestNumber = 1000

// An integerRange gives the bounds of an integer type; "" where it has none.
type integerRange struct{ least, most string }

var integerRanges = map[string]integerRange{
	"integer":            {},
	"nonNegativeInteger": {"0", ""},
	"positiveInteger":    {"1", ""},
	"nonPositiveInteger": {"", "0"},
	"negativeInteger":    {"", "-1"},
	"long":               {"-9223372036854775808", "9223372036854775807"},
	"int":                {"-2147483648", "2147483647"},
	"short":              {"-32768", "32767"},
	"byte":               {"-128", "127"},
	"unsignedLong":       {"0", "18446744073709551615"},
	"unsignedInt":        {"0", "4294967295"},
	"unsignedShort":      {"0", "65535"},
	"unsignedByte":       {"0", "255"},
}

// TypeOf returns the kind of a term, and 0 for the empty Term.
func TypeOf(t graph.Term) Types {
	switch {
	case t == "":
		return 0
	case t[0] == '<':
		return IRI
	case t[0] == '_':
		return Blank
	case t[len(t)-1] == '"':
		return String
	case t[len(t)-1] != '>':
		return LangString
	}
	if kind, valid := classify(split(t)); valid {
		return kind
	}
	return Other
}

// split returns the lexical form of a literal of an XML Schema datatype, with
// its escapes, and the datatype's local name.
func split(t graph.Term) (lexical, datatype string) {
	quote := strings.LastIndexByte(string(t), '"')
	name, ok := strings.CutPrefix(string(t[quote+1:]), "^^<"+vocab.XSD)
	if !ok {
		return "", ""
	}
	return string(t[1:quote]), strings.TrimSuffix(name, ">")
}

func classify(lexical, datatype string) (kind Types, valid bool) {
	short := len(lexical) <= LongestNumber
	switch datatype {
	case "decimal":
		return Decimal, short && isDecimal(lexical)
	case "float":
		return Float, short && isFloating(lexical)
	case "double":
		return Double, short && isFloating(lexical)
	case "boolean":
		return Boolean, lexical == "true" || lexical == "false" || lexical == "1" || lexical == "0"
	}
	if bounds, known := integerRanges[datatype]; known {
		return Integer, short && isDigits(unsigned(lexical)) && bounds.holds(lexical)
	}
	if m, ok := parseMoment(lexical, datatype); ok {
		return m.kind, short
	}
	_, valid = parseDuration(lexical, datatype)
	return Duration, short && valid
}

func unsigned(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

func isDecimal(s string) bool {
	whole, fraction, _ := strings.Cut(unsigned(s), ".")
	if whole == "" {
		return isDigits(fraction)
	}
	return isDigits(whole) && (fraction == "" || isDigits(fraction))
}

func isFloating(s string) bool {
	if s == "NaN" || unsigned(s) == "INF" {
		return true
	}
	if e := strings.IndexAny(s, "eE"); e >= 0 {
		return isDecimal(s[:e]) && isDigits(unsigned(s[e+1:]))
	}
	return isDecimal(s)
}

func (r integerRange) holds(integer string) bool {
	return (r.least == "" || compareIntegers(integer, r.least) >= 0) &&
		(r.most == "" || compareIntegers(integer, r.most) <= 0)
}

func compareIntegers(a, b string) int {
	signA, digitsA := magnitude(a)
	signB, digitsB := magnitude(b)
	return cmp.Or(
		cmp.Compare(signA, signB),
		signA*cmp.Compare(len(digitsA), len(digitsB)),
		signA*cmp.Compare(digitsA, digitsB))
}

func magnitude(integer string) (sign int, digits string) {
	digits = strings.TrimLeft(unsigned(integer), "0")
	switch {
	case digits == "":
		return 0, ""
	case integer[0] == '-':
		return -1, digits
	}
	return 1, digits
}

// parseFloating reads a valid number, rounded to a float if that is its kind.
func parseFloating(lexical string, kind Types) float64 {
	bits := 64
	if kind == Float {
		bits = 32
	}
	// The one possible error is overflow, whose result is the infinity wanted.
	f, _ := strconv.ParseFloat(lexical, bits)
	return f
}

// Approximate returns a number as the nearest float64, a moment as seconds since
// 1970 and a duration as seconds. It reports false for any other term.
func Approximate(t graph.Term) (float64, bool) {
	kind := TypeOf(t)
	if kind&(Number|Moment|Duration) == 0 {
		return 0, false
	}
	switch lexical, datatype := split(t); {
	case kind == Duration:
		return parseDuration(lexical, datatype)
	case kind.Within(Moment):
		m, _ := parseMoment(lexical, datatype)
		return m.seconds(), true
	default:
		return parseFloating(lexical, kind), true
	}
}
