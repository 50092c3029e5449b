// Package value says what kind of value a term has, and how PostgreSQL stores
// that value beside the term's id. The loader writes by it and the planner's
// expressions read by it. The reference evaluator must not use it.
package value

import "github.com/layoutbench/layoutbench/internal/planner/plan"

// Types is a set of kinds of term. The planner knows which kinds each column
// holds, and so leaves out the tests that cannot fail.
type Types uint32

// The kinds of term. Each term has exactly one.
const (
	IRI Types = 1 << iota
	Blank
	String
	LangString
	Integer // and the types derived from it
	Decimal
	Float
	Double
	Boolean
	DateTime // of the years 1 to 9999, and xsd:dateTimeStamp too
	Date     // of the same years
	// The distant kinds are of any other year, which a timestamptz may not hold.
	DistantDateTime
	DistantDate
	GYearMonth
	GYear
	GMonthDay
	GMonth
	GDay
	Time
	Duration // and the types derived from it
	// Other is a literal of unknown datatype, or one that has no value.
	Other

	Resource = IRI | Blank
	Number   = Integer | Decimal | Float | Double
	Moment   = DateTime | Date | DistantDateTime | DistantDate | GYearMonth | GYear | GMonthDay | GMonth | GDay | Time
	Literal  = String | LangString | Number | Boolean | Moment | Duration | Other
	Any      = Resource | Literal
)

// Within reports whether every kind in t is in other.
func (t Types) Within(other Types) bool { return t&^other == 0 }

// A Facet is one thing that a column can hold of a term. The dictionary has a
// column for each.
type Facet uint8

// The facets. All but Spelling are NULL for the kinds of term that lack them.
const (
	Spelling Facet = iota // the term in N-Triples
	Exact                 // of an Integer, with scale 0, or a Decimal, with a greater scale
	Approx                // of a Float or a Double
	Instant               // of a DateTime or a Date

	FacetCount = iota
)

var facets = [FacetCount]struct {
	column string
	sql    plan.Type
	types  Types
}{
	Spelling: {"term", plan.Text, Any},
	Exact:    {"exact", plan.Numeric, Integer | Decimal},
	Approx:   {"approx", plan.Double, Float | Double},
	Instant:  {"instant", plan.Timestamp, DateTime | Date},
}

// Column returns the name of the facet's column in the dictionary.
func (f Facet) Column() string { return facets[f].column }

// SQLType returns the type of the facet's columns.
func (f Facet) SQLType() plan.Type { return facets[f].sql }

// Types returns the kinds of term that have the facet.
func (f Facet) Types() Types { return facets[f].types }
