package plan

import "github.com/layoutbench/layoutbench/graph"

// A Statement is one SQL query with the settings under which it runs.
type Statement struct {
	Query Query
	// Arguments are the terms that it runs with: one for each [Parameter] that it may have.
	Arguments []graph.Term
	// Pinned says that joins must run in the order and by the method that the
	// plan gives. Otherwise the plan holds what the planner expects, and
	// PostgreSQL chooses.
	Pinned bool
	// WorkMem is the work_mem that it was planned for, in bytes; 0 for the session's.
	WorkMem int64
	// Settings must be in force when it is planned. Steering fills them in.
	Settings []Setting
	// Stages run first, in order. Only a statement for a cluster has any.
	Stages []Stage
}

// A Setting is a value for a parameter of PostgreSQL's planner. An empty one stands
// for the default.
type Setting struct{ Name, Value string }

// A Query gives rows: a [*Select], a [*Union], a [*Values] or a [*Recursive].
type Query interface{ isQuery() }

// A Select is one SELECT.
type Select struct {
	Distinct bool
	Columns  []Output
	From     Source // nil for one row without columns
	Where    []Expr
	// Grouped marks an aggregate query, with or without GroupBy.
	Grouped bool
	GroupBy []Expr
	OrderBy []SortKey
	Limit   *int64
	Offset  int64
	// Fenced keeps PostgreSQL from merging the query into the one around it.
	Fenced bool

	// Matched is the estimate of the rows that pass Where, and Rows of those
	// given; both over all the times that the query runs.
	Matched, Rows float64
}

// An Output is one column of a Select.
type Output struct {
	Name string
	Expr Expr
}

// A Union gives the rows of two or more selects with the same columns.
type Union struct {
	Branches []*Select
	Distinct bool
	Rows     float64 // over all the times that it runs
}

// Values gives constant rows; at least one.
type Values struct {
	Columns []string
	Rows    [][]Expr
}

// ReachedColumn is the last column of every [Recursive] query.
const ReachedColumn = "node"

// Recursive gives the distinct rows of Seed, and of Step applied to them until
// nothing is new. Step reads the newest rows through a [Work] source.
type Recursive struct {
	Name       string
	Seed, Step *Select
	// Rows and Rounds, the runs of Step, are over all the times that it runs.
	Rows, Rounds float64
}

func (*Select) isQuery()    {}
func (*Union) isQuery()     {}
func (*Values) isQuery()    {}
func (*Recursive) isQuery() {}

// A Source stands in FROM: a [*Scan], a [*Derived], an [*Unnest], a [*Work] or
// a [*Join].
type Source interface{ isSource() }

// A Scan reads the rows of a table that meet some conditions.
type Scan struct {
	Table *Table
	Alias string
	// Inherited reads the table's descendants too.
	Inherited bool
	Where     []Expr
	// Keys are the conditions of Where that an index could serve.
	Keys []Key
	// Columns are those that Where or the rest of the statement reads, and
	// Outputs those that the rest reads. [Trim] fills both in.
	Columns, Outputs []string
	// Skipped says that a test before it is expected to keep it from running.
	Skipped bool

	Loops float64 // times that it runs
	Rows  float64 // over all those times
}

// A Key describes a condition on one column of a Scan.
type Key struct {
	Column string
	Kind   KeyKind
	// Values is the length of the list that the column must be in.
	Values int
	// Share is the estimated share of the table's rows that meet this condition
	// alone.
	Share float64
	// Classes says that the column holds classes, and Share is then that of their members.
	Classes bool
}

// A KeyKind says how a Key restricts its column.
type KeyKind uint8

// The kinds of key.
const (
	KeyConstant KeyKind = iota // equal to one of some constants
	KeyOuter                   // equal to a column of an outer row
	KeyRange                   // between bounds, or just not NULL
)

// Derived is a subquery in FROM.
type Derived struct {
	Query Query
	Alias string
	// Fenced keeps PostgreSQL from merging the query into the one around it.
	Fenced bool
	// Materialized has its rows kept in a CTE.
	Materialized bool
}

// Unnest gives a row for each position of its arrays, which may read the
// sources before it.
type Unnest struct {
	Arrays []Output
	Alias  string
}

// Work is the newest rows of the [Recursive] query with a name, or the rows of
// the [Stage] with it.
type Work struct{ Name, Alias string }

// A Join pairs the rows of two sources. Right is never itself a Join.
type Join struct {
	Left, Right Source
	On          []Expr
	// Outer keeps a left row that finds no partner.
	Outer  bool
	Method Method
	Hashing
	// Memoized says that a probe of a scan runs once for each different key.
	Memoized bool

	// Input is the rows of Left that reach the join, Rows those that it gives, and
	// Rejected the pairs that it tests in vain; all over all the times that it runs.
	Input, Rows, Rejected float64
}

// Pairs returns the number of pairs on which On is tested.
func (j *Join) Pairs() float64 { return j.Rows + j.Rejected }

// Hashing says which side of a [Hash] join fills the hash table.
type Hashing struct {
	BuildLeft bool
	// Once says that the right side is read and hashed once, however often the join runs.
	Once bool
	// Early says that only the first rows will be read, which must not wait for the left
	// side's last.
	Early bool
}

// A Method is a way to run a Join.
type Method uint8

// The join methods.
const (
	// Hash reads each side once. Right does not refer to Left.
	Hash Method = iota
	// Probe runs Right, which refers to Left, for each row of Left.
	Probe
)

func (*Scan) isSource()    {}
func (*Derived) isSource() {}
func (*Unnest) isSource()  {}
func (*Work) isSource()    {}
func (*Join) isSource()    {}
