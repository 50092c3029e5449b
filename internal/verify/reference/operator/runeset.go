package operator

import (
	"cmp"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
)

// A runeSet is ranges of characters, sorted by their starts; they may overlap.
type runeSet [][2]rune

// parseSet returns the members of a valid class in package regexp's syntax.
func parseSet(class string) runeSet {
	parsed, _ := syntax.Parse(class, syntax.Perl)
	set := runeSet{}
	switch parsed.Op {
	case syntax.OpLiteral:
		c := parsed.Rune[0]
		set = append(set, [2]rune{c, c})
		for other := unicode.SimpleFold(c); parsed.Flags&syntax.FoldCase != 0 && other != c; other = unicode.SimpleFold(other) {
			set = set.union(runeSet{{other, other}})
		}
	case syntax.OpCharClass:
		for pair := range slices.Chunk(parsed.Rune, 2) {
			set = append(set, [2]rune(pair))
		}
	default:
		return set.complement()
	}
	return set
}

func (s runeSet) union(other runeSet) runeSet {
	both := slices.Concat(s, other)
	slices.SortFunc(both, func(a, b [2]rune) int { return cmp.Compare(a[0], b[0]) })
	return both
}

func (s runeSet) complement() runeSet {
	gaps, next := runeSet{}, rune(0)
	for _, r := range s {
		if r[0] > next {
			gaps = append(gaps, [2]rune{next, r[0] - 1})
		}
		next = max(next, r[1]+1)
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, [2]rune{next, unicode.MaxRune})
	}
	return gaps
}

// String spells the set for package regexp.
func (s runeSet) String() string {
	if len(s) == 0 {
		return `[^\x00-\x{10FFFF}]`
	}
	var out strings.Builder
	for _, r := range s {
		fmt.Fprintf(&out, `\x{%X}-\x{%X}`, r[0], r[1])
	}
	return "[" + out.String() + "]"
}
