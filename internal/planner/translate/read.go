package translate

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A read answers matches with one scan of each table that can hold them: a single
// match, or several on the same row of subject tables.
type read struct {
	matches []*goal.Match
	parts   []part
	// filters are those that the rows can decide without the dictionary.
	filters []algebra.Expr
}

// A part is one table of a read.
type part struct {
	table     *placement.Table
	inherited bool
	holdings  [][]holding // by match
	// fraction is the share of the first match's triples that lie here, and rows
	// are those of the read that are expected here in one env.
	fraction, rows float64
}

// A holding is the triples of one match that lie in one place.
type holding struct {
	place  *placement.Place
	shares []*catalog.Share
}

func (r *read) vars() []algebra.Var {
	var vars []algebra.Var
	for _, m := range r.matches {
		vars = append(vars, m.Vars()...)
	}
	return vars
}

// reads groups the matches that lie wholly in the same subject's row.
func (c *compiler) reads(matches []*goal.Match) []*read {
	var reads []*read
	for _, m := range matches {
		i := slices.IndexFunc(reads, func(r *read) bool {
			first := r.matches[0]
			return first.S.Var == m.S.Var && (m.S.Var != "" || slices.Equal(first.S.IDs, m.S.IDs)) && c.inRows(first) && c.inRows(m)
		})
		if i < 0 {
			i, reads = len(reads), append(reads, &read{})
		}
		reads[i].matches = append(reads[i].matches, m)
	}
	for _, r := range reads {
		r.parts = c.partsOf(r.matches)
	}
	return reads
}

func (c *compiler) inRows(m *goal.Match) bool {
	return !slices.ContainsFunc(m.Shares, func(share *catalog.Share) bool {
		return c.store.PlaceOf(share).Table.Shape != placement.SubjectRows
	})
}

// holdings returns a match's triples by table and place.
func (c *compiler) holdings(m *goal.Match) map[*placement.Table][]holding {
	byPlace := map[*placement.Place][]*catalog.Share{}
	byTable := map[*placement.Table][]holding{}
	for _, share := range m.Shares {
		place := c.store.PlaceOf(share)
		if byPlace[place] == nil {
			byTable[place.Table] = append(byTable[place.Table], holding{place: place})
		}
		byPlace[place] = append(byPlace[place], share)
	}
	for _, list := range byTable {
		for i := range list {
			list[i].shares = byPlace[list[i].place]
		}
	}
	return byTable
}

// partsOf returns the tables that hold triples of all the matches.
func (c *compiler) partsOf(matches []*goal.Match) []part {
	var byMatch []map[*placement.Table][]holding
	for _, m := range matches {
		byMatch = append(byMatch, c.holdings(m))
	}
	var parts []part
	total := 0.0
	for _, table := range c.store.Tables {
		p := part{table: table}
		for _, byTable := range byMatch {
			if byTable[table] != nil {
				p.holdings = append(p.holdings, byTable[table])
			}
		}
		if len(p.holdings) == len(matches) {
			for _, h := range p.holdings[0] {
				p.fraction += float64(c.store.Summary.Statistics.Triples(h.shares...))
			}
			parts, total = append(parts, p), total+p.fraction
		}
	}
	for i := range parts {
		parts[i].fraction /= total
	}
	if parent := c.commonParent(matches[0], parts); parent != nil {
		return []part{{table: parent, inherited: true, holdings: [][]holding{{{parent.Places[0], matches[0].Shares}}}, fraction: 1}}
	}
	return parts
}

// commonParent returns a class table that, with those that inherit from it, has
// just the rows of several parts; otherwise nil.
func (c *compiler) commonParent(m *goal.Match, parts []part) *placement.Table {
	if len(parts) < 2 || m.O.Var != "" {
		return nil
	}
	wanted := map[*plan.Table]bool{}
	for _, p := range parts {
		wanted[p.table.Table] = true
	}
	var best *placement.Table
	for _, parent := range c.store.Tables {
		filled := slices.DeleteFunc(append([]*plan.Table{parent.Table}, parent.Descendants...), func(t *plan.Table) bool { return t.Rows == 0 })
		exact := len(filled) == len(parts) && !slices.ContainsFunc(filled, func(t *plan.Table) bool { return !wanted[t] })
		if exact && (best == nil || len(parent.Descendants) < len(best.Descendants)) {
			best = parent
		}
	}
	return best
}

// takeFilters moves into a read the filters that each of its tables can decide
// from its own columns, and returns the others.
func (c *compiler) takeFilters(r *read, filters []algebra.Expr) (rest []algebra.Expr) {
	before := c.built
	defer func() { c.built = before }()
	for _, condition := range filters {
		local := within(mentioned(condition), r.vars()) && !slices.ContainsFunc(r.parts, func(p part) bool {
			trial := c.scan(r, p, nil).relation
			c.prepare(condition, trial)
			return len(trial.decoded) > 0
		})
		if local {
			r.filters = append(r.filters, condition)
		} else {
			rest = append(rest, condition)
		}
	}
	return rest
}

// read builds a read for an env.
func (c *compiler) read(r *read, e env) *relation {
	sample, parts := c.apportion(r, c.sampleOf(r, e.sample))
	var branches []*relation
	var row subjectRow
	for _, p := range parts {
		s := c.scan(r, p, e.keys)
		for _, condition := range r.filters {
			s.restrictScan(c.condition(s.relation, condition))
		}
		if !s.empty() {
			c.estimateScan(s, r, e, p.rows)
			branches, row.scans = append(branches, s.relation), append(row.scans, s)
		}
	}
	repeats := slices.ContainsFunc(r.matches, func(m *goal.Match) bool {
		return m.Repeats() && (!c.inRows(m) || m.P.Var != "" || m.O.Var != "")
	})
	if repeats {
		result := c.gatherDistinct(branches, r.vars(), e)
		for _, m := range r.matches {
			sample = c.estimator.Once(sample, m.Pattern())
		}
		return result.resample(sample)
	}
	result := c.gather(branches, r.vars(), false).resample(sample)
	if subject := r.matches[0].S.Var; !result.empty() && subject != "" && c.inRows(r.matches[0]) {
		row.union, _ = result.from.(*plan.Derived)
		result.vars[subject] = result.vars[subject].with(func(b *binding) { b.row = &row })
	}
	return result
}

// sampleOf joins a read's matches to a sample, the narrowest first.
func (c *compiler) sampleOf(r *read, sample estimate.Sample) estimate.Sample {
	for rest := slices.Clone(r.matches); len(rest) > 0; {
		narrowest := slices.MinFunc(rest, func(a, b *goal.Match) int {
			return cmp.Compare(c.estimator.Match(sample, a.Pattern()).Rows(), c.estimator.Match(sample, b.Pattern()).Rows())
		})
		sample = c.estimator.Match(sample, narrowest.Pattern())
		rest = slices.DeleteFunc(rest, func(m *goal.Match) bool { return m == narrowest })
	}
	for _, condition := range r.filters {
		sample = c.estimator.Filter(sample, condition)
	}
	return sample
}
