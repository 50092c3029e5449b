package sparql

import (
	"strings"
	"unicode/utf8"
)

// advanceAnyway moves to the next token, over any text that is none.
func (p *parser) advanceAnyway() {
	for attempt(func() { p.advance() }) != nil {
		l := p.lex
		l.offset = max(l.offset, l.counted)
		_, width := utf8.DecodeRuneInString(l.text[l.offset:])
		l.offset += width
		p.tok.end = l.offset
	}
}

// skipBrokenQuery moves from the start of a query that does not parse to the
// start of the next, and returns the text between. The query's declarations
// still hold for the rest of the file.
func (p *parser) skipBrokenQuery(first bool) string {
	start := p.tok.start
	if first {
		start = p.lex.offset
		p.advanceAnyway()
	}
	p.start, p.formStart = start, start
	braces, inBody, afterBrace := 0, false, false
	for p.tok.kind != endOfText {
		// After a brace SELECT is a subquery. A brace may also be missing, and then
		// the next query is known by the start of its line.
		subquery := afterBrace && p.at("SELECT")
		if inBody && p.at(queryKeywords...) && !subquery && (braces <= 0 || p.tok.at.Column == 1) {
			break
		}
		afterBrace = p.at("{")
		switch {
		case p.at("BASE", "PREFIX") && p.tryPrologue():
			continue
		case p.at("{"):
			braces++
		case p.at("}"):
			braces--
		}
		if !inBody && (afterBrace || p.at(queryKeywords...) && !p.at("BASE", "PREFIX")) {
			inBody, p.formStart = true, p.tok.start
		}
		p.advanceAnyway()
	}
	return strings.TrimSpace(p.lex.text[start:max(start, p.lastEnd)]) + "\n"
}

// tryPrologue reads declarations. If one is broken it stays where it was.
func (p *parser) tryPrologue() bool {
	token, lexerBefore := p.tok, *p.lex
	if attempt(p.prologue) != nil {
		p.tok, *p.lex = token, lexerBefore
		return false
	}
	return true
}
