package placement

import (
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/layouts"
)

// smallEnoughToCopy is the size, in pages, up to which a worker reads a whole
// table in less time than one exchange of rows with the coordinator takes.
const smallEnoughToCopy = 16

// A family is tables that queries read as one union, which can stay on the
// workers only if all of them are sharded: those of subjects, or those of classes.
type family struct {
	part  Part
	shape Shape
	alone *Table // for a table that is of neither kind
}

func familyOf(t *Table) family {
	if t.Shape == SubjectRows || t.Shape == TripleRows && t.Places[0].Class != 0 {
		return family{part: t.Part, shape: t.Shape}
	}
	return family{alone: t}
}

// chooseShardKeys settles how a cluster holds each table. The dictionary and the
// meta tables are always replicated.
func (s *Placement) chooseShardKeys() {
	rowPages := map[family]float64{}
	var tables []*Table
	for _, t := range s.Tables {
		if t.Shape == TripleRows || t.Shape == SubjectRows || t.Shape == JoinRows {
			rowPages[familyOf(t)] += float64(t.Rows) / geometry.RowsPerPage(t.Table)
			tables = append(tables, t)
		}
	}
	for _, t := range tables {
		if t.distribution == layouts.Sharded || t.distribution == layouts.BySize && rowPages[familyOf(t)] > smallEnoughToCopy {
			t.ShardKey = shardKeyOf(t)
		}
	}
}

// shardKeyOf returns the subject or, of a join table, the first id that it is sorted by
// and always has.
func shardKeyOf(t *Table) string {
	if t.Shape != JoinRows {
		return SubjectColumn
	}
	for _, name := range t.Order {
		if column := t.Column(name); column.Type == plan.Integer && column.NotNull {
			return name
		}
	}
	return t.Columns[0].Name
}
