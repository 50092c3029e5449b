package answers

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
)

type rows = [][]graph.Term

// The samples are one table in each format.
const (
	sampleTSV  = "?a\t?b\n<urn:é>\t\"x\\t\\\"\\u00E9\"@EN\n_:n\t\n\t007\n"
	sampleJSON = `{"head": {"link": [], "vars": ["a", "b"]},
"results": {"bindings": [
{"b": {"type": "literal", "xml:lang": "EN", "value": "x\t\"\u00e9"}, "a": {"type": "uri", "value": "urn:é"}},
{"a": {"type": "bnode", "value": "n"}},
{"b": {"type": "typed-literal", "datatype": "` + vocab.XSD + `integer", "value": "007"}}]}}`
	sampleXML = `<?xml version="1.0"?>
<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="a"/><variable name="b"/></head><results>
<result><binding name="b"><literal xml:lang="EN">x&#9;&quot;&#xE9;</literal></binding><binding name="a"><uri>urn:é</uri></binding></result>
<result><binding name="a"><bnode>n</bnode></binding></result>
<result><binding name="b"><literal datatype="` + vocab.XSD + `integer">007</literal></binding></result>
</results></sparql>`
	sampleCSV = "a,b\r\nurn:é,\"x,\"\"\r\ny\"\r\n_:n,\r\n"
)

var sample = &Table{
	Vars: []algebra.Var{"a", "b"},
	Rows: rows{{"<urn:é>", `"x\t\"é"@en`}, {"_:n", ""}, {"", `"007"^^` + vocab.Integer}},
}

func inUTF16(text string) string {
	data := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit>>8), byte(unit))
	}
	return string(data)
}

func TestTypedFormatsHoweverSaved(t *testing.T) {
	for _, text := range []string{sampleTSV, sampleJSON, sampleXML} {
		for _, saved := range []string{
			text, "\uFEFF" + text, inUTF16(text), strings.TrimSpace(text), text + "\n\n",
			strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		} {
			table, err := parse("q.txt", []byte(saved))
			require.NoError(t, err, saved)
			assert.Equal(t, sample, table, saved)
		}
	}
	latin := strings.NewReplacer("é", "\xE9", `"1.0"`, `"1.0" encoding="ISO-8859-1"`).Replace(sampleXML)
	table, err := parse("q.srx", []byte(latin))
	require.NoError(t, err)
	assert.Equal(t, sample, table)
}

func TestShapes(t *testing.T) {
	a, ab := []algebra.Var{"a"}, []algebra.Var{"a", "b"}
	for _, test := range []struct {
		name, text string
		want       Table
	}{
		{"q.csv", sampleCSV, Table{Vars: ab, Rows: rows{{`"urn:é"`, `"x,\"\r\ny"`}, {`"_:n"`, ""}}, Untyped: true}},
		{"q.csv", "a;b\n1,5;2", Table{Vars: ab, Rows: rows{{`"1,5"`, `"2"`}}, Untyped: true}},
		{"q.csv", "sep=;\r\na;b;\r\n1;;\r\n;\r\n", Table{Vars: ab, Rows: rows{{`"1"`, ""}, {"", ""}}, Untyped: true}},
		{"q.txt", "a\tb\t\n1\t2\t\n\t\n", Table{Vars: ab, Rows: rows{{`"1"`, `"2"`}}, Untyped: true}},
		{"q.csv", "a\n\nx\n", Table{Vars: a, Rows: rows{{""}, {`"x"`}}, Untyped: true}},
		{"q.txt", "a\r\n\"x\", y\r\n\r\n", Table{Vars: a, Rows: rows{{`"\"x\", y"`}}, Untyped: true}},
		{"q.txt", "NO ANSWERS.", Table{Untyped: true}},
		{"q.tsv", "?a\n\n1.50\n1e0\ntrue\n'x'\n", Table{Vars: a, Rows: rows{
			{""}, {`"1.50"^^` + vocab.Decimal}, {`"1e0"^^` + vocab.Double}, {`"true"^^` + vocab.Boolean}, {`"x"`},
		}}},
		{"q.tsv", "\n\n", Table{Rows: rows{{}}}},
		{"q.tsv", "?a\n", Table{Vars: a}},
		{"q.tsv", "true\n", Table{Boolean: new(true)}},
		{"q.csv", "FALSE", Table{Boolean: new(false)}},
		{"q.csv", "_askResult\r\ntrue\r\n", Table{Boolean: new(true)}},
		{"q.srj", `{"head": {}, "boolean": false}`, Table{Boolean: new(false)}},
		{"q.srx", "<sparql><head/><boolean> true </boolean></sparql>", Table{Boolean: new(true)}},
		{"q.srj", `{"results": {"bindings": [{}]}, "head": {"vars": ["a"]}}`, Table{Vars: a, Rows: rows{{""}}}},
	} {
		table, err := parse(test.name, []byte(test.text))
		require.NoError(t, err, test.text)
		assert.Equal(t, test.want, *table, test.text)
	}
}

