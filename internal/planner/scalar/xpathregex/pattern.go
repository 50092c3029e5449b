// Package xpathregex translates XPath's regular expressions to PostgreSQL's. A
// pattern and its flags go in, and out comes one for text that package pgtext has
// encoded, which means the same under every locale. It knows nothing of terms or
// of SQL.
package xpathregex

import (
	"errors"
	"slices"
)

// ErrInvalid says that XPath raises an error for a pattern, its flags or a
// replacement.
var ErrInvalid = errors.New("invalid regular expression")

// An UnsupportedError names what PostgreSQL cannot do as XPath does.
type UnsupportedError struct{ Feature string }

func (e *UnsupportedError) Error() string { return e.Feature + " is not supported" }

var errTooLarge = &UnsupportedError{"a regular expression that repeats or nests so much"}

// PostgreSQL raises an error for a pattern whose automaton is too large. It grows
// with the pattern's weight, and exponentially with the anchors in a row.
const (
	largest     = 5000
	mostAnchors = 8
)

// A Pattern is a parsed regular expression.
type Pattern struct {
	root      *node
	groups    int
	multiline bool
	literal   bool
}

// ForMatching returns a pattern that matches somewhere in the same strings.
func (p *Pattern) ForMatching() string { return p.print(p.root, nil) }

type kind uint8

const (
	character kind = iota // any one of a set
	start
	end
	sequence
	choice
	repeat
	group
	unless // a negative lookahead
)

const unbounded = -1

// A node is a part of a pattern. A repeat, a group and an unless have one part.
type node struct {
	kind     kind
	parts    []*node
	set      runeSet
	min, max int  // of a repeat
	lazy     bool // of a repeat
	number   int  // of a group
}

func compound(k kind, parts ...*node) *node { return &node{kind: k, parts: parts} }

// canBeEmpty reports whether n matches the empty string.
func (n *node) canBeEmpty() bool {
	switch n.kind {
	case character:
		return false
	case choice:
		return slices.ContainsFunc(n.parts, (*node).canBeEmpty)
	case repeat:
		return n.min == 0 || n.parts[0].canBeEmpty()
	case sequence, group:
		return !slices.ContainsFunc(n.parts, func(part *node) bool { return !part.canBeEmpty() })
	default:
		return true
	}
}

// weight estimates the size of n's automaton, and stops soon after largest.
func (n *node) weight() int {
	const ofEmptyStep = 12 // PostgreSQL copies transitions across each
	total := 0
	switch n.kind {
	case character:
		total = 1
	case start, end, unless:
		total = ofEmptyStep
	default:
	}
	for _, part := range n.parts {
		if total += part.weight(); total > largest {
			return total
		}
	}
	if n.kind != repeat {
		return total
	}
	if n.parts[0].canBeEmpty() {
		total += 3 * ofEmptyStep
	} else if n.min != n.max {
		total += ofEmptyStep / 3
	}
	return total * n.copies()
}

// copies returns how many times PostgreSQL writes out the body of a repeat.
func (n *node) copies() int { return min(max(n.min, n.max, 1), largest+1) }

// anchors returns the most anchors that one match of n passes.
func (n *node) anchors() (count int) {
	if n.kind == start || n.kind == end {
		return 1
	}
	for _, part := range n.parts {
		if n.kind == choice {
			count = max(count, part.anchors())
		} else {
			count += part.anchors()
		}
	}
	return count * n.copies()
}
