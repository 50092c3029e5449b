package check_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/lubm"
)

var universities = flag.Int("universities", 1, "the size of LUBM in benchmarks")

func saturatedLUBM(b *testing.B) *graph.Graph {
	terms := &graph.Dictionary{}
	axioms, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(b.Context(), "ontology.ttl", strings.NewReader(lubm.Ontology()))
	require.NoError(b, err)
	data, err := lubm.Generator{Universities: *universities}.Triples(b.Context(), terms)
	require.NoError(b, err)
	g := graph.New(terms, append(axioms, data...)...)
	g, err = reason.Saturate(b.Context(), g, reason.Extract(g, reason.OWL).Rules)
	require.NoError(b, err)
	g.Match(0, terms.Lookup(graph.RDFType), 0) // builds the indexes
	return g
}

// BenchmarkLUBM sets the cost of expecting and of checking beside that of
// evaluating alone.
func BenchmarkLUBM(b *testing.B) {
	g := saturatedLUBM(b)
	entries, err := sparql.ReadText("lubm.rq", lubm.Queries(), nil)
	require.NoError(b, err)
	for _, entry := range entries {
		var answer [][]graph.Term
		var e *check.Expectation
		b.Run("query="+entry.Name+"/step=evaluate", func(b *testing.B) {
			for b.Loop() {
				answer = evaluate(b, g, entry.Query)
			}
			b.ReportMetric(float64(len(answer)), "rows/op")
		})
		b.Run("query="+entry.Name+"/step=expect", func(b *testing.B) {
			for b.Loop() {
				e, err = check.Expect(b.Context(), g, entry.Query)
				require.NoError(b, err)
				e.Check()
			}
		})
		b.Run("query="+entry.Name+"/step=check", func(b *testing.B) {
			if e == nil {
				b.Skip("it needs the steps before it")
			}
			for b.Loop() {
				require.Empty(b, judge(e, answer).Problem)
			}
		})
	}
}
