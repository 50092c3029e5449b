package designer

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cover"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A bundle is join tables that are offered together, since a query may gain from none alone.
type bundle struct {
	tables []*table
	// queries are those that it was drawn from, and times theirs with it.
	queries []int
	times   []float64
}

// bundles draws bundles from every query.
func (s *search) bundles(start *candidate) (bundles []*bundle) {
	drafts := make([][][]sketch, len(s.Queries))
	for i := range drafts { // in turn, since the first query to have a pattern names it
		drafts[i] = s.drafts(start.base, i)
	}
	drawn := make([][]*bundle, len(s.Queries))
	const batch = 8
	for first := 0; first < len(drafts) && s.ctx.Err() == nil; first += batch {
		s.report("drawing join tables from the queries", first, len(drafts))
		inParallel(min(batch, len(drafts)-first), func(i int) { drawn[first+i] = s.bundlesOf(start, first+i, drafts[first+i]) })
	}
	for _, b := range slices.Concat(drawn...) {
		if i := slices.IndexFunc(bundles, func(other *bundle) bool { return slices.Equal(other.tables, b.tables) }); i < 0 {
			bundles = append(bundles, b)
		} else {
			known := bundles[i]
			known.queries, known.times = append(known.queries, b.queries...), append(known.times, b.times...)
		}
	}
	return bundles
}

// drafts returns, for each way to cut a query's first instance, the sketches of all its pieces.
func (s *search) drafts(b *base, query int) (drafts [][]sketch) {
	if len(b.queries[query]) == 0 {
		return nil
	}
	first := b.queries[query][0]
	k := s.newSketcher(b, first.Query(), s.Queries[query].Instances[0].Parameters)
	for _, form := range first.Forms {
		var byCut [cutCount][]sketch
		for _, site := range form.Sites {
			for way, cut := range k.cuts(site.Edges) {
				byCut[way] = append(byCut[way], k.sketches(site, cut)...)
			}
		}
		for _, draft := range byCut {
			same := func(other []sketch) bool {
				return slices.EqualFunc(other, draft, func(a, b sketch) bool { return a.pattern == b.pattern })
			}
			if !slices.ContainsFunc(drafts, same) {
				drafts = append(drafts, draft)
			}
		}
	}
	return drafts
}

func (k *sketcher) sketches(site *cover.Site, cut [][]*cover.Edge) (sketches []sketch) {
	for _, edges := range cut {
		if sketches = append(sketches, k.sketch(piece{edges: edges})); len(site.Optionals) == 0 {
			continue
		}
		if optionals := k.attached(edges, site.Optionals); len(optionals) > 0 {
			sketches = append(sketches, k.sketch(piece{edges, optionals}))
		}
	}
	return sketches
}

// mostSingles is the size of bundle up to which its tables are offered one by one too.
const mostSingles = 6

// bundlesOf plans a query's first instance with each draft fully furnished. What the plan
// uses is a bundle, and so is each of its tables, and each smaller form of a large one.
func (s *search) bundlesOf(start *candidate, query int, drafts [][]sketch) (bundles []*bundle) {
	try := func(tables []*table) outcome { return s.outcomeOfFirst(1, 0, start.base, query, tables) }
	before := try(nil).time
	var offered [][]*table
	offer := func(tables ...*table) {
		if len(tables) == 0 || slices.Contains(tables, nil) || slices.ContainsFunc(offered, func(other []*table) bool { return slices.Equal(other, tables) }) {
			return
		}
		offered = append(offered, tables)
		if o := try(tables); o.time > 0 && o.time < (1-leastGain)*before {
			bundles = append(bundles, &bundle{tables: tables, queries: []int{query}, times: []float64{o.time / before * start.outcomes[query].time}})
		}
	}
	for _, draft := range drafts {
		// Half of what it may take is left for the choice among the bundles.
		if len(start.base.queries[query]) == 0 || 2*start.base.queries[query][0].Effort() > mostEffortOnOne {
			break
		}
		var used []*table
		trials := s.furnish(draft)
		o := try(trials)
		for _, t := range trials {
			if o.reads(t) {
				used = append(used, s.tableOf(t.pattern, t.usedBy(o)))
			}
		}
		if offer(used...); slices.Contains(used, nil) || len(used) > mostSingles {
			continue
		}
		for i, t := range used {
			offer(t)
			for _, f := range s.smallerForms(t) {
				offer(slices.Replace(slices.Clone(used), i, i+1, s.tableOf(t.pattern, f))...)
			}
		}
	}
	return undominated(bundles)
}

