package plan

// A Statement is one SQL query with the settings under which it runs.
type Statement struct {
	Query Query
	// Pinned says that joins must run in the order and by the method that the
	// plan gives. Otherwise the plan holds what the rewriter expects, and
	// PostgreSQL chooses.
	Pinned bool
	// Stages run first, in order. Only a statement for a cluster has any.
	Stages []Stage
}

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

// Recursive gives the distinct rows of Seed, and of Step applied to them until
// nothing is new. Step reads the newest rows through a [Work] source.
type Recursive struct {
	Name       string
	Seed, Step *Select
	Rows       float64 // over all the times that it runs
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
	// Materialized has all its rows found before the first is read.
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
	// Streamed are the ids, among those that On equates, of the side of a hash join
	// that must not be the one hashed.
	Streamed []Expr

	Rows float64 // over all the times that it runs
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

// Exprs returns the expressions of the select's own clauses, without those of
// its sources.
func (s *Select) Exprs() []Expr {
	exprs := sortExprs(s.OrderBy)
	for _, column := range s.Columns {
		exprs = append(exprs, column.Expr)
	}
	return append(append(exprs, s.Where...), s.GroupBy...)
}

// Selects returns the selects that q is made of.
func Selects(q Query) []*Select {
	switch q := q.(type) {
	case *Select:
		return []*Select{q}
	case *Union:
		return q.Branches
	case *Recursive:
		return []*Select{q.Seed, q.Step}
	}
	return nil
}

// RowsOf returns the estimated rows of a query that runs so many times.
func RowsOf(q Query, runs float64) float64 {
	switch q := q.(type) {
	case *Select:
		return q.Rows
	case *Union:
		return q.Rows
	case *Recursive:
		return q.Rows
	}
	return float64(len(q.(*Values).Rows)) * runs
}

// AliasOf returns the alias of a source that is no join.
func AliasOf(source Source) string {
	switch source := source.(type) {
	case *Scan:
		return source.Alias
	case *Derived:
		return source.Alias
	case *Unnest:
		return source.Alias
	case *Work:
		return source.Alias
	}
	return ""
}

// Steps returns a source as a list of joins from left to right. The first has
// only its Right.
func Steps(source Source) []*Join {
	switch source := source.(type) {
	case nil:
		return nil
	case *Join:
		return append(Steps(source.Left), source)
	}
	return []*Join{{Right: source}}
}

// WalkScans visits every scan of q, those of subqueries too.
func WalkScans(q Query, visit func(*Scan)) {
	for _, s := range Selects(q) {
		exprs := s.Exprs()
		for _, step := range Steps(s.From) {
			exprs = append(exprs, step.On...)
			switch source := step.Right.(type) {
			case *Scan:
				visit(source)
				exprs = append(exprs, source.Where...)
			case *Derived:
				WalkScans(source.Query, visit)
			}
		}
		for _, e := range exprs {
			WalkExpr(e, func(e Expr) { WalkScans(Subquery(e), visit) })
		}
	}
}
