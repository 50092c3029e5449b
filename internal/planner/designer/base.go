package designer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/layouts"
)

// A base is tables that hold each triple once, with every index that might serve.
type base struct {
	design  *design.Design
	placed  *placement.Placement
	planner *planner.Planner
	queries [][]*planner.Alternatives // by query and instance
	// optional are the indexes, by name, that a design may leave out, and fixedBytes the
	// size of all else. The first index of a table finds a subject, and always stays.
	optional   map[string]optionalIndex
	fixedBytes int64
	triples    int
}

type optionalIndex struct {
	table  *placement.Table
	bytes  int64
	upkeep float64
}

func layoutOf(d *design.Design) layouts.Layout { return layouts.Layout{Name: "tailored", Map: d.Map} }

func (s *search) newBase(d *design.Design) (*base, error) {
	placed, err := s.Place(layoutOf(d))
	if err != nil {
		return nil, err
	}
	b := &base{design: d, placed: placed, planner: planner.New(placed, s.Planning), optional: map[string]optionalIndex{}}
	model := b.planner.Model()
	b.fixedBytes = model.DiskBytes()
	for _, t := range placed.Tables {
		b.triples += t.Triples
		// What a design does not list, such as an overflow table, it cannot change.
		for i := 1; i < len(t.Indexes) && b.indexesOf(d, t) != nil; i++ {
			index := optionalIndex{table: t, bytes: model.IndexBytes(t.Table, &t.Indexes[i]), upkeep: model.IndexUpkeep(t.Table)}
			b.optional[t.Indexes[i].Name], b.fixedBytes = index, b.fixedBytes-index.bytes
		}
	}
	b.queries = make([][]*planner.Alternatives, len(s.Queries))
	inParallel(len(s.Queries), func(i int) { b.queries[i] = s.alternativesOf(b, i) })
	return b, nil
}

// alternativesOf returns none for a query that is refused.
func (s *search) alternativesOf(b *base, query int) (all []*planner.Alternatives) {
	for _, instance := range s.Queries[query].Instances {
		ctx, cancel := s.limited()
		alternatives, err := b.planner.Alternatives(ctx, instance.Query)
		if cancel(); err != nil {
			return nil
		}
		all = append(all, alternatives)
	}
	return all
}

// mostEffortOnOne keeps a query that is very slow to plan from taking the whole search.
const mostEffortOnOne = 30_000_000

// exhausted reports whether no further table is to be tried for a query.
func (b *base) exhausted(query int) bool {
	return slices.ContainsFunc(b.queries[query], func(a *planner.Alternatives) bool { return a.Effort() > mostEffortOnOne })
}

func (b *base) matches(query int, t *table) bool {
	return slices.ContainsFunc(b.queries[query], func(a *planner.Alternatives) bool { return a.Matches(t.Table) })
}

// indexesOf returns where a design lists a table's indexes, or nil.
func (b *base) indexesOf(d *design.Design, t *placement.Table) *[]design.Index {
	if i := slices.IndexFunc(d.SubjectTables, func(spec design.SubjectTable) bool { return spec.Name == t.Name }); i >= 0 && t.Shape == placement.SubjectRows {
		return &d.SubjectTables[i].Indexes
	}
	if i := slices.IndexFunc(d.TripleTables, func(spec design.TripleTable) bool { return spec.Name == t.Name }); i >= 0 && t.Shape == placement.TripleRows {
		return &d.TripleTables[i].Indexes
	}
	return nil
}

// designWith returns the base's design with just some of its optional indexes.
func (b *base) designWith(kept map[string]bool) *design.Design {
	d := &design.Design{Format: design.Format, SubjectTables: slices.Clone(b.design.SubjectTables), TripleTables: slices.Clone(b.design.TripleTables)}
	for _, t := range b.placed.Tables {
		if listed := b.indexesOf(d, t); listed != nil {
			*listed = describeIndexes(b.placed, t, func(name string) bool { return kept[name] })
		}
	}
	return d
}

// keepForUpkeep adds the indexes by which an update finds the rows of a join table that
// it changes: those on the objects of the edges.
func (b *base) keepForUpkeep(t *table, indexes map[string]bool) {
	for _, name := range t.pattern.upkeepIndexes(b) {
		indexes[name] = true
	}
}

