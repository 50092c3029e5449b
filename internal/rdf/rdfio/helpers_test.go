package rdfio_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
)

// An outcome is all that a reading gives.
type outcome struct {
	terms   *graph.Dictionary
	lists   [][]graph.Triple
	notices []string
	err     error
}

func observe(options rdfio.Options, read func(*rdfio.Reader) ([][]graph.Triple, error)) *outcome {
	o := &outcome{terms: new(graph.Dictionary)}
	options.Notice = func(notice string) { o.notices = append(o.notices, notice) }
	o.lists, o.err = read(rdfio.NewReader(o.terms, options))
	return o
}

func readTextWith(tb testing.TB, options rdfio.Options, name, text string) *outcome {
	return observe(options, func(r *rdfio.Reader) ([][]graph.Triple, error) {
		return r.ReadFrom(tb.Context(), name, strings.NewReader(text))
	})
}

func readText(tb testing.TB, name, text string) *outcome {
	return readTextWith(tb, rdfio.Options{Base: "http://base.example/dir/file"}, name, text)
}

func readPaths(tb testing.TB, paths ...string) *outcome {
	return observe(rdfio.Options{}, func(r *rdfio.Reader) ([][]graph.Triple, error) { return r.Read(tb.Context(), paths...) })
}

func (o *outcome) graph(tb testing.TB) *graph.Graph {
	tb.Helper()
	require.NoError(tb, o.err)
	return graph.New(o.terms, o.lists...)
}

// lines returns the triples in the order read, without full stops.
func (o *outcome) lines(tb testing.TB) []string {
	tb.Helper()
	require.NoError(tb, o.err)
	var lines []string
	for _, list := range o.lists {
		for _, t := range list {
			lines = append(lines, string(o.terms.Term(t.S)+" "+o.terms.Term(t.P)+" "+o.terms.Term(t.O)))
		}
	}
	return lines
}

func rowsOf(g *graph.Graph) [][]graph.Term {
	rows := make([][]graph.Term, g.Len())
	for i, t := range g.Triples() {
		rows[i] = []graph.Term{g.Dictionary().Term(t.S), g.Dictionary().Term(t.P), g.Dictionary().Term(t.O)}
	}
	return rows
}

func exported(tb testing.TB, g *graph.Graph) string {
	tb.Helper()
	var text strings.Builder
	require.NoError(tb, rdfio.WriteNTriples(&text, g))
	return text.String()
}

// folderOf makes a folder with files, by their paths in it.
func folderOf(tb testing.TB, files map[string]string) string {
	tb.Helper()
	folder := tb.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		require.NoError(tb, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(tb, os.WriteFile(path, []byte(text), 0o600))
	}
	return folder
}

func fileText(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(data)
}

// rdfXML wraps node elements in a document, all on its first line.
func rdfXML(content string) string {
	return `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="x:">` + content + `</rdf:RDF>`
}

// aboutS wraps property elements in a document about <x:s>.
func aboutS(properties string) string {
	return rdfXML(`<rdf:Description rdf:about="x:s">` + properties + `</rdf:Description>`)
}
