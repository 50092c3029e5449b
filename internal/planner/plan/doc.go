// Package plan is the relational plan: the tree between SPARQL and SQL text.
//
// The planner builds a [Statement] over [Table]s and notes in it the rows that
// it expects at each step. The printer turns it into SQL, and the cost model
// into pages. A plan knows nothing of layouts, SPARQL or servers. Aliases are
// unique within a statement, so a [Column] means the same wherever it stands.
package plan
