package harness

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A grouping divides layouts that do not fit on disk together. One group is loaded at a
// time, beside a base that stays and takes turns with each.
type grouping struct {
	planned bool
	base    *Target     // nil if all fit
	groups  [][]*Target // without the base
	// drifts has, by group, the base's time for each query over its time with the first group.
	drifts [][]float64
}

// planGroups groups the layouts, if they need it, by their predicted sizes.
func (r *Run) planGroups(ctx context.Context) error {
	stored := r.Stored()
	if r.grouping.planned || len(stored) < 3 {
		return nil
	}
	r.grouping.planned = true
	free, known := r.freeDisk()
	if !known {
		return nil
	}
	graphs, err := r.Graphs(ctx)
	if err != nil {
		return err
	}
	g, err := graphs.Saturated(ctx, r.level)
	if err != nil || generousSize(g)*int64(len(stored)) < free {
		return err
	}
	if err := r.Tailor(ctx); err != nil {
		return err
	}
	defer r.progress.Begin("sizing the layouts").End()
	sizes := make([]int64, len(stored))
	for i, t := range stored {
		if placed, err := graphs.Place(ctx, t.Design); err == nil { // its load reports a failure
			sizes[i] = r.model(placed).DiskBytes()
		}
	}
	free, _ = r.freeDisk() // scratch files may have grown
	for _, t := range stored {
		if t.database != nil {
			free += t.result.Store.DiskBytes
		}
	}
	r.divide(stored, sizes, free)
	return ctx.Err()
}

// generousSize is more than layouts usually take, and spares a roomy disk their sizing.
func generousSize(g *graph.Graph) int64 {
	const bytesPerTriple, spellings = 400, 2
	size, terms := int64(g.Len())*bytesPerTriple, g.Dictionary()
	for id := range terms.Len() {
		size += spellings * int64(len(terms.Term(graph.ID(id+1))))
	}
	return size
}

// divide fills groups in the layouts' order. The smallest layout is the base, since it leaves most room.
func (r *Run) divide(stored []*Target, sizes []int64, free int64) {
	base, total := 0, int64(0)
	for i, size := range sizes {
		if total += size; size > 0 && (sizes[base] == 0 || size < sizes[base]) {
			base = i
		}
	}
	room := free - slices.Max(sizes)/4 - sizes[base] // a load sorts its indexes on disk
	var groups [][]*Target
	var names []string
	var taken int64
	for i, t := range stored {
		if i == base {
			continue
		}
		if taken += sizes[i]; groups == nil || taken > room {
			groups, taken = append(groups, nil), sizes[i]
		}
		t.group = len(groups) - 1
		groups[t.group] = append(groups[t.group], t)
	}
	if len(groups) == 1 {
		return
	}
	r.grouping.base, r.grouping.groups, r.grouping.drifts = stored[base], groups, make([][]float64, len(groups))
	for _, group := range groups {
		names = append(names, namesOf(group))
	}
	r.Notice(fmt.Sprintf("the layouts need %s of disk together and %s are free, so they are measured in %d groups, each in turns with %s: %s",
		memory.Size(total), memory.Size(free), len(groups), stored[base], strings.Join(names, "; then ")))
}

func namesOf(targets []*Target) string {
	var names []string
	for _, t := range targets {
		names = append(names, t.Name)
	}
	return strings.Join(names, ", ")
}

// inGroups returns the cases group by group, and within a group query by query.
func (r *Run) inGroups() []*Case {
	return slices.SortedStableFunc(slices.Values(r.cases), func(a, b *Case) int { return a.Target.group - b.Target.group })
}

// makeRoomFor drops the stores of the groups that a layout is not in, and of all for nil.
func (r *Run) makeRoomFor(ctx context.Context, t *Target) error {
	if r.grouping.base == nil || t == r.grouping.base {
		return nil
	}
	for _, other := range r.targets {
		if other.database == nil || t != nil && other.group == t.group || other == r.grouping.base {
			continue
		}
		if err := other.database.Store.Drop(ctx); err != nil {
			return err
		}
		other.database = nil
		for _, c := range r.cases {
			if c.Target == other {
				c.forgetStore()
			}
		}
	}
	return nil
}

func (c *Case) forgetStore() {
	c.rewriter, c.checkedEndToEnd, c.dropped = nil, false, true
	for _, i := range c.instances {
		i.rewriting, i.prepared = nil, nil
	}
}

// checkAgain grades the answers of a store that has been loaded anew, and keeps the case's figures.
func (c *Case) checkAgain(ctx context.Context) error {
	c.dropped = false
	for _, i := range c.instances {
		err := i.prepare(ctx)
		if err == nil {
			err = i.grade(ctx, results.Prepared, nil)
		}
		if err = i.settle(ctx, err); err != nil {
			return err
		}
	}
	return nil
}

// timeBesideBase times some cases of one query. With those of a later group the base
// takes turns again, which shows how far the machine has changed since the first.
func (r *Run) timeBesideBase(ctx context.Context, cases []*Case, pace turns.Pace) []turns.Series {
	base := slices.IndexFunc(r.cases, func(c *Case) bool {
		return c.Target == r.grouping.base && len(cases) > 0 && c.Query == cases[0].Query
	})
	if base < 0 || cases[0].Target.group == 0 || pace.Samples == 0 || r.cases[base].result == nil || len(r.cases[base].result.Times) == 0 {
		return r.timeCases(ctx, cases, r.config.Timing, pace)
	}
	series := r.timeCases(ctx, append(slices.Clip(cases), r.cases[base].Vary(Variation{})), r.config.Timing, pace)
	var times []float64
	for _, sample := range series[len(cases)].Samples {
		times = append(times, float64(sample.Time))
	}
	if drifts := &r.grouping.drifts[cases[0].Target.group]; len(times) > 0 {
		*drifts = append(*drifts, results.Median(times)/float64(results.Median(r.cases[base].result.Times)))
	}
	return series[:len(cases)]
}

// noteDrifts says how the base's times with each group compare with its first.
func (r *Run) noteDrifts() {
	for group, drifts := range r.grouping.drifts {
		logs := 0.0
		for _, drift := range drifts {
			logs += math.Log(drift)
		}
		if len(drifts) > 0 {
			r.Notice(fmt.Sprintf("in turns with %s, %s took %.2f times as long as with the first group: allow for that between groups, as times are not adjusted",
				namesOf(r.grouping.groups[group]), r.grouping.base, math.Exp(logs/float64(len(drifts)))))
		}
	}
}

// timeByGroup times the mixes of one group after another. All are checked first, since a
// query that one layout refuses is left out of every mix.
func (m *Mixer) timeByGroup(ctx context.Context, mixes []*Mix, pace turns.Pace) []turns.Series {
	r := m.run
	r.Notice("the mixes take turns only within each group of layouts")
	for _, c := range r.inGroups() {
		if c.result == nil && c.Query.described.Weight > 0 && slices.ContainsFunc(mixes, func(one *Mix) bool { return one.Target == c.Target }) {
			_ = c.Measure(ctx) // the mix reports a failure
		}
	}
	series := make([]turns.Series, len(mixes))
	for group := range r.grouping.groups {
		members := slices.DeleteFunc(slices.Clone(mixes), func(one *Mix) bool { return one.Target.group != group })
		if len(members) == 0 {
			continue
		}
		for i, timed := range m.timeTogether(ctx, members, pace) {
			series[slices.Index(mixes, members[i])] = timed
		}
	}
	return series
}
