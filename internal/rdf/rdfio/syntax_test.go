package rdfio_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

var shorten = strings.NewReplacer(
	"http://www.w3.org/1999/02/22-rdf-syntax-ns#", "rdf:", "http://www.w3.org/2001/XMLSchema#", "xsd:", "http://base.example/", "base:")

func TestTermsComeOutCanonical(t *testing.T) {
	for _, c := range []struct{ name, text, want, notice string }{
		{name: "nul.ttl", text: `<x:s> <x:p> "x\u0000y", "xy" .`, want: `<x:s> <x:p> "x\u0000y" | <x:s> <x:p> "xy"`},
		{name: "escapes.nt", text: `<x:\u0073> <x:p> "\u0041\'` + "\t" + `\U0001F600\uD83D\uDE00" .`, want: `<x:s> <x:p> "A'\t😀😀"`},
		{name: "tag.nt", text: `<x:s> <x:p> "lift"@zh-Hant-TW.`, want: `<x:s> <x:p> "lift"@zh-hant-tw`},
		{name: "string.nt", text: `<x:s> <x:p> "a"^^<http://www.w3.org/2001/XMLSchema#string> .`, want: `<x:s> <x:p> "a"`},
		{
			name: "numbers.ttl", text: `<x:s> <x:p> 007, 7.0, 7.e0, true.`,
			want: `<x:s> <x:p> "007"^^<xsd:integer> | <x:s> <x:p> "7.0"^^<xsd:decimal> | <x:s> <x:p> "7.e0"^^<xsd:double> | <x:s> <x:p> "true"^^<xsd:boolean>`,
		},
		{name: "keywords.ttl", text: `PREFIX a.b: <x:> PREFIX base: <y:> base:s a a.b:c\.d.`, want: `<y:s> <rdf:type> <x:c.d>`},
		{name: "blanks.ttl", text: `_:1 <x:p> [] .`, want: `_:f1_1 <x:p> _:f1-1`},
		{name: "joined.ttl", text: "<x:s> <x:p> 'a' .\n\uFEFF@prefix : <x:> . :s :p :o .", want: `<x:s> <x:p> "a" | <x:s> <x:p> <x:o>`},
		{name: "joined.nt", text: "# one\n\uFEFF<x:s> <x:p> <x:o> .", want: `<x:s> <x:p> <x:o>`},
		{
			name: "self.nt", text: "\n<> <x:p> <x:o> .\n<> <x:p> <../up> .",
			want: `<base:dir/file> <x:p> <x:o> | <base:dir/file> <x:p> <base:up>`, notice: "self.nt:2: relative IRIs",
		},
		{name: "odd.nt", text: `<x:s> <x:p> <x:"a|b"> .`, want: `<x:s> <x:p> <x:\u0022a\u007Cb\u0022>`, notice: "odd.nt:1: IRIs such as"},
		{name: "quads.nq", text: "<x:s> <x:p> <x:o> <x:g> .", want: `<x:s> <x:p> <x:o>`, notice: "named graphs, such as `<x:g>`, are merged"},
		{name: "graphs.trig", text: "<x:g> { <x:s> <x:p> <x:o> }", want: `<x:s> <x:p> <x:o>`, notice: "named graphs, such as `<x:g>`, are merged"},
		{name: "crlf.ttl", text: "<x:s> <x:p> '''a\r\nb''' .", want: `<x:s> <x:p> "a\r\nb"`, notice: "keep the file's CR or CRLF"},
		{name: "crlf.rdf", text: aboutS("<x:p x:q='a\r\nb&#10;'/><x:p>a\r\nb\rc&#13;<![CDATA[<\r\n]]></x:p>"), want: `<x:s> <x:p> _:f1-1 | _:f1-1 <x:q> "a b\n" | <x:s> <x:p> "a\nb\nc\r<\n"`},
		{name: "tag.rdf", text: aboutS(`<x:p xml:lang="en_GB">a</x:p>`), want: `<x:s> <x:p> "a"@en-gb`, notice: "with a hyphen"},
		{
			name: "odd.rdf", text: aboutS(`<x:p rdf:resource="x:a b"/><x:p rdf:resource="x:a\u0020b"/>`),
			want: `<x:s> <x:p> <x:a\u0020b> | <x:s> <x:p> <x:a\u005Cu0020b>`, notice: "IRIs such as `<x:a b>`",
		},
		{name: "label.rdf", text: aboutS(`<x:p rdf:nodeID="n."/><x:p rdf:nodeID="n._"/>`), want: `<x:s> <x:p> _:f1_.n._ | <x:s> <x:p> _:f1_n._`},
		{name: "rebound.rdf", text: aboutS(`<x:p>1</x:p><x:p xmlns:x="y:">2</x:p><x:p>3</x:p>`), want: `<x:s> <x:p> "1" | <x:s> <y:p> "2" | <x:s> <x:p> "3"`},
		{
			name: "entities.rdf",
			text: `<!DOCTYPE rdf:RDF SYSTEM "absent.dtd" [ <!-- ] --> <!ENTITY % more "<!ENTITY a 'x:'>"> %more; <!ENTITY b "&a;o">
				<!ELEMENT x:p ANY> <!ENTITY b "ignored"> <!ENTITY markup '<x:p>"&b;" &#38;#60;</x:p>'> ]>` + aboutS(`<x:p rdf:resource="&b;"/>&markup;`),
			want: `<x:s> <x:p> <x:o> | <x:s> <x:p> "\"x:o\" <"`,
		},
		{
			name: "markup.rdf", text: aboutS(`<x:p rdf:parseType="Literal"><x:b z='"' a="1"><x:i/>&gt;<!--c--></x:b><b xmlns="y:"/><x:i/></x:p>`),
			want: `<x:s> <x:p> "<x:b xmlns:x=\"x:\" a=\"1\" z=\"&quot;\"><x:i></x:i>&gt;<!--c--></x:b><b xmlns=\"y:\"></b><x:i xmlns:x=\"x:\"></x:i>"^^<rdf:XMLLiteral>`,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := readText(t, c.name, c.text)
			assert.Equal(t, c.want, shorten.Replace(strings.Join(got.lines(t), " | ")))
			if c.notice == "" {
				assert.Empty(t, got.notices)
			} else if assert.Len(t, got.notices, 1) {
				assert.Contains(t, got.notices[0], c.notice)
			}
		})
	}
}

