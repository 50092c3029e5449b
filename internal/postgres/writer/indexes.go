package writer

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A lookup is a column by which writes find rows.
type lookup struct {
	table  *placement.Table
	column string
}

// needIndex notes that writes look rows up by a column. A store without any index is meant to
// be so, and a table of a few pages needs none unless it may grow.
func (g *generator) needIndex(t *placement.Table, column string) {
	const fewPages = 8
	wanted := len(g.Dictionary.Indexes) > 0 && (g.Open || geometry.HeapPages(t.Table) > fewPages)
	if l := (lookup{t, column}); wanted && !indexedBy(t, column) && !slices.Contains(g.unindexed, l) {
		g.unindexed = append(g.unindexed, l)
	}
}

// indexedBy passes over the predicate before an object, since nearly all lookups give that too.
func indexedBy(t *placement.Table, column string) bool {
	return slices.ContainsFunc(t.Indexes, func(index plan.Index) bool {
		afterPredicate := t.Shape == placement.TripleRows && len(index.Columns) > 1 && index.Columns[0] == placement.PredicateColumn
		return index.Columns[0] == column || afterPredicate && column == placement.ObjectColumn && index.Columns[1] == column
	})
}

// missingIndexes makes those that writes need and the mapping lacks.
func (g *generator) missingIndexes() (script string) {
	for i, l := range g.unindexed {
		column := l.table.Column(l.column)
		array := column.Type == plan.IntegerArray
		index := plan.Index{Name: fmt.Sprint("rdf__upkeep_", i+1), Columns: []string{l.column}, Inverted: array, Partial: !array && !column.NotNull}
		script += sqlprint.CreateIndex(l.table.Table, index) + ";\n"
	}
	return script
}

// DictionaryIndexes returns the script that indexes the dictionary of a store without any index.
// Many triples cannot be written without them.
func DictionaryIndexes(placed *placement.Placement) (script string) {
	if len(placed.Dictionary.Indexes) > 0 {
		return ""
	}
	for _, column := range placed.Dictionary.Columns[:2] {
		index := plan.Index{Name: "rdf__terms_by_" + column.Name, Columns: []string{column.Name}, Hashed: column.Type == plan.Text}
		script += sqlprint.CreateIndex(placed.Dictionary.Table, index) + ";\n"
	}
	return script
}
