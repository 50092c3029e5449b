package graph_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
)

const (
	xsdString  graph.Term = "<http://www.w3.org/2001/XMLSchema#string>"
	langString graph.Term = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"
)

// parts are all that a term tells of itself.
type parts struct {
	kind     graph.Kind
	value    string
	datatype graph.Term
	language string
}

func partsOf(t graph.Term) parts { return parts{t.Kind(), t.Value(), t.Datatype(), t.Language()} }

func TestCanonicalSpelling(t *testing.T) {
	for _, c := range []struct {
		term     graph.Term
		spelling string
		parts
	}{
		{"", ``, parts{}},
		{graph.IRI("urn:a b>é"), `<urn:a\u0020b\u003Eé>`, parts{kind: graph.KindIRI, value: "urn:a b>é"}},
		{graph.Blank("b1"), `_:b1`, parts{kind: graph.KindBlank, value: "b1"}},
		{graph.Literal("", ""), `""`, parts{graph.KindLiteral, "", xsdString, ""}},
		{graph.Literal("a", xsdString), `"a"`, parts{graph.KindLiteral, "a", xsdString, ""}},
		{graph.Literal("\b\t\n\f\r\"\\'", ""), `"\b\t\n\f\r\"\\'"`, parts{graph.KindLiteral, "\b\t\n\f\r\"\\'", xsdString, ""}},
		{graph.Literal("\x00\x7fü", ""), `"\u0000\u007Fü"`, parts{graph.KindLiteral, "\x00\x7fü", xsdString, ""}},
		{graph.Literal("007", "<urn:t>"), `"007"^^<urn:t>`, parts{graph.KindLiteral, "007", "<urn:t>", ""}},
		{graph.LangLiteral("字", "zh-Hant-TW"), `"字"@zh-hant-tw`, parts{graph.KindLiteral, "字", langString, "zh-hant-tw"}},
		{graph.Literal("a", langString), `"a"^^` + string(langString), parts{graph.KindLiteral, "a", langString, ""}},
	} {
		assert.Equal(t, c.spelling, string(c.term))
		assert.Equal(t, c.parts, partsOf(c.term), c.spelling)
	}
}

func TestAnyTextComesBackFromATerm(t *testing.T) {
	lookalikes := rapid.SampledFrom([]string{`\`, `"`, `\u0041`, `\n`, `"^^<`, `"@en`, ">", "\x00", "\n"})
	texts := rapid.Map(rapid.SliceOf(rapid.OneOf(rapid.String(), lookalikes)), func(s []string) string { return strings.Join(s, "") })
	rapid.Check(t, func(t *rapid.T) {
		text, datatype := texts.Draw(t, "text"), graph.IRI(texts.Draw(t, "datatype"))
		assert.Equal(t, parts{kind: graph.KindIRI, value: text}, partsOf(graph.IRI(text)))
		assert.Equal(t, parts{graph.KindLiteral, text, xsdString, ""}, partsOf(graph.Literal(text, "")))
		assert.Equal(t, parts{graph.KindLiteral, text, datatype, ""}, partsOf(graph.Literal(text, datatype)))
		assert.Equal(t, parts{graph.KindLiteral, text, langString, "en"}, partsOf(graph.LangLiteral(text, "EN")))
		isASCIIControl := func(r rune) bool { return r <= unicode.MaxASCII && unicode.IsControl(r) }
		assert.False(t, strings.ContainsFunc(string(graph.Literal(text, "")), isASCIIControl))
	})
}
