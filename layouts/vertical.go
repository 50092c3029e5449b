package layouts

import "github.com/layoutbench/layoutbench/graph"

// Vertical keeps all triples in one table of subject, predicate and object.
func Vertical() Layout {
	return Layout{Name: "vertical", Map: func(*graph.Profile, Options) Mapping {
		return Mapping{TripleTables: []TripleTable{{Name: "triples", Indexes: tripleIndexes()}}}
	}}
}

// tripleIndexes serve every triple pattern from the start of one index.
func tripleIndexes() []Index {
	return []Index{{Subject, Predicate, Object}, {Predicate, Object, Subject}, {Object, Subject, Predicate}}
}
