package designer

import (
	"maps"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A candidate is one design with its price. It never changes.
type candidate struct {
	base     *base
	tables   []*table
	outcomes []outcome // by query
	// indexes are the base's optional ones that something needs.
	indexes map[string]bool
	bytes   int64
	// meanTime is the weighted geometric mean of the queries' times, and mixTime the mean
	// time of an operation, updates included. Both are in nanoseconds.
	meanTime, mixTime float64
	// score is what the search minimises, as a logarithm.
	score float64
}

// An outcome is how one query fares.
type outcome struct {
	time    float64 // the mean over its instances, or 0 if it cannot be planned
	choices []*planner.Choice
}

func (o outcome) reads(t *table) bool {
	return slices.ContainsFunc(o.choices, func(c *planner.Choice) bool { return slices.Contains(c.Tables, t.Table) })
}

// inParallel calls work for each number below n.
func inParallel(n int, work func(i int)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error { work(i); return nil })
	}
	_ = group.Wait() // none fails
}

// outcomeOf plans a query with some join tables.
func (s *search) outcomeOf(b *base, query int, tables []*table) outcome {
	return s.outcomeOfFirst(len(b.queries[query]), s.trialEffort, b, query, tables)
}

// outcomeOfFirst plans just so many of a query's instances, each with some effort.
func (s *search) outcomeOfFirst(instances, effort int, b *base, query int, tables []*table) (o outcome) {
	instances = min(instances, len(b.queries[query]))
	placed := make([]*placement.Table, len(tables))
	for i, t := range tables {
		placed[i] = t.Table
	}
	for _, alternatives := range b.queries[query][:instances] {
		ctx, cancel := s.limited()
		before := alternatives.Effort()
		choice, err := alternatives.Cheapest(ctx, placed, effort)
		cancel()
		if s.effort.Add(int64(alternatives.Effort() - before)); err != nil {
			b.queries[query] = nil // so that it is not waited for again
			return outcome{}
		}
		o.choices, o.time = append(o.choices, choice), o.time+float64(choice.Time)/float64(instances)
	}
	return o
}

// price returns the candidate of a base and some join tables.
func (s *search) price(b *base, tables []*table) *candidate {
	outcomes := make([]outcome, len(s.Queries))
	inParallel(len(outcomes), func(i int) { outcomes[i] = s.outcomeOf(b, i, tables) })
	return s.sumUp(b, tables, outcomes)
}

// changed returns a candidate with other join tables. It plans again the queries that
// read a table which has gone, and those that a new one matches: all of them, or if only
// is not nil, those among them.
func (s *search) changed(c *candidate, tables []*table, only []int) *candidate {
	outcomes := slices.Clone(c.outcomes)
	added, gone := without(tables, c.tables...), without(c.tables, tables...)
	inParallel(len(outcomes), func(i int) {
		matches := func(t *table) bool { return !c.base.exhausted(i) && c.base.matches(i, t) }
		if slices.ContainsFunc(gone, outcomes[i].reads) || (only == nil || slices.Contains(only, i)) && slices.ContainsFunc(added, matches) {
			// A short search may miss the plan that an earlier one has found.
			if found := s.outcomeOf(c.base, i, tables); found.time < outcomes[i].time || slices.ContainsFunc(gone, outcomes[i].reads) {
				outcomes[i] = found
			}
		}
	})
	return s.sumUp(c.base, tables, outcomes)
}

func without(tables []*table, others ...*table) []*table {
	return slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return slices.Contains(others, t) })
}

// sumUp leaves out the tables and the indexes that nothing uses.
func (s *search) sumUp(b *base, tables []*table, outcomes []outcome) *candidate {
	c := &candidate{base: b, outcomes: outcomes, indexes: map[string]bool{}, bytes: b.fixedBytes}
	read := map[*placement.Table]bool{}
	var weights, logs, sum float64
	for i, o := range outcomes {
		if weight := s.Queries[i].Weight; o.time > 0 {
			weights, logs, sum = weights+weight, logs+weight*math.Log(o.time), sum+weight*o.time
		}
		for _, choice := range o.choices {
			for _, t := range choice.Tables {
				read[t] = true
			}
			for _, operator := range choice.Operators {
				for _, index := range operator.Indexes {
					c.indexes[index] = true
				}
			}
		}
	}
	upkeep := b.planner.Model().UpdateTime()
	for _, t := range tables {
		if read[t.Table] {
			c.tables, c.bytes, upkeep = append(c.tables, t), c.bytes+t.bytes, upkeep+t.upkeep
			if s.changes(b) {
				b.keepForUpkeep(t, c.indexes)
			}
		}
	}
	maps.DeleteFunc(c.indexes, func(name string, _ bool) bool { return b.optional[name].bytes == 0 })
	for name := range c.indexes {
		c.bytes += b.optional[name].bytes
		upkeep += b.optional[name].upkeep
	}
	if weights == 0 {
		weights, sum = 1, 1
	}
	c.meanTime, c.mixTime, c.score = math.Exp(logs/weights), (1-s.Writes)*sum/weights+s.Writes*upkeep, logs/weights
	if s.Writes > 0 {
		c.score = (1-s.Writes)*c.score + s.Writes*math.Log(c.mixTime)
	}
	return c
}

// changes reports whether the store is to take updates.
func (s *search) changes(b *base) bool { return s.Writes > 0 || b.placed.Open }

// leastGain is the share of some query's time that a change must save. The model cannot
// tell smaller differences.
const leastGain = 0.03

// sameScore is the difference in score below which the smaller design is the better.
const sameScore = 0.004

// improves reports whether one candidate is surely better than another. With updates, it
// must not slow the mix down either.
func (s *search) improves(c, before *candidate) bool {
	quicker := c.mixTime < (1-leastGain)*before.mixTime
	for i, o := range c.outcomes {
		if o.time == 0 && before.outcomes[i].time > 0 {
			return false
		}
		quicker = quicker || o.time < (1-leastGain)*before.outcomes[i].time
	}
	return quicker && c.score < before.score && (s.Writes == 0 || c.mixTime <= before.mixTime)
}

// design returns the candidate as it is written to a file.
func (c *candidate) design() *design.Design {
	d := c.base.designWith(c.indexes)
	for _, t := range c.tables {
		d.JoinTables = append(d.JoinTables, t.spec)
	}
	return d
}
