// Package leeway describes values that SPARQL lets a system choose, such as a
// SAMPLE, a rounded sum or a random number, and carries that freedom through
// functions. It knows nothing of graphs or solutions.
package leeway

import (
	"regexp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// A Cell is a value: the term that this evaluation chose, which is empty for an
// error, and what else it might have been.
type Cell struct {
	Term   graph.Term
	Leeway *Leeway // nil if no other term is right
}

// A Kind is a way to describe a set of terms.
type Kind uint8

// The kinds of leeway.
const (
	Unknown       Kind = iota // there is a choice, and no description of it
	OneOf                     // any of Terms, which are sorted and may include the empty one
	Range                     // a value of one datatype from Terms[0] to Terms[1]
	Concatenation             // the texts of Terms, which are sorted, joined in any order
	Fresh                     // the term with new UUIDs in place of those it holds
)

// A Leeway is the set of terms that are right in one place.
type Leeway struct {
	Kind      Kind
	Cause     string // the construct that gives the choice
	Terms     []graph.Term
	Separator string
}

// Among returns a cell that may be any of the terms, which it sorts and keeps.
func Among(cause string, chosen graph.Term, terms []graph.Term) Cell {
	slices.Sort(terms)
	if terms = slices.Compact(terms); len(terms) < 2 {
		return Cell{Term: chosen}
	}
	return Cell{chosen, &Leeway{Kind: OneOf, Cause: cause, Terms: terms}}
}

// Between returns a cell that may be any value from low to high.
func Between(cause string, chosen, low, high graph.Term) Cell {
	if low == high {
		return Cell{Term: chosen}
	}
	return Cell{chosen, &Leeway{Kind: Range, Cause: cause, Terms: []graph.Term{low, high}}}
}

// Joined returns the string of the parts, which may come in any order. It sorts
// and keeps them.
func Joined(parts []graph.Term, separator string) Cell {
	chosen := join(parts, separator)
	slices.Sort(parts)
	if len(parts) == 0 || parts[0] == parts[len(parts)-1] {
		return Cell{Term: chosen}
	}
	return Cell{chosen, &Leeway{Kind: Concatenation, Cause: "GROUP_CONCAT", Terms: parts, Separator: separator}}
}

func join(parts []graph.Term, separator string) graph.Term {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.Value()
	}
	return graph.Literal(strings.Join(texts, separator), "")
}

// Undescribed returns a cell about which nothing can be said.
func Undescribed(cause string, chosen graph.Term) Cell {
	return Cell{chosen, &Leeway{Kind: Unknown, Cause: cause}}
}

// Is reports whether the cell has leeway of a kind.
func (c Cell) Is(kind Kind) bool { return c.Leeway != nil && c.Leeway.Kind == kind }

// MayBeUnbound reports whether the cell may be an error.
func (c Cell) MayBeUnbound() bool { return c.Is(Unknown) || c.Allows("") }

var uuidSyntax = regexp.MustCompile(`(?i)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`)

// WithoutUUIDs returns a term with each UUID in it replaced by the same one.
func WithoutUUIDs(t graph.Term) graph.Term {
	return graph.Term(uuidSyntax.ReplaceAllLiteralString(string(t), "00000000-0000-0000-0000-000000000000"))
}

// Allows reports whether a term is known to be right for the cell.
func (c Cell) Allows(t graph.Term) bool {
	if c.Leeway == nil {
		return t == c.Term
	}
	switch terms := c.Leeway.Terms; c.Leeway.Kind {
	case OneOf:
		_, found := slices.BinarySearch(terms, t)
		return found
	case Range:
		v, low, high := operator.Parse(t), operator.Parse(terms[0]), operator.Parse(terms[1])
		return t.Datatype() == terms[0].Datatype() && v.Family == low.Family && !v.IsNaN() &&
			!operator.Precedes(v, low) && !operator.Precedes(high, v)
	case Concatenation:
		return t.Datatype() == vocab.String && len(t) == len(c.Term) && c.Leeway.spells(t.Value())
	case Fresh:
		return WithoutUUIDs(t) == WithoutUUIDs(c.Term)
	}
	return false
}

// Overlaps reports whether two cells might be the same term.
func Overlaps(a, b Cell) bool {
	switch {
	case a.Is(Unknown) || b.Is(Unknown):
		return true
	case a.Leeway == nil || a.Is(Fresh) && b.Is(Fresh):
		return a.Term == b.Term || !b.Is(Fresh) && b.Allows(a.Term)
	case b.Leeway == nil:
		return Overlaps(b, a)
	case a.Is(Concatenation) && b.Is(Concatenation):
		return slices.Equal(sortedBytes(a.Term), sortedBytes(b.Term))
	}
	// Two ranges meet only if one holds an end of the other.
	return !a.Is(Concatenation) && slices.ContainsFunc(a.Leeway.Terms, b.Allows) ||
		!b.Is(Concatenation) && slices.ContainsFunc(b.Leeway.Terms, a.Allows)
}

func sortedBytes(t graph.Term) []byte { return slices.Sorted(slices.Values([]byte(t))) }
