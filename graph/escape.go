package graph

import (
	"fmt"
	"strconv"
	"strings"
)

// An escapeTable gives the spelling of each byte that needs an escape.
type escapeTable [256]string

var iriEscapes, lexicalEscapes = escapeTables()

// The characters with a short escape, and the letter of each.
const (
	shortEscaped = "\b\t\n\f\r\"\\"
	shortLetters = `btnfr"\`
)

func escapeTables() (iri, lexical *escapeTable) {
	iri, lexical = new(escapeTable), new(escapeTable)
	for c := range byte(0x80) {
		numeric := fmt.Sprintf(`\u%04X`, c)
		if c <= ' ' || strings.IndexByte("<>\"{}|^`\\", c) >= 0 {
			iri[c] = numeric
		}
		if i := strings.IndexByte(shortEscaped, c); i >= 0 {
			lexical[c] = `\` + shortLetters[i:i+1]
		} else if c < ' ' || c == 0x7F {
			lexical[c] = numeric
		}
	}
	return iri, lexical
}

func escapeIRI(s string) string     { return iriEscapes.apply(s) }
func escapeLexical(s string) string { return lexicalEscapes.apply(s) }

func (table *escapeTable) apply(s string) string {
	var escaped strings.Builder
	copied := 0
	for i := range len(s) {
		if escape := table[s[i]]; escape != "" {
			escaped.WriteString(s[copied:i])
			escaped.WriteString(escape)
			copied = i + 1
		}
	}
	if copied == 0 {
		return s
	}
	escaped.WriteString(s[copied:])
	return escaped.String()
}

// unescape undoes the escapes of the canonical spelling, and leaves any other
// backslash as it stands.
func unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	var plain strings.Builder
	for s != "" {
		c, width := firstCharacter(s)
		plain.WriteByte(c)
		s = s[width:]
	}
	return plain.String()
}

func firstCharacter(s string) (c byte, width int) {
	const numericWidth = len(`\u0000`)
	if s[0] != '\\' || len(s) == 1 {
		return s[0], 1
	}
	if i := strings.IndexByte(shortLetters, s[1]); i >= 0 {
		return shortEscaped[i], 2
	}
	if s[1] == 'u' && len(s) >= numericWidth {
		if code, err := strconv.ParseUint(s[2:numericWidth], 16, 7); err == nil {
			return byte(code), numericWidth
		}
	}
	return s[0], 1
}
