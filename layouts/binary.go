package layouts

import "github.com/layoutbench/layoutbench/graph"

// Binary has a table of subject and object for each property, rdf:type included.
func Binary() Layout {
	return Layout{Name: "binary", Map: func(p *graph.Profile, o Options) Mapping {
		return Mapping{TripleTables: propertyTables(append(p.Properties(), graph.RDFType), o)}
	}}
}

func propertyTables(properties []graph.Term, o Options) []TripleTable {
	indexes := []Index{{Subject, Object}, {Object, Subject}, {Value}}
	if o.Indexes == PaperIndexes {
		indexes = []Index{{Subject}, {Object}}
	}
	tables := make([]TripleTable, len(properties))
	for i, property := range properties {
		tables[i] = TripleTable{Property: property, Inline: o.InlineLiterals, Indexes: indexes}
	}
	return tables
}
