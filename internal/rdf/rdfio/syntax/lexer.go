package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/iri"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

const (
	byteOrderMark = "\uFEFF"
	// Dumps made from web pages hold these in IRIs, and they cannot be taken
	// for the end of one.
	oddIRICharacters = "\"{}|^`"
)

var (
	// The bytes that a term spells as they are.
	plainInIRI = textfile.NewByteSet(func(c byte) bool {
		return c > ' ' && strings.IndexByte(oddIRICharacters+`<>\`, c) < 0
	})
	plainInLiteral = textfile.NewByteSet(func(c byte) bool { return c >= ' ' && c != '"' && c != '\\' && c != 0x7F })
	plainInString  = textfile.NewByteSet(func(c byte) bool { return plainInLiteral[c] && c != '\'' })

	errTripleTerm = errors.New("triple terms and annotations (RDF-star, RDF 1.2) are not supported; " +
		"write them as standard reification (rdf:subject, rdf:predicate, rdf:object), or leave their statements out with -skip-bad-lines")
	errDirection = errors.New("a language tag with a base direction (RDF 1.2) is not supported")
)

// A lexer reads the terms that the line-based formats share with Turtle.
type lexer struct {
	builder
	base      string
	lineBased bool
	value     []byte // scratch space for text without its escapes
	literal   []byte // scratch space for a literal, whose datatype may take the builder's
}

// iriID reads an IRI in angle brackets. Most have been seen before, and a token
// that equals a term in the dictionary needs no checking.
func (l *lexer) iriID() (graph.ID, error) {
	rest := l.in.Rest()
	token := rest[:strings.IndexByte(rest, '>')+1]
	if id := l.batch.Terms.Lookup(graph.Term(token)); id != 0 {
		l.in.Skip(len(token))
		return id, nil
	}
	term, err := l.iriTerm()
	return l.intern(term), err
}

func (l *lexer) iriTerm() (graph.Term, error) {
	if l.in.At(0) != '<' {
		return "", l.in.Expected("an IRI in angle brackets")
	}
	if end := l.in.Span(1, plainInIRI); l.in.At(end) == '>' && iri.IsAbsolute(l.in.Rest()[1:end]) {
		return graph.Term(l.in.Take(end + 1)), nil
	}
	address, err := l.iriValue()
	if err != nil {
		return "", err
	}
	if l.lineBased && !iri.IsAbsolute(address) {
		l.remark(RelativeIRI, "<"+address+">")
	}
	return graph.IRI(iri.Resolve(l.base, address)), nil
}

func (l *lexer) iriValue() (string, error) {
	if l.in.At(1) == '<' {
		return "", l.in.Fail(errTripleTerm)
	}
	l.value = l.value[:0]
	for at, odd := 1, false; ; {
		end := l.in.Span(at, plainInIRI)
		l.value = append(l.value, l.in.Rest()[at:end]...)
		r, width := rune(l.in.At(end)), 1
		switch {
		case r == '>':
			if token := l.in.Take(end + 1); odd {
				l.remark(OddIRI, token)
			}
			return string(l.value), nil
		case r == '\\':
			// N-Triples must be able to spell any term; Turtle's rules are stricter.
			if r, width = l.numericEscape(end); width == 0 || !l.lineBased && strings.ContainsRune(" <>", r) {
				return "", l.in.Errorf("an IRI may not hold the escape at %s", textfile.Excerpt(l.in.Rest()[end:]))
			}
		case strings.ContainsRune(oddIRICharacters, r):
			odd = true
		case r == '\r', r == '\n', end == len(l.in.Rest()):
			return "", l.in.Errorf("the IRI %s has no closing >", textfile.Excerpt(l.in.Rest()))
		default:
			return "", l.in.Errorf("an IRI may not hold %q, at %s", r, textfile.Excerpt(l.in.Rest()))
		}
		l.value = utf8.AppendRune(l.value, r)
		at = end + width
	}
}

// numericEscape returns the character that \u or \U at an offset stands for and
// the length of the escape, or 0 for a bad one. It takes a surrogate pair as one
// character, since programs that think in UTF-16 write them.
func (l *lexer) numericEscape(at int) (rune, int) {
	r, width := l.codePoint(at)
	if utf16.IsSurrogate(r) {
		low, more := l.codePoint(at + width)
		if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
			return pair, width + more
		}
	}
	if !utf8.ValidRune(r) {
		return 0, 0
	}
	return r, width
}

func (l *lexer) codePoint(at int) (rune, int) {
	width := len(`\u0000`)
	switch {
	case l.in.At(at) != '\\' || l.in.At(at+1)|0x20 != 'u':
		return 0, 0
	case l.in.At(at+1) == 'U':
		width = len(`\U00000000`)
	}
	if !isHex(l.in.At(at + width - 1)) {
		return 0, 0
	}
	code, err := strconv.ParseUint(l.in.Rest()[at+len(`\u`):at+width], 16, 31)
	if err != nil {
		return 0, 0
	}
	return rune(code), width
}

func (l *lexer) blankID() (graph.ID, error) {
	if l.in.At(1) == ':' {
		if end := nameEnd(l.in, len("_:"), blankName); end > len("_:") {
			return l.intern(graph.Term(l.in.Take(end))), nil
		}
	}
	return 0, l.in.Expected("a blank node label")
}

// quoted reads a string, and returns it as a literal without tag or datatype.
func (l *lexer) quoted() (graph.Term, error) {
	quote := l.in.At(0)
	if !l.lineBased && l.in.At(1) == quote && l.in.At(2) == quote {
		return l.quotedWithEscapes(l.in.Rest()[:3])
	}
	if quote == '"' {
		if end := l.in.Span(1, plainInLiteral); l.in.At(end) == '"' {
			return graph.Term(l.in.Take(end + 1)), nil
		}
	}
	return l.quotedWithEscapes(l.in.Rest()[:1])
}

func (l *lexer) quotedWithEscapes(delimiter string) (graph.Term, error) {
	l.value = l.value[:0]
	var bad error // reported at the end of the string, which is where skipping goes on
	for at := len(delimiter); ; {
		end := l.in.Span(at, plainInString)
		l.value = append(l.value, l.in.Rest()[at:end]...)
		r, width := rune(l.in.At(end)), 1
		switch {
		case end == len(l.in.Rest()), len(delimiter) == 1 && (r == '\r' || r == '\n'):
			return "", cmp.Or(bad, l.in.Errorf("the string %s has no closing %s", textfile.Excerpt(l.in.Rest()), delimiter))
		case r == rune(delimiter[0]) && l.in.At(end+len(delimiter)-1) != 0 && strings.HasPrefix(l.in.Rest()[end:], delimiter):
			l.in.Skip(end + len(delimiter))
			return graph.Literal(string(view(l.value)), ""), bad
		case r == '\\':
			if r, width = l.stringEscape(end); width == 0 {
				if width = 1; bad == nil {
					bad = l.in.FailAt(end, fmt.Errorf("bad escape in a string, at %s", textfile.Excerpt(l.in.Rest()[end:])))
				}
			}
		case r == '\r':
			l.remark(CarriageReturn, l.in.Rest()[:end])
		}
		l.value = utf8.AppendRune(l.value, r)
		at = end + width
	}
}

func (l *lexer) stringEscape(at int) (rune, int) {
	if i := strings.IndexByte(`tbnrf"'\`, l.in.At(at+1)); i >= 0 {
		return rune("\t\b\n\r\f\"'\\"[i]), 2
	}
	return l.numericEscape(at)
}

// tagged reads the language tag that follows a string.
func (l *lexer) tagged(text graph.Term) (graph.ID, error) {
	tag := l.in.Take(l.in.Span(1, asciiName))[1:]
	switch {
	case isLanguageTag(tag):
		return l.intern(l.spell(string(text), "@", strings.ToLower(tag))), nil
	case strings.HasSuffix(tag, "--ltr"), strings.HasSuffix(tag, "--rtl"):
		return 0, l.in.Fail(errDirection)
	}
	return 0, l.in.Fail(badTag(tag))
}

func badTag(tag string) error { return fmt.Errorf("%#.60q is not a language tag", tag) }

func (l *lexer) typed(text, datatype graph.Term) graph.ID {
	if datatype == vocab.String {
		return l.intern(text)
	}
	l.literal = append(append(append(l.literal[:0], text...), "^^"...), datatype...)
	return l.intern(view(l.literal))
}
