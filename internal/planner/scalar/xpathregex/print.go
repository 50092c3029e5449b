package xpathregex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/layoutbench/layoutbench/internal/planner/scalar/pgtext"
)

// mostRepeats is the greatest count that PostgreSQL takes between braces.
const mostRepeats = 255

// coded holds the characters that the text has as codes.
var coded = runeSet{{0, rune(len(pgtext.Codes) - 1)}}

// A printer writes nodes in PostgreSQL's syntax. It holds the numbers of the
// groups that are to capture.
type printer []int

func (p *Pattern) print(root *node, captured []int) string {
	text := printer(captured).node(root)
	if p.multiline {
		return "(?w)" + text
	}
	return text
}

func (p printer) node(n *node) string {
	switch n.kind {
	case character:
		return printCharacter(n.set)
	case start:
		return "^"
	case end:
		return "$"
	case sequence:
		return strings.Join(p.each(n.parts), "")
	case choice:
		return "(?:" + strings.Join(p.each(n.parts), "|") + ")"
	case repeat:
		return p.repeat(n)
	case unless:
		return "(?!" + printer(nil).node(n.parts[0]) + ")"
	default:
		if slices.Contains(p, n.number) {
			return "(" + p.node(n.parts[0]) + ")"
		}
		return p.node(n.parts[0])
	}
}

func (p printer) each(nodes []*node) []string {
	texts := make([]string, len(nodes))
	for i, n := range nodes {
		texts[i] = p.node(n)
	}
	return texts
}

// repeat leaves out laziness, which does not change whether a pattern matches.
func (p printer) repeat(n *node) string {
	body := n.parts[0]
	atom := p.node(body)
	switch {
	case body.kind != character:
		atom = "(?:" + atom + ")"
	case n.min == 0 && n.max == unbounded && len(coded.minus(body.set)) == 0:
		atom = printSet(body.set) // nothing is counted, so codes need no care
	}
	var text strings.Builder
	least, most := n.min, n.max
	for least > mostRepeats || most > mostRepeats {
		taken := min(least, mostRepeats)
		text.WriteString(atom + quantifier(taken, mostRepeats))
		if least -= taken; most != unbounded {
			most -= mostRepeats
		}
	}
	return text.String() + atom + quantifier(least, most)
}

func quantifier(least, most int) string {
	switch {
	case least == 0 && most == 1:
		return "?"
	case least == 0 && most == unbounded:
		return "*"
	case least == 1 && most == unbounded:
		return "+"
	case most == unbounded:
		return fmt.Sprintf("{%d,}", least)
	case least == most:
		return fmt.Sprintf("{%d}", least)
	}
	return fmt.Sprintf("{%d,%d}", least, most)
}

// printCharacter writes an atom that matches one character of a set, or its code.
func printCharacter(set runeSet) string {
	options := []string{printSet(set.minus(coded))}
	for r, code := range pgtext.Codes {
		if set.has(rune(r)) {
			options = append(options, strings.NewReplacer("\x01", `\001`, "\x02", `\002`).Replace(code))
		}
	}
	if len(options) == 1 {
		return options[0]
	}
	return "(?:" + strings.Join(options, "|") + ")"
}

func printSet(set runeSet) string {
	opening := "["
	switch {
	case len(set) == 1 && set[0].lo == set[0].hi:
		return printRune(set[0].lo)
	case len(set.complement()) == 0:
		return "."
	case len(set) == 0 || set.has(unicode.MaxRune):
		opening, set = "[^", set.complement()
	}
	var text strings.Builder
	for _, s := range set {
		text.WriteString(printRune(s.lo))
		if s.hi > s.lo+1 {
			text.WriteString("-")
		}
		if s.hi > s.lo {
			text.WriteString(printRune(s.hi))
		}
	}
	return opening + text.String() + "]"
}

// printRune writes a character so that it is itself, within brackets or not.
func printRune(r rune) string {
	switch {
	case r == '\n':
		return `\n`
	case r == '\r':
		return `\r`
	case strings.ContainsRune(`\|.?*+(){}$-[]^`, r):
		return `\` + string(r)
	case ' ' <= r && r <= '~' || unicode.IsLetter(r):
		return string(r)
	case r <= 0xFFFF:
		return fmt.Sprintf(`\u%04X`, r)
	}
	return fmt.Sprintf(`\U%08X`, r)
}
