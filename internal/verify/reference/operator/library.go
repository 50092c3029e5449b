package operator

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A function takes arguments none of which is an error.
type function func(args []Value) graph.Term

// A Library applies the functions whose result depends on their arguments
// alone and is an error if any argument is. It serves one goroutine.
type Library struct {
	Base string // against which IRI() resolves

	patterns map[[2]string]*regexp.Regexp // by pattern and flags; nil if invalid
	values   []Value
}

// Apply calls a function. Its error, as opposed to an error of the expression,
// is an [algebra.UnsupportedError].
func (l *Library) Apply(name algebra.Func, args ...graph.Term) (graph.Term, error) {
	l.values = l.values[:0]
	for _, arg := range args {
		if arg == "" {
			return "", nil
		}
		l.values = append(l.values, Parse(arg))
	}
	if apply, ok := functions[name]; ok {
		return apply(l.values), nil
	}
	switch name {
	case algebra.IRI:
		return l.iri(l.values), nil
	case algebra.Regex:
		return l.regex(l.values)
	case algebra.Replace:
		return l.replace(l.values)
	}
	switch datatype := xsd(name.Target()); {
	case slices.Contains(algebra.DerivedIntegerCasts, name):
		return toDerivedInteger(l.values, datatype), nil
	case slices.Contains(algebra.MomentCasts, name):
		return toMoment(l.values[0], datatype), nil
	case slices.Contains(algebra.DurationCasts, name):
		return toDuration(l.values[0], datatype), nil
	}
	return "", &algebra.UnsupportedError{Feature: "the function " + string(name)}
}

// Add is the operator +.
func Add(a, b graph.Term) graph.Term { return add([]Value{Parse(a), Parse(b)}) }

// Subtract is the operator -.
func Subtract(a, b graph.Term) graph.Term { return subtract([]Value{Parse(a), Parse(b)}) }

// Divide is the operator /.
func Divide(a, b graph.Term) graph.Term { return divide([]Value{Parse(a), Parse(b)}) }

var add = orTimes(arithmetic((*big.Rat).Add, func(x, y float64) float64 { return x + y }), addTimes)

var subtract = orTimes(arithmetic((*big.Rat).Sub, func(x, y float64) float64 { return x - y }), subtractTimes)

// orTimes extends an operator on numbers to moments and durations.
func orTimes(ofNumbers function, ofTimes func(a, b Value) graph.Term) function {
	return func(args []Value) graph.Term {
		if args[0].Family == Number {
			return ofNumbers(args)
		}
		return ofTimes(args[0], args[1])
	}
}

var functions = map[algebra.Func]function{
	algebra.Not:            func(args []Value) graph.Term { return Not(args[0].Term) },
	algebra.Equal:          equal,
	algebra.NotEqual:       func(args []Value) graph.Term { return Not(equal(args)) },
	algebra.Less:           comparison(func(order int) bool { return order < 0 }),
	algebra.LessOrEqual:    comparison(func(order int) bool { return order <= 0 }),
	algebra.Greater:        comparison(func(order int) bool { return order > 0 }),
	algebra.GreaterOrEqual: comparison(func(order int) bool { return order >= 0 }),

	algebra.Add:      add,
	algebra.Subtract: subtract,
	algebra.Multiply: arithmetic((*big.Rat).Mul, func(x, y float64) float64 { return x * y }),
	algebra.Divide:   divide,
	algebra.Plus:     unary((*big.Rat).Set, func(x float64) float64 { return x }),
	algebra.Negate:   unary((*big.Rat).Neg, func(x float64) float64 { return -x }),
	algebra.Abs:      unary((*big.Rat).Abs, math.Abs),
	algebra.Round:    unary(roundExact, roundFloat),
	algebra.Ceil:     unary(ceilExact, math.Ceil),
	algebra.Floor:    unary(floorExact, math.Floor),

	algebra.SameTerm:  func(args []Value) graph.Term { return Bool(args[0].Term == args[1].Term) },
	algebra.IsIRI:     func(args []Value) graph.Term { return Bool(args[0].Family == IRI) },
	algebra.IsBlank:   func(args []Value) graph.Term { return Bool(args[0].Family == Blank) },
	algebra.IsLiteral: func(args []Value) graph.Term { return Bool(args[0].Family > IRI) },
	algebra.IsNumeric: func(args []Value) graph.Term { return Bool(args[0].Family == Number) },
	algebra.Str:       func(args []Value) graph.Term { return Str(args[0].Term) },
	algebra.Datatype:  func(args []Value) graph.Term { return args[0].Term.Datatype() },
	algebra.Lang:      lang,
	algebra.StrDT:     strDT,
	algebra.StrLang:   strLang,

	algebra.StrLen:       ofText(func(v Value) graph.Term { return Integer(utf8.RuneCountInString(v.text)) }),
	algebra.UCase:        ofText(func(v Value) graph.Term { return v.withText(strings.ToUpper(v.text)) }),
	algebra.LCase:        ofText(func(v Value) graph.Term { return v.withText(strings.ToLower(v.text)) }),
	algebra.EncodeForURI: ofText(encodeForURI),
	algebra.SubStr:       subStr,
	algebra.StrStarts:    textTest(strings.HasPrefix),
	algebra.StrEnds:      textTest(strings.HasSuffix),
	algebra.Contains:     textTest(strings.Contains),
	algebra.StrBefore:    ofTexts(strBefore),
	algebra.StrAfter:     ofTexts(strAfter),
	algebra.Concat:       concat,
	algebra.LangMatches:  langMatches,

	algebra.Year:     ofField("{year}", years),
	algebra.Month:    ofField("{month}", func(m moment) graph.Term { return Integer(m.month) }),
	algebra.Day:      ofField("{day}", func(m moment) graph.Term { return Integer(m.day) }),
	algebra.Hours:    ofField("{clock}", hours),
	algebra.Minutes:  ofField("{clock}", minutes),
	algebra.Seconds:  ofField("{clock}", seconds),
	algebra.TZ:       ofField("", func(m moment) graph.Term { return plain(m.zone) }),
	algebra.Timezone: ofField("", timezone),

	algebra.MD5:    digest(md5.New),
	algebra.SHA1:   digest(sha1.New),
	algebra.SHA256: digest(sha256.New),
	algebra.SHA384: digest(sha512.New384),
	algebra.SHA512: digest(sha512.New),

	algebra.ToString:  toString,
	algebra.ToBoolean: toBoolean,
	algebra.ToInteger: toExact(vocab.Integer, integer),
	algebra.ToDecimal: toExact(vocab.Decimal, decimal),
	algebra.ToFloat:   toFloating(vocab.Float, single),
	algebra.ToDouble:  toFloating(vocab.Double, double),
}
