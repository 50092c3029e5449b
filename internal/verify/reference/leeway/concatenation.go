package leeway

import (
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// A speller tries to cut a text into given parts. Parts may hold the separator,
// and it may be empty, so splitting is not enough.
type speller struct {
	unused  map[string]int // each part, with the separator after it
	lengths []int          // of those, longest first
	used    uint64         // the sum of the used parts' marks
	marks   map[string]uint64
	failed  map[uint64]bool
}

func (l *Leeway) spells(text string) bool {
	s := speller{unused: map[string]int{}, marks: map[string]uint64{}, failed: map[uint64]bool{}}
	mark := uint64(1)
	for _, part := range l.Terms {
		if piece := part.Value() + l.Separator; piece != "" {
			s.unused[piece]++
			mark = (mark ^ mark>>29 + 1) * 0x9E3779B97F4A7C15
			s.marks[piece] = mark
			s.lengths = append(s.lengths, len(piece))
		}
	}
	slices.Sort(s.lengths)
	s.lengths = slices.Compact(s.lengths)
	slices.Reverse(s.lengths)
	text += l.Separator
	return s.hasBytesOf(text) && s.cut(text)
}

func (s *speller) hasBytesOf(text string) bool {
	var balance [256]int
	for piece, count := range s.unused {
		for i := range len(piece) {
			balance[piece[i]] += count
		}
	}
	for i := range len(text) {
		balance[text[i]]--
	}
	return balance == [256]int{}
}

func (s *speller) cut(text string) bool {
	if text == "" {
		return true
	}
	if s.failed[s.used] {
		return false
	}
	for _, length := range s.lengths {
		if length > len(text) || s.unused[text[:length]] == 0 {
			continue
		}
		piece := text[:length]
		s.unused[piece]--
		s.used += s.marks[piece]
		if s.cut(text[length:]) {
			return true
		}
		s.unused[piece]++
		s.used -= s.marks[piece]
	}
	s.failed[s.used] = true
	return false
}

// mostPermuted is the number of parts up to which every order is tried.
const mostPermuted = 5

// permutations returns every string that a concatenation may be, or nil if they
// are too many.
func (l *Leeway) permutations() []graph.Term {
	if len(l.Terms) > mostPermuted {
		return nil
	}
	var all []graph.Term
	var extend func(placed, left []graph.Term)
	extend = func(placed, left []graph.Term) {
		if len(left) == 0 {
			all = append(all, join(placed, l.Separator))
		}
		for i, part := range left {
			extend(append(placed, part), slices.Concat(left[:i], left[i+1:]))
		}
	}
	extend(nil, l.Terms)
	return all
}

// alwaysContains reports whether every order of the parts holds a text.
func (l *Leeway) alwaysContains(text string) bool {
	return slices.ContainsFunc(l.Terms, func(part graph.Term) bool { return strings.Contains(part.Value(), text) })
}

// staysInParts reports whether a text cannot lie across two parts.
func (l *Leeway) staysInParts(text string) bool {
	return l.Separator != "" && !strings.ContainsAny(text, l.Separator)
}
