package reason

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

func declaredHierarchy(axioms []axiom) graph.Hierarchy {
	var links []graph.Link
	for _, a := range axioms {
		if isNamed(a.subject) && isNamed(a.object) {
			links = append(links, graph.Link{Sub: a.subject, Super: a.object})
		}
	}
	return graph.NewHierarchy(links)
}

// keepHierarchies reduces the rules to the subclasses and subproperties that they imply.
func (e *extractor) keepHierarchies() {
	e.set = rules.Set{
		Subclasses:    entailedHierarchy(e.set.Subclasses, e.set.Intersections).Links(),
		Subproperties: entailedHierarchy(e.set.Subproperties, nil).Links(),
	}
	for _, a := range e.axioms(rdfsDomain, rdfsRange, inverseOf, symmetricProperty, transitiveProperty, intersectionOf, someValuesFrom, hasValue) {
		e.unused.skip(a, onIndividuals)
	}
}

// entailedHierarchy links each named term to its equivalents and to the nearest
// named terms above it.
func entailedHierarchy(given []graph.Link, intersections []rules.Intersection) graph.Hierarchy {
	logic := newClassLogic(given, intersections)
	above := make([][]class, len(logic.terms))
	for c, term := range logic.terms {
		if isNamed(term) {
			above[c] = slices.DeleteFunc(logic.closure(nil, class(c)), func(other class) bool {
				return !isNamed(logic.terms[other])
			})
		}
	}
	// A term has more above it than any term that is strictly above it.
	nearestFirst := func(a, b class) int {
		return cmp.Or(cmp.Compare(len(above[b]), len(above[a])), cmp.Compare(logic.terms[a], logic.terms[b]))
	}
	var links []graph.Link
	coveredFor := slices.Repeat([]int{-1}, len(above))
	for sub := range above {
		for _, super := range slices.SortedFunc(slices.Values(above[sub]), nearestFirst) {
			if coveredFor[super] == sub {
				continue
			}
			links = append(links, graph.Link{Sub: logic.terms[sub], Super: logic.terms[super]})
			if len(above[super]) < len(above[sub]) {
				for _, further := range above[super] {
					coveredFor[further] = sub
				}
			}
		}
	}
	return graph.NewHierarchy(links)
}
