package layouts

import (
	"cmp"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// Horizontal has a table for each class, with a row for each instance and a
// column for each single-valued property. Multi-valued properties have
// two-column tables. A subject has its row in the table of its most specific
// class, and subjects without a class share a table. The rarest properties of a
// class with too many for one row share a table of triples.
func Horizontal() Layout {
	return Layout{Name: "horizontal", Map: func(p *graph.Profile, o Options) Mapping {
		extents := p.Extents()
		homes := map[graph.Term][]int{}
		for i, set := range p.Sets {
			home := homeClass(set, p.Taxonomy, extents)
			homes[home] = append(homes[home], i)
		}
		multiValued := p.MultiValued()
		isColumn := func(property graph.Term) bool {
			_, many := slices.BinarySearch(multiValued, property)
			return o.Arrays || !many
		}
		var m Mapping
		for _, class := range slices.Sorted(maps.Keys(homes)) {
			table := SubjectTable{Name: cmp.Or(LocalName(class), "unclassified"), Sets: homes[class], IndexColumns: o.Indexes == FullIndexes}
			classes, properties := tally(p, table.Sets)
			table.Classes = classes.byFrequency()
			for _, property := range properties.byFrequency() {
				if isColumn(property) {
					table.Columns = append(table.Columns, Column{Property: property, Array: o.Arrays, Inline: o.InlineLiterals})
				}
			}
			m.SubjectTables = append(m.SubjectTables, table)
		}
		overflow := TripleTable{Name: "other_triples", Inline: o.InlineLiterals, Indexes: tripleIndexes()}
		m.TripleTables = append(propertyTables(append(multiValued, graph.RDFType), o), overflow)
		return m
	}}
}

// homeClass picks among a set's classes the deepest in the hierarchy, and of
// those the one with the fewest instances.
func homeClass(set graph.CharacteristicSet, h graph.Hierarchy, extents map[graph.Term]int) graph.Term {
	if len(set.Classes) == 0 {
		return ""
	}
	return slices.MinFunc(h.MostSpecific(set.Classes), func(a, b graph.Term) int {
		return cmp.Or(len(h.Ancestors(b))-len(h.Ancestors(a)), extents[a]-extents[b], cmp.Compare(a, b))
	})
}