// starts returns each base that fits the budget, as a candidate without join tables, the
// best first.
func (s *search) starts(budget int64) ([]*candidate, error) {
	var starts []*candidate
	smallest := int64(0)
	choices := s.baseLayouts()
	for i, layout := range choices {
		if s.report("pricing base tables", i, len(choices)); len(starts) > 0 && s.effort.Load() > effortOnBases {
			break
		}
		placed, err := s.Place(layout)
		if err != nil {
			return nil, err
		}
		b, err := s.newBase(describe(placed))
		if err != nil {
			return nil, err
		}
		// A tiny graph's store has nothing to leave out, and a budget of 1x must do for any.
		if smallest = min(cmp.Or(smallest, b.fixedBytes), b.fixedBytes); b.fixedBytes <= s.room || s.Budget.Times >= 1 && b.fixedBytes <= budget {
			starts = append(starts, s.shed(s.price(b, nil)))
		}
	}
	if len(starts) == 0 {
		return nil, &BudgetError{Budget: budget, Smallest: budgetFor(smallest)}
	}
	slices.SortStableFunc(starts, func(a, b *candidate) int { return cmp.Compare(a.score, b.score) })
	return starts, nil
}

// baseLayouts are the textbook ones, and emergent's with a table for each property of the
// workload that no row holds.
func (s *search) baseLayouts() []layouts.Layout {
	emergent, named := layouts.Emergent(), s.propertiesNamed()
	split := layouts.Layout{Name: emergent.Name, Map: func(p *graph.Profile, o layouts.Options) layouts.Mapping {
		m, own := emergent.Map(p, o), layouts.BinaryNoISA().Map(p, o).TripleTables
		own = slices.DeleteFunc(own, func(t layouts.TripleTable) bool { return !named[cmp.Or(t.Class, t.Property)] })
		m.TripleTables = append(own, m.TripleTables...)
		return m
	}}
	return []layouts.Layout{emergent, layouts.BinaryNoISA(), split, layouts.Horizontal(), layouts.Vertical(), layouts.Hybrid()}
}

// shed drops indexes from a candidate's base, for good, until it fits: first those that lose
// the least time for their bytes.
func (s *search) shed(c *candidate) *candidate {
	b := c.base
	for c.bytes > s.room && len(c.indexes) > 0 && s.ctx.Err() == nil {
		for name := range b.optional {
			if !c.indexes[name] {
				b.drop(name)
			}
		}
		names := slices.Sorted(maps.Keys(c.indexes))
		loss := map[string]float64{}
		for _, name := range names {
			index, all := b.optional[name], slices.Clone(b.optional[name].table.Indexes)
			b.drop(name)
			loss[name] = (s.replanned(c, name).score - c.score) / float64(index.bytes)
			b.optional[name], index.table.Indexes = index, all
		}
		slices.SortStableFunc(names, func(x, y string) int { return cmp.Compare(loss[x], loss[y]) })
		for excess := c.bytes - s.room; excess > 0 && len(names) > 0; names = names[1:] {
			excess -= b.optional[names[0]].bytes
			b.drop(names[0])
		}
		inParallel(len(s.Queries), func(i int) { b.queries[i] = s.alternativesOf(b, i) })
		c = s.price(b, nil)
	}
	return c
}

func (b *base) drop(name string) {
	t := b.optional[name].table
	t.Indexes = slices.DeleteFunc(slices.Clone(t.Indexes), func(index plan.Index) bool { return index.Name == name })
	delete(b.optional, name)
}

// replanned plans anew the queries that use an index which has just been dropped.
func (s *search) replanned(c *candidate, index string) *candidate {
	outcomes := slices.Clone(c.outcomes)
	inParallel(len(outcomes), func(i int) {
		if outcomes[i].uses(index) {
			c.base.queries[i] = s.alternativesOf(c.base, i)
			outcomes[i] = s.outcomeOf(c.base, i, nil)
		}
	})
	return s.sumUp(c.base, nil, outcomes)
}

func (o outcome) uses(index string) bool {
	for _, choice := range o.choices {
		for _, operator := range choice.Operators {
			if slices.Contains(operator.Indexes, index) {
				return true
			}
		}
	}
	return false
}
