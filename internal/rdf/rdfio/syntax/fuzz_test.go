package syntax_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/syntax"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
)

const base = "http://base.example/a/b"

type parser func(source *textfile.Source, deliver func(*syntax.Batch) error) error

func parseLines(source *textfile.Source, deliver func(*syntax.Batch) error) error {
	return syntax.SplitLines(source, func(chunk syntax.Chunk) error {
		batch, err := chunk.Parse(base, false)
		if err != nil {
			return err
		}
		return deliver(batch)
	})
}

func parseTurtle(source *textfile.Source, deliver func(*syntax.Batch) error) error {
	return syntax.ParseTurtle(source, base, false, deliver)
}

func parseXML(source *textfile.Source, deliver func(*syntax.Batch) error) error {
	return syntax.ParseXML(source, base, func(syntax.Root) error { return nil }, deliver)
}

// run returns the triples as N-Triples, with a scope for the blank nodes.
func (parse parser) run(text, scope string) (string, error) {
	var lines strings.Builder
	source := &textfile.Source{Name: "input", Encoding: textfile.UTF8, Text: strings.NewReader(text)}
	err := parse(source, func(batch *syntax.Batch) error {
		for _, t := range batch.Triples {
			for _, id := range []graph.ID{t.S, t.P, t.O} {
				term := batch.Terms.Term(id)
				if term.Kind() == graph.KindBlank && scope != "" {
					term = graph.Term(syntax.ScopeBlank([]byte(scope), term))
				}
				lines.WriteString(string(term) + " ")
			}
			lines.WriteString(".\n")
		}
		return nil
	})
	return lines.String(), err
}

// fuzz checks that an error has its line, that it does not matter where in the
// text a piece ends, and that what was read is canonical N-Triples.
func (parse parser) fuzz(f *testing.F, seeds ...string) {
	for i, seed := range seeds {
		f.Add(seed, uint16(17*i))
	}
	f.Fuzz(func(t *testing.T, text string, cut uint16) {
		const firstPiece = 4 << 10
		triples, err := parse.run(text, "_:f")
		padding := strings.Repeat(" ", max(0, firstPiece-int(cut)%(len(text)+1)))
		shifted, shiftedErr := parse.run(padding+text, "_:f")
		if err != nil {
			var located *textfile.SyntaxError
			require.ErrorAs(t, err, &located)
			require.True(t, 1 <= located.Line && located.Line <= 1+textfile.CountLineEnds(text), err)
			require.Error(t, shiftedErr)
			return
		}
		require.NoError(t, shiftedErr)
		require.Equal(t, triples, shifted)
		again, err := parser(parseLines).run(triples, "")
		require.NoError(t, err)
		require.Equal(t, triples, again)
	})
}

func FuzzLines(f *testing.F) {
	parser(parseLines).fuzz(f,
		"<x:s> <x:p> \"a\\n\\u00E9\\uD83D\\uDE00\"@en-GB .\r\n_:a.b <x:p> _:é <x:g> . # note\r",
		"<> <x:\\u0070{> \"1\"^^<http://www.w3.org/2001/XMLSchema#string>.\n\uFEFF<../a> <#p> \"\\U0001F600\"^^<t> _:g.",
	)
}

func FuzzTurtle(f *testing.F) {
	parser(parseTurtle).fuzz(f,
		"@prefix : <x:> . @base <../c/> . :s a :C, <d> ; :p [ :q ( 1 -2.5 .3e+4 true () ) ] ;; .",
		"PREFIX é.a: <y:> BASE <z://h> é.a:b\\.%20c:d é.a: '''a\r\n''b''', \"c\"@EN, 'd\\t'^^é.a:t . # note",
		"GRAPH <g> { _:a <p> [] . [ <p> \"\"\"\"x\"\"\" ] } [] { <s> <p> false } { }",
	)
}

func FuzzXML(f *testing.F) {
	document := func(doctype, content string) string {
		return doctype + `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="x:" xmlns:y="y:">` + content + "</r:RDF>"
	}
	parser(parseXML).fuzz(f,
		document(`<?xml version="1.0"?><!-- a -->`, `<C r:about="s" y:a="1" xml:lang="en" xml:base="b/"><p r:ID="i">a&#xE9;&lt;<![CDATA[b]]>`+"\r\n</p></C>"),
		document("", `<r:Description r:nodeID="n."><r:li r:resource="o" r:type="t"/><p r:datatype="d">1</p><p><C r:ID="c"/></p></r:Description>`),
		document("", `<C><p r:parseType="Collection"><C/></p><p r:parseType="Resource"><q/></p><p r:parseType="Literal"><y:b a="'"><?i d?></y:b></p></C>`),
		document(`<!DOCTYPE r PUBLIC "a" "b" [<!ENTITY % p "<!ENTITY a 'x&#58;'>">%p;<!ENTITY b "<p>&a;</p>"><!ELEMENT p ANY>]>`, `<C r:about="&a;s">&b;</C>`),
	)
}
