package scalar

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

func kindTest(kinds value.Types) function {
	return unary(func(v Value) Value { return boolean(v.hasKind(kinds)).nullableIf(v.Nullable) })
}

func stringConstant(text string) Value { return Constant(graph.Literal(text, "")) }

func str(v Value) Value {
	if v.constant != "" && v.Types != value.Blank {
		return stringConstant(v.constant.Value())
	}
	return computed(value.String, FormText, v.str()).nullableIf(v.Nullable || v.can(value.Blank))
}

func lang(v Value) Value {
	if !v.Nullable && v.Types.Within(value.Literal&^value.LangString) {
		return stringConstant("")
	}
	return ofTerm(value.Literal, "rdf_lang", value.String, FormText)([]Value{v})
}

// soleDatatypes holds the kinds that have only one datatype.
var soleDatatypes = map[value.Types]graph.Term{
	value.String: vocab.String, value.LangString: vocab.LangString, value.Boolean: vocab.Boolean,
	value.Decimal: vocab.Decimal, value.Float: vocab.Float, value.Double: vocab.Double,
	value.Date: vocab.Date,
}

func datatype(v Value) Value {
	if sole, ok := soleDatatypes[v.Types]; ok && !v.Nullable {
		return Constant(sole)
	}
	return ofTerm(value.Literal, "rdf_datatype", value.IRI, FormTerm)([]Value{v})
}

// typedLiteral compiles STRDT.
func typedLiteral(args []Value) Value {
	term := strictCall("rdf_strdt", args[0].plainText(), args[1].only(value.IRI).Term())
	return computed(value.Literal&^value.LangString, FormTerm, term)
}

// taggedLiteral compiles STRLANG.
func taggedLiteral(args []Value) Value {
	return computed(value.LangString, FormTerm, strictCall("rdf_strlang", args[0].plainText(), args[1].plainText()))
}

func (c Compiler) iri(v Value) Value {
	switch {
	case v.Types == value.IRI:
		return v
	case !v.can(value.IRI | value.String):
		return Unbound()
	case v.constant != "":
		if resolved := iri.Resolve(c.Base, v.constant.Value()); iri.IsAbsolute(resolved) {
			return Constant(graph.IRI(resolved))
		}
		return Unbound()
	case v.Types == value.String:
		return computed(value.IRI, FormTerm, call("rdf_resolve", v.str(), textConstant(c.Base)))
	}
	return computed(value.IRI, FormTerm, call("rdf_iri", v.Term(), textConstant(c.Base)))
}

func (c Compiler) blankNode(args []Value) Value {
	if len(args) == 0 {
		return generator(value.Blank, FormTerm, "rdf_new_blank")(nil)
	}
	solution := cast(c.Scope.Solution(), plan.BigInt)
	return computed(value.Blank, FormTerm, strictCall("rdf_named_blank", args[0].plainText(), solution))
}
