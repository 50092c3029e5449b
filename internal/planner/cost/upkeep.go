package cost

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/layouts"
)

// What an update spends, in nanoseconds. These are rough, from BenchmarkUpdate.
const (
	// A change to one subject takes so long in tables with one index each. An open store with
	// subject tables must first read all its triples, and match them against characteristic sets.
	updateTime, matchingUpdateTime = 200_000, 550_000
	// A join table is looked at for each edge that the change may match, and each row that
	// may have changed is worked out again and perhaps written.
	edgeTime, probeTime, writeTime = 100_000, 5000, 5000
)

// subjects returns the number of subjects, of which an update is taken to change any alike.
func (m *Model) subjects() (subjects float64) {
	for _, set := range m.store.Summary.Statistics.Sets {
		subjects += float64(set.Subjects)
	}
	return max(1, subjects)
}

// UpdateTime returns the time of the mean update, without any upkeep.
func (m *Model) UpdateTime() float64 {
	if m.store.Open && slices.ContainsFunc(m.store.Tables, func(t *placement.Table) bool { return t.Shape == placement.SubjectRows }) {
		return matchingUpdateTime
	}
	return updateTime
}

// IndexUpkeep returns the time that one more index of a table adds to the mean update.
func (m *Model) IndexUpkeep(t *plan.Table) float64 { return float64(t.Rows) / m.subjects() * writeTime }

// Upkeep returns the time that a join table adds to the mean update.
func (m *Model) Upkeep(described *plan.Table) float64 {
	t := m.table(described)
	edges := slices.Concat(t.Join.Edges, slices.Concat(t.Join.Optionals...))
	var subjectVariables []int
	for _, e := range edges {
		if v := e.Positions[0].Variable; !slices.Contains(subjectVariables, v) {
			subjectVariables = append(subjectVariables, v)
		}
	}
	// A change has all the rows worked out again that share a subject with those it touches:
	// the subject of which there are the most.
	roots := 1.0
	for _, v := range subjectVariables {
		roots = max(roots, t.Spreads[t.Join.Columns[v].ID].Distinct)
	}
	rows, others := float64(t.Rows)/m.subjects(), float64(len(subjectVariables)-1)
	written, probed := rows*(1+others), rows*(1+others*float64(t.Rows)/roots)
	matching, _ := m.matching(edges)
	time := float64(len(edges))*(matching*edgeTime+probed*probeTime) + written*float64(2+len(t.Indexes))*writeTime
	// A path is walked to its end, however few rows it gives. The roots are taken to share its triples.
	for i, e := range edges {
		if e.Repeat != layouts.Once {
			changes, triples := m.matching(edges[i : i+1])
			time += changes * triples / roots * probeTime
		}
	}
	return time
}

// matching returns the share of the subjects that have a triple which some edge matches, and the number of those triples.
func (m *Model) matching(edges []prejoin.Edge) (share, triples float64) {
	summary := m.store.Summary
	for _, set := range summary.Sets {
		before := triples
		for _, slot := range set.Slots {
			if slices.ContainsFunc(edges, func(e prejoin.Edge) bool {
				return e.Positions[1].Admits(slot.Property) && (slot.Class == 0 || e.Positions[2].Admits(slot.Class))
			}) {
				for _, part := range slot.Shares {
					triples += float64(summary.Statistics.Shares[part.Index].Triples)
				}
			}
		}
		if triples > before {
			share += float64(summary.Statistics.Subjects(set)) / m.subjects()
		}
	}
	return share, triples
}