func laughs(levels int) string {
	doctype := `<!DOCTYPE r [<!ENTITY e0 "">`
	for i := range levels {
		doctype += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	return doctype + "]>\n" + aboutS(fmt.Sprintf("<x:p>&e%d;</x:p>", levels))
}

func TestErrorsNameLineAndCause(t *testing.T) {
	const good = "<x:s> <x:p> <x:o> .\n"
	deep := func(opening string) string { return strings.Repeat(opening, syntax.MaxNesting+1) }
	for _, c := range []struct{ name, text, cause string }{
		{"space.nt", good + "<x:s> <x:p> <x:a b> .", "may not hold ' '"},
		{"stop.nt", good + "<x:s> <x:p> <x:o>\n" + good, "expected a full stop, but the line ends"},
		{"string.nt", good + `<x:s> <x:p> "a .`, "has no closing"},
		{"surrogate.nt", good + `<x:s> <x:p> "\uD83D" .`, "bad escape"},
		{"latin.nt", good + "<x:s> <x:p> \"caf\xE9\" .", "byte 0xE9 is not valid UTF-8"},
		{"latin-comment.nt", good + "# caf\xE9", "byte 0xE9 is not valid UTF-8"},
		{"latin.ttl", "<x:s> <x:p> '''a\ncaf\xE9''' .", "byte 0xE9 is not valid UTF-8"},
		{"cut-character.ttl", good + "# \xE2\x82", "byte 0xE2 is not valid UTF-8"},
		{"latin.rdf", aboutS("\n<x:p>caf\xE9</x:p>"), "byte 0xE9 is not valid UTF-8"},
		{"after.rdf", aboutS("") + "\n\xE9", "byte 0xE9 is not valid UTF-8"},
		{"shift-jis.rdf", `<?xml version="1.0" encoding="Shift_JIS"?>` + aboutS("\n<x:p>\x81 </x:p>"), "not valid Shift_JIS"},
		{"prefix.ttl", good + "ex:s <x:p> 1 .", "the prefix of `ex:s` is not declared"},
		{"quad.ttl", "@prefix : <x:> .\n:s :p :o <x:g> .", "if the file is N-Quads"},
		{"star.ttl", good + "<< <x:s> <x:p> 1 >> <x:p> 1 .", "RDF-star"},
		{"annotation.ttl", good + "<x:s> <x:p> 1 {| <x:p> 2 |} .", "RDF-star"},
		{"direction.nt", good + `<x:s> <x:p> "a"@ar--rtl .`, "base direction"},
		{"rule.n3", good + "{ ?a <x:p> ?b } => { ?b <x:p> ?a } .", "Notation3"},
		{"brackets.ttl", good + "<x:s> <x:p> " + deep("[ <x:p> "), "nesting is deeper than the limit"},
		{"lists.ttl", good + deep("("), "nesting is deeper than the limit"},
		{"nodes.rdf", rdfXML("\n" + deep("<x:a>")), "nesting is deeper than the limit"},
		{"markup.rdf", aboutS("\n<x:p rdf:parseType='Literal'>" + deep("<a>")), "nesting is deeper than the limit"},
		{"laughs.rdf", laughs(12), "entities expand beyond the limit"},
		{"loop.rdf", "<!DOCTYPE r [<!ENTITY a '&a;'>]>\n" + aboutS("<x:p x:q='&a;'/>"), "refer to themselves"},
		{"external.rdf", "<!DOCTYPE r [<!ENTITY a SYSTEM 'other.txt'>]>\n" + aboutS("<x:p>&a;</x:p>"), "`a` is external"},
		{"undeclared.rdf", aboutS("\n<x:p>&nbsp;</x:p>"), "`nbsp` is not declared"},
		{"defaults.rdf", "<!DOCTYPE r [\n<!ATTLIST x:p xml:lang CDATA 'en'>]>" + aboutS(""), "ATTLIST"},
		{"ampersand.rdf", aboutS("\n<x:p>a & b</x:p>"), "write & as &amp;"},
		{"mismatch.rdf", aboutS("\n<x:p>a</x:pp>"), "expected </x:p>"},
		{"twice.rdf", aboutS("\n<x:p x:a='1' x:a='2'/>"), "given twice"},
		{"mixed.rdf", aboutS("\n<x:p>a <x:b>b</x:b></x:p>"), "parseType"},
		{"cut.rdf", strings.TrimSuffix(rdfXML("\n"), "</rdf:RDF>"), "expected </rdf:RDF>, but the file ends"},
		{"joined.rdf", aboutS("") + "\n" + aboutS(""), "nothing after the root"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := readText(t, c.name, c.text).err
			var located *rdfio.SyntaxError
			require.ErrorAs(t, err, &located)
			assert.Regexp(t, "^"+c.name+":2: ", err.Error())
			assert.ErrorContains(t, located.Cause, c.cause)
		})
	}
}

