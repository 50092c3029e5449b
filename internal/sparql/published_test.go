package sparql_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
)

// outcomes gives each entry's name, and its refusal if it has one.
func outcomes(entries []sparql.Entry) (all []string) {
	for _, entry := range entries {
		if entry.Refused != nil {
			entry.Name += " " + entry.Refused.Error()
		}
		all = append(all, entry.Name)
	}
	return all
}

func readText(t *testing.T, reader sparql.Reader, name, text string) (entries []sparql.Entry, notices []string) {
	t.Helper()
	reader.Notice = func(s string) { notices = append(notices, s) }
	entries, err := reader.ReadText(name, text)
	require.NoError(t, err)
	requireStandard(t, entries)
	return entries, notices
}

const brokenQueries = `# Prologue
PREFIX a <urn:a:>
PREFIX : <urn:x:>
ASK {}
# Inner
SELECT * { ?a ~ ?b {
SELECT ?a { ?a :p "ASK {}" } } }
# Good
ASK { ?a :p 1 }
# Open
ASK { ?a :p ?b
# Quote
ASK { ?a :p "b }
}
# Bare
SELECT * { ?a :p ?b . SELECT ?a { ?a :p 1 } }
# Last
ASK { ?a :p 2 }`

func TestEachBrokenQueryIsRefusedAndTheOthersAreRead(t *testing.T) {
	entries, notices := readText(t, sparql.Reader{}, "q", brokenQueries)
	assert.Equal(t, []string{
		`Prologue q:2:8: expected a prefix that ends in a colon, found "a"`,
		`Inner q:6:15: unexpected character '~' (U+007E)`,
		`Good`,
		`Open q:13:1: expected '.' or '}', found "ASK"`,
		`Quote q:13:13: the string has no closing "`,
		`Bare q:16:23: expected a triple pattern or '}', found "SELECT"`,
		`Last`,
	}, outcomes(entries))
	assert.Equal(t, "ASK { ?a :p ?b\n", entries[3].Text)
	assert.Equal(t, "(BGP [(?a :p \"2\"^^integer)])", show(entries[6].Query.Root))
	assert.Empty(t, notices)
}

func TestBrokenFilesInAFolder(t *testing.T) {
	folder := folderOf(t, map[string]string{"a.rq": "# to do\n", "b.rq": "ASK {\n?a ?b '\xE9' }", "c.rq": "ASK {}", "d.rq": "%"})
	entries, err := sparql.ReadFiles([]string{folder}, nil)
	require.NoError(t, err)
	require.Equal(t, []string{"a", "b", "c", "d"}, names(entries))
	for i, message := range map[int]string{0: "a.rq:2:1: the file holds no query", 1: "b.rq:2:", 3: "d.rq:1:1: unexpected character"} {
		assert.ErrorAs(t, entries[i].Refused, new(*sparql.SyntaxError))
		assert.ErrorContains(t, entries[i].Refused, message)
	}
	assert.NotNil(t, entries[2].Query)
}

func TestVirtuosoDialect(t *testing.T) {
	for loose, standard := range map[string]string{
		"SELECT COUNT(*) { ?s ?p ?o }":                             "SELECT (COUNT(*) AS ?callret_0) { ?s ?p ?o }",
		"SELECT ?s COUNT(?o) AS ?n { ?s ?p ?o } ORDER BY ?n":       "SELECT ?s (COUNT(?o) AS ?n) { ?s ?p ?o } GROUP BY ?s ORDER BY ?n",
		"SELECT ?p ?s (SUM(?o) AS ?n) (?n AS ?m) { ?s ?p ?o }":     "SELECT ?p ?s (SUM(?o) AS ?n) (?n AS ?m) { ?s ?p ?o } GROUP BY ?p ?s",
		"SELECT STR(?s) (MAX(?o)) AS ?m { ?s ?p ?o }LIMIT 1":       "SELECT (STR(?s) AS ?callret_0) (MAX(?o) AS ?m) { ?s ?p ?o } GROUP BY ?s LIMIT 1",
		"SELECT DISTINCT ?s ?o + 1 AS ?x (?o * 2) { ?s ?p ?o }":    "SELECT DISTINCT ?s (?o + 1 AS ?x) (?o * 2 AS ?callret_2) { ?s ?p ?o }",
		"ASK { SELECT ?s COUNT(*)MIN(?o) { ?s ?p ?o } HAVING (1)}": "ASK { SELECT ?s (COUNT(*) AS ?callret_1) (MIN(?o) AS ?callret_2) { ?s ?p ?o } GROUP BY ?s HAVING (1) }",
	} {
		entries, notices := readText(t, sparql.Reader{}, "q", loose+"\n"+loose+"\n"+standard)
		require.Equal(t, []string{"q-1", "q-2", "q-3"}, outcomes(entries), loose)
		assert.Equal(t, showQuery(entries[2].Query), showQuery(entries[0].Query), loose)
		assert.Equal(t, standard+"\n", entries[2].Text)
		require.Len(t, notices, 1, loose)
		assert.Regexp(t, `^q:1:\d+: .* as Virtuoso reads them$`, notices[0])
		_, err := sparql.Parse("q", loose)
		assert.Error(t, err, loose)
	}
	entries, _ := readText(t, sparql.Reader{}, "q", "SELECT ?s ?p COUNT(*) { ?s ?p ?o } GROUP BY ?s")
	assert.EqualError(t, entries[0].Refused, "q:1:11: ?p must be in GROUP BY or inside an aggregate")
}

