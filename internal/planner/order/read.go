package order

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// scanWork is the work of pricing a scan, beside 1 for each row of a sample.
const scanWork = 100

// read prices a read with the keys that an env has for it.
func (o *optimiser) read(n *logical.Read, e env) *candidate {
	r, c := *n, &candidate{}
	r.Keys = e.keys.only(r.Required()).names()
	sample, rows := o.rowsOf(&r, e.sample)
	o.work += scanWork*len(r.Scans) + (e.sample.Size()+sample.Size())*max(1, len(r.Matches))
	vars := make([]variables, len(r.Scans))
	for i, s := range r.Scans {
		o.effort++
		run := o.runOf(&r, s, rows[i], e)
		run.Skipped = s.Spare && run.Rows < 1 && (s.Route != nil || worthGating(&r, e))
		source, _ := s.Source(r.Keys, run, e.sample.Rows())
		plan.Steps(source)[0].Right.(*plan.Scan).Columns = columnsRead(s)
		r.Runs, vars[i], c.time = append(r.Runs, run), variablesOf(s), c.time+o.Model.SourceTime(source, e.sample.Rows())
	}
	if r.Overflow != nil {
		vars = append(vars, o.planOverflow(&r, e))
	}
	if c.vars = united(vars, logical.InScope(&r)); len(vars) > 1 {
		c.time += cost.PassTime(sample.Rows())
	}
	if r.Distinct {
		c.time += cost.DistinctTime(sample.Rows())
		for _, p := range o.patterns(&r) {
			sample = o.estimator.Once(sample, p)
		}
	}
	for _, optional := range r.Optionals {
		sample = o.estimator.Optionally(sample, patternsOf(optional))
	}
	c.sample = sample
	return c.as(&r, e)
}

// rowsOf joins a read to a sample, and returns the rows of each scan too.
func (o *optimiser) rowsOf(r *logical.Read, sample estimate.Sample) (estimate.Sample, []float64) {
	if r.Joined != nil {
		sample = o.sampleOfJoined(r.Joined, r.Joined.Columns, r.Filters, sample)
		return sample, []float64{sample.Rows()}
	}
	return o.apportion(r, o.sampleOf(r, sample))
}

func patternsOf(matches []*goal.Match) []estimate.Pattern {
	patterns := make([]estimate.Pattern, len(matches))
	for i, m := range matches {
		patterns[i] = m.Pattern()
	}
	return patterns
}

// patterns returns a read's patterns, which list the properties and the classes that its
// places confine them to. A sample of all triples could miss those that are rare.
func (o *optimiser) patterns(r *logical.Read) []estimate.Pattern {
	if known := o.narrowed[r.Matches[0]]; known != nil {
		return known
	}
	patterns := patternsOf(r.Matches)
	for i := range patterns {
		var properties, classes []graph.ID
		for _, s := range r.Scans {
			for _, h := range s.Holdings[i] {
				properties, classes = append(properties, h.Place.Property), append(classes, h.Place.Class)
			}
		}
		patterns[i][1], patterns[i][2] = confined(patterns[i][1], properties), confined(patterns[i][2], classes)
	}
	o.narrowed[r.Matches[0]] = patterns
	return patterns
}

// confined lists some terms in an argument that has no list, unless 0 stands among them for any.
func confined(arg goal.Arg, ids []graph.ID) goal.Arg {
	if slices.Sort(ids); arg.IDs == nil && ids[0] != 0 {
		arg.IDs = slices.Compact(ids)
	}
	return arg
}

// variablesOf returns what a scan binds.
func variablesOf(s *logical.Scan) variables {
	vars := variables{}
	for name, column := range s.Columns {
		v := variable{types: column.Types, id: true, nullable: column.Nullable, node: column.Node}
		for facet, expr := range column.Facets {
			if expr != nil || column.Types&value.Facet(facet).Types() == 0 {
				v.facets |= 1 << facet
			}
		}
		vars[name] = v
	}
	return vars
}

