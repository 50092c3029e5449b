package cost

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
)

// A table is a stored table with its statistics.
type table struct {
	*placement.Survey
	statistics *statistics.Statistics
}

func (m *Model) table(described *plan.Table) table {
	return table{m.store.Survey(described), m.store.Summary.Statistics}
}

func (t table) position(column string) int {
	return slices.IndexFunc(t.Columns, func(c plan.TableColumn) bool { return c.Name == column })
}

// tree returns the shape of one of the table's indexes.
func (t table) tree(index *plan.Index) geometry.Tree {
	first := t.Column(index.Columns[0])
	switch {
	case index.Hashed:
		return geometry.HashTree(t.Rows)
	case index.Inverted:
		return geometry.InvertedTree(t.Spreads[first.Name].Repeats)
	case index.Unique || len(index.Columns) > 1 || first.Type == plan.Numeric || first.Type == plan.Double:
		// Equal numbers may differ in their bytes, so PostgreSQL never merges them.
		return geometry.IndexTree(t.Table.Table, index)
	}
	return geometry.DeduplicatedTree(t.Table.Table, index, t.Spreads[first.Name].Repeats)
}