func TestLinesAreCountedAcrossPieces(t *testing.T) {
	const lines = 10_001
	// A long comment brings the lines up to the end of a line-based file's first piece.
	comment := strings.Repeat("#", 1<<20-50_000)
	for _, end := range []string{"\n", "\r\n", "\r"} {
		line := `<x:s><x:p>"é".` + end
		text := `<x:s><x:p>"é".` + comment + end + strings.Repeat(line, lines-2) + "bad"
		for _, name := range []string{"a.nt", "a.ttl"} {
			for shift := range len(line) { // so that a piece ends at each of its bytes
				assert.ErrorContains(t, readText(t, name, strings.Repeat(" ", shift)+text).err, fmt.Sprintf("%s:%d: ", name, lines))
			}
		}
	}
}

// endless repeats a text for ever.
type endless struct {
	text   string
	offset int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.offset:])
	e.offset = (e.offset + n) % len(e.text)
	return n, nil
}

func TestEndlessTermsAreRefused(t *testing.T) {
	for name, start := range map[string]string{
		"a.nt": `<x:s> <x:p> "`, "a.ttl": `<x:s> <x:p> "`, "a.rdf": `<x:a xmlns:x="x:"><x:p>`,
	} {
		in := io.MultiReader(strings.NewReader(start), &endless{text: strings.Repeat("a", 1<<16)})
		_, err := rdfio.NewReader(new(graph.Dictionary), rdfio.Options{}).ReadFrom(t.Context(), name, in)
		assert.ErrorIs(t, err, textfile.ErrTooLong, name)
	}
}

func TestLongLiteralsSpanPieces(t *testing.T) {
	long := strings.Repeat("é€a", 400_000)
	for name, text := range map[string]string{
		"a.nt": `<x:s> <x:p> "` + long + `" .`, "a.ttl": `<x:s> <x:p> '''` + long + `''' .`,
		"a.rdf": aboutS("<x:p>" + long + "</x:p>"), "attribute.rdf": rdfXML(`<rdf:Description rdf:about="x:s" x:p="` + long + `"/>`),
	} {
		assert.True(t, strings.Join(readText(t, name, text).lines(t), "") == `<x:s> <x:p> "`+long+`"`, name)
	}
}

func TestAnyTermSurvivesExport(t *testing.T) {
	text := rapid.StringOf(rapid.OneOf(rapid.Rune(), rapid.RuneFrom([]rune("\x00\t\n\r \"'\\u<>^@{\x7F\u0085\uFFFD"))))
	iris := rapid.Map(text, func(s string) graph.Term { return graph.IRI("x:" + s) })
	objects := rapid.OneOf(iris, rapid.Custom(func(t *rapid.T) graph.Term {
		return graph.Literal(text.Draw(t, "text"), rapid.OneOf(rapid.Just(graph.Term("")), iris).Draw(t, "datatype"))
	}), rapid.Custom(func(t *rapid.T) graph.Term {
		return graph.LangLiteral(text.Draw(t, "text"), rapid.StringMatching(`[a-zA-Z]{1,3}(-[a-zA-Z0-9]{1,4}){0,2}`).Draw(t, "tag"))
	}))
	rapid.Check(t, func(r *rapid.T) {
		terms := new(graph.Dictionary)
		triple := graph.Triple{S: terms.Intern(iris.Draw(r, "s")), P: terms.Intern(iris.Draw(r, "p")), O: terms.Intern(objects.Draw(r, "o"))}
		g := graph.New(terms, []graph.Triple{triple})
		again := readText(t, "export.nt", exported(t, g))
		require.NoError(r, again.err)
		require.Equal(r, rowsOf(g), rowsOf(again.graph(t)))
	})
}
