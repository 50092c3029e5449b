package sparql

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// nameBase is the grammar's PN_CHARS_BASE.
var nameBase = &unicode.RangeTable{
	R16: []unicode.Range16{
		{'A', 'Z', 1}, {'a', 'z', 1}, {0xC0, 0xD6, 1}, {0xD8, 0xF6, 1}, {0xF8, 0x2FF, 1},
		{0x370, 0x37D, 1}, {0x37F, 0x1FFF, 1}, {0x200C, 0x200D, 1}, {0x2070, 0x218F, 1},
		{0x2C00, 0x2FEF, 1}, {0x3001, 0xD7FF, 1}, {0xF900, 0xFDCF, 1}, {0xFDF0, 0xFFFD, 1},
	},
	R32: []unicode.Range32{{0x10000, 0xEFFFF, 1}},
}

func isNameBase(r rune) bool  { return unicode.Is(nameBase, r) }
func isDigit(r rune) bool     { return '0' <= r && r <= '9' }
func isLetter(r rune) bool    { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func startsLabel(r rune) bool { return isNameBase(r) || r == '_' || isDigit(r) }

func continuesVariable(r rune) bool {
	return startsLabel(r) || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

func continuesName(r rune) bool { return continuesVariable(r) || r == '-' || r == '.' }
func continuesWord(r rune) bool { return isLetter(r) || isDigit(r) || r == '_' }

var (
	numberPattern   = regexp.MustCompile(`^[+-]?(?:(?:\d+\.?\d*|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)`)
	languagePattern = regexp.MustCompile(`^@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*`)
	percentPattern  = regexp.MustCompile(`^%[0-9a-fA-F]{2}`)
)

const notInIRI = "<>\"{}|^`\\"

// runeAt returns a character and the offset after it, or -1 at the end. A \u or
// \U escape is one character.
func (l *lexer) runeAt(offset int) (r rune, next int) {
	if offset >= len(l.text) {
		return -1, offset
	}
	r, width := utf8.DecodeRuneInString(l.text[offset:])
	letter := l.byteAt(offset + 1)
	if r != '\\' || letter != 'u' && letter != 'U' {
		return r, offset + width
	}
	next = offset + len(`\u0000`)
	if letter == 'U' {
		next = offset + len(`\U00000000`)
	}
	escape := l.text[offset:min(next, len(l.text))]
	code, err := strconv.ParseUint(escape[2:], 16, 31)
	if err != nil || next > len(l.text) || !utf8.ValidRune(rune(code)) {
		l.fail(offset, "%q is not the escape of a Unicode character", escape)
	}
	return rune(code), next
}

// name returns the longest name at an offset that does not end in a full stop.
func (l *lexer) name(offset int, starts, continues func(rune) bool) (name string, end int) {
	var text []byte
	end, kept := offset, 0
	for allowed := starts; ; allowed = continues {
		r, next := l.runeAt(offset)
		if !allowed(r) {
			return string(text[:kept]), end
		}
		text, offset = utf8.AppendRune(text, r), next
		if r != '.' {
			end, kept = offset, len(text)
		}
	}
}

// scanName reads a prefixed name or a keyword.
func (l *lexer) scanName() (tokenKind, string) {
	prefix, end := l.name(l.offset, isNameBase, continuesName)
	if r, next := l.runeAt(end); r == ':' {
		l.offset = next
		return prefixedName, prefix + ":" + l.scanLocalName()
	}
	if keyword, keywordEnd := l.name(l.offset, isLetter, continuesWord); keyword != "" {
		prefix, end = keyword, keywordEnd
	}
	l.offset = end
	return word, prefix
}

func (l *lexer) scanLocalName() string {
	var text []byte
	offset, kept := l.offset, 0
	for allowed := startsLabel; ; allowed = continuesName {
		r, next := l.runeAt(offset)
		switch {
		case r == '\\' && strings.IndexByte(`_~.-!$&'()*+,;=/?#@%`, l.byteAt(next)) >= 0:
			text = append(text, l.text[next])
			next++
		case allowed(r), r == ':', r == '%' && percentPattern.MatchString(l.text[offset:]):
			text = utf8.AppendRune(text, r)
		default:
			return string(text[:kept])
		}
		offset = next
		if r != '.' {
			l.offset, kept = offset, len(text)
		}
	}
}

func (l *lexer) scanBlankLabel() string {
	label, end := l.name(l.offset+len("_:"), startsLabel, continuesName)
	if label == "" {
		l.fail(l.offset, "a blank node needs a label after _:")
	}
	l.offset = end
	return label
}

func (l *lexer) scanLanguageTag() string {
	tag := languagePattern.FindString(l.text[l.offset:])
	if tag == "" {
		l.fail(l.offset, "expected a language tag after @")
	}
	l.offset += len(tag)
	return tag[1:]
}

func (l *lexer) scanNumber() string {
	if c := rune(l.text[l.offset]); !isDigit(c) && !strings.ContainsRune("+-.", c) {
		return ""
	}
	text := numberPattern.FindString(l.text[l.offset:])
	l.offset += len(text)
	return text
}

// scanIRI reports false where the < is an operator.
func (l *lexer) scanIRI() (string, bool) {
	var iri strings.Builder
	for offset := l.offset + 1; ; {
		r, next := l.runeAt(offset)
		if r == '>' {
			l.offset = next
			return iri.String(), true
		}
		if spelling := l.placeholderAt(offset); r == '{' && spelling != "" {
			iri.WriteString(spelling)
			offset += len(spelling)
			continue
		}
		if r <= ' ' || strings.ContainsRune(notInIRI, r) {
			if hasAuthority(iri.String()) {
				l.fail(l.offset, "the IRI is not closed by > before a character that it cannot hold: <%.200s", iri.String())
			}
			return "", false
		}
		iri.WriteRune(r)
		offset = next
	}
}

// hasAuthority reports whether text starts like http://, as no run of tokens does.
func hasAuthority(text string) bool {
	rest := strings.TrimLeftFunc(text, isLetter)
	return rest != text && strings.HasPrefix(rest, "://")
}

// bareIRI returns the IRI without brackets that starts here, if one does.
func (l *lexer) bareIRI() string {
	text := l.text[l.offset:]
	if !hasAuthority(text) {
		return ""
	}
	ends := func(r rune) bool { return r <= ' ' || unicode.IsSpace(r) || strings.ContainsRune(notInIRI, r) }
	if end := strings.IndexFunc(text, ends); end >= 0 {
		text = text[:end]
	}
	return strings.TrimRight(text, ".,;")
}

func (l *lexer) scanString() string {
	start := l.offset
	quote := l.text[start : start+1]
	if quote == `\` {
		l.fail(start, "a quotation mark that opens a string cannot be an escape")
	}
	if long := strings.Repeat(quote, 3); strings.HasPrefix(l.text[start:], long) {
		quote = long
	}
	var text strings.Builder
	for l.offset += len(quote); !strings.HasPrefix(l.text[l.offset:], quote); {
		c := l.byteAt(l.offset)
		if l.offset == len(l.text) || len(quote) == 1 && (c == '\n' || c == '\r') {
			l.fail(start, "the string has no closing %s", quote)
		}
		text.WriteRune(l.scanStringRune())
	}
	l.offset += len(quote)
	return text.String()
}

func (l *lexer) scanStringRune() rune {
	r, next := l.runeAt(l.offset)
	if r == '\\' && next == l.offset+1 {
		i := strings.IndexByte(`tbnrf"'\`, l.byteAt(next))
		if i < 0 {
			l.fail(l.offset, `unknown escape in a string: a backslash is written \\`)
		}
		r, next = rune("\t\b\n\r\f\"'\\"[i]), next+1
	}
	l.offset = next
	return r
}
