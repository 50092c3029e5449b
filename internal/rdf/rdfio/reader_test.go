package rdfio_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/knakk/rdf"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/verify/isomorphism"
)

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i/7, i%5, i*i%9973)
	}
	return text.String()
}

func TestIDsFollowFirstAppearanceOnAnyNumberOfCores(t *testing.T) {
	const count = 40_000 // several batches in each format
	folder := folderOf(t, map[string]string{
		"a.nq":        numbered("_:s%d <x:p%d> \"a long enough literal to fill some chunks %d\" <x:graph> .\n", count),
		"b/c.ttl.gz":  gzipped(t, numbered("_:s%d <x:p%d> [ <x:q> %d ] .\n", count/2)),
		"d.rdf":       rdfXML(numbered("<rdf:Description rdf:nodeID='s%d' x:p%d='%d'/>\n", count)),
		"e-single.nt": "<x:last> <x:p0> <x:last> .",
	})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	first := readPaths(t, folder)
	triples := slices.Concat(first.lists...)
	require.Len(t, triples, 3*count+1)
	highest := graph.ID(0)
	for _, triple := range triples {
		for _, id := range []graph.ID{triple.S, triple.P, triple.O} {
			if highest = max(highest, min(id, highest+1)); id > highest {
				require.FailNow(t, "an id comes too early", "%d after %d", id, highest)
			}
		}
	}
	assert.Equal(t, first.terms.Len(), int(highest))
	assert.Equal(t, graph.IRI("x:last"), first.terms.Term(highest))

	runtime.GOMAXPROCS(8)
	second := readPaths(t, folder)
	assert.True(t, slices.Equal(triples, slices.Concat(second.lists...)))
	assert.True(t, slices.Equal(first.lines(t), second.lines(t)))
	assert.Equal(t, first.notices, second.notices)
}

func TestBlankNodesBelongToTheirFile(t *testing.T) {
	const text = "_:n <x:p> _:n ."
	folder := folderOf(t, map[string]string{"a.nt": text, "b.ttl": text})
	got := observe(rdfio.Options{}, func(r *rdfio.Reader) ([][]graph.Triple, error) {
		files, err := r.Read(t.Context(), folder, filepath.Join(folder, "a.nt"))
		require.NoError(t, err)
		more, err := r.ReadFrom(t.Context(), "c.nt", strings.NewReader(text))
		return append(files, more...), err
	})
	more, err := rdfio.NewReader(got.terms, rdfio.Options{}).ReadFrom(t.Context(), "d.nt", strings.NewReader(text))
	require.NoError(t, err)
	got.lists = append(got.lists, more...)
	assert.Equal(t, []string{"_:f1_n <x:p> _:f1_n", "_:f2_n <x:p> _:f2_n", "_:f3_n <x:p> _:f3_n", "_:f4_n <x:p> _:f4_n"}, got.lines(t))
}

func TestRelativeIRIsInManyFilesGiveOneNotice(t *testing.T) {
	folder := folderOf(t, map[string]string{"a b.nt": "<> <x:p> <x:o> .", "c.nt": "<> <x:p> <x:o> ."})
	got := readPaths(t, folder)
	assert.Equal(t, "<"+iri.FromPath(folder)+"/a%20b.nt> <x:p> <x:o>", got.lines(t)[0])
	require.Len(t, got.notices, 1)
	assert.Contains(t, got.notices[0], "(also in 1 other file)")
}

