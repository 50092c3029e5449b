package profile

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

// Describe returns some of the sets in the form that layouts read, in the same
// order.
func (s *Summary) Describe(sets []*catalog.Set) []graph.CharacteristicSet {
	described := make([]graph.CharacteristicSet, len(sets))
	for i, set := range sets {
		described[i].Subjects = s.Statistics.Subjects(set)
		for _, slot := range set.Slots {
			if slot.Class != 0 {
				described[i].Classes = append(described[i].Classes, s.Dictionary.Term(slot.Class))
				continue
			}
			use := graph.PropertyUse{Property: s.Dictionary.Term(slot.Property), Triples: s.Statistics.Triples(slot.Shares...)}
			for _, share := range slot.Shares {
				if share.Datatype != 0 {
					use.Datatypes = append(use.Datatypes, s.Dictionary.Datatypes[share.Datatype])
				}
			}
			described[i].Properties = append(described[i].Properties, use)
		}
	}
	return described
}

// Obeyed returns the part of a class hierarchy that the graph obeys as it
// stands: the links whose subclass has no instance outside the superclass.
func (s *Summary) Obeyed(classes graph.Hierarchy) graph.Hierarchy {
	broken := map[graph.Link]bool{}
	for _, set := range s.Describe(s.Sets) {
		for _, class := range set.Classes {
			for _, parent := range classes.Parents(class) {
				if !slices.Contains(set.Classes, parent) {
					broken[graph.Link{Sub: class, Super: parent}] = true
				}
			}
		}
	}
	return graph.NewHierarchy(slices.DeleteFunc(classes.Links(), func(link graph.Link) bool { return broken[link] }))
}
