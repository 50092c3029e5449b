package sparql

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	mark
	word
	iriRef
	prefixedName
	blankLabel
	variable
	quoted
	languageTag
	number
	boundLiteral // a placeholder's value; the text is the term
)

// A token's text is without its delimiters and escapes.
type token struct {
	kind        tokenKind
	text        string
	start, end  int
	at          algebra.Position
	placeholder bool
}

// A comment is one that has its line to itself.
type comment struct {
	text        string
	start, line int
	label       bool // it is PAGOdA's ^[name], and the text is the name
}

// A repair replaces a stretch of text by its standard spelling.
type repair struct {
	start, end int
	text       string
}

type lexer struct {
	file, text string
	offset     int
	lenient    bool // accept the dialects

	comments []comment
	repairs  []repair                       // in the order of the text
	dialects [dialectCount]algebra.Position // where each is first used

	binding  binding
	unbound  []mention
	fillable []token
	nameEnd  int // of the last prefixed name

	// How far lines and columns, both from zero, have been counted.
	counted, line, column int
}

const byteOrderMark = '\uFEFF'

func (l *lexer) checkText() {
	if len(l.text) > maxBytes {
		l.fail(0, "the text is longer than %d MiB", maxBytes>>20)
	}
	for offset, r := range l.text {
		if r == utf8.RuneError && !strings.HasPrefix(l.text[offset:], string(utf8.RuneError)) {
			l.fail(offset, "the byte 0x%02X is not valid UTF-8", l.text[offset])
		}
	}
}

// position must be asked for offsets in rising order.
func (l *lexer) position(offset int) algebra.Position {
	for ; l.counted < offset; l.counted++ {
		switch c := l.text[l.counted]; {
		case c == '\n', c == '\r' && l.byteAt(l.counted+1) != '\n':
			l.line, l.column = l.line+1, 0
		case utf8.RuneStart(c):
			l.column++
		}
	}
	return algebra.Position{File: l.file, Line: l.line + 1, Column: l.column + 1}
}

func (l *lexer) fail(offset int, format string, args ...any) {
	fail(l.position(offset), format, args...)
}

func (l *lexer) byteAt(offset int) byte {
	if offset >= len(l.text) {
		return 0
	}
	return l.text[offset]
}

func (l *lexer) next() token {
	l.skipSpace()
	t := token{start: l.offset, at: l.position(l.offset)}
	if bare := l.bareIRI(); bare != "" {
		if !l.lenient {
			fail(t.at, "an IRI needs angle brackets: <%s>", bare)
		}
		l.offset += len(bare)
		t.kind, t.text, t.end = iriRef, bare, l.offset
		l.repair(lehigh, t.at, repair{t.start, t.end, "<" + bare + ">"})
		return t
	}
	if spelling := l.placeholderAt(l.offset); spelling != "" {
		return l.scanPlaceholder(t, spelling)
	}
	t.kind, t.text = l.scan()
	if t.end = l.offset; t.kind == prefixedName {
		l.nameEnd = t.end
	}
	return l.fill(t)
}

// skipSpace also passes the odd spaces that a query picks up in a web page or a
// word processor.
func (l *lexer) skipSpace() {
	ownLine := l.offset == 0
	for l.offset < len(l.text) {
		r, width := utf8.DecodeRuneInString(l.text[l.offset:])
		switch {
		case r == '#':
			l.skipComment(ownLine)
			continue
		case r == '^' && ownLine && l.lenient && l.skipLabel():
			continue
		case r == '\r' && l.byteAt(l.offset+1) != '\n':
			l.repairs = append(l.repairs, repair{l.offset, l.offset + width, "\n"})
			ownLine = true
		case r == '\n':
			ownLine = true
		case r == ' ', r == '\t', r == '\r':
		case unicode.IsSpace(r), r == byteOrderMark, r == '\u200B':
			l.repairs = append(l.repairs, repair{l.offset, l.offset + width, " "})
		default:
			return
		}
		l.offset += width
	}
}

func (l *lexer) skipComment(ownLine bool) {
	text := l.text[l.offset:]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		text = text[:end]
	}
	if ownLine {
		l.comments = append(l.comments, comment{text: text, start: l.offset, line: l.position(l.offset).Line})
	}
	l.offset += len(text)
}

var labelPattern = regexp.MustCompile(`^\^\[([^\]\r\n]*)\]`)

func (l *lexer) skipLabel() bool {
	match := labelPattern.FindStringSubmatch(l.text[l.offset:])
	if match == nil {
		return false
	}
	l.comments = append(l.comments, comment{text: match[1], start: l.offset, line: l.position(l.offset).Line, label: true})
	l.repairs = append(l.repairs, repair{l.offset, l.offset + len(match[0]), ""})
	l.offset += len(match[0])
	return true
}

func (l *lexer) scan() (tokenKind, string) {
	if l.offset == len(l.text) {
		return endOfText, ""
	}
	first, _ := l.runeAt(l.offset)
	switch {
	case first == '"', first == '\'':
		return quoted, l.scanString()
	case first == '<':
		if iri, ok := l.scanIRI(); ok {
			return iriRef, iri
		}
	case first == '?', first == '$':
		if name, end := l.name(l.offset+1, startsLabel, continuesVariable); name != "" {
			l.offset = end
			return variable, name
		}
	case first == '@':
		return languageTag, l.scanLanguageTag()
	case first == '_' && l.byteAt(l.offset+1) == ':':
		return blankLabel, l.scanBlankLabel()
	case first == ':', isNameBase(first):
		return l.scanName()
	}
	if text := l.scanNumber(); text != "" {
		return number, text
	}
	return mark, l.scanMark(first)
}

func (l *lexer) scanMark(first rune) string {
	rest := l.text[l.offset:]
	for _, pair := range []string{"||", "&&", "!=", "<=", ">=", "^^"} {
		if strings.HasPrefix(rest, pair) {
			l.offset += len(pair)
			return pair
		}
	}
	if strings.ContainsRune("“”„‘’‚«»", first) {
		l.fail(l.offset, `%c is a typographic quotation mark: write " or '`, first)
	}
	if !strings.ContainsRune("{}()[].,;*/+-!=<>^|?", rune(rest[0])) {
		l.fail(l.offset, "unexpected character %q (%U)", first, first)
	}
	l.offset++
	return rest[:1]
}