func TestFolders(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"b.nt": "<x:b> <x:p> <x:o> .", "a/part-0": "<x:a> <x:p> <x:o> .", "b.nt~": "<x:old> <x:p> <x:o> .",
		".git/c.nt": "<x:hidden> <x:p> <x:o> .", "README": "About the data", "q.rq": "BASE <x:>", "_SUCCESS": "",
		"pom.xml": `<project xmlns="http://maven.apache.org/POM/4.0.0"/>`, "c.hdt": "$HDT",
	})
	require.NoError(t, os.Symlink(folder, filepath.Join(folder, "loop")))
	got := readPaths(t, folder)
	assert.Equal(t, []string{"<x:a> <x:p> <x:o>", "<x:b> <x:p> <x:o>"}, got.lines(t))
	require.Len(t, got.notices, 2)
	assert.Equal(t, folder+": skipped as hidden, backup or not RDF: .git, README, _SUCCESS, b.nt~, pom.xml and 1 more", got.notices[0])
	assert.Regexp(t, `(?s)skipped for their format: c.hdt.*HDT.*hdt2rdf`, got.notices[1])

	for want, files := range map[string]map[string]string{
		"holds no RDF file":             {},
		"holds no RDF file; ":           {"README": "About the data"},
		"HDT":                           {"c.hdt": "$HDT"},
		"b.ttl: the file is an HTML":    {"a.nt": "", "b.ttl": "<html>404</html>"},
		"b.nt:1: expected a predicate ": {"a.nt": "", "b.nt": "<x:s>", "c.nt": "?"},
	} {
		assert.ErrorContains(t, readPaths(t, folderOf(t, files)).err, want)
	}
	assert.ErrorIs(t, readPaths(t, filepath.Join(folder, "absent.nt")).err, fs.ErrNotExist)
}

func TestAFileNamedOnItsOwnIsNeverSkipped(t *testing.T) {
	folder := folderOf(t, map[string]string{"a.nt": "", "b.hdt": "$HDT", "c.tsv": "<x:s>\t<x:p>\t<x:o>\t."})
	assert.ErrorContains(t, readPaths(t, folder, filepath.Join(folder, "b.hdt")).err, "HDT")
	assert.Len(t, readPaths(t, folder, filepath.Join(folder, "c.tsv")).lines(t), 1)
}

func TestImportsAreNamedOnceUnlessSupplied(t *testing.T) {
	const prefix = "@prefix owl: <http://www.w3.org/2002/07/owl#> . "
	const data = prefix + "<> owl:imports <x:given>, <x:missing>, <x:sibling>, <c.ttl> ."
	folder := folderOf(t, map[string]string{"a.ttl": data, "b.ttl": data, "c.ttl": prefix + "<x:c> owl:versionIRI <x:sibling> ."})
	got := observe(rdfio.Options{}, func(r *rdfio.Reader) ([][]graph.Triple, error) {
		_, err := r.ReadFrom(t.Context(), "ontology.ttl", strings.NewReader(prefix+"<x:given#> a owl:Ontology ."))
		require.NoError(t, err)
		return r.Read(t.Context(), folder)
	})
	want := "owl:imports is never fetched; to use <x:missing> (imported by " + filepath.Join(folder, "a.ttl") + "), give a local copy to -ontology"
	assert.Equal(t, []string{want}, got.notices)
}

func TestSkipBadLines(t *testing.T) {
	skip := rdfio.Options{SkipBadLines: true}
	text := strings.Repeat(strings.Repeat("<x:s> <x:p> <x:o> .\n", 500)+"<relative> <x:p> \"cut,\n<x:s> <x:p> \"\xE9\" .\n", 4)
	for _, name := range []string{"dump.nt", "dump.ttl", "dump"} {
		got := readTextWith(t, skip, name, text)
		assert.Len(t, got.lines(t), 2000)
		assert.Equal(t, 3, got.terms.Len(), "a bad line leaves no term behind")
		require.Len(t, got.notices, 1)
		assert.Regexp(t, `^skipped 8 bad lines:\n\t`+name+`:501: .*\n.*:502: .*\n.*:1003: .*\n.*:1004: .*\n.*:1505: .*\n\tand 3 more$`, got.notices[0])
	}
	assert.Len(t, readTextWith(t, skip, "a.ttl", "<x:s> <x:p> <x:a> .\n<x:s> <x:p> <x:b> .\n<x:s> a <x:c> .").lines(t), 3, "good Turtle is not skipped")
	assert.ErrorContains(t, readTextWith(t, skip, "a.rdf", aboutS("<x:p>")).err, "nothing is skipped in RDF/XML")
	assert.ErrorContains(t, readTextWith(t, skip, "a.nt", "s,p,o\n").err, "no line of the file is good")
}