func TestAQueryALine(t *testing.T) {
	const lines = "name\tquery\n# a comment\n" +
		"select-all [every {triple}, <all>]\tSELECT * { ?s ?p ?o } # why\n\n" +
		"broken\tASK { ?s\n" +
		"Query 3\t\"ASK { ?s ?p \"\"a\tb\"\" }\"\t\n" +
		"no tab here\n"
	for _, text := range []string{lines, strings.ReplaceAll(lines, "\n", "\r\n"), strings.ReplaceAll(lines, "\n", "\r")} {
		folder := folderOf(t, map[string]string{"all.tsv": text, "table.tsv": "?s\t?o\n<urn:a>\t1\n"})
		entries, err := sparql.ReadFiles([]string{folder}, nil)
		require.NoError(t, err)
		file := filepath.Join(folder, "all.tsv")
		require.Equal(t, []string{
			"select-all", "broken " + file + ":5:16: expected a property, found the end of the text", "Query_3",
			"all-4 " + file + `:7:1: expected SELECT, ASK, CONSTRUCT or DESCRIBE, found "no"`,
		}, outcomes(entries))
		requireStandard(t, entries)
		assert.Equal(t, `(BGP [(?s ?p "a\tb")])`, show(entries[2].Query.Root))
	}
}

func TestLabelledQueries(t *testing.T) {
	entries, _ := readText(t, sparql.Reader{}, "q", "^[first one]\nPREFIX : <urn:x:>\n# Not this\nASK { ?a\n^:p ?b }\n\nPREFIX a: <urn:a>\n^[Query2]\nASK {}\n")
	assert.Equal(t, []string{"first_one", "Query2"}, outcomes(entries))
	entries, _ = readText(t, sparql.Reader{}, "q", "^[only]\nASK {}")
	assert.Equal(t, []string{"only"}, outcomes(entries))
}

func TestMissingPrefixes(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"given.rq": "PREFIX given: <urn:given:>\nSELECT * {}", "given.ttl": "@base <http://e/> .\n@prefix both: <given/> . <a> <b> 'PREFIX' .",
		"data/a.ttl": "@prefix both: <urn:a:> . @prefix foaf: <urn:foaf:> .\n@prefix two: <urn:one:> .\ntwo:a two:b two:c .",
		"data/b.rdf": `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:two="urn:two:" xmlns:foaf="urn:foaf:"/>`,
		"data/c.nt":  "<urn:a> <urn:b> <urn:c> .\n",
	})
	readings := 0
	reader := sparql.Reader{Prefixes: []func() ([]rdfio.Prefix, error){
		func() ([]rdfio.Prefix, error) {
			return sparql.ReadPrefixes(filepath.Join(folder, "given.rq"), filepath.Join(folder, "given.ttl"))
		},
		func() ([]rdfio.Prefix, error) {
			readings++
			return rdfio.ReadPrefixes(t.Context(), rdfio.Options{}, filepath.Join(folder, "data"))
		},
	}}
	readText(t, reader, "q", "ASK { given:a both:b 1 }")
	assert.Zero(t, readings, "the data is read only for a prefix that is still missing")

	entries, notices := readText(t, reader, "q", "ASK { both:a foaf:b rdfs:c }\nASK { two:a ?p ?o }\nASK { none:a ?p ?o }\nPREFIX both: <urn:x:> ASK { both:a given:b 1 }")
	inFolder := func(lines []string) string { return strings.ReplaceAll(strings.Join(lines, "\n"), folder, "") }
	assert.Equal(t, `q-1
q-2 q:2:7: the prefix two: is not declared, and means <urn:one:> in /data/a.ttl:2 but <urn:two:> in /data/b.rdf:1: declare it in the query
q-3 q:3:7: the prefix none: is not declared, here or in the data: declare it, or give -prefixes
q-4`, inFolder(outcomes(entries)))
	assert.Equal(t, "q:1:7: prefixes that the queries do not declare are taken as both: <http://e/given/> (/given.ttl:2), foaf: <urn:foaf:> (/data/a.ttl:1), "+
		"rdfs: <http://www.w3.org/2000/01/rdf-schema#> (well known), given: <urn:given:> (/given.rq:1)", inFolder(notices))
	assert.Equal(t, `(BGP [(:a <urn:given:b "1"^^integer)])`, show(entries[3].Query.Root))
	assert.Equal(t, 1, readings)
}

func TestBadPrefixFiles(t *testing.T) {
	for message, text := range map[string]string{"p:2:11: expected an IRI in angle brackets": "\nPREFIX a: 1", "has no PREFIX": "a\thttp://e/"} {
		_, err := sparql.ReadPrefixes(filepath.Join(folderOf(t, map[string]string{"p": text}), "p"))
		assert.ErrorContains(t, err, message)
	}
	unreadable := errors.New("unreadable")
	_, err := sparql.Reader{Prefixes: []func() ([]rdfio.Prefix, error){func() ([]rdfio.Prefix, error) { return nil, unreadable }}}.ReadText("q", "ASK { rdf:a ?p ?o }")
	assert.ErrorIs(t, err, unreadable)
}
