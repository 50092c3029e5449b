package xpathregex

import "slices"

// Of the matches that begin at one place, XPath takes the first that a
// backtracking search finds, and PostgreSQL the longest. This file makes the two
// the same.

// longestIsFirst reports whether n is only a row of characters, some greedily
// repeated. Of two ways to match such a row, the later end of each part gives a
// third, so one way is furthest on at every part, and both rules pick it.
func longestIsFirst(n *node) bool {
	switch n.kind {
	case choice:
		return false
	case repeat:
		return !n.lazy && n.parts[0].kind == character
	default:
		return !slices.ContainsFunc(n.parts, func(part *node) bool { return !longestIsFirst(part) })
	}
}

// A settler leaves a pattern only one way to match at any place. It lets an
// option be taken only if a lookahead shows that none before it leads to a match.
type settler struct {
	captured []int
	steps    int
	err      error
}

// settle rewrites n, after which the pattern goes on with next.
func (s *settler) settle(n, next *node) *node {
	if s.steps++; s.steps > largest {
		s.err = errTooLarge
	}
	if s.err != nil {
		return n
	}
	if n.kind == repeat {
		return s.repeat(n, next)
	}
	settled := *n
	settled.parts = make([]*node, len(n.parts))
	for i, part := range n.parts {
		switch {
		case n.kind == sequence:
			settled.parts[i] = s.settle(part, compound(sequence, compound(sequence, n.parts[i+1:]...), next))
		case i == 0:
			settled.parts[i] = s.settle(part, next)
		default:
			settled.parts[i] = compound(sequence, without(compound(choice, n.parts[:i]...), next), s.settle(part, next))
		}
	}
	return &settled
}

func without(parts ...*node) *node { return compound(unless, compound(sequence, parts...)) }

func (s *settler) repeat(n, next *node) *node {
	body := n.parts[0]
	rest := *n
	rest.min = max(n.min-1, 0)
	if n.max != unbounded {
		rest.max--
	}
	switch {
	case n.max != 1 && s.captures(body):
		s.err = &UnsupportedError{"REPLACE with a replacement that uses a repeated group"}
		return n
	case n.max == 0:
		return compound(sequence)
	case n.min > 0:
		return s.settle(unrolled(body, &rest), next)
	case n.max != 1 && body.canBeEmpty():
		s.err = &UnsupportedError{"REPLACE with a pattern that repeats what may be empty"}
		return n
	case n.max != unbounded && n.lazy:
		return s.settle(compound(choice, compound(sequence), unrolled(body, &rest)), next)
	case n.max != unbounded:
		return s.settle(compound(choice, unrolled(body, &rest), compound(sequence)), next)
	}
	once := s.settle(body, compound(sequence, n, next))
	if n.lazy {
		return star(compound(sequence, without(next), once))
	}
	return compound(sequence, star(once), without(body, n, next))
}

func unrolled(body, rest *node) *node {
	if rest.max == 0 {
		return body
	}
	return compound(sequence, body, rest)
}

func star(body *node) *node {
	// The sequence keeps the printer from letting a character stop inside a code.
	return &node{kind: repeat, parts: []*node{compound(sequence, body)}, max: unbounded}
}

func (s *settler) captures(n *node) bool {
	return n.kind == group && slices.Contains(s.captured, n.number) || slices.ContainsFunc(n.parts, s.captures)
}