func TestSkipBadStatementsOfTurtle(t *testing.T) {
	skip := rdfio.Options{SkipBadLines: true}
	for _, bad := range []string{
		`:b :p <x:a b> .`, `:b :p :o ; :q [ :r <x:a b#c> ] ;` + "\n" + ` :r "a . b", 1.5 .`, `:b :p "cut .`, `:b :p <x:cut#a .`, `:b :p .`,
		":b :p \"caf\xE9\" .", `:b :p """\q .` + "\n:in :a :string .\n" + `""" .`, `:b :p "say "hi" there" .`, `no:b :p :o .`,
		`<< :b :p :o >> :q 1 .`, `:b :p :o {| :q 1 |} .`, `:b :p "a"@ ; :q :a\. .`, `:b :p :o # it's . here` + "\n" + `:o .`,
	} {
		for _, form := range []string{"%s", ":g { %s }"} {
			text := "@prefix : <x:> .\n" + fmt.Sprintf(form, ":a :p 1 .\n"+bad+"\n:c :p :o .")
			assert.Error(t, readText(t, "a.ttl", text).err, text)
			got := readTextWith(t, skip, "a.ttl", text)
			assert.Equal(t, []string{`<x:a> <x:p> "1"^^<http://www.w3.org/2001/XMLSchema#integer>`, "<x:c> <x:p> <x:o>"}, got.lines(t), text)
			assert.Regexp(t, `^skipped 1 bad line:\n\ta.ttl:[34]: `, got.notices[len(got.notices)-1], text)
		}
	}
	large := readTextWith(t, skip, "a.ttl", numbered("<x:s%[1]d> <x:p> 1 ;\n <x:q> 2 .\n<x:b> <x:p> \"\xE9\" .\n<x:a b> <x:p> 1 .\n", 10_000))
	assert.Len(t, large.lines(t), 20_000)
	assert.Contains(t, large.notices[0], "skipped 20000 bad lines:\n\ta.ttl:3: ")
	for _, fatal := range []string{"@base <x:a b> .", "<x:a b> { :a :p 1 . :b :p 2 . }", `:a :p """cut .`, ":g { :a :p", "@prefix a: <x:\xE9> ."} {
		assert.Error(t, readTextWith(t, skip, "a.ttl", "@prefix : <x:> . :a :p 1 .\n"+fatal+"\n:c :p :o").err, fatal)
	}
	assert.ErrorContains(t, readText(t, "a.ttl", "@prefix : <x:> . << :a :p 1 >> :q 1 .").err, "standard reification")
}

func TestProgressRisesToTheTotal(t *testing.T) {
	text := numbered("<x:s%d> <x:p%d> <x:o%d> .\n", 60_000)
	var reports []int64
	options := rdfio.Options{Progress: func(read, total int64) {
		assert.EqualValues(t, 2*len(text), total)
		reports = append(reports, read)
	}}
	_, err := rdfio.NewReader(new(graph.Dictionary), options).Read(t.Context(), folderOf(t, map[string]string{"a.nt": text, "b.ttl": text}))
	require.NoError(t, err)
	assert.True(t, slices.IsSorted(reports))
	assert.EqualValues(t, 2*len(text), reports[len(reports)-1])
}

func TestCancellingEndsTheReading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reader := rdfio.NewReader(new(graph.Dictionary), rdfio.Options{Progress: func(int64, int64) { cancel() }})
	_, err := reader.ReadFrom(ctx, "a.nt", &endless{text: "<x:s> <x:p> <x:o> .\n"})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestReadDecoderAgreesWithOurParser(t *testing.T) {
	decode := func(text string) *outcome {
		return observe(rdfio.Options{}, func(r *rdfio.Reader) ([][]graph.Triple, error) {
			return r.ReadDecoder(t.Context(), rdf.NewTripleDecoder(strings.NewReader(text), rdf.Turtle))
		})
	}
	const text = `@prefix : <http://example.org/> . _:n :p "a\"\n"@en-GB, "b", 7, "c"^^:type, [ :q _:n ] .`
	assert.True(t, isomorphism.Equal(rowsOf(readText(t, "a.ttl", text).graph(t)), rowsOf(decode(text).graph(t))))
	assert.ErrorContains(t, decode("<x:s> <x:p> <x:o> .\n<x:s> .").err, "triple 2: ")
}
