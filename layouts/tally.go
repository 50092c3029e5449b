package layouts

import (
	"cmp"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// counts holds a number for each class or property.
type counts map[graph.Term]int

// tally counts the subjects of some sets that have each class and property.
func tally(p *graph.Profile, sets []int) (classes, properties counts) {
	classes, properties = counts{}, counts{}
	for _, i := range sets {
		set := p.Sets[i]
		for _, class := range set.Classes {
			classes[class] += set.Subjects
		}
		for _, use := range set.Properties {
			properties[use.Property] += set.Subjects
		}
	}
	return classes, properties
}

// byFrequency returns the terms, the most frequent first.
func (c counts) byFrequency() []graph.Term {
	return slices.SortedFunc(maps.Keys(c), func(a, b graph.Term) int {
		return cmp.Or(c[b]-c[a], cmp.Compare(a, b))
	})
}

// atLeast returns the terms counted n times or more, the most frequent first.
func (c counts) atLeast(n int) []graph.Term {
	return slices.DeleteFunc(c.byFrequency(), func(t graph.Term) bool { return c[t] < n })
}
