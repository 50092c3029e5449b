// Package placement applies a mapping to a graph.
//
// A layout and a graph's summary go in. Out comes a [Placement]: the tables as
// PostgreSQL will hold them, and for every kind of triple the one place where it
// lies. The loader, the planner, updates and the cost model read a Placement, and
// none of them sees the layout. It talks to no server.
package placement

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/layouts"
)

// The names of the columns that hold ids.
const (
	SubjectColumn   = "s"
	PredicateColumn = "p"
	ObjectColumn    = "o"
	IDColumn        = "id" // in the dictionary
)

// A Placement is a graph laid out in tables.
type Placement struct {
	// Summary describes the triples that are stored. With Implied links, they
	// are fewer than those given.
	Summary *profile.Summary
	// Tables are all the tables, the dictionary first and parents before their
	// children.
	Tables     []*Table
	Dictionary *Table
	// Implied are the subclass links that queries must apply, because the
	// classes that follow from them are not stored.
	Implied []graph.Link
	// Open says that there is a place for any later triple.
	Open bool
	// Routes list the triple tables, in the order in which a triple is offered to them.
	Routes []Route

	options layouts.Options
	places  []*Place // by share
	surveys func() map[*plan.Table]*Survey
}

// A Shape says what a table's rows are.
type Shape uint8

// The shapes.
const (
	TripleRows  Shape = iota // a row for each triple
	SubjectRows              // a row for each subject
	TermRows                 // a row for each term: the dictionary
	TextRows                 // fixed rows of text: a meta table
	JoinRows                 // a row for each solution of a pattern: a join table, which has no places
)

// A Part is a division of a store.
type Part uint8

// The parts.
const (
	DataPart     Part = iota
	OntologyPart      // apart under architectures 2 and 3
	MetaPart          // the meta-schema of architecture 3, and a mapping's meta tables
)

// A Table is one table of a store.
type Table struct {
	*plan.Table
	Shape Shape
	Part  Part
	// Fields say what each of the columns holds.
	Fields []Field
	// Triples is the number of triples that the table holds, and PropertyTriples that
	// for each predicate.
	Triples         int
	PropertyTriples map[graph.ID]int

	// Places are where in the table triples lie. TripleRows have one.
	Places []*Place
	// Sets are those whose subjects are the rows of SubjectRows.
	Sets []*catalog.Set
	// Text is the content of TextRows, and Meta says which table it is.
	Text [][]string
	Meta Meta
	// Join describes JoinRows.
	Join *Join
	// SubjectTerm and PredicateTerm name the columns that spell those, where any does.
	SubjectTerm, PredicateTerm string

	distribution layouts.Distribution // as the mapping asks
}

// A Field says what a column holds.
type Field struct {
	Kind FieldKind
	// Place is the column's property or class, in SubjectRows.
	Place *Place
	Facet value.Facet // of a FacetField
	// Of says whose facet a FacetField holds.
	Of Owner
	// Variable is the column's, in JoinRows. Its term counts as an object.
	Variable int
}

// An Owner is the term of a triple that a facet is of.
type Owner uint8

// The owners.
const (
	OfObject Owner = iota
	OfSubject
	OfPredicate
)

// OfSubject reports whether the field holds the subject's id or spelling.
func (f *Field) OfSubject() bool { return f.Kind == SubjectField || f.Of == OfSubject }

// Term returns the term of a triple that the field holds, or holds a facet of.
func (f *Field) Term(t graph.Triple) graph.ID {
	switch {
	case f.OfSubject():
		return t.S
	case f.Kind == PredicateField || f.Of == OfPredicate:
		return t.P
	}
	return t.O
}

// A FieldKind is a kind of column.
type FieldKind uint8

// The kinds of column. In SubjectRows, a column is NULL where the subject has no
// triple for its Place; a flag too.
const (
	SubjectField   FieldKind = iota
	PredicateField           // the predicate's id
	ObjectField              // the object's id; in the dictionary, the term's
	FacetField               // a facet of the term in the id column before it
	ArrayField               // the objects' ids, ascending
	FlagField                // TRUE
	TextField
)

// A Place is where in a table some triples lie.
type Place struct {
	Table *Table
	Kind  PlaceKind
	// Property is set if the place is for one predicate, and Class if it is for
	// one class. No column then holds it.
	Property, Class graph.ID
	// Column holds the object, the objects or the flag, if any does.
	Column string
	// Facets name the columns that hold facets of the object, where any does.
	Facets [value.FacetCount]string
	// Shares are the triples that lie here.
	Shares []*catalog.Share
	// Triples is their number.
	Triples int
}

// A PlaceKind says how a Place holds a triple.
type PlaceKind uint8

// The kinds of place.
const (
	InRow     PlaceKind = iota // as a row of its own
	InColumn                   // as a value in its subject's row
	InArray                    // as an element of an array in its subject's row
	InFlag                     // as TRUE in its subject's row
	InPresent                  // by its subject having a row
)

// PlaceOf returns where a share's triples lie.
func (s *Placement) PlaceOf(share *catalog.Share) *Place { return s.places[share.Index] }

// Schema returns the tables as the SQL printer and the estimates see them.
func (s *Placement) Schema() []*plan.Table {
	tables := make([]*plan.Table, len(s.Tables))
	for i, t := range s.Tables {
		tables[i] = t.Table
	}
	return tables
}

// SubjectTableShare returns the share of the stored triples, from 0 to 1, that
// lie in tables with a row for each subject.
func (s *Placement) SubjectTableShare() float64 {
	held := 0
	for _, t := range s.Tables {
		if t.Shape == SubjectRows {
			held += t.Triples
		}
	}
	return float64(held) / float64(max(1, s.Summary.Graph.Len()))
}

// Field returns what one of the table's columns holds.
func (t *Table) Field(column string) Field {
	return t.Fields[slices.IndexFunc(t.Columns, func(c plan.TableColumn) bool { return c.Name == column })]
}

func (t *Table) addColumn(column plan.TableColumn, field Field) {
	column.NotNull = column.Filled == t.Rows
	t.Columns = append(t.Columns, column)
	t.Fields = append(t.Fields, field)
}
