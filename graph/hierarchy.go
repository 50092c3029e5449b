package graph

import (
	"maps"
	"slices"
)

// A Link says that Sub lies directly below Super.
type Link struct{ Sub, Super Term }

// A Hierarchy orders classes or properties. It may have cycles, whose members
// are equivalent, and a term may have several parents. The zero value is empty.
// Its methods return sorted slices, which the caller must not change.
type Hierarchy struct {
	parents, ancestors map[Term][]Term
}

// NewHierarchy returns the hierarchy with the given links.
func NewHierarchy(links []Link) Hierarchy {
	h := Hierarchy{parents: map[Term][]Term{}, ancestors: map[Term][]Term{}}
	for _, link := range links {
		if link.Sub != link.Super {
			h.parents[link.Sub] = append(h.parents[link.Sub], link.Super)
		}
	}
	for term, parents := range h.parents {
		slices.Sort(parents)
		h.parents[term] = slices.Compact(parents)
	}
	for term := range h.parents {
		h.ancestors[term] = h.climb(term)
	}
	return h
}

func (h Hierarchy) climb(from Term) []Term {
	seen := map[Term]bool{from: true}
	reached := []Term{from}
	for i := 0; i < len(reached); i++ {
		for _, parent := range h.parents[reached[i]] {
			if !seen[parent] {
				seen[parent] = true
				reached = append(reached, parent)
			}
		}
	}
	slices.Sort(reached[1:])
	return reached[1:]
}

// Links returns every direct link.
func (h Hierarchy) Links() []Link {
	var links []Link
	for _, sub := range slices.Sorted(maps.Keys(h.parents)) {
		for _, super := range h.parents[sub] {
			links = append(links, Link{sub, super})
		}
	}
	return links
}

// Parents returns the terms directly above t.
func (h Hierarchy) Parents(t Term) []Term { return h.parents[t] }

// Ancestors returns the terms above t or equivalent to it, without t itself.
func (h Hierarchy) Ancestors(t Term) []Term { return h.ancestors[t] }

// Below reports whether sub is super, is equivalent to it or lies below it.
func (h Hierarchy) Below(sub, super Term) bool {
	_, found := slices.BinarySearch(h.ancestors[sub], super)
	return found || sub == super
}

// MostSpecific returns those of the distinct terms that have no other below
// them, in the order given. Of equivalent terms it keeps the least.
func (h Hierarchy) MostSpecific(terms []Term) []Term {
	return slices.DeleteFunc(slices.Clone(terms), func(t Term) bool {
		return slices.ContainsFunc(terms, func(other Term) bool {
			return other != t && h.Below(other, t) && (other < t || !h.Below(t, other))
		})
	})
}
