package rdfio_test

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// bzip2Sample is the N-Triples sample, since Go has no bzip2 writer.
const bzip2Sample = "425a68393141592653599b97410700000558d500105001001548401000002408001000200021a9a68d33534f50a60001e34d7b043451a0425eb5f1772453850909b9741070"

var (
	sampleTriples = []string{`<x:s> <x:p> "é€"`}
	samples       = map[string]string{
		"nt":       `<x:s> <x:p> "é€" .` + "\n",
		"nq":       "# a dump\n" + `<x:s> <x:p> "é€" <x:g> .` + "\n",
		"ttl":      "# a file\n@prefix : <x:> .\n:s :p 'é€' .\n",
		"bare ttl": "<x:s>\n  <x:p> \"é€\" ;\n.\n",
		"trig":     "PREFIX : <x:>\n:g {\n:s :p 'é€' }\n",
		"rdf":      `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + aboutS("\n<x:p>é€</x:p>\n"),
		"jsonld":   `{"@context": {"p": "x:p"},` + "\n" + `"@id": "x:s", "p": "é€"}`,
		"bare rdf": "\n" + aboutS("<x:p>é€</x:p>"),
	}
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	saved, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return saved
}

func gzipped(tb testing.TB, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	require.NoError(tb, err)
	require.NoError(tb, w.Close())
	return packed.String()
}

func TestContentDecidesTheFormat(t *testing.T) {
	for format, text := range samples {
		for _, name := range []string{"data", "a.txt", "a.nt", "a.nq", "a.TTL", "a.n3", "a.trig", "a.rdf", "a.owl", "a.xml", "a.nt.gz"} {
			t.Run(format+" as "+name, func(t *testing.T) { assert.Equal(t, sampleTriples, readText(t, name, text).lines(t)) })
		}
	}
}

func TestResavingChangesNothing(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
	for format, text := range samples {
		for _, e := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				saved := encoded(t, e, strings.ReplaceAll(text, "\n", end))
				assert.Equal(t, sampleTriples, readText(t, "data", saved).lines(t), "%s, %v, %q", format, e, end)
			}
		}
	}
}

func TestDeclaredEncodings(t *testing.T) {
	for _, c := range []struct {
		declared string
		actual   encoding.Encoding
		text     string
		notices  int
	}{
		{"ISO-8859-1", charmap.ISO8859_1, "café", 0},
		{"cp1252", charmap.Windows1252, "€", 0},
		{"KOI8-R", charmap.KOI8R, "мир", 0},
		{"Shift_JIS", japanese.ShiftJIS, "日本", 0},
		{"UTF-16", unicode.UTF8, "café", 0},
		{"ISO-8859-1", unicode.UTF8BOM, "café", 0},
		{"ISO-8859-1", unicode.UTF8, "café", 1},
	} {
		// The first character beyond ASCII lies far past the head of the file.
		text := `<?xml version="1.0" encoding="` + c.declared + `"?>` + aboutS(strings.Repeat(" ", 200_000)+"<x:p>"+c.text+"</x:p>")
		got := readText(t, "a.rdf", encoded(t, c.actual, text))
		assert.Equal(t, []string{`<x:s> <x:p> "` + c.text + `"`}, got.lines(t), c)
		assert.Len(t, got.notices, c.notices, c)
	}
	assert.ErrorContains(t, readText(t, "a.rdf", `<?xml version="1.0" encoding="runes"?><a/>`).err, `a.rdf:1: the encoding "runes" is not supported`)
}

func TestCompression(t *testing.T) {
	text := samples["nt"]
	encoder, err := zstd.NewWriter(nil)
	require.NoError(t, err)
	bzipped, err := hex.DecodeString(bzip2Sample)
	require.NoError(t, err)
	for name, packed := range map[string]string{
		"gzip":         gzipped(t, text),
		"gzip members": gzipped(t, text[:5]) + gzipped(t, text[5:]),
		"gzip twice":   gzipped(t, gzipped(t, text)),
		"gzip UTF-16":  gzipped(t, encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)),
		"xz":           xzed(t, text),
		"bzip2":        string(bzipped),
		"zstd":         string(encoder.EncodeAll([]byte(text), nil)),
	} {
		assert.Equal(t, sampleTriples, readText(t, "data", packed).lines(t), name)
		assert.ErrorContains(t, readText(t, "data", packed[:len(packed)-3]).err, strings.Fields(name)[0]+" data is damaged or cut short")
	}
}

// A download that breaks off between two lines must not pass for the whole.
func TestLargeFileCutShort(t *testing.T) {
	packed := gzipped(t, strings.Repeat(samples["nt"], 20_000))
	for _, name := range []string{"a.nt.gz", "a.ttl.gz"} {
		assert.ErrorContains(t, readText(t, name, packed[:len(packed)-4]).err, name+":20001: the gzip data is damaged or cut short")
	}
}

func TestRefusalsNameTheFormatAndARemedy(t *testing.T) {
	for text, want := range map[string]string{
		`{"error": "not found"}`:          "JSON, which",
		"$HDT\x01<http://purl.org/HDT/>":  "HDT.*hdt2rdf",
		"<!DOCTYPE html>\n<html lang=en>": "HTML page.*download it again",
		"<html><body>404<br></body>":      "HTML page",
		`<?xml version="1.0"?><!-- a - b --><html xmlns="http://www.w3.org/1999/xhtml"/>`: "HTML page",
		`<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="x:o"/>`:            "OWL/XML.*robot convert",
		`<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"/>`:                          "TriX.*riot",
		`<sparql xmlns="http://www.w3.org/2005/sparql-results#"/>`:                        "SPARQL result.*-answers",
		`<rdf:RDF xmlns:rdf="https://www.w3.org/1999/02/22-rdf-syntax-ns#"/>`:             "in the namespace \"https:",
		`<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>`:                   "root element <Error>",
		"Prefix(:=<x:>)\nOntology(<x:o>)":                                                 "functional syntax.*robot",
		"Prefix: : <x:>\nOntology: <x:o>":                                                 "Manchester syntax.*robot",
		"format-version: 1.2\n":                                                           "OBO format.*robot",
		"PREFIX : <x:>\nSELECT * { ?s ?p ?o }":                                            "SPARQL query.*-queries",
		"version https://git-lfs.github.com/spec/v1":                                      "git lfs pull",
	} {
		for _, name := range []string{"a.ttl", "a.nt", "a.owl", "a"} {
			if err := readText(t, name, text).err; assert.Error(t, err, text) {
				assert.Regexp(t, "^"+name+": the file is .*"+want, err.Error())
			}
		}
	}
	assert.ErrorContains(t, readText(t, "notes.txt", "Dear reader,").err, "in no format that is known")
}

func TestEmptyFilesAreEmptyGraphs(t *testing.T) {
	for _, name := range []string{"a.nt", "a.ttl", "a.rdf", "a"} {
		for _, text := range []string{"", "\uFEFF", "# nothing\n"} {
			got := readText(t, name, text)
			assert.Empty(t, got.lines(t))
			assert.Equal(t, []string{"no triples in " + name}, got.notices)
		}
	}
}
