package designer

import (
	"cmp"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
)

// The search is bounded by the planner's effort, and not by the clock, so that it
// repeats. After some it prices a bundle only for the queries that it was drawn from, and
// after more it tries no further improvement.
const (
	effortOnBases      = 30_000_000
	effortBeforeNarrow = 60_000_000
	effortBeforeStop   = 100_000_000
)

func (s *search) mayImprove() bool { return s.effort.Load() < effortBeforeStop && s.ctx.Err() == nil }

// with returns a candidate with a bundle's tables too. One that has the pattern of a table
// there is merged with it.
func (s *search) with(c *candidate, b *bundle) *candidate {
	tables := slices.Clone(c.tables)
	for _, t := range b.tables {
		if i := slices.IndexFunc(tables, func(other *table) bool { return other.pattern == t.pattern }); i < 0 {
			tables = append(tables, t)
		} else if merged := s.merged(tables[i], t); merged != nil {
			tables[i] = merged
		}
	}
	var only []int
	if s.effort.Load() > effortBeforeNarrow {
		only = b.queries
	}
	return s.changed(c, tables, only)
}

// gainPerByte is that of going from one candidate to another.
func gainPerByte(from, to *candidate) float64 {
	return (from.score - to.score) / float64(max(to.bytes-from.bytes, geometry.PageSize))
}

// grow adds the bundle with the best gain for its bytes, for as long as one fits. It returns
// the candidates on the way too. A gain seldom grows, so only the bundle that was best is
// priced again, until it still is.
func (s *search) grow(c *candidate, bundles []*bundle, room int64) (best *candidate, path []*candidate) {
	type offer struct {
		*bundle
		gain     float64
		from, to *candidate
	}
	byGain := func(a, b offer) int { return cmp.Compare(b.gain, a.gain) }
	offers := make([]offer, len(bundles))
	for i, b := range bundles {
		offers[i] = offer{bundle: b, gain: s.promise(b, c)}
	}
	slices.SortStableFunc(offers, byGain)
	for path = []*candidate{c}; len(offers) > 0 && s.ctx.Err() == nil; {
		s.report("choosing join tables", len(bundles)-len(offers), len(bundles))
		o := offers[0]
		if offers = offers[1:]; o.from == c {
			c, path = o.to, append(path, o.to)
			continue
		}
		if !o.mayHelp(c) || o.bytes() > room-c.base.fixedBytes {
			continue
		}
		if o.from, o.to = c, s.with(c, o.bundle); o.to.bytes <= room && s.improves(o.to, c) {
			o.gain = gainPerByte(c, o.to)
			at, _ := slices.BinarySearchFunc(offers, o, byGain)
			offers = slices.Insert(offers, at, o)
		}
	}
	return c, path
}

// promise guesses a bundle's gain for each byte from the queries that it was drawn from.
func (s *search) promise(b *bundle, c *candidate) (gain float64) {
	weights := 0.0
	for _, q := range s.Queries {
		weights += q.Weight
	}
	for i, query := range b.queries {
		gain += s.Queries[query].Weight / weights * math.Log(max(1, c.outcomes[query].time/b.times[i]))
	}
	return gain / float64(max(b.bytes(), geometry.PageSize))
}

// mayHelp reports whether a query that the bundle was drawn from is still slower than it
// was with the bundle.
func (b *bundle) mayHelp(c *candidate) bool {
	for i, query := range b.queries {
		if b.times[i] < (1-leastGain)*c.outcomes[query].time {
			return true
		}
	}
	return false
}

// changeBase tries the join tables over the other bases, and then each of the subject tables
// that queries still read against tables of triples.
func (s *search) changeBase(best *candidate, others []*candidate, bundles []*bundle) *candidate {
	try := func(b *base) {
		c := s.price(b, best.tables)
		smaller := c.bytes < best.bytes && c.score < best.score+leastGain
		if c.bytes > s.room || !smaller && c.score > best.score {
			return
		}
		if c, _ = s.grow(c, bundles, s.room); (s.Writes == 0 || c.mixTime <= best.mixTime) && (c.score < best.score-sameScore || c.score < best.score+sameScore && c.bytes < best.bytes) {
			best = c
		}
	}
	for i, other := range others {
		if s.report("trying other base tables", i, len(others)); s.mayImprove() {
			try(other.base)
		}
	}
	parts := best.partsRead()
	for i, name := range parts {
		if s.report("trying tables of properties", i, len(parts)); s.mayImprove() {
			if b, err := s.newBase(best.base.dissolved(name)); err == nil {
				try(b)
			}
		}
	}
	return best
}

// mostSwaps is how many of the bundles that do not fit are tried in place of others.
const mostSwaps = 16

// swap makes room for each of the best bundles that do not fit, by merging tables and dropping
// those that lose the least for their bytes, and keeps the result if it is better.
func (s *search) swap(best *candidate, bundles []*bundle) *candidate {
	gains := map[*bundle]float64{}
	var left []*bundle
	for _, b := range bundles {
		if b.mayHelp(best) && s.mayImprove() {
			if c := s.with(best, b); s.improves(c, best) {
				left, gains[b] = append(left, b), best.score-c.score
			}
		}
	}
	slices.SortStableFunc(left, func(a, b *bundle) int { return cmp.Compare(gains[b], gains[a]) })
	left = left[:min(len(left), mostSwaps)]
	for i, b := range left {
		if s.report("swapping tables", i, len(left)); !s.mayImprove() {
			break
		}
		c := s.withMerges(s.with(best, b))
		old := without(c.tables, without(c.tables, best.tables...)...)
		losses := map[*table]float64{}
		for _, t := range old {
			losses[t] = gainPerByte(s.changed(c, without(c.tables, t), nil), c)
		}
		slices.SortStableFunc(old, func(x, y *table) int { return cmp.Compare(losses[x], losses[y]) })
		for ; c.bytes > s.room && c.score < best.score && len(old) > 0; old = old[1:] {
			c = s.changed(c, without(c.tables, old[0]), nil)
		}
		if c.bytes <= s.room && s.improves(c, best) {
			best, _ = s.grow(c, bundles, s.room)
		}
	}
	return best
}
