package xpathregex

import (
	"cmp"
	"slices"
	"unicode"
)

// A span is the characters from lo to hi, both included.
type span struct{ lo, hi rune }

// A runeSet is spans in order, none of which touch.
type runeSet []span

func setOf(characters string) (set runeSet) {
	for _, r := range characters {
		set = set.union(runeSet{{r, r}})
	}
	return set
}

func setOfTable(table *unicode.RangeTable) runeSet {
	var spans runeSet
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			spans = append(spans, span{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			spans = append(spans, span{r, r})
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return spans.union(nil)
}

// union takes spans in any order.
func (s runeSet) union(other runeSet) (merged runeSet) {
	all := slices.Concat(s, other)
	slices.SortFunc(all, func(a, b span) int { return cmp.Compare(a.lo, b.lo) })
	for _, next := range all {
		if last := len(merged) - 1; last >= 0 && next.lo <= merged[last].hi+1 {
			merged[last].hi = max(merged[last].hi, next.hi)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

func (s runeSet) complement() (gaps runeSet) {
	var next rune
	for _, taken := range s {
		if next < taken.lo {
			gaps = append(gaps, span{next, taken.lo - 1})
		}
		next = taken.hi + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, span{next, unicode.MaxRune})
	}
	return gaps
}

func (s runeSet) minus(other runeSet) runeSet { return s.complement().union(other).complement() }

func (s runeSet) has(r rune) bool {
	return slices.ContainsFunc(s, func(s span) bool { return s.lo <= r && r <= s.hi })
}

// anyCase adds the other cases of each character.
func (s runeSet) anyCase() runeSet {
	lastCased := rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)
	var others runeSet
	for _, own := range s {
		for r := own.lo; r <= min(own.hi, lastCased); r++ {
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				others = append(others, span{other, other})
			}
		}
	}
	return s.union(others)
}

// The characters of XML's names: productions 4 and 4a of XML 1.0, fifth edition.
var (
	nameStart = setOf(":_").union(runeSet{
		{'A', 'Z'}, {'a', 'z'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D},
		{0x37F, 0x1FFF}, {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF},
		{0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
	})
	nameRest = nameStart.union(setOf("-.·")).union(runeSet{{'0', '9'}, {0x300, 0x36F}, {0x203F, 0x2040}})
)

const whiteSpace = " \t\n\r"

// shorthand returns the set of an escape such as \d, given its letter.
func shorthand(letter rune) (set runeSet, ok bool) {
	switch letter {
	case 's':
		return setOf(whiteSpace), true
	case 'd':
		return setOfTable(unicode.Nd), true
	case 'w':
		return setOfTable(unicode.L).union(setOfTable(unicode.M)).union(setOfTable(unicode.N)).union(setOfTable(unicode.S)), true
	case 'i':
		return nameStart, true
	case 'c':
		return nameRest, true
	case 'S', 'D', 'W', 'I', 'C':
		set, _ = shorthand(unicode.ToLower(letter))
		return set.complement(), true
	}
	return nil, false
}

// category returns the set of a general category that XML Schema knows.
func category(name string) (runeSet, bool) {
	table, ok := unicode.Categories[name]
	if !ok || name == "LC" || name == "Cs" {
		return nil, false
	}
	return setOfTable(table), true
}
