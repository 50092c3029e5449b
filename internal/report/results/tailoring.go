package results

import "time"

// A Tailoring describes a designed layout. Its sizes and times are the cost model's.
type Tailoring struct {
	Layout string `json:"layout"`
	// File is the design.json that was taken as it is. Without one the design was searched for.
	File string `json:"file,omitempty"`
	// BudgetBytes is 0 for a design from a file, unless a budget was given too.
	BudgetBytes int64 `json:"budget_bytes,omitempty"`
	// Writes is the share of updates that it was designed for.
	Writes float64 `json:"writes,omitempty"`
	// SearchTime covers drawing instances and the search.
	SearchTime time.Duration `json:"search_ns,omitempty"`
	// Seen lists the queries that the search was shown.
	Seen   []Seen          `json:"seen,omitempty"`
	Tables []TailoredTable `json:"tables"`
	// Curve has designs by rising size, beyond the budget too.
	Curve []CurvePoint `json:"curve,omitempty"`
}

// Seen says what a search was shown of a query.
type Seen struct {
	Query string `json:"query"`
	// Instances is their number, and Measured that of those which are measured too.
	Instances int `json:"instances"`
	Measured  int `json:"measured"`
}

// A TableKind says what a table's rows are.
type TableKind string

// The kinds of table. Only a join table is redundant.
const (
	DictionaryTable TableKind = "dictionary"
	SubjectTable    TableKind = "subjects"
	TripleTable     TableKind = "triples"
	JoinTable       TableKind = "join"
	MetaTable       TableKind = "meta"
)

// A TailoredTable is one table of a design.
type TailoredTable struct {
	Name string    `json:"name"`
	Kind TableKind `json:"kind"`
	Rows int       `json:"rows"`
	// Bytes include the indexes.
	Bytes   int64           `json:"bytes"`
	Columns []string        `json:"columns"`
	Indexes []TailoredIndex `json:"indexes,omitempty"`
	// Edges are a join table's.
	Edges []Edge `json:"edges,omitempty"`
	// Queries are those whose plans read the table.
	Queries []string `json:"queries,omitempty"`
}

// A TailoredIndex is one index of a [TailoredTable].
type TailoredIndex struct {
	Name    string   `json:"name"`
	Columns []string `json:"columns"`
	Bytes   int64    `json:"bytes"`
	// Queries are those whose plans are expected to search it.
	Queries []string `json:"queries,omitempty"`
}

// An Edge is a triple pattern or a path of a join table. Its ends are columns.
type Edge struct {
	Subject string `json:"subject"`
	// Predicate and Object are empty where there is just one property, or one class.
	Predicate string `json:"predicate,omitempty"`
	Object    string `json:"object,omitempty"`
	// Properties and Classes are those that match, in N-Triples spelling; none stands for any.
	Properties []string `json:"properties,omitempty"`
	Classes    []string `json:"classes,omitempty"`
	// Repeat is empty, + or *.
	Repeat   string `json:"repeat,omitempty"`
	Optional bool   `json:"optional,omitempty"`
}

// A CurvePoint is the size of a design, and the weighted geometric mean of its queries' times.
type CurvePoint struct {
	Bytes int64 `json:"bytes"`
	// Budget is the least that has room for it.
	Budget int64         `json:"budget_bytes"`
	Time   time.Duration `json:"time_ns"`
	Chosen bool          `json:"chosen,omitempty"`
}
