package layouts

import "github.com/layoutbench/layoutbench/graph"

// A Mapping lists tables and says which triples each holds.
//
// Each triple is stored once. It goes to its subject's row in a subject table if
// that has a place for it, and otherwise to the first triple table that accepts
// it. A mapping that leaves a triple without a place is refused. A table or
// column that would be empty is not made. Names are suggestions: they are made
// valid and distinct.
type Mapping struct {
	SubjectTables []SubjectTable
	TripleTables  []TripleTable
	// JoinTables are redundant: they take no triple from the others.
	JoinTables []JoinTable

	// MostSpecificClasses stores of each subject only the classes that have none
	// of its other classes below them in the profile's Subsumptions. Queries add
	// the rest. It cannot be used with subject tables.
	MostSpecificClasses bool
	// MetaTables stores the class and property hierarchies, and which table
	// holds which property of which class, in tables of their own.
	MetaTables bool
}

// A SubjectTable has one row for each subject of some characteristic sets.
type SubjectTable struct {
	Name string
	// Sets are indexes into the profile's Sets. A set belongs to one subject
	// table at most.
	Sets []int
	// Classes are those whose membership the table holds: in a boolean column,
	// or in no column at all if every row belongs to the class.
	Classes []graph.Term
	// Columns hold properties. One that is multi-valued in these sets needs
	// Array. Without it, or if the row would outgrow PostgreSQL's limits, the
	// column is not made and its triples go to the triple tables.
	Columns []Column
	// IndexColumns indexes every column, or the 200 fullest. The subject is always indexed.
	IndexColumns bool
	// ChosenIndexes are further indexes.
	ChosenIndexes []TableIndex
	// Spelled stores each subject's term in the row, beside its id.
	Spelled      bool
	Distribution Distribution
}

// A Column holds a property's values in a [SubjectTable].
type Column struct {
	Property graph.Term
	// Array makes the column an array if the property is multi-valued.
	Array bool
	// Inline stores single literals in the row, beside their ids.
	Inline bool
	// Spelled stores single terms of any kind there, without typed values.
	Spelled bool
}

// A TripleTable has one row for each triple that it accepts. With no field of
// the first group set, it accepts any triple.
type TripleTable struct {
	// Name defaults to the local name of the Class, Property or Datatype.
	Name string

	// Property accepts that predicate only. The table has no predicate column.
	Property graph.Term
	// Class accepts the members of that class only. The table has only a
	// subject column.
	Class graph.Term
	// Datatype accepts literals of that datatype only, and stores their values
	// in a column of the matching PostgreSQL type.
	Datatype graph.Term

	// Inline stores literals in the row, beside their ids.
	Inline bool
	// Spelled are the positions whose terms, of any kind, stand beside their ids. Tables
	// that inherit, or are inherited from, cannot have any.
	Spelled []Position
	// Inherits names the classes whose tables this class table inherits from.
	Inherits []graph.Term
	// Indexes list their key columns. Positions that the table has no column for
	// are left out, and so is an index that is left empty or repeats the start
	// of another. Rows are stored in the order of the first index.
	Indexes []Index
	// ChosenIndexes are further indexes.
	ChosenIndexes []TableIndex

	Distribution Distribution
}

// A Distribution says how a Citus cluster holds a table. One server ignores it.
type Distribution uint8

// The distributions.
const (
	// BySize replicates a small table and shards any other. Subject tables are
	// judged together, and so are class tables.
	BySize Distribution = iota
	// Sharded spreads the rows over the workers by subject. A subject's rows in
	// all sharded tables lie on the same worker.
	Sharded
	// Replicated keeps all rows on every worker.
	Replicated
)

// An Index is the key of a b-tree on a [TripleTable].
type Index []Position

// A Position is a column of a [TripleTable].
type Position uint8

// The positions. Value is the typed value of a number or a date; an index that
// has it is made only where the table stores one.
const (
	Subject Position = iota
	Predicate
	Object
	Value
)
