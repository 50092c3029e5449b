package template_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

func TestAPlaceholderThatDecidesMoreThanATermIsNoParameter(t *testing.T) {
	for text, place := range map[string]string{
		"SELECT * { ?s ?p ?o } LIMIT # rows\n %x%":                       "LIMIT or OFFSET",
		"SELECT * { ?s <urn:p>/%x%+ ?o }":                                "a property path",
		"SELECT * { ?s !%x% ?o }":                                        "a property path",
		`SELECT * { ?s ?p "1"^^%x% }`:                                    "a datatype",
		"BASE <urn:a> SELECT * { <{{x}}> ?p ?o }":                        "the start of an IRI",
		`SELECT (GROUP_CONCAT(?o; SEPARATOR="%x%") AS ?a) { %x% ?p ?o }`: "a separator",
	} {
		entries, err := sparql.Reader{}.ReadText("q.rq", text)
		require.NoError(t, err, text)
		require.NotNil(t, entries[0].Source, "%s: %v", text, entries[0].Refused)
		source := template.Of(entries[0])
		source.Values = [][]graph.Term{{"<urn:a>"}}
		_, err = source.Parameterised()
		assert.ErrorContains(t, err, "a parameter in "+place+" is not supported", text)
	}
}
