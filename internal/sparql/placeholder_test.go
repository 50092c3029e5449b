package sparql_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func TestAPlaceholderWithoutValuesIsRefused(t *testing.T) {
	entries, _ := readText(t, sparql.Reader{}, "q.rq", "ASK { <http://example.org/{{ id }}> ?p ?o }")
	assert.Equal(t, []string{"q q.rq:1:7: the placeholder id has no values: write them in q.params.tsv"}, outcomes(entries))
}

// No value changes the shape of a query, in the algebra or in the text for a service.
func FuzzBind(f *testing.F) {
	f.Add(`" . } # \u0022 %x% {{x}} > '''`)
	f.Add("\x00\r\n\u00A0\\")
	entries, err := sparql.ReadText("q", `ASK { ?s ?p %x%,"a%x%",<urn:{{x}}>}`, nil)
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, text string) {
		text = string([]rune(text))
		q, err := entries[0].Source.Bind(map[string]graph.Term{"x": graph.Literal(text, "")})
		require.NoError(t, err)
		triples := q.Root.(*algebra.BGP).Triples
		require.Len(t, triples, 3)
		assert.Equal(t, algebra.Const{Term: graph.Literal(text, "")}, triples[0].O)
		assert.Equal(t, algebra.Const{Term: graph.Literal("a"+text, "")}, triples[1].O)
		requireStandard(t, []sparql.Entry{{Query: q, Text: q.Text}})
	})
}
