// Package estimate predicts how many rows a step of a plan gives, and what it
// costs PostgreSQL to read and join them.
//
// Rows come from a small weighted sample of solutions that is carried through the
// joins on the graph in memory, so skew and correlation need no model. Costs come
// from the page format. The rewriter orders joins by these figures and the cost
// model adds them up. The package asks no server and knows no layout.
package estimate
