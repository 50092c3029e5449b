// Package answers reads and writes the results of queries. Files or streams in
// the SPARQL results formats, or Lehigh's, go in; rows of terms come out. It
// knows nothing of queries' meaning, and compares nothing.
package answers

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Table is the answer to one query.
type Table struct {
	// Vars names the columns. Lehigh's file for an empty answer names none.
	Vars []algebra.Var
	// Rows have a term for each column; the empty term is an unbound variable.
	Rows [][]graph.Term
	// Boolean is the answer to an ASK, and nil otherwise.
	Boolean *bool
	// Untyped says that the format loses the kinds of terms, as CSV and Lehigh's
	// do. Each cell is then a plain literal that holds the text, to be compared
	// by [graph.Term.Value]; an empty cell is the empty term, whose value is "".
	Untyped bool
}
