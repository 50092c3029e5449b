package layouts

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// BinaryISA has a table for each property, and class tables that inherit from
// each other along the class hierarchy. A subject is stored in the tables of its
// most specific classes only.
func BinaryISA() Layout {
	return Layout{Name: "binary-isa", Map: func(p *graph.Profile, o Options) Mapping {
		classes := p.Classes()
		for _, class := range p.Classes() {
			classes = append(classes, p.Subsumptions.Ancestors(class)...)
		}
		slices.Sort(classes)
		var tables []TripleTable
		for _, class := range slices.Compact(classes) {
			table := classTable(class)
			table.Inherits = parentTables(p.Subsumptions, class)
			tables = append(tables, table)
		}
		return Mapping{TripleTables: append(tables, propertyTables(p.Properties(), o)...), MostSpecificClasses: true}
	}}
}

// parentTables avoids cycles, which inheritance forbids: the least of some
// equivalent classes stands for them all, and the others inherit from it.
func parentTables(h graph.Hierarchy, class graph.Term) []graph.Term {
	var above []graph.Term
	for _, ancestor := range h.Ancestors(class) {
		if !h.Below(ancestor, class) {
			above = append(above, ancestor)
		} else if ancestor < class {
			return []graph.Term{ancestor}
		}
	}
	return h.MostSpecific(above)
}
