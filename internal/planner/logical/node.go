// Package logical is the tree that the planner's passes hand on: operators over
// solutions, with no SQL statement yet.
//
// [Build] makes one from a query's algebra. Each pass then replaces some kinds of
// node by others, as their comments say, and [Print] shows the tree at any stage.
package logical

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Query is a tree, and what to make of its solutions.
type Query struct {
	Root Node
	Base string // for IRI()
	// Form is Select, Ask or Construct. DESCRIBE is a Select of triples.
	Form algebra.Form
	// Vars are the columns of a Select, and Names what the answer calls them.
	Vars     []algebra.Var
	Names    []string
	Template []algebra.Triple
	// Arguments are an example of those of its parameters, for estimates.
	Arguments []graph.Term
}

// A Node gives a multiset of solutions.
type Node interface{ Estimated() *Estimate }

// An Estimate is a node's expected work. The order pass fills it in.
type Estimate struct {
	// Loops is how often the node runs, and Rows its solutions over all those runs.
	Loops, Rows float64
	// Unread is the share of them that a LIMIT or an ASK is expected to spare.
	Unread float64
}

// Estimated implements [Node].
func (e *Estimate) Estimated() *Estimate { return e }

// Empty has no solution.
type Empty struct{ Estimate }

// A Block joins its inputs, in any order, and then filters. Without inputs it has
// one solution. The order pass replaces it by a [Start], joins and filters.
type Block struct {
	Estimate
	Inputs  []Node
	Filters []*Expr
}

// A Triple is a triple pattern over the queried graph. It stands in a Block until
// the unfold pass.
type Triple struct {
	Estimate
	algebra.Triple
}

// A Path is a property path. It stands in a Block until the unfold pass.
type Path struct {
	Estimate
	algebra.PathPattern
}

// A Match is a pattern over the stored triples. It stands in a Block from the
// unfold pass to the access pass, which makes it part of a [Read].
type Match struct {
	Estimate
	*goal.Match
}

// Values gives constant rows. An empty term is unbound.
type Values struct {
	Estimate
	Vars      []algebra.Var
	Solutions [][]graph.Term
	// Matched are variables that are always bound, and for which no solution needs a term
	// that the store lacks. They are ids even where an open store may gain the term.
	Matched []algebra.Var
	// Keys are the variables whose ids an outer row supplies.
	Keys []algebra.Var
}

// A Closure gives the distinct pairs that are linked by one step, and also by none
// if Zero, and by several if Many. The order pass turns it into a [Walk].
type Closure struct {
	Estimate
	Ends
	Zero, Many bool
	Step       *Block
	// Nodes binds From to every term at which a path of length zero matters. It is
	// nil unless Zero is set and both ends are variables.
	Nodes Node
}

// Ends name the ends of a whole path, and those of one of its steps.
type Ends struct {
	From, To       goal.Arg
	Previous, Next algebra.Var
	// Shared, if set, has one value in all the steps of a path, of which there is at least one.
	Shared algebra.Var
}

// Reversed returns the ends of the same path, followed backwards.
func (e Ends) Reversed() Ends {
	return Ends{From: e.To, To: e.From, Previous: e.Next, Next: e.Previous, Shared: e.Shared}
}

// A Walk is a closure that is followed from From.
type Walk struct {
	Estimate
	Ends
	// Keys are the ends whose ids an outer row supplies.
	Keys []algebra.Var
	// Origins binds From to the starts of paths of length zero, if those count.
	Origins Node
	// First takes one step from the start, unless Origins and Step do.
	First Node
	// Step takes a further step from every term reached, if there can be several.
	Step Node
	// Reached is the rows before To is tested, and Rounds the runs of Step.
	Reached, Rounds float64
}

// Anchored reports whether the walk has one known start.
func (w *Walk) Anchored() bool { return w.From.Var == "" || slices.Contains(w.Keys, w.From.Var) }

// Start is the rows that a chain of joins begins with: one solution or, in a part
// of a Walk, the terms to step from.
type Start struct{ Estimate }

// A Join pairs the solutions of two nodes. Until the order pass only OPTIONAL and
// MINUS are joins.
type Join struct {
	Estimate
	Kind        JoinKind
	Left, Right Node
	// Condition is a further one, of an Optional, or nil.
	Condition *Expr
	// Equated are pairs of a left and a right variable that have the same term
	// wherever Condition holds.
	Equated [][2]algebra.Var
	// Filters will be applied straight after an Inner join.
	Filters []algebra.Expr
	Strategy
}

// A JoinKind says which pairs a [Join] gives.
type JoinKind uint8

// The kinds of join.
const (
	Inner JoinKind = iota
	Optional
	Minus
)

// A Strategy says how a join is run.
type Strategy struct {
	Method plan.Method
	plan.Hashing
}

// A Union gives the solutions of all its branches, over some variables.
type Union struct {
	Estimate
	Branches []Node
	Vars     []algebra.Var
	Distinct bool
}

// A Filter keeps the solutions that meet a condition.
type Filter struct {
	Estimate
	Input     Node
	Condition *Expr
}

// Extend binds one more variable.
type Extend struct {
	Estimate
	Input Node
	Var   algebra.Var
	Expr  *Expr
}

// Decode looks a variable's term up, which would otherwise wait until it is needed. Only
// the order pass makes one.
type Decode struct {
	Estimate
	Input Node
	Var   algebra.Var
}

// A Group gives one solution for each group. Each argument of an aggregate is a
// variable, or nil.
type Group struct {
	Estimate
	Input      Node
	Keys       []algebra.Var
	Aggregates []algebra.Aggregate
}

// OrderBy sorts solutions.
type OrderBy struct {
	Estimate
	Input Node
	Keys  []SortKey
}

// A SortKey is one key of an [OrderBy].
type SortKey struct {
	Var        algebra.Var
	Descending bool
}

// Project keeps some variables.
type Project struct {
	Estimate
	Input Node
	Vars  []algebra.Var
}

// Distinct drops duplicate solutions, and keeps the order of the others.
type Distinct struct {
	Estimate
	Input Node
}

// A Slice is OFFSET and LIMIT.
type Slice struct {
	Estimate
	Input         Node
	Offset, Limit int64 // algebra.NoLimit if there is none
}

// An Expr is an expression, with a tree for the pattern of each EXISTS in it.
type Expr struct {
	algebra.Expr
	Tests []*Test
}

// A Test says whether a pattern has a solution for an outer row.
type Test struct {
	Pattern algebra.Pattern
	Plan    Node
	// Joined says that Plan is joined with the outer rows, by Strategy. Otherwise it
	// runs for each, with that row's terms put in.
	Joined bool
	Strategy
	// Otherwise, if set, is the test for the rows in which Unbound is unbound.
	Otherwise *Test
	Unbound   algebra.Var
}
