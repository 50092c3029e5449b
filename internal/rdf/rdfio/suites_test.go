package rdfio_test

import (
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/internal/verify/isomorphism"
)

// leniencies lists the negative cases that are read on purpose, by the reason.
var leniencies = map[string][]string{
	"generators write relative IRIs in N-Triples, which are read against the file's address": {
		"nt-syntax-bad-uri-06.nt", "nt-syntax-bad-uri-07.nt", "nt-syntax-bad-uri-08.nt", "nt-syntax-bad-uri-09.nt",
		"nt-syntax-bad-uri-06.nq", "nt-syntax-bad-uri-07.nq", "nt-syntax-bad-uri-08.nq", "nt-syntax-bad-uri-09.nq",
		"nq-syntax-bad-uri-01.nq",
	},
	"dumps made from web pages hold braces, bars and quotes in IRIs": {
		"turtle-syntax-bad-uri-escape-04.ttl", "trig-syntax-bad-uri-escape-04.trig",
	},
	"the file is good TriG or N-Quads, and content overrules a wrong extension": {
		"turtle-syntax-bad-struct-01.ttl", "turtle-syntax-bad-struct-03.ttl", "trig-syntax-bad-struct-03.trig",
	},
}

type w3cCase struct {
	folder, base   string
	action, result string // paths in the folder
	negative       bool
}

func manifestCases(t *testing.T, suite string) []w3cCase {
	const manifest = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
	folder := suites.Path(t, "w3c", "rdf", suite)
	base := "https://w3c.github.io/rdf-tests/rdf/rdf11/" + suite + "/"
	g := readTextWith(t, rdfio.Options{Base: base}, "manifest.ttl", fileText(t, filepath.Join(folder, "manifest.ttl"))).graph(t)
	value := func(subject graph.ID, property graph.Term) string {
		if id := g.Dictionary().Lookup(property); id != 0 && len(g.Match(subject, id, 0)) > 0 {
			return strings.TrimPrefix(g.Dictionary().Term(g.Match(subject, id, 0)[0].O).Value(), base)
		}
		return ""
	}
	var cases []w3cCase
	for _, entry := range g.Match(0, g.Dictionary().Lookup(graph.IRI(manifest+"action")), 0) {
		cases = append(cases, w3cCase{
			folder: folder, base: base,
			action:   value(entry.S, graph.IRI(manifest+"action")),
			result:   value(entry.S, graph.IRI(manifest+"result")),
			negative: strings.Contains(value(entry.S, graph.RDFType), "Negative"),
		})
	}
	return cases
}

func (c w3cCase) read(t *testing.T, file string) *outcome {
	return readTextWith(t, rdfio.Options{Base: c.base + file}, file, fileText(t, filepath.Join(c.folder, file)))
}

func TestW3CSyntaxSuites(t *testing.T) {
	reasons := map[string]string{}
	for reason, files := range leniencies {
		for _, file := range files {
			reasons[file] = reason
		}
	}
	var cases []w3cCase
	for _, suite := range []string{"rdf-n-triples", "rdf-n-quads", "rdf-turtle", "rdf-trig", "rdf-xml"} {
		cases = append(cases, manifestCases(t, suite)...)
	}
	require.Len(t, cases, 992)
	lenient := 0
	for _, c := range cases {
		t.Run(path.Join(filepath.Base(c.folder), c.action), func(t *testing.T) {
			got := c.read(t, c.action)
			switch reason := reasons[c.action]; {
			case reason != "":
				lenient++
				require.True(t, c.negative)
				require.NoError(t, got.err, "now refused, as the suite asks: take it off the list (%s)", reason)
			case c.negative:
				require.Error(t, got.err)
			case c.result != "":
				want, have := c.read(t, c.result).graph(t), got.graph(t)
				assert.True(t, isomorphism.Equal(rowsOf(want), rowsOf(have)), "want:\n%s\nhave:\n%s", exported(t, want), exported(t, have))
			default:
				require.NoError(t, got.err)
			}
		})
	}
	t.Logf("%d cases, of which %d are read on purpose although the suites refuse them", len(cases), lenient)
}

func TestRealFilesGiveTheirCountsAndSurviveExport(t *testing.T) {
	counts := map[string]int{"dbpedia/data": 85_827, "dbpedia/ontology.owl.gz": 34_544, "lubm/University0_0-2004.owl": 8_521}
	rows := strings.Split(strings.TrimSpace(fileText(t, suites.Path(t, "wild", "expected.tsv"))), "\n")[1:]
	require.NotEmpty(t, rows)
	for _, row := range rows {
		file, count, _ := strings.Cut(row, "\t")
		counts["wild/"+file], _ = strconv.Atoi(count)
	}
	for file, count := range counts {
		t.Run(file, func(t *testing.T) {
			g := readPaths(t, suites.Path(t, file)).graph(t)
			assert.Equal(t, count, g.Len())
			text := exported(t, g)
			for _, name := range []string{"again.nt", "again.ttl"} {
				assert.True(t, isomorphism.Equal(rowsOf(g), rowsOf(readText(t, name, text).graph(t))), name)
			}
		})
	}
}
