package sparql_test

import (
	"errors"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// translations holds paragraphs of a query and its algebra.
const translations = "testdata/translation.txt"

func goldenQueries(tb testing.TB) (golden string, queries []string) {
	data, err := os.ReadFile(translations)
	require.NoError(tb, err)
	for paragraph := range strings.SplitSeq(string(data), "\n\n") {
		query, _, _ := strings.Cut(paragraph, "\n")
		queries = append(queries, query)
	}
	return string(data), queries
}

func TestTranslation(t *testing.T) {
	golden, queries := goldenQueries(t)
	var paragraphs []string
	for _, text := range queries {
		query, err := sparql.Parse("q", prologue+text)
		require.NoError(t, err, text)
		paragraphs = append(paragraphs, text+"\n"+showQuery(query)+"\n")
	}
	actual := strings.Join(paragraphs, "\n")
	if *update {
		require.NoError(t, os.WriteFile(translations, []byte(actual), 0o600))
		return
	}
	assert.Equal(t, golden, actual)
}

func TestSyntaxErrors(t *testing.T) {
	for _, test := range []struct{ text, message string }{
		{"ASK { ?é :p }", `q:2:13: expected an object, found "}"`},
		{"ASK {\r\n\r?a\n:p ?b ?c }", `q:5:7: expected '.' or '}'`},
		{"ASK { ?a :p ?b", "found the end of the text"},
		{"ASK {} ASK {}", "expected the end of the query"},
		{"ASK { ?a no:p ?b }", "q:2:10: the prefix no: is not declared"},
		{"ASK { ?a <p> ?b }", "the relative IRI <p> needs a BASE"},
		{"ASK { ?a <http://e/a b> ?b }", "the IRI is not closed"},
		{"ASK { ?a :p http://e/a}", "an IRI needs angle brackets: <http://e/a>"},
		{"SELECT ?a, ?b {}", `found ","`},
		{"ASK { ?a :p “b” }", "typographic quotation mark"},
		{"ASK { ?a :p 'b\n' }", "q:2:13: the string has no closing '"},
		{`ASK { ?a :p "\d" }`, "unknown escape"},
		{`ASK { ?a :p "\uD800" }`, "not the escape of a Unicode character"},
		{"ASK { ?a :p '\xE9' }", "q:2:14: the byte 0xE9 is not valid UTF-8"},
		{"@prefix a: <urn:a> . ASK {}", "@prefix is Turtle"},
		{"ASK { FILTER (?a<?b&&?c>?d) }", "needs spaces around <"},
		{"ASK { FILTER REGEX(?a) }", "REGEX takes 2 or 3 arguments, not 1"},
		{"ASK { FILTER (SIN(?a)) }", `a function of SPARQL 1.1, found "SIN"`},
		{"ASK { FILTER (COUNT(?a)) }", "COUNT may stand only in"},
		{"SELECT (SUM(MAX(?a)) AS ?b) {}", "MAX may stand only in"},
		{"SELECT (EXISTS { FILTER (MAX(?a)) } AS ?b) {}", "MAX may stand only in"},
		{"ASK { OPTIONAL { ?a :p ?b } BIND (1 AS ?b) }", "q:2:40: ?b is already in use"},
		{"SELECT ?a (1 AS ?a) {}", "?a is already in use"},
		{"SELECT ?b { ?a :p ?b } GROUP BY (1 AS ?b)", "?b is already in use"},
		{"SELECT (?a + COUNT(*) AS ?n) { ?a :p ?b }", "?a must be in GROUP BY"},
		{"ASK { _:n :p ?a OPTIONAL { _:n :q ?b } }", "_:n is used in two basic graph patterns"},
		{"ASK { VALUES (?a ?a) {} }", "q:2:18: VALUES lists ?a twice"},
		{"ASK { VALUES (?a ?b) { (1) } }", "2 variables, and this row has 1"},
		{"ASK { GRAPH ?g {} . . }", "expected a triple pattern"},
		{"ASK " + strings.Repeat("{", 201), "nested more than 200 deep"},
		{"ASK { FILTER (1" + strings.Repeat("+1", 20_000) + ") }", "more than 20000 patterns"},
		{strings.Repeat(" ", 16<<20), "longer than 16 MiB"},
	} {
		_, err := sparql.Parse("q", prologue+test.text)
		assert.ErrorAs(t, err, new(*sparql.SyntaxError), test.message)
		assert.ErrorContains(t, err, test.message)
	}
}

func TestRefusals(t *testing.T) {
	for _, test := range []struct{ text, message string }{
		{"ASK { GRAPH ?g {} SERVICE :s {} }", "q:2:19: SERVICE"},
		{"ASK { SERVICE SILENT :s {} }", "q:2:7: SERVICE"},
		{"ASK { FILTER :near(?a, 1) }", "q:2:14: the function <urn:x:near>"},
		{"SELECT (:median(DISTINCT ?b) AS ?m) { ?a :p ?b } GROUP BY ?a", "q:2:9: the function <urn:x:median>"},
		{"ASK { FILTER xsd:integer(1, 2) }", "q:2:14: xsd:integer with DISTINCT or with other than one argument"},
		{"insert { ?a :p 1 } WHERE { SELECT ?a {} }; PREFIX a: <urn:a> DROP ALL", "q:2:1: SPARQL Update (INSERT)"},
	} {
		query, err := sparql.Parse("q", prologue+test.text)
		assert.Nil(t, query)
		assert.ErrorAs(t, err, new(*algebra.UnsupportedError))
		assert.EqualError(t, err, test.message+" is not supported")
	}
}

func FuzzParse(f *testing.F) {
	_, queries := goldenQueries(f)
	for _, text := range queries {
		f.Add(prologue + text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		query, err := sparql.ParseWithBase("q", text, "http://e/")
		if syntax, ok := errors.AsType[*sparql.SyntaxError](err); ok {
			require.Positive(t, syntax.At.Line)
			return
		}
		if err != nil {
			require.ErrorAs(t, err, new(*algebra.UnsupportedError))
			return
		}
		algebra.Walk(query.Root, func(p algebra.Pattern) { require.NotNil(t, p) })
		for _, v := range query.Vars {
			require.False(t, v.Hidden())
		}
	})
}
