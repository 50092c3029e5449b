package cost

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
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
	return float64(len(edges))*(m.matching(edges)*edgeTime+probed*probeTime) + written*float64(2+len(t.Indexes))*writeTime
}

// matching returns the share of the subjects that have a triple which some edge matches.
func (m *Model) matching(edges []prejoin.Edge) float64 {
	summary, subjects := m.store.Summary, 0
	for _, set := range summary.Sets {
		matches := false
		for _, slot := range set.Slots {
			matches = matches || slices.ContainsFunc(edges, func(e prejoin.Edge) bool {
				return e.Positions[1].Admits(slot.Property) && (slot.Class == 0 || e.Positions[2].Admits(slot.Class))
			})
		}
		if matches {
			subjects += summary.Statistics.Subjects(set)
		}
	}
	return float64(subjects) / m.subjects()
}
