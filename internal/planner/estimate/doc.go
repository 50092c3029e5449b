// Package estimate predicts how many rows a step of a plan gives.
//
// A small weighted sample of solutions is carried through the joins, on the triples
// that the statistics offer, so skew and correlation need no model. The package asks
// no server, and knows no layout and no cost.
package estimate
