package translate

import "github.com/layoutbench/layoutbench/internal/sparql/algebra"

// badLuck is how many times later than expected the first solutions may come, as
// they do when they are bunched, with the plan still the better one.
const badLuck = 10

// firstSolutions compiles a pattern of which only a slice will be read. If that is
// a small part, it plans again for a quick start.
func (c *compiler) firstSolutions(p algebra.Pattern, e env, offset, limit int64) *relation {
	before := c.built
	r := c.pattern(p, e)
	needed := badLuck * (float64(offset) + max(1, float64(limit))) * r.loops
	if limit == algebra.NoLimit || !streams(p) || !c.searching() || r.rows() <= needed || needed == 0 {
		return r
	}
	c.built, e.unneeded = before, min(1-needed/r.rows(), mostUnneeded)
	return c.pattern(p, e)
}

// mostUnneeded keeps the times of a plan finite.
const mostUnneeded = 1 - 1e-6

// streams reports whether a pattern gives its first solutions before it has found
// all.
func streams(p algebra.Pattern) bool {
	streams := true
	algebra.Walk(p, func(p algebra.Pattern) {
		switch p.(type) {
		case *algebra.Distinct, *algebra.Group, *algebra.OrderBy, *algebra.Slice:
			streams = false
		}
	})
	return streams
}
