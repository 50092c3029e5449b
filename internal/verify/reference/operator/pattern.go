package operator

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

var errInvalidPattern = errors.New("invalid regular expression")

// The characters that may start an XML name, and the others that may follow.
const (
	nameStart = `:A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}` +
		`\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}`
	nameRest = `\-.0-9\x{B7}\x{300}-\x{36F}\x{203F}\x{2040}`
)

// classEscapes gives what \s and its like stand for inside brackets.
var classEscapes = map[rune]string{
	's': ` \t\n\r`, 'd': `\p{Nd}`, 'w': `\p{L}\p{M}\p{N}\p{S}`, 'i': nameStart, 'c': nameStart + nameRest,
}

var (
	quantifierSyntax = regexp.MustCompile(`^(?:[?*+]|\{(\d+)(,(\d*))?\})\??`)
	categorySyntax   = regexp.MustCompile(`^\{(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?|Is[a-zA-Z0-9-]+)\}`)
)

// A translator rewrites an XPath regular expression for package regexp.
type translator struct {
	rest       string
	dotAll     bool
	ignoreCase bool
	groups     int
}

func translatePattern(pattern, flags string) (string, error) {
	if strings.Trim(flags, "smixq") != "" {
		return "", errInvalidPattern
	}
	t := translator{rest: pattern, dotAll: strings.Contains(flags, "s"), ignoreCase: strings.Contains(flags, "i")}
	var out strings.Builder
	if strings.Contains(flags, "m") {
		out.WriteString("(?m)")
	}
	if strings.Contains(flags, "q") {
		return t.folded(regexp.QuoteMeta(pattern)), nil
	}
	if strings.Contains(flags, "x") {
		t.rest = withoutSpace(pattern)
	}
	for t.rest != "" {
		piece, err := t.piece()
		if err != nil {
			return "", err
		}
		out.WriteString(piece)
	}
	return out.String(), nil
}

// withoutSpace drops white space outside brackets.
func withoutSpace(pattern string) string {
	depth, escaped := 0, false
	return strings.Map(func(c rune) rune {
		switch {
		case depth == 0 && strings.ContainsRune(" \t\n\r", c):
			return -1
		case escaped:
			escaped = false
		case c == '\\':
			escaped = true
		case c == '[':
			depth++
		case c == ']':
			depth--
		}
		return c
	}, pattern)
}

func (t *translator) skip(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

func (t *translator) next() rune {
	c, size := utf8.DecodeRuneInString(t.rest)
	t.rest = t.rest[size:]
	return c
}

// folded applies the flag i, which must not reach escapes such as \p{Lu}.
func (t *translator) folded(pattern string) string {
	if t.ignoreCase {
		return "(?i:" + pattern + ")"
	}
	return pattern
}

func (t *translator) piece() (string, error) {
	switch {
	case t.skip("|"):
		return "|", nil
	case t.skip("(?:"):
		return "(?:", nil
	case t.skip("("):
		t.groups++
		return "(", nil
	}
	atom, err := t.atom()
	if err != nil {
		return "", err
	}
	quantifier := quantifierSyntax.FindStringSubmatch(t.rest)
	if quantifier == nil {
		return atom, nil
	}
	t.skip(quantifier[0])
	least, _ := strconv.Atoi(quantifier[1])
	if most, err := strconv.Atoi(quantifier[3]); err == nil && most < least {
		return "", errInvalidPattern
	}
	return atom + leadingZeros.ReplaceAllString(quantifier[0], "$1"), nil
}

var leadingZeros = regexp.MustCompile(`\b0+(\d)`)

func (t *translator) atom() (string, error) {
	switch c := t.next(); c {
	case ')', '^', '$':
		return string(c), nil
	case '?', '*', '+', '{', '}', ']':
		return "", errInvalidPattern
	case '.':
		if t.dotAll {
			return `(?s:.)`, nil
		}
		return `[^\n\r]`, nil
	case '[':
		set, err := t.class()
		return set.String(), err
	case '\\':
		if t.rest != "" && t.rest[0] >= '1' && t.rest[0] <= '9' && int(t.rest[0]-'0') <= t.groups {
			return "", &algebra.UnsupportedError{Feature: "a back-reference in a regular expression"}
		}
		single, set, err := t.escape()
		if set != nil {
			return set.String(), err
		}
		return regexp.QuoteMeta(string(single)), err
	default:
		return t.folded(regexp.QuoteMeta(string(c))), nil
	}
}

// escape reads what follows a backslash: one character, or else a set.
func (t *translator) escape() (rune, runeSet, error) {
	c := t.next()
	if i := strings.IndexRune(`nrt\|.?*+(){}-[]^$`, c); i >= 0 {
		return rune("\n\r\t\\|.?*+(){}-[]^$"[i]), nil, nil
	}
	members, known := classEscapes[unicode.ToLower(c)]
	if category := categorySyntax.FindString(t.rest); (c == 'p' || c == 'P') && t.skip(category) && category != "" {
		if strings.HasPrefix(category, "{Is") {
			return 0, nil, &algebra.UnsupportedError{Feature: "a Unicode block in a regular expression"}
		}
		members, known = `\p`+category, true
	}
	if !known || c > unicode.MaxASCII {
		return 0, nil, errInvalidPattern
	}
	set := parseSet("[" + members + "]")
	if unicode.IsUpper(c) {
		set = set.complement()
	}
	return 0, set, nil
}

// class reads what follows an opening bracket.
func (t *translator) class() (runeSet, error) {
	negated := t.skip("^")
	var set runeSet
	for first := true; first || !strings.HasPrefix(t.rest, "]") && !strings.HasPrefix(t.rest, "-["); first = false {
		members, err := t.classPart()
		if err != nil {
			return nil, err
		}
		set = set.union(members)
	}
	if negated {
		set = set.complement()
	}
	if t.skip("-[") {
		excluded, err := t.class()
		if err != nil {
			return nil, err
		}
		set = set.complement().union(excluded).complement()
	}
	if !t.skip("]") {
		return nil, errInvalidPattern
	}
	return set, nil
}

func (t *translator) classPart() (runeSet, error) {
	low, set, err := t.classCharacter()
	if set != nil || err != nil {
		return set, err
	}
	high := low
	if !strings.HasPrefix(t.rest, "-]") && !strings.HasPrefix(t.rest, "-[") && t.skip("-") {
		if high, set, err = t.classCharacter(); set != nil || err != nil || high < low {
			return nil, errInvalidPattern
		}
	}
	return parseSet(t.folded(fmt.Sprintf(`[\x{%X}-\x{%X}]`, low, high))), nil
}

func (t *translator) classCharacter() (rune, runeSet, error) {
	switch {
	case t.rest == "" || t.rest[0] == '[' || t.rest[0] == ']':
		return 0, nil, errInvalidPattern
	case t.skip(`\`):
		return t.escape()
	}
	return t.next(), nil, nil
}
