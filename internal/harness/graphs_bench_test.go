package harness_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/lubm"
)

// departmentQuads writes LUBM as N-Quads, with a graph for each of the generator's files.
func departmentQuads(b *testing.B, universities int) string {
	folder, terms := b.TempDir(), new(graph.Dictionary)
	require.NoError(b, lubm.Generator{Universities: universities}.WriteRDFXML(folder))
	files, err := os.ReadDir(folder)
	require.NoError(b, err)
	var stated rdfio.DatasetBuilder
	var all [][]graph.Triple
	for _, file := range files {
		lists, err := rdfio.NewReader(terms, rdfio.Options{}).Read(b.Context(), filepath.Join(folder, file.Name()))
		require.NoError(b, err)
		stated.Add(terms.Intern(graph.IRI("http://example.org/"+file.Name())), lists...)
		all = append(all, lists...)
	}
	quads, err := os.Create(filepath.Join(b.TempDir(), "lubm.nq"))
	require.NoError(b, err)
	require.NoError(b, rdfio.WriteNQuads(quads, graph.New(terms, all...), stated.Build(terms, false)))
	require.NoError(b, quads.Close())
	return quads.Name()
}

// BenchmarkKeptGraphs loads lubm:10 with a graph for each department, merged and kept in
// turns, and reports the ratios of the median times and of the sizes.
func BenchmarkKeptGraphs(b *testing.B) {
	data, ontology, queries := departmentQuads(b, 10), filepath.Join(b.TempDir(), "lubm.ttl"), filepath.Join(b.TempDir(), "lubm.rq")
	require.NoError(b, os.WriteFile(ontology, []byte(lubm.Ontology()), 0o600))
	require.NoError(b, os.WriteFile(queries, []byte(lubm.Queries()), 0o600))
	for _, layout := range []string{"vertical", "horizontal", harness.Tailored} {
		b.Run("layout="+layout, func(b *testing.B) {
			var runs [2]*harness.Run
			for i, graphs := range []string{"merge", "keep"} {
				config := harness.DefaultConfig()
				require.NoError(b, config.Flags().Parse([]string{"-data", data, "-ontology", ontology, "-queries", queries, "-layouts", layout, "-graphs", graphs}))
				config.Server = servertest.Shared(b)
				run, err := harness.New(config)
				require.NoError(b, err)
				defer run.Close()
				require.NoError(b, run.Start(b.Context()))
				runs[i] = run
			}
			var times [2][]time.Duration
			for b.Loop() {
				for i, run := range runs {
					series := run.TimeLoads(b.Context(), run.Stored(), turns.Pace{Samples: 1, Ops: 1})[0]
					require.NoError(b, series.Err)
					times[i] = append(times[i], series.Samples[0].Time)
				}
			}
			median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[len(times[i])/2].Seconds() }
			size := func(i int) float64 { return float64(runs[i].Stored()[0].Result().Store.DiskBytes) }
			b.ReportMetric(median(0), "merged-s")
			b.ReportMetric(median(1)/median(0), "x-merged-time")
			b.ReportMetric(size(1)/size(0), "x-merged-size")
		})
	}
}
