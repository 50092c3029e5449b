package reference

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// A whole gives all of a pattern's solutions, and so takes no hint.
type whole func(outer solution, emit sink) bool

// A table keeps a pattern's solutions, and finds those that suit a hint.
type table struct {
	*evaluator
	fill    whole
	slots   []int // by column
	visible []int // the slots through which substitution changes the pattern

	filledFor []graph.ID
	filled    bool
	rows      rowset.List
	firm      []bool // by column: every row has one definite term there
	indexes   []*tableIndex

	columns []int
	key     []graph.ID
	current solution
}

type tableIndex struct {
	columns []int
	rowset.Index
}

func (e *evaluator) stored(p algebra.Pattern, fill whole) source {
	return e.newTable(algebra.InScope(p), exposed(p), fill).scan
}

func (e *evaluator) newTable(columns, visible []algebra.Var, fill whole) *table {
	return &table{evaluator: e, fill: fill, slots: e.slotsOf(columns), visible: e.slotsOf(visible), current: e.newSolution()}
}

// exposed returns the variables of a pattern that no subquery hides.
func exposed(p algebra.Pattern) []algebra.Var {
	switch p := p.(type) {
	case *algebra.Project:
		return p.Vars
	case *algebra.Slice, *algebra.Distinct:
		return exposed(algebra.Inputs(p)[0])
	}
	return mentioned(p)
}

func (t *table) scan(outer, hint solution, emit sink) bool {
	if t.key = pick(t.key, outer, t.visible); !t.filled || !slices.Equal(t.key, t.filledFor) {
		t.filled, t.filledFor = true, append(t.filledFor[:0], t.key...)
		t.load(outer)
	}
	index := t.index(hint)
	t.key = t.key[:0]
	for _, column := range index.columns {
		t.key = append(t.key, hint[t.slots[column]])
	}
	for i := index.First(index.Find(t.key)); i >= 0 && t.alive(); i = index.Next(i) {
		copy(t.current, outer)
		suits := true
		for column, id := range t.rows.Row(i) {
			if slot := t.slots[column]; id != 0 {
				t.current[slot], suits = id, suits && t.agree(id, hint[slot])
			}
		}
		if suits && !emit(t.current) {
			return false
		}
	}
	return t.err == nil
}

func (t *table) load(outer solution) {
	t.rows, t.indexes, t.firm = rowset.List{}, nil, slices.Repeat([]bool{true}, len(t.slots))
	t.fill(outer, func(s solution) bool {
		t.key = pick(t.key, s, t.slots)
		t.rows.Append(t.key)
		for column, id := range t.key {
			t.firm[column] = t.firm[column] && id != 0 && !IsOpen(id)
		}
		return true
	})
}

// index returns the rows grouped by the firm columns that a hint binds.
func (t *table) index(hint solution) *tableIndex {
	t.columns = t.columns[:0]
	for column, slot := range t.slots {
		if t.firm[column] && hint[slot] != 0 && !IsOpen(hint[slot]) {
			t.columns = append(t.columns, column)
		}
	}
	for _, index := range t.indexes {
		if slices.Equal(index.columns, t.columns) {
			return index
		}
	}
	index := &tableIndex{columns: slices.Clone(t.columns)}
	for i := range t.rows.Len() {
		t.key = pick(t.key, t.rows.Row(i), index.columns)
		index.Append(t.key)
	}
	t.indexes = append(t.indexes, index)
	return index
}
