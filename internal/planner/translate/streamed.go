package translate

import "github.com/layoutbench/layoutbench/internal/planner/plan"

// outweighs reports whether hashing so many rows in place of the fewer would be a
// loss worth preventing. PostgreSQL often does, as a subquery has no statistics.
func outweighs(rows, fewer float64) bool {
	const fewestRows, leastRatio = 10_000, 2
	return rows >= fewestRows && rows >= leastRatio*fewer
}

// misleads reports whether PostgreSQL would expect far too much of a join of so many
// pairs, and size later hash tables for it. It takes the few classes that rule a
// pooled column to be as common among the objects of any predicate.
func misleads(a, b *binding, pairs float64) bool {
	const fewestPairs = 10_000_000
	return a.pooled && b.pooled && pairs >= fewestPairs
}

// streamedIDs returns the join keys of the larger side, if it outweighs the other or
// their statistics mislead.
func streamedIDs(left, right *relation) []plan.Expr {
	larger, smaller := left, right
	if right.rows() > left.rows() {
		larger, smaller = right, left
	}
	var ids []plan.Expr
	for _, v := range larger.vars.names() {
		a, b := larger.vars[v], smaller.vars[v]
		if a.isKey() && b.isKey() && (outweighs(larger.rows(), smaller.rows()) || misleads(a, b, larger.rows()*smaller.rows())) {
			ids = append(ids, a.SQL)
		}
	}
	return ids
}
