package endpoint_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint/virtuoso"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

func TestVirtuoso(t *testing.T) {
	const rowLimit, items = 20, 30
	server, err := virtuoso.Start(t.Context(), virtuoso.Options{Buffers: 10_000, MaxRows: rowLimit})
	if errors.Is(err, virtuoso.ErrNotInstalled) {
		t.Skip("skipped:", err)
	}
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, server.Stop()) })

	values := rows{
		{graph.LangLiteral("é\t\"<&>\"\r\n😀", "en-gb")}, {graph.Literal(" \x01 ", "")}, {`" "`}, {`""`},
		{graph.Literal("7", vocab.Integer)}, {graph.Literal("x", "<urn:type?a&b>")}, {yes}, {"<urn:é?a&b>"},
	}
	var data strings.Builder
	var triples rows
	for _, value := range values {
		fmt.Fprintln(&data, "<urn:a> <urn:value>", value[0], ".")
		triples = append(triples, []graph.Term{"<urn:a>", "<urn:value>", value[0]})
	}
	for i := range items {
		fmt.Fprintf(&data, "<urn:item%d> <urn:in> _:box .\n", i)
	}
	file := filepath.Join(t.TempDir(), "it's data")
	require.NoError(t, os.WriteFile(file, []byte(data.String()), 0o600))
	require.NoError(t, server.BulkLoad(t.Context(), file))

	service := serviceAt(t, server.URL())
	answer := func(query string) rows {
		t.Helper()
		got, err := ask(t.Context(), t, service, query)
		require.NoError(t, err)
		return got
	}
	for range 2 { // the first answer is JSON, and the later ones XML
		assert.ElementsMatch(t, values, answer("SELECT ?v { <urn:a> ?p ?v }"))
	}
	assert.ElementsMatch(t, triples, answer("CONSTRUCT WHERE { ?s <urn:value> ?v }"))
	assert.Empty(t, answer("DESCRIBE <urn:nothing>"))
	assert.Equal(t, rows{{yes}}, answer("ASK { <urn:a> ?p 7 }"))
	assert.Equal(t, rows{{no}}, answer("ASK { <urn:a> ?p 8 }"))
	assert.Equal(t, rows{{}}, answer("SELECT * { <urn:a> <urn:value> 7 }"))
	assert.Equal(t, rows{{graph.Literal(fmt.Sprint(items+len(values)), vocab.Integer)}}, answer("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"))

	boxes := answer(fmt.Sprint("SELECT ?box { ?item <urn:in> ?box } LIMIT ", rowLimit))
	require.Len(t, boxes, rowLimit)
	assert.Regexp(t, `^_:\w+$`, boxes[0][0])
	assert.Equal(t, boxes[0], boxes[1])

	partial, err := ask(t.Context(), t, service, "SELECT * { ?item <urn:in> ?box }")
	cut, ok := errors.AsType[*endpoint.CutShortError](err)
	require.True(t, ok, "%v", err)
	assert.EqualValues(t, rowLimit, cut.RowLimit)
	assert.Len(t, partial, rowLimit)

	_, err = ask(t.Context(), t, service, "CONSTRUCT WHERE { ?item <urn:in> ?box }")
	assert.ErrorAs(t, err, &cut)

	_, err = ask(t.Context(), t, service, "SELECT * { ?s <urn:in>* ?o }")
	assert.ErrorAs(t, err, new(*endpoint.HTTPError), "Virtuoso needs one end of a closure bound")
}
