// Package algebra is a SPARQL query after parsing: the operators of section 18
// of the SPARQL 1.1 recommendation, as a tree that nobody changes. The parser
// makes it; the rewriter and the reference evaluator each read it. It knows
// nothing of graphs' contents, tables or SQL.
package algebra

import (
	"cmp"
	"fmt"

	"github.com/layoutbench/layoutbench/graph"
)

// A Form is the kind of result that a query gives.
type Form uint8

// The query forms.
const (
	Select Form = iota
	Ask
	Construct
	Describe
)

// A Query is one parsed query.
type Query struct {
	Name string // what results call it
	Text string // as the user wrote it
	Base string // for IRI(); may be empty
	Form Form

	// Root includes the solution modifiers, nested in the order
	// Slice(Distinct(Project(OrderBy(…)))), each where the query has it. Every
	// SELECT has a Project.
	Root Pattern

	// From and FromNamed list the graphs of the query's dataset, if it chooses one.
	From, FromNamed []graph.Term
	// FirstGraph is the keyword and the position of the first FROM or GRAPH.
	FirstGraph *UnsupportedError

	Vars      []Var    // Select: the columns, in order
	Template  []Triple // Construct: here alone, a Const may be a blank node
	Resources []Node   // Describe

	// Arguments are one row of values, if the query is a template with each placeholder a [Parameter].
	Arguments []graph.Term

	// Tested gives the first FILTER or HAVING in which a variable is a whole
	// condition. Other expressions know their own positions.
	Tested map[Var]Position
}

// NamesGraph reports whether the query has GRAPH, FROM or FROM NAMED.
func (q *Query) NamesGraph() bool {
	names := len(q.From)+len(q.FromNamed) > 0
	Walk(q.Root, func(p Pattern) {
		_, isGraph := p.(*NamedGraph)
		names = names || isGraph
	})
	return names
}

// RefuseGraphs returns the refusal, if any, of the query on data that has no named graphs.
func (q *Query) RefuseGraphs() error {
	if !q.NamesGraph() {
		return nil
	}
	return fmt.Errorf("%w where named graphs are merged", cmp.Or(q.FirstGraph, &UnsupportedError{Feature: "GRAPH"}))
}

// A Position is a place in a query file.
type Position struct {
	File         string
	Line, Column int
}

func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// An UnsupportedError refuses a valid query, and names the feature that it needs.
type UnsupportedError struct {
	At      Position // zero if unknown
	Feature string
}

func (e *UnsupportedError) Error() string {
	if e.At.Line == 0 {
		return e.Feature + " is not supported"
	}
	return fmt.Sprintf("%s: %s is not supported", e.At, e.Feature)
}

// A Node is a place in a triple pattern: a [Var] or a [Const].
type Node interface {
	Expr
	isNode()
}

// A Var is a variable's name, without the question mark. The variables that the
// parser makes for blank nodes, path steps and aggregates start with a full
// stop, which no query can spell.
type Var string

// Hidden reports whether the parser made the variable.
func (v Var) Hidden() bool { return v != "" && v[0] == '.' }

// A Const is a term written in the query.
type Const struct{ Term graph.Term }

func (Var) isNode()   {}
func (Const) isNode() {}

// A Triple is a triple pattern.
type Triple struct{ S, P, O Node }
