package layouts

import "github.com/layoutbench/layoutbench/graph"

// A JoinTable holds again what other tables hold: a row for each solution of a pattern
// over the stored triples, and a column of ids for each variable. With one edge it is a
// copy. The planner reads it for any part of a query that it matches, if that is cheaper.
// It is made even if it is empty.
type JoinTable struct {
	Name string
	// Edges must be connected by their variables.
	Edges []Edge
	// Optionals are further edges, in groups that are each joined as by OPTIONAL. A group
	// shares variables with Edges alone, and has some of its own.
	Optionals [][]Edge
	// Spelled are the variables whose terms stand in the row, beside their ids, and Valued
	// those whose numbers and dates do.
	Spelled, Valued []string
	// Indexes name variables. Rows are stored in the order of the first.
	Indexes []TableIndex
	// Distribution shards by the first id of the first index, or else the first variable.
	Distribution Distribution
}

// An Edge is a triple pattern or a path in a [JoinTable].
type Edge struct {
	// Subject, Predicate and Object name variables. Predicate may be empty if there is one
	// property or a Repeat, and Object if there is one class.
	Subject, Predicate, Object string
	// Properties are the predicates that match; none stands for any.
	Properties []graph.Term
	// Classes are the objects that match. With any, the property is rdf:type.
	Classes []graph.Term
	Repeat  Repeat
}

// A Repeat says how many steps an [Edge] takes, each along any of its properties.
type Repeat uint8

// The repeats. One end of a ZeroOrMore edge must be bound by another edge.
const (
	Once Repeat = iota
	OneOrMore
	ZeroOrMore
)

// A TableIndex is a b-tree on any table. It is built however small the table is. Its
// columns are named "s", "p" and "o" in a [TripleTable], "s" or by their property or class
// in a [SubjectTable], and by their variables in a [JoinTable].
type TableIndex struct {
	// Keys that the table has no column for are left out. An array is indexed only alone.
	Keys []Key
	// Include are further columns of ids that the index covers.
	Include []string
	// Partial leaves out the rows in which the first key is NULL.
	Partial bool
}

// A Key is one key of a [TableIndex].
type Key struct {
	Column string
	// Value takes the typed value that the table stores, and not the id. There is one
	// index for each type.
	Value bool
	// Descending also puts NULL where SPARQL sorts an unbound variable, so that the index can
	// serve ORDER BY in either direction.
	Descending bool
}
