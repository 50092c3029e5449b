package rdfio_test

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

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
