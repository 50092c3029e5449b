package layouts

import "github.com/layoutbench/layoutbench/graph"

// Hybrid has a triple table for each datatype, with the values in a column of a
// native type; one for triples whose object is a resource; and a table of class
// membership.
func Hybrid() Layout {
	return Layout{Name: "hybrid", Map: func(p *graph.Profile, o Options) Mapping {
		return Mapping{TripleTables: typedTables(p, o)}
	}}
}

func typedTables(p *graph.Profile, o Options) []TripleTable {
	indexes := append(tripleIndexes(), Index{Predicate, Value})
	if o.Indexes == PaperIndexes {
		indexes = []Index{{Subject}, {Predicate}, {Object}, {Value}}
	}
	tables := []TripleTable{{Name: "instance_of", Property: graph.RDFType, Indexes: indexes}}
	for _, datatype := range p.Datatypes() {
		tables = append(tables, TripleTable{Datatype: datatype, Indexes: indexes})
	}
	return append(tables, TripleTable{Name: "resource_triples", Indexes: indexes})
}
