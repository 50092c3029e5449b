package metrics

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
)

// Structure holds the measures of OntoDBench (Jean and others, 2012), among them
// the coherence of Duan and others (2011). A ratio of nothing is 0.
type Structure struct {
	Triples    int `json:"triples"`
	Subjects   int `json:"subjects"`
	Predicates int `json:"predicates"`
	Objects    int `json:"objects"`
	Types      int `json:"types"` // the distinct objects of rdf:type
	// Nulls is the number of empty cells if each class were a table with a row
	// for each instance and a column for each property that any of them has.
	Nulls int64 `json:"nulls"`
	// InDegree and OutDegree divide the triples other than rdf:type by their
	// distinct objects, and by all subjects.
	InDegree  float64 `json:"indegree"`
	OutDegree float64 `json:"outdegree"`
	// Coherence, from 0 to 1, is the weighted sum of the classes' coverage.
	Coherence float64 `json:"coherence"`
	// Classes has the greatest weight first.
	Classes []ClassCoverage `json:"classes"`

	// CharacteristicSets counts the distinct sets of properties, other than
	// rdf:type, that subjects have. FrequentSets holds the ten commonest.
	CharacteristicSets int           `json:"characteristic_sets"`
	FrequentSets       []PropertySet `json:"frequent_sets"`
}

// A ClassCoverage says how evenly the instances of a class use its properties.
type ClassCoverage struct {
	Class      graph.Term `json:"class"`
	Instances  int        `json:"instances"`
	Properties int        `json:"properties"` // that any instance has, besides rdf:type
	Nulls      int64      `json:"nulls"`
	// Coverage is the share of pairs of instance and property that have a value.
	Coverage float64 `json:"coverage"`
	// Weight is the class's share of the coherence, and 0 if it has no property.
	Weight float64 `json:"weight"`
}

// A PropertySet counts the subjects that have exactly these properties.
type PropertySet struct {
	Subjects   int          `json:"subjects"`
	Properties []graph.Term `json:"properties"` // sorted
}

const frequentSets = 10

// Describe measures a graph as it stands, without reasoning.
func Describe(g *graph.Graph) Structure {
	summary := profile.New(g, nil)
	sets := summary.Describe(summary.Sets)

	s := Structure{Triples: g.Len(), Classes: coverages(sets)}
	s.countTerms(g)
	s.Types = len(s.Classes)
	for _, class := range s.Classes {
		s.Nulls += class.Nulls
		s.Coherence += class.Weight * class.Coverage
	}
	s.Coherence = min(s.Coherence, 1) // the weights' sum may round up
	all := propertySets(sets)
	s.CharacteristicSets, s.FrequentSets = len(all), slices.Clone(all[:min(len(all), frequentSets)])
	return s
}

func (s *Structure) countTerms(g *graph.Graph) {
	const (
		asSubject = 1 << iota
		asPredicate
		asObject
		asValue // an object, and not of rdf:type
	)
	uses := memory.Make[uint8](g.Dictionary().Len() + 1)
	note := func(id graph.ID, use uint8, count *int) {
		if uses[id]&use == 0 {
			uses[id] |= use
			*count++
		}
	}
	typeID := g.Dictionary().Lookup(graph.RDFType)
	links, values := 0, 0
	for _, t := range g.Triples() {
		note(t.S, asSubject, &s.Subjects)
		note(t.P, asPredicate, &s.Predicates)
		note(t.O, asObject, &s.Objects)
		if t.P != typeID {
			links++
			note(t.O, asValue, &values)
		}
	}
	s.InDegree, s.OutDegree = ratio(links, values), ratio(links, s.Subjects)
}

func coverages(sets []graph.CharacteristicSet) []ClassCoverage {
	setsOf := map[graph.Term][]graph.CharacteristicSet{}
	for _, set := range sets {
		for _, class := range set.Classes {
			setsOf[class] = append(setsOf[class], set)
		}
	}
	classes, total := make([]ClassCoverage, 0, len(setsOf)), 0
	for class, sets := range setsOf {
		c := coverage(class, sets)
		classes, total = append(classes, c), total+c.size()
	}
	for i, c := range classes {
		classes[i].Weight = ratio(c.size(), total)
	}
	slices.SortFunc(classes, func(a, b ClassCoverage) int {
		return cmp.Or(cmp.Compare(b.size(), a.size()), cmp.Compare(a.Class, b.Class))
	})
	return classes
}

func coverage(class graph.Term, sets []graph.CharacteristicSet) ClassCoverage {
	instances, filled := 0, int64(0)
	properties := map[graph.Term]bool{}
	for _, set := range sets {
		instances += set.Subjects
		filled += int64(set.Subjects) * int64(len(set.Properties))
		for _, use := range set.Properties {
			properties[use.Property] = true
		}
	}
	cells := int64(instances) * int64(len(properties))
	return ClassCoverage{
		Class: class, Instances: instances, Properties: len(properties),
		Nulls: cells - filled, Coverage: ratio(filled, cells),
	}
}

// size is the class's weight before scaling.
func (c ClassCoverage) size() int {
	if c.Properties == 0 {
		return 0
	}
	return c.Properties + c.Instances
}

// propertySets merges the sets that differ in classes alone, commonest first.
func propertySets(sets []graph.CharacteristicSet) []PropertySet {
	all := make([]PropertySet, len(sets))
	for i, set := range sets {
		all[i] = PropertySet{set.Subjects, make([]graph.Term, len(set.Properties))}
		for j, use := range set.Properties {
			all[i].Properties[j] = use.Property
		}
		slices.Sort(all[i].Properties)
	}
	slices.SortFunc(all, func(a, b PropertySet) int { return slices.Compare(a.Properties, b.Properties) })
	merged := all[:0]
	for _, set := range all {
		if last := len(merged) - 1; last >= 0 && slices.Equal(merged[last].Properties, set.Properties) {
			merged[last].Subjects += set.Subjects
		} else {
			merged = append(merged, set)
		}
	}
	slices.SortStableFunc(merged, func(a, b PropertySet) int { return cmp.Compare(b.Subjects, a.Subjects) })
	return merged
}
