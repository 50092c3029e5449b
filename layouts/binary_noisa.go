package layouts

import "github.com/layoutbench/layoutbench/graph"

// BinaryNoISA has a table for each property and a one-column table for each
// class. The class tables know nothing of each other.
func BinaryNoISA() Layout {
	return Layout{Name: "binary-noisa", Map: func(p *graph.Profile, o Options) Mapping {
		var tables []TripleTable
		for _, class := range p.Classes() {
			tables = append(tables, classTable(class))
		}
		return Mapping{TripleTables: append(tables, propertyTables(p.Properties(), o)...)}
	}}
}

func classTable(class graph.Term) TripleTable {
	return TripleTable{Class: class, Indexes: []Index{{Subject}}}
}
