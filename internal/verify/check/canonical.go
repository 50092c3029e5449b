package check

import (
	"cmp"
	"math/big"
	"regexp"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

const hexBinary graph.Term = "<" + vocab.XSD + "hexBinary>"

// canonical returns one term for all the literals of a datatype that have the
// same value. Any other term stands for itself.
func canonical(t graph.Term) graph.Term {
	switch v := operator.Parse(t); v.Family {
	case operator.Number:
		var library operator.Library
		number, _ := library.Apply(algebra.Plus, t)
		return cmp.Or(number, t)
	case operator.Boolean:
		return operator.Truth(t)
	case operator.Other:
		if t.Datatype() == hexBinary {
			return graph.Literal(strings.ToUpper(t.Value()), hexBinary)
		}
	default:
		if key := v.TimeKey(); key != "" {
			return graph.Literal(key, t.Datatype())
		}
	}
	return t
}

var numeralSyntax = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

// canonicalText is [canonical] for a text whose datatype is lost, and goes by its form.
func canonicalText(text string) string {
	switch {
	case text == "true":
		return "1"
	case text == "false":
		return "0"
	case numeralSyntax.MatchString(text):
		if number, ok := new(big.Rat).SetString(text); ok {
			return number.RatString()
		}
	}
	for _, name := range []string{"dateTime", "date", "time", "duration"} {
		if key := operator.Parse(graph.Literal(text, graph.IRI(vocab.XSD+name))).TimeKey(); key != "" {
			return key
		}
	}
	return text
}
