package rdfio_test

import (
	"bufio"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/lubm"
)

// BenchmarkRead reads lubm:10 into a dictionary, and reports the time as a
// ratio to a baseline that takes turns with it on the same files.
func BenchmarkRead(b *testing.B) {
	generator := lubm.Generator{Universities: 10}
	scratch := b.TempDir()
	lines := filepath.Join(scratch, "lubm.nt")
	file, err := os.Create(lines)
	require.NoError(b, err)
	require.NoError(b, generator.WriteNTriples(file))
	require.NoError(b, file.Close())
	folder := b.TempDir()
	require.NoError(b, generator.WriteRDFXML(folder))
	documents, err := filepath.Glob(filepath.Join(folder, "*"))
	require.NoError(b, err)

	b.Run("format=ntriples", func(b *testing.B) {
		serdi := tool(b, "serdi")
		compare(b, lines, "x-serdi", func() { serdi("-b", "-i", "ntriples", "-o", "ntriples", lines) })
	})
	b.Run("format=turtle", func(b *testing.B) {
		serdi := tool(b, "serdi")
		turtle := filepath.Join(scratch, "lubm.ttl")
		abbreviated, err := exec.CommandContext(b.Context(), "serdi", "-b", "-o", "turtle", lines).Output()
		require.NoError(b, err)
		require.NoError(b, os.WriteFile(turtle, abbreviated, 0o600))
		compare(b, turtle, "x-serdi", func() { serdi("-b", "-i", "turtle", "-o", "ntriples", turtle) })
	})
	b.Run("format=rdfxml", func(b *testing.B) {
		rapper := tool(b, "rapper")
		compare(b, folder, "x-rapper", func() {
			for _, document := range documents {
				rapper("-q", "-c", "-i", "rdfxml", document)
			}
		})
	})
	b.Run("format=rdfxml-tokens", func(b *testing.B) {
		compare(b, folder, "x-encoding/xml", func() {
			for _, document := range documents {
				tokenise(b, document)
			}
		})
	})
}

// tool returns a function that runs a program and discards its output.
func tool(b *testing.B, name string) func(arguments ...string) {
	if _, err := exec.LookPath(name); err != nil {
		b.Skipf("skipped: the baseline, %s, is not installed", name)
	}
	return func(arguments ...string) {
		require.NoError(b, exec.CommandContext(b.Context(), name, arguments...).Run())
	}
}

func tokenise(b *testing.B, path string) {
	file, err := os.Open(path)
	require.NoError(b, err)
	defer file.Close()
	for decoder := xml.NewDecoder(bufio.NewReader(file)); err == nil; {
		_, err = decoder.Token()
	}
	require.True(b, errors.Is(err, io.EOF), err)
}

func compare(b *testing.B, path, unit string, baseline func()) {
	var baselineTime time.Duration
	triples := 0
	b.ReportAllocs()
	for b.Loop() {
		g, err := rdfio.ReadGraph(b.Context(), path)
		require.NoError(b, err)
		triples += g.Len()

		b.StopTimer()
		start := time.Now()
		baseline()
		baselineTime += time.Since(start)
		b.StartTimer()
	}
	require.Positive(b, triples)
	b.ReportMetric(float64(triples)/b.Elapsed().Seconds(), "triples/s")
	b.ReportMetric(b.Elapsed().Seconds()/baselineTime.Seconds(), unit)
}

// BenchmarkGrowth reads lubm:1 and ten copies of it, under other names, in the
// formats that are packed or held in memory, and reports the ratio of the times.
func BenchmarkGrowth(b *testing.B) {
	var lines strings.Builder
	require.NoError(b, lubm.Generator{Universities: 1}.WriteNTriples(&lines))
	for _, format := range []struct {
		name string
		save func(tb testing.TB, lines string) string
	}{
		{"nt.xz", xzed},
		{"zip", func(tb testing.TB, lines string) string { return zipped(tb, map[string]string{"a.nt": lines}) }},
		{"tar.gz", func(tb testing.TB, lines string) string {
			return gzipped(tb, tarred(tb, map[string]string{"a.nt": lines}))
		}},
		{"jsonld", asJSONLD},
	} {
		b.Run("format="+format.name, func(b *testing.B) {
			var copies strings.Builder
			for i := range 10 {
				copies.WriteString(strings.ReplaceAll(lines.String(), "University", fmt.Sprint("Universit", i)))
			}
			small, large := "small."+format.name, "large."+format.name
			folder := folderOf(b, map[string]string{small: format.save(b, lines.String()), large: format.save(b, copies.String())})
			compare(b, filepath.Join(folder, large), "x-tenth", func() {
				_, err := rdfio.ReadGraph(b.Context(), filepath.Join(folder, small))
				require.NoError(b, err)
			})
		})
	}
}

func asJSONLD(tb testing.TB, lines string) string {
	g := readText(tb, "a.nt", lines).graph(tb)
	var nodes []map[string]any
	for _, row := range rowsOf(g) {
		if len(nodes) == 0 || nodes[len(nodes)-1]["@id"] != row[0].Value() {
			nodes = append(nodes, map[string]any{"@id": row[0].Value()})
		}
		var value any = row[2].Value()
		if row[2].Kind() == graph.KindIRI {
			value = map[string]any{"@id": value}
		}
		values, _ := nodes[len(nodes)-1][row[1].Value()].([]any)
		nodes[len(nodes)-1][row[1].Value()] = append(values, value)
	}
	text, err := json.Marshal(map[string]any{"@graph": nodes})
	require.NoError(tb, err)
	return string(text)
}
