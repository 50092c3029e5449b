package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/textfile"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio/xmlscan"
)

var (
	letters       = textfile.NewByteSet(isLetter)
	digits        = textfile.NewByteSet(isDigit)
	alphanumerics = textfile.NewByteSet(func(c byte) bool { return isLetter(c) || isDigit(c) })
	asciiName     = textfile.NewByteSet(func(c byte) bool { return alphanumerics[c] || c == '_' || c == '-' })
)

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isHex(c byte) bool    { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

// A nameKind is one of Turtle's three kinds of name. All take their characters
// from XML's names, and none ends in a full stop.
type nameKind uint8

const (
	prefixName nameKind = iota
	blankName
	localName
)

// nameEnd returns the offset at which the name that begins at start ends.
func nameEnd(in *textfile.Window, start int, kind nameKind) int {
	if !startsName(in, start, kind) {
		return start
	}
	end := start
	for next := start; ; {
		if after := in.Span(next, asciiName); after > next {
			next, end = after, after
		}
		if in.At(next) == '.' {
			next++
			continue
		}
		width := rareCharacterLength(in, next, kind)
		if width == 0 {
			return end
		}
		next += width
		end = next
	}
}

func startsName(in *textfile.Window, at int, kind nameKind) bool {
	switch c := in.At(at); {
	case c >= utf8.RuneSelf:
		r, _ := in.RuneAt(at)
		return xmlscan.IsNameStart(r)
	case c == '_', isDigit(c):
		return kind != prefixName
	case c == ':', c == '%', c == '\\':
		return kind == localName
	default:
		return isLetter(c)
	}
}

// rareCharacterLength measures a character of a name that is not in asciiName.
func rareCharacterLength(in *textfile.Window, at int, kind nameKind) int {
	switch c := in.At(at); {
	case c >= utf8.RuneSelf:
		if r, width := in.RuneAt(at); xmlscan.IsNameCharacter(r) {
			return width
		}
	case kind != localName:
	case c == ':':
		return 1
	case c == '%' && isHex(in.At(at+1)) && isHex(in.At(at+2)):
		return len("%00")
	case c == '\\' && strings.IndexByte("_~.-!$&'()*+,;=/?#@%", in.At(at+1)) >= 0:
		return len(`\_`)
	}
	return 0
}

// isLanguageTag reports whether a tag has the form that N-Triples asks for.
func isLanguageTag(tag string) bool {
	allowed := letters
	for subtag := range strings.SplitSeq(tag, "-") {
		if subtag == "" || allowed.Span(subtag) < len(subtag) {
			return false
		}
		allowed = alphanumerics
	}
	return true
}
