package catalogue

import (
	"math/rand/v2"

	"github.com/layoutbench/layoutbench/graph"
)

// One in selectOneIn of a leaf's instances meets a selection, and one in
// joinOneIn of the pairs of two leaves' instances meets the join.
const (
	selectOneIn = 100
	joinOneIn   = 400
)

// selected returns how many of a leaf's instances have, for each property that
// a selection may test, the value that it wants.
func selected(instances int) int { return max(1, (instances+selectOneIn/2)/selectOneIn) }

// A valueKey stands for a value: values are equal where their keys are.
type valueKey uint64

func uniqueKey(leaf *class, cell int) valueKey { return valueKey(leaf.number+1)<<32 | valueKey(cell) }
func groupKey(group int) valueKey              { return 1<<32 | valueKey(group) }
func wantedKey(p property) valueKey            { return valueKey(p) }

const (
	valueLength = 255
	// alphabet has 64 characters, none of which needs an escape.
	alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_"
)

// value returns random text, which no store can shrink by compressing it.
func (g Generator) value(key valueKey) graph.Term {
	var random rand.PCG
	random.Seed(uint64(g.Seed), uint64(key))
	spelling := [valueLength + 2]byte{0: '"', valueLength + 1: '"'}
	var bits uint64
	for i := range valueLength {
		if i%10 == 0 { // a draw has the bits for ten characters
			bits = random.Uint64()
		}
		spelling[i+1], bits = alphabet[bits%64], bits/64
	}
	return graph.Term(spelling[:])
}

type joinSide uint8

const (
	noSide joinSide = iota
	leftSide
	rightSide
)

// A joinPlan shares values between two leaves so that their join has exactly the
// stated size. The selected instances all join each other. Of the rest, those on
// the left fall into groups of one size, after one smaller group that takes the
// remainder, and some on the right join one group each.
type joinPlan struct {
	skipped          int // the selected instances
	size, groups     int
	remainder, links int
}

func joinedPairs(instances int) int {
	n := int64(instances)
	return int(max(1, (n*n+joinOneIn/2)/joinOneIn))
}

func newJoinPlan(instances int) joinPlan {
	skipped := selected(instances)
	pairs, rest := joinedPairs(instances)-skipped*skipped, instances-skipped
	if pairs <= 0 {
		return joinPlan{skipped: instances, size: 1}
	}
	size := pairs/rest + 1
	return joinPlan{skipped: skipped, size: size, groups: (rest - pairs%size) / size, remainder: pairs % size, links: pairs / size}
}

// group returns the group of the instance with a rank, if it has one.
func (p joinPlan) group(side joinSide, rank int) (group int, ok bool) {
	switch rank -= p.skipped; {
	case side == noSide || rank < 0:
		return 0, false
	case side == leftSide && rank < p.remainder, side == rightSide && rank == p.links:
		return p.groups, true
	case side == leftSide:
		group = (rank - p.remainder) / p.size
		return group, group < p.groups
	}
	return rank % p.groups, rank < p.links
}
