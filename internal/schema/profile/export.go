package profile

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// Describe returns some of the sets in the form that layouts read, in the same
// order.
func (s *Summary) Describe(sets []*Set) []graph.CharacteristicSet {
	dictionary := s.Graph.Dictionary()
	described := make([]graph.CharacteristicSet, len(sets))
	for i, set := range sets {
		described[i].Subjects = set.Subjects
		for _, slot := range set.Slots {
			if slot.Class != 0 {
				described[i].Classes = append(described[i].Classes, dictionary.Term(slot.Class))
				continue
			}
			use := graph.PropertyUse{Property: dictionary.Term(slot.Property), Triples: slot.Triples}
			for _, share := range slot.Shares {
				if share.Datatype != 0 {
					use.Datatypes = append(use.Datatypes, s.Datatypes[share.Datatype])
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
