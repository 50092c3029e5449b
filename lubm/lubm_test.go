package lubm_test

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/lubm"
)

// digest returns the SHA-256 of lines, sorted bytewise.
func digest(lines []string) string {
	slices.Sort(lines)
	hash := sha256.New()
	var buffer []byte
	for _, line := range lines {
		buffer = append(buffer[:0], line...)
		hash.Write(buffer)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// lineList takes text that is written in whole lines.
type lineList []string

func (l *lineList) Write(text []byte) (int, error) {
	*l = slices.AppendSeq(*l, strings.Lines(string(text)))
	return len(text), nil
}

func writtenLines(t *testing.T, generator lubm.Generator) []string {
	t.Helper()
	var lines lineList
	require.NoError(t, generator.WriteNTriples(&lines))
	return lines
}

func graphLines(g *graph.Graph) []string {
	terms := g.Dictionary()
	lines := make([]string, g.Len())
	for i, t := range g.Triples() {
		lines[i] = string(terms.Term(t.S) + " " + terms.Term(t.P) + " " + terms.Term(t.O) + " .\n")
	}
	return lines
}

func generate(t *testing.T, generator lubm.Generator) *graph.Graph {
	t.Helper()
	terms := new(graph.Dictionary)
	lists, err := generator.Triples(t.Context(), terms)
	require.NoError(t, err)
	return graph.New(terms, lists...)
}

// The digests are those of the output of Lehigh's generator.
func TestTriplesEqualLehighs(t *testing.T) {
	for _, c := range []struct {
		generator lubm.Generator
		triples   int
		digest    string
	}{
		{lubm.Generator{Universities: 1}, 100543, "d28d8017c82ff50164650690e2e1a600bd7cf07e223bf43b91f666e8545ae0bd"},
		{lubm.Generator{Universities: 5}, 624532, "5b9f8ac02f6c671cfce3d9326573464c6e1660bde2aabf08c53d5a6211b86b84"},
		{lubm.Generator{Universities: 10}, 1272575, "bf93121c3a9b8ba15eaab5f33190bcf9381c4dee6a16435d2dfd9268cd1a2e34"},
		{lubm.Generator{Universities: 1, Seed: 1}, 150055, "6021dab3d59b766855b3e5655e176bd0adc0de99cfed42c22e20e380a7c8a687"},
		{lubm.Generator{Universities: 2, Seed: 7}, 299344, "7b59b33f30c65b167db2d3d17aa556ba8ad911f4d04f98d42a43f770d763e666"},
		{lubm.Generator{Universities: 1, Start: 3}, 141649, "abc834224a3b22e2283cc49290c40f4438a0a541470700abe48a72defc1c9b19"},
	} {
		t.Run(fmt.Sprintf("%+v", c.generator), func(t *testing.T) {
			lines := writtenLines(t, c.generator)
			assert.Equal(t, c.triples, len(lines))
			assert.Equal(t, c.digest, digest(lines))
		})
	}
}

func TestIDsSpellWhatIsWritten(t *testing.T) {
	// University 999 may award degrees and 1000 may not.
	generator := lubm.Generator{Universities: 2, Start: 999}
	g := generate(t, generator)
	assert.Equal(t, digest(writtenLines(t, generator)), digest(graphLines(g)))
	assert.True(t, slices.Equal(g.Triples(), generate(t, generator).Triples()), "ids differ between runs")

	last := g.Dictionary().Lookup(graph.IRI("http://www.University1000.edu"))
	assert.Len(t, g.Match(last, 0, 0), 2, "a class and a name")
}

func TestBadSizesAreRefused(t *testing.T) {
	for generator, message := range map[lubm.Generator]string{
		{}:                                      "at least 1",
		{Universities: -2}:                      "at least 1",
		{Universities: 1, Start: -1}:            "from number -1",
		{Universities: 2, Start: math.MaxInt32}: "must lie between",
	} {
		_, err := generator.Triples(t.Context(), new(graph.Dictionary))
		require.ErrorContains(t, err, message)
		require.ErrorContains(t, generator.WriteNTriples(io.Discard), message)
		require.ErrorContains(t, generator.WriteRDFXML(t.TempDir()), message)
	}
}

func TestGenerationStopsOnFailure(t *testing.T) {
	huge := lubm.Generator{Universities: 1_000_000}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := huge.Triples(ctx, new(graph.Dictionary))
	require.ErrorIs(t, err, context.Canceled)

	closed, err := os.CreateTemp(t.TempDir(), "")
	require.NoError(t, err)
	require.NoError(t, closed.Close())
	require.ErrorIs(t, huge.WriteNTriples(closed), os.ErrClosed)
	require.ErrorContains(t, huge.WriteRDFXML(closed.Name()), closed.Name())
}

func BenchmarkTriples(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		_, err := lubm.Generator{Universities: 10}.Triples(b.Context(), new(graph.Dictionary))
		require.NoError(b, err)
	}
}

func BenchmarkWriteNTriples(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		require.NoError(b, lubm.Generator{Universities: 10}.WriteNTriples(io.Discard))
	}
}
