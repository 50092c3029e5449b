package estimate

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
)

// Distinct returns the sample without duplicates, which are looked for among the
// solutions that extend the same outer row. The sample must follow the outer
// variables.
//
// Values that the sample has missed are estimated as Haas and Stokes do, from the
// share of its rows that it holds just once.
func (s Sample) Distinct(outer Sample) Sample {
	groups, once := s.grouped(), 0.0
	for _, g := range groups {
		if g.rows == 1 {
			once++
		}
	}
	n := float64(len(s.rows))
	distinct := Sample{vars: s.vars}
	for _, g := range groups {
		distinct.rows = append(distinct.rows, g.row)
	}
	for i, unit := range outer.weightsOf(distinct) {
		values := distinct.rows[i].weight / unit
		if missed := values - 1; missed > 0 && groups[i].rows == 1 {
			values = 1 + missed*float64(len(groups))/(n+missed*(n-once))
		} else {
			values = min(1, values)
		}
		distinct.rows[i].weight = values * unit
	}
	return distinct
}

// Unmatched returns the sample of the solutions that have no partner in a join.
func (s Sample) Unmatched(joined Sample) Sample {
	matched := joined.Project(s.vars)
	if s.complete() && joined.complete() {
		partners, unmatched := matched.grouped(), Sample{vars: s.vars}
		for _, r := range s.Project(s.vars).rows {
			if g, _ := find(partners, r.ids); g.weight < r.weight {
				unmatched.rows = append(unmatched.rows, row{r.ids, r.weight - g.weight})
			}
		}
		return unmatched
	}
	return s.Scaled(max(0, s.Rows()-matched.Distinct(s).Rows()))
}

// Matched returns the sample of the solutions that have a partner in a join.
func (s Sample) Matched(joined Sample) Sample {
	partners, matched := joined.Project(s.vars).grouped(), Sample{vars: s.vars}
	for _, r := range s.Project(s.vars).rows {
		if _, found := find(partners, r.ids); found {
			matched.rows = append(matched.rows, r)
		}
	}
	if len(matched.rows) == 0 {
		matched = s
	}
	return matched.Scaled(s.Rows() - s.Unmatched(joined).Rows())
}

// A group is the equal rows of a sample, with the sum of their weights.
type group struct {
	row
	rows int
}

// grouped returns the groups in the order of their ids.
func (s Sample) grouped() []group {
	sorted := slices.Clone(s.rows)
	slices.SortStableFunc(sorted, func(a, b row) int { return slices.Compare(a.ids, b.ids) })
	var groups []group
	for i, r := range sorted {
		if i == 0 || !slices.Equal(r.ids, sorted[i-1].ids) {
			groups = append(groups, group{row: row{ids: r.ids}})
		}
		last := &groups[len(groups)-1]
		last.weight += r.weight
		last.rows++
	}
	return groups
}

func find(groups []group, ids []graph.ID) (group, bool) {
	i, found := slices.BinarySearchFunc(groups, ids, func(g group, ids []graph.ID) int { return slices.Compare(g.ids, ids) })
	if !found {
		return group{}, false
	}
	return groups[i], true
}

// weightsOf returns, for each row of a sample that extends s, the weight of the
// rows that it extends. One that was drawn another way gets the mean.
func (s Sample) weightsOf(extended Sample) []float64 {
	groups := s.Project(s.vars).grouped()
	mean := max(roundingError, s.Rows()/float64(max(1, len(groups))))
	weights := make([]float64, len(extended.rows))
	for i, r := range extended.Project(s.vars).rows {
		weights[i] = mean
		if g, found := find(groups, r.ids); found && g.weight > 0 {
			weights[i] = g.weight
		}
	}
	return weights
}
