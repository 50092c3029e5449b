package scalar

import (
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// parameter returns the value of a term that the statement's arguments give.
func parameter(t graph.Term) Value {
	texts, numbers := algebra.Holes(t)
	if texts[0] == "" {
		return Value{Types: value.Any, Form: FormTerm, SQL: plan.Parameter(numbers[0])}
	}
	isIRI, pieces := texts[0][0] == '<', []plan.Expr{typedText(texts[0])}
	for i, number := range numbers {
		text := call("rdf_str", plan.Parameter(number))
		spelled := call("rdf_string_term", text)
		if isIRI { // what an IRI cannot hold is percent-encoded
			spelled = call("replace", call("rdf_iri_term", text), plan.String(`\u00`), plan.String("%"))
		}
		pieces = append(pieces, call("left", call("substr", spelled, plan.Number("2")), plan.Number("-1")), typedText(texts[i+1]))
	}
	types := value.LangString
	switch last := texts[len(texts)-1]; {
	case isIRI:
		types = value.IRI
	case strings.HasSuffix(last, `"`):
		types = value.String
	case strings.HasSuffix(last, ">"):
		types = value.TypesOfDatatype(graph.Term(`"` + last).Datatype())
	}
	return Value{Types: types, Form: FormTerm, SQL: plan.Concatenated(pieces)}
}

func (v Value) isArgument() bool {
	_, ok := v.SQL.(plan.Parameter)
	return ok
}