func TestErrors(t *testing.T) {
	for _, test := range []struct{ text, message string }{
		{"", "q:1: the file is empty"},
		{"?a\t?b\n1\t2\n3\n", "q:3: the row has 1 cells, and the header 2"},
		{"?a\nAlice\n", "q:2: column 1: not a term"},
		{"?a\n\"x\\q\"\n", "invalid escape"},
		{"?a\n\"x\"^^xsd:int\n", "not a term"},
		{"?a;?b\n<urn:a>;1\n", "q:2: this looks like SPARQL TSV that a spreadsheet has saved"},
		{",,\n", "no line names the variables"},
		{"?a\t?a\n", "repeated variable"},
		{"a,b\n\"1\n\",2\n\"3,4\n", "q:4: a quoted cell is never closed"},
		{"http://e/a\n", "q:1: the first line must name the variables"},
		{"a\n\xE9\n", "q:2:"},
		{strings.Replace(sampleJSON, `{"a"`, `{"c"`, 1), `q:4: the variable "c" is not in the header`},
		{strings.Replace(sampleJSON, "é", "\xE9", 1), "invalid UTF-8"},
		{strings.Replace(sampleJSON, "bnode", "triple", 1), "not a kind of RDF 1.1 term"},
		{sampleJSON + sampleJSON, "something follows the results"},
		{`{"error": "no"}`, "SPARQL results need"},
		{strings.Replace(sampleXML, `"EN"`, `"e n"`, 1), `q:3: "e n" is not a language tag`},
		{"<html></html>", "found <html>"},
		{"<sparql><head/></sparql>", "neither <results> nor <boolean>"},
	} {
		_, err := parse("q", []byte(test.text))
		assert.ErrorContains(t, err, test.message)
	}
}

func TestStreamsNoticeEveryCut(t *testing.T) {
	for i, format := range []struct {
		decode Decoder
		text   string
	}{{DecodeTSV, sampleTSV}, {DecodeJSON, sampleJSON}, {DecodeXML, sampleXML}, {DecodeVirtuosoXML, sampleXML}} {
		var whole collector
		require.NoError(t, format.decode("q", iotest.OneByteReader(strings.NewReader(format.text)), &whole))
		assert.Equal(t, *sample, whole.table)
		for end := range format.text {
			if i == 0 && strings.HasSuffix(format.text[:end], "\n") {
				continue
			}
			_, err := collect(format.decode, "q", []byte(format.text[:end]))
			assert.ErrorIs(t, err, ErrTruncated, "decoder %d: %s", i, format.text[:end])
		}
	}
}

func written(t *testing.T, table *Table) []byte {
	var out bytes.Buffer
	w := NewWriter(&out)
	if table.Boolean != nil {
		require.NoError(t, w.Boolean(*table.Boolean))
	} else {
		require.NoError(t, w.Vars(table.Vars))
	}
	for _, row := range table.Rows {
		require.NoError(t, w.Row(row))
	}
	require.NoError(t, w.Flush())
	return out.Bytes()
}

func TestWriter(t *testing.T) {
	assert.Equal(t, "?a\t?b\n<urn:é>\t\"x\\t\\\"é\"@en\n_:n\t\n\t\"007\"^^"+string(vocab.Integer)+"\n", string(written(t, sample)))
	assert.Equal(t, "false\n", string(written(t, &Table{Boolean: new(false)})))
	assert.Error(t, NewWriter(&bytes.Buffer{}).Row([]graph.Term{"_:n"}))
}

func TestFind(t *testing.T) {
	folder := t.TempDir()
	for _, name := range strings.Fields("answers_query1.txt Q2.txt Q2.srj Q2.rq q03.CSV q4.tsv Q4.tsv v1.2.tsv Q11.txt") {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), nil, 0o600))
	}
	for query, want := range map[string]string{
		"Q1": "answers_query1.txt", "Query2": "Q2.srj", "Query_3": "q03.CSV", "q4": "q4.tsv", "v1.2": "v1.2.tsv",
	} {
		path, err := Find(folder, query)
		require.NoError(t, err)
		assert.Equal(t, filepath.Join(folder, want), path)
	}
	_, err := Find(folder, "Query4")
	assert.ErrorContains(t, err, "both")
	_, err = Find(folder, "Q1-1")
	assert.ErrorIs(t, err, fs.ErrNotExist)
}

func TestLehighsAnswers(t *testing.T) {
	for i, want := range []int{4, 0, 6, 34, 719, 7790, 67, 7790, 208, 4, 224, 15, 1, 5916} {
		path, err := Find(suites.Path(t, "lubm", "answers"), fmt.Sprint("Query", i+1))
		require.NoError(t, err)
		table, err := Read(path)
		require.NoError(t, err)
		assert.Equal(t, want, len(table.Rows), path)
	}
}

// fuzz checks that the rows of whatever is accepted survive the writer.
func fuzz(f *testing.F, read func(data []byte) (*Table, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := read(data)
		if err != nil {
			require.Regexp(t, `^q[.a-z]*:\d+: `, err.Error())
			return
		}
		for i := range table.Vars {
			table.Vars[i] = algebra.Var(fmt.Sprint("v", i))
		}
		again, err := collect(DecodeTSV, "again", written(t, table))
		require.NoError(t, err)
		require.Equal(t, table.Rows, again.Rows)
		require.Equal(t, table.Boolean, again.Boolean)
	})
}

func streamed(decode Decoder) func([]byte) (*Table, error) {
	return func(data []byte) (*Table, error) { return collect(decode, "q", data) }
}

func FuzzTSV(f *testing.F)         { fuzz(f, streamed(DecodeTSV), sampleTSV, "true", "?a\n'x'^^<urn:t>\n") }
func FuzzJSON(f *testing.F)        { fuzz(f, streamed(DecodeJSON), sampleJSON, `{"boolean":true}`) }
func FuzzXML(f *testing.F)         { fuzz(f, streamed(DecodeXML), sampleXML) }
func FuzzVirtuosoXML(f *testing.F) { fuzz(f, streamed(DecodeVirtuosoXML), sampleXML) }

func FuzzCSV(f *testing.F) {
	fuzz(f, func(data []byte) (*Table, error) { return parse("q.csv", data) }, sampleCSV, "a;b\n1;2", "a\n\n")
}

func FuzzLehigh(f *testing.F) {
	fuzz(f, func(data []byte) (*Table, error) { return parse("q.txt", data) }, "X\tY\r\nurn:a\tb\r\n", "NO ANSWERS.")
}
