package plan

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// A Type is a PostgreSQL type.
type Type string

// The types of columns and expressions.
const (
	Integer      Type = "integer"
	BigInt       Type = "bigint"
	Numeric      Type = "numeric"
	Real         Type = "real"
	Double       Type = "float8"
	Boolean      Type = "boolean"
	Text         Type = "text"
	Timestamp    Type = "timestamptz"
	IntegerArray Type = "integer[]"
)

// An Expr is a scalar SQL expression. Expressions never change once made, and
// may be shared.
type Expr interface{ isExpr() }

// A Column is a column of the source with an alias. Without an alias it is a
// column of the only table in sight.
type Column struct{ Alias, Name string }

// A TermID is a term's id, printed with the term in a comment.
type TermID struct {
	ID   graph.ID
	Term graph.Term
}

// A Parameter is one of the statement's arguments, counted from 1: a term's spelling.
type Parameter int

// A Lookup is a column of the one row of a table that has a key, or NULL.
type Lookup struct {
	Table      *Table
	Column, By string
	Key        Expr
}

// A String is a text constant. It must not hold NUL.
type String string

// A Number is a numeric constant in SQL's spelling. It is never users' text.
type Number string

// A Bool is TRUE or FALSE.
type Bool bool

// Null is NULL of a type.
type Null struct{ Type Type }

// An Operator is a binary SQL operator.
type Operator string

// The operators.
const (
	Equal          Operator = "="
	NotEqual       Operator = "<>"
	Less           Operator = "<"
	LessOrEqual    Operator = "<="
	Greater        Operator = ">"
	GreaterOrEqual Operator = ">="
	Matches        Operator = "~"
	MatchesNoCase  Operator = "~*"
	Contains       Operator = "@>"
	Concat         Operator = "||"
	Add            Operator = "+"
	Subtract       Operator = "-"
	Multiply       Operator = "*"
	Divide         Operator = "/"
)

// Binary applies an operator.
type Binary struct {
	Left  Expr
	Op    Operator
	Right Expr
}

// Logical is the AND, or else the OR, of its terms. Make one with [And] or [Or].
type Logical struct {
	All   bool
	Terms []Expr
}

// Negation is NOT. Make one with [Not].
type Negation struct{ Operand Expr }

// NullTest is IS NULL or IS NOT NULL.
type NullTest struct {
	Operand Expr
	Not     bool
}

// In is IN with a list that is not empty.
type In struct {
	Operand Expr
	List    []Expr
}

// Call calls a function or an aggregate. Its name is never users' text.
type Call struct {
	Name string
	Args []Expr

	// For aggregates only.
	Star     bool
	Distinct bool
	OrderBy  []SortKey
	Filter   Expr
}

// IsAggregate reports whether the call is of an aggregate.
func (c *Call) IsAggregate() bool {
	return slices.Contains([]string{"count", "sum", "min", "max", "bool_and", "bool_or", "array_agg", "string_agg"}, c.Name)
}

// Case is a searched CASE. Else may be nil.
type Case struct {
	Whens []When
	Else  Expr
}

// A When is one branch of a Case.
type When struct{ Condition, Result Expr }

// Cast converts to a type.
type Cast struct {
	Operand Expr
	Type    Type
}

// Collate compares text under a named collation.
type Collate struct {
	Operand   Expr
	Collation string
}

// Array is ARRAY[…], not empty.
type Array struct{ Elements []Expr }

// Row is ROW(…).
type Row struct{ Fields []Expr }

// Element is one element of an array, counted from 1.
type Element struct {
	Array Expr
	Index int
}

// RowNumber is row_number() OVER ().
type RowNumber struct{}

// Rank numbers the rows in an order.
type Rank struct{ OrderBy []SortKey }

// Exists tests whether a query, which may be correlated, has a row.
type Exists struct {
	Query Query
	// Hashed says that the query, a [Select], meets the outer row in its Where alone,
	// and is to be read once.
	Hashed bool
	// Tested is the estimate of the rows that it is worked out for.
	Tested float64
}

// InQuery tests whether some values, none of them NULL, are a row of a query that is
// not correlated.
type InQuery struct {
	Operands []Expr
	Query    Query
}

// OneRowHint is a condition that always holds, and of which PostgreSQL expects that
// hardly any row meets it. It is tested once the sources of its columns are joined.
type OneRowHint struct{ Columns []Expr }

// Scalar is the one value of a query, which may be correlated, or NULL.
type Scalar struct{ Query Query }

// A SortKey is one key of ORDER BY. NULL sorts as the least value, as unbound
// does in SPARQL.
type SortKey struct {
	Expr       Expr
	Descending bool
}

func (Column) isExpr()      {}
func (TermID) isExpr()      {}
func (Parameter) isExpr()   {}
func (*Lookup) isExpr()     {}
func (String) isExpr()      {}
func (Number) isExpr()      {}
func (Bool) isExpr()        {}
func (Null) isExpr()        {}
func (RowNumber) isExpr()   {}
func (*Binary) isExpr()     {}
func (*Logical) isExpr()    {}
func (*Negation) isExpr()   {}
func (*NullTest) isExpr()   {}
func (*In) isExpr()         {}
func (*Call) isExpr()       {}
func (*Case) isExpr()       {}
func (*Cast) isExpr()       {}
func (*Collate) isExpr()    {}
func (*Array) isExpr()      {}
func (*Row) isExpr()        {}
func (*Element) isExpr()    {}
func (*Rank) isExpr()       {}
func (*Exists) isExpr()     {}
func (*Scalar) isExpr()     {}
func (*InQuery) isExpr()    {}
func (*OneRowHint) isExpr() {}