// columnsRead returns the table's columns that a scan tests or may have to give.
func columnsRead(s *logical.Scan) []string {
	read := map[plan.Expr]bool{}
	note := func(e plan.Expr) { plan.WalkExpr(e, func(e plan.Expr) { read[e] = true }) }
	for _, column := range s.Columns {
		note(column.ID)
	}
	for _, condition := range s.Where {
		note(condition)
	}
	for _, unnest := range s.Unnests {
		note(unnest.Arrays[0].Expr)
	}
	var names []string
	for _, column := range s.Table.Columns {
		if read[plan.Column{Name: column.Name}] {
			names = append(names, column.Name)
		}
	}
	return names
}

// sampleOf joins a read's matches to a sample, the narrowest first.
func (o *optimiser) sampleOf(r *logical.Read, sample estimate.Sample) estimate.Sample {
	for rest := slices.Clone(o.patterns(r)); len(rest) > 0; {
		narrowest, joined := 0, estimate.Sample{}
		for i, p := range rest {
			if tried := o.estimator.Match(sample, p); i == 0 || tried.Rows() < joined.Rows() {
				narrowest, joined = i, tried
			}
		}
		sample, rest = joined, slices.Delete(rest, narrowest, narrowest+1)
	}
	for _, condition := range r.Filters {
		sample = o.estimator.Filter(sample, condition)
	}
	return sample
}

// fractionOf returns the share of the first match's triples that lie in a scan's table.
func (o *optimiser) fractionOf(r *logical.Read, s *logical.Scan) float64 {
	if len(r.Scans) == 1 {
		return 1
	}
	held := 0
	for _, h := range s.Holdings[0] {
		held += o.statistics.Triples(h.Shares...)
	}
	return float64(held) / float64(max(1, o.triplesOf(r.Matches[0])))
}

func (o *optimiser) triplesOf(m *goal.Match) int {
	if _, known := o.triples[m]; !known {
		o.triples[m] = o.statistics.Triples(m.Shares...)
	}
	return o.triples[m]
}

// apportion returns the sample of a read without the triples of the tables and
// columns that pruning has left out, and the rows expected of each scan: those whose
// first triple lies there. The tables' sizes count as one more row, for what a sample
// may miss.
func (o *optimiser) apportion(r *logical.Read, sample estimate.Sample) (estimate.Sample, []float64) {
	if r.Scans[0].Inherited || len(r.Scans) == 1 && o.holdsAll(r.Scans[0], o.patterns(r)[0]) {
		rows := make([]float64, len(r.Scans)) // beside a hierarchy there may be an overflow table
		rows[0] = sample.Rows()
		return sample, rows
	}
	byTable, places := map[*placement.Table]float64{}, map[*placement.Place]bool{}
	for _, s := range r.Scans {
		for _, h := range s.Holdings[0] {
			places[h.Place] = true
		}
	}
	placeOf := func(t graph.Triple) *placement.Place { return o.store.PlaceOf(o.statistics.ShareOf(t)) }
	prior, pattern, pruned := sample.Resolution(), o.patterns(r)[0], false
	total := prior
	for t, weight := range o.estimator.Sources(sample, pattern) {
		if place := placeOf(t); places[place] {
			byTable[place.Table] += weight
			total += weight
		} else {
			pruned = true
		}
	}
	if pruned {
		sample = o.estimator.Within(sample, pattern, fmt.Sprintf("%p", r.Matches[0]), func(t graph.Triple) bool { return places[placeOf(t)] })
	}
	rows, all := make([]float64, len(r.Scans)), sample.Rows()
	for i, s := range r.Scans {
		if rows[i] = all * o.fractionOf(r, s); total > 0 {
			rows[i] = all * (byTable[s.Table] + prior*o.fractionOf(r, s)) / total
		}
	}
	return sample, rows
}

// holdsAll reports whether it is plain that no other place has triples of a match.
func (o *optimiser) holdsAll(s *logical.Scan, p estimate.Pattern) bool {
	table, properties := s.Table, p[1].IDs
	switch {
	case len(p[2].IDs) == 1 && table.Shape == placement.TripleRows && table.Places[0].Class != 0:
		return true
	case table.Shape == placement.SubjectRows && len(properties) != 1:
		return false
	case properties == nil:
		return table.Triples == o.statistics.Match(0, 0, 0).Len()
	}
	return !slices.ContainsFunc(properties, func(id graph.ID) bool { return table.PropertyTriples[id] < o.statistics.Match(0, id, 0).Len() })
}