// undominated drops each of one query's bundles that another beats in both time and size.
func undominated(bundles []*bundle) (kept []*bundle) {
	slices.SortStableFunc(bundles, func(a, b *bundle) int {
		return cmp.Or(cmp.Compare(a.bytes(), b.bytes()), cmp.Compare(a.times[0], b.times[0]))
	})
	for _, b := range bundles {
		if len(kept) == 0 || b.times[0] < (1-leastGain)*kept[len(kept)-1].times[0] {
			kept = append(kept, b)
		}
	}
	return kept
}

func (b *bundle) bytes() (bytes int64) {
	for _, t := range b.tables {
		bytes += t.bytes
	}
	return bytes
}

// furnish returns a table for each pattern of a draft that is not too large.
func (s *search) furnish(draft []sketch) (tables []*table) {
	var patterns []*pattern
	furnishings := map[*pattern]furnishing{}
	for _, k := range draft {
		f, known := furnishings[k.pattern]
		if !known {
			patterns = append(patterns, k.pattern)
		}
		more := k.furnished()
		f.spelled, f.valued = append(f.spelled, more.spelled...), append(f.valued, more.valued...)
		for _, index := range more.indexes {
			if !slices.ContainsFunc(f.indexes, func(other design.Index) bool { return slices.Equal(other.Keys, index.Keys) }) {
				f.indexes = append(f.indexes, index)
			}
		}
		furnishings[k.pattern] = f
	}
	for _, p := range patterns {
		if t := s.tableOf(p, furnishings[p]); t != nil {
			tables = append(tables, t)
		}
	}
	return tables
}

// usedBy returns the columns and indexes of a table that a query's plans use.
func (t *table) usedBy(o outcome) (f furnishing) {
	fieldOf := func(column string) (placement.Field, string) {
		field := t.Field(column)
		return field, t.Join.Variables[field.Variable]
	}
	for _, choice := range o.choices {
		plan.WalkScans(choice.Statement.Query, func(scan *plan.Scan) {
			for i := 0; scan.Table == t.Table.Table && i < len(scan.Columns); i++ {
				if field, name := fieldOf(scan.Columns[i]); field.Kind == placement.FacetField && field.Facet == value.Spelling {
					f.spelled = append(f.spelled, name)
				} else if field.Kind == placement.FacetField {
					f.valued = append(f.valued, name)
				}
			}
		})
	}
	for _, index := range t.Indexes {
		var keys []design.Key
		for i, column := range index.Columns {
			field, name := fieldOf(column)
			keys = append(keys, design.Key{Column: name, Value: field.Kind == placement.FacetField, Descending: index.Descends(i)})
		}
		if o.uses(index.Name) {
			// A sort needs the rows with NULL too.
			partial := t.Column(index.Columns[0]).Filled < t.Rows && !index.Descends(0)
			f = f.and(furnishing{indexes: []design.Index{{Keys: keys, Partial: partial}}})
		}
	}
	return f
}

// smallerForms returns, for a table that takes much of the budget, its furnishing without
// the longest terms, and without any.
func (s *search) smallerForms(t *table) (forms []furnishing) {
	const largeShare = 20
	if t.bytes*largeShare < s.room || len(t.spec.Spelled) == 0 {
		return nil
	}
	width := func(name string) float64 {
		return t.Column(t.Join.Columns[slices.Index(t.Join.Variables, name)].Facets[value.Spelling]).Width
	}
	f, spelled := t.furnishing(), slices.Clone(t.spec.Spelled)
	slices.SortStableFunc(spelled, func(a, b string) int { return cmp.Compare(width(b), width(a)) })
	return []furnishing{{spelled[1:], f.valued, f.indexes}, {nil, f.valued, f.indexes}}
}
