package lubm

import "slices"

// random is the generator that the documentation of java.util.Random defines,
// on which LUBM's data depends draw for draw.
type random struct{ bits uint64 }

const (
	multiplier = 0x5DEECE66D
	increment  = 11
	stateBits  = 48
	drawBits   = 31
	stateMask  = 1<<stateBits - 1
)

// A bounds is a range that includes both ends.
type bounds struct{ least, most int }

func newRandom(seed int64) random { return random{(uint64(seed) ^ multiplier) & stateMask} }

func (r *random) next() int64 {
	r.bits = (r.bits*multiplier + increment) & stateMask
	return int64(r.bits >> (stateBits - drawBits))
}

// below draws a number from 0 to limit-1.
func (r *random) below(limit int) int {
	n := int64(limit)
	if n&(n-1) == 0 {
		return int(n * r.next() >> drawBits)
	}
	for {
		// Draws from the last, partial run of n values would favour low numbers.
		if draw := r.next(); draw-draw%n+n-1 < 1<<drawBits {
			return int(draw % n)
		}
	}
}

func (r *random) between(b bounds) int { return b.least + r.below(b.most-b.least+1) }

// sample appends count distinct numbers below limit to an empty buffer. Each
// draw is a position among the numbers that are left.
func (r *random) sample(buffer []int, count, limit int) []int {
	taken := make([]int, 0, maxSample) // ascending
	for left := limit; left > limit-count; left-- {
		number, passed := r.below(left), 0
		for ; passed < len(taken) && taken[passed] <= number; passed++ {
			number++
		}
		taken = slices.Insert(taken, passed, number)
		buffer = append(buffer, number)
	}
	return buffer
}

// maxSample is room for the assistants of the largest department, so that
// sample need not allocate.
const maxSample = 100
