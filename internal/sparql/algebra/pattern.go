package algebra

import "github.com/layoutbench/layoutbench/graph"

// A Pattern is an operator that gives a multiset of solutions.
type Pattern interface{ isPattern() }

// A BGP joins triple patterns and property paths. With neither, it has one
// solution that binds nothing.
type BGP struct {
	Triples []Triple
	Paths   []PathPattern
}

// A PathPattern matches a property path. The parser has already turned a link,
// an inverse or a sequence at the top of a path into triple patterns.
type PathPattern struct {
	S    Node
	Path Path
	O    Node
}

// Join pairs compatible solutions.
type Join struct{ Left, Right Pattern }

// LeftJoin is OPTIONAL.
type LeftJoin struct {
	Left, Right Pattern
	Condition   Expr // nil if there is none
}

// Union gives the solutions of both sides.
type Union struct{ Left, Right Pattern }

// Minus is MINUS.
type Minus struct{ Left, Right Pattern }

// NamedGraph is GRAPH. A variable that is its Name is not bound within Input.
type NamedGraph struct {
	Name  Node
	Input Pattern
}

// A Closure gives the distinct pairs that are linked by one Step, from Previous to
// Next, or by several if Many. The parser makes none: it is how the planner
// spells a path whose steps are patterns.
type Closure struct {
	From, To       End
	Previous, Next Var
	Step           Pattern
	Many           bool
	// Shared, if set, has one value in all the steps of a path, and in its solution.
	Shared Var
}

// An End of a [Closure] is a variable, or else a stored term.
type End struct {
	Var Var
	ID  graph.ID
}

// Filter keeps the solutions for which a condition is true. It is HAVING too.
type Filter struct {
	Input     Pattern
	Condition Expr
}

// Extend is BIND, or an expression in SELECT or GROUP BY.
type Extend struct {
	Input Pattern
	Var   Var
	Expr  Expr
}

// Values is inline data. An empty term is UNDEF.
type Values struct {
	Vars []Var
	Rows [][]graph.Term
}

// Group gives one solution for each group, which binds the keys and the
// aggregates' variables. A key that is an expression is an Extend in Input.
// Without keys there is exactly one group, even of no solutions.
type Group struct {
	Input      Pattern
	Keys       []Var
	Aggregates []Aggregate
}

// OrderBy sorts solutions.
type OrderBy struct {
	Input Pattern
	Keys  []OrderKey
}

// An OrderKey is one condition of ORDER BY.
type OrderKey struct {
	Expr       Expr
	Descending bool
}

// Project keeps some variables. Inside a pattern it is a subquery.
type Project struct {
	Input Pattern
	Vars  []Var
}

// Distinct drops duplicate solutions, or, if Reduced, may drop any of them.
type Distinct struct {
	Input   Pattern
	Reduced bool
}

// Slice is OFFSET and LIMIT.
type Slice struct {
	Input  Pattern
	Offset int64
	Limit  int64 // NoLimit if there is none
}

// NoLimit is the Limit of a Slice that has only an offset.
const NoLimit = -1

func (*BGP) isPattern()        {}
func (*Join) isPattern()       {}
func (*LeftJoin) isPattern()   {}
func (*Union) isPattern()      {}
func (*Minus) isPattern()      {}
func (*NamedGraph) isPattern() {}
func (*Closure) isPattern()    {}
func (*Filter) isPattern()     {}
func (*Extend) isPattern()     {}
func (*Values) isPattern()     {}
func (*Group) isPattern()      {}
func (*OrderBy) isPattern()    {}
func (*Project) isPattern()    {}
func (*Distinct) isPattern()   {}
func (*Slice) isPattern()      {}

// A Path is a property path.
type Path interface{ isPath() }

// Link is one step along a property.
type Link struct{ Property graph.Term }

// Inverse is ^path.
type Inverse struct{ Path Path }

// Sequence is first/second.
type Sequence struct{ First, Second Path }

// Alternative is left|right.
type Alternative struct{ Left, Right Path }

// Repeat is path? (Zero), path+ (Many) or path* (both).
type Repeat struct {
	Path       Path
	Zero, Many bool
}

// NegatedSet is one step forwards along any property but these. The parser
// writes a set with inverse members as an Inverse, or an Alternative of both.
type NegatedSet struct{ Properties []graph.Term }

func (*Link) isPath()        {}
func (*Inverse) isPath()     {}
func (*Sequence) isPath()    {}
func (*Alternative) isPath() {}
func (*Repeat) isPath()      {}
func (*NegatedSet) isPath()  {}
