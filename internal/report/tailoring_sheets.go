package report

import (
	"slices"
	"strings"
)

func (e *explanation) structureSheet() sheet {
	s := sheet{name: "Structures", columns: []string{
		"structure", "kind", "table", "predicted bytes", "predicted gain", "measured gain", "gain over", "queries compared", "queries served",
	}}
	if e == nil {
		return s
	}
	gainCells := func(g gain) []cell {
		cells := make([]cell, 4)
		if len(g.queries) > 0 {
			cells = []cell{decimal(g.Predicted), {}, text(e.baseline.Name), whole(len(g.queries))}
		}
		if g.Measured > 0 {
			cells[1] = decimal(g.Measured)
		}
		return cells
	}
	s.add(append([]cell{text(e.Layout), text("whole store"), {}, whole(e.predictedBytes())}, gainCells(e.overall)...)...)
	for _, c := range e.Structures {
		s.add(slices.Concat([]cell{text(c.Name), text(c.Kind), text(c.table.Name), whole(c.Bytes)}, gainCells(c.Gain),
			[]cell{text(clip(strings.Join(c.Queries, ", ")))})...)
	}
	s.add(text(e.BaseName()), text("base tables"), cell{}, whole(e.baseBytes()))
	return s
}

func (e *explanation) curveSheet() sheet {
	s := sheet{name: "Budgets", columns: []string{"-disk-budget", "predicted bytes", "predicted time (ms)", "predicted gain", "chosen"}}
	if e == nil {
		return s
	}
	for _, p := range e.designPoints() {
		row := []cell{text(p.Budget), whole(p.Bytes), milliseconds(p.Time), {}, {}}
		if p.gain > 0 {
			row[3] = decimal(p.gain)
		}
		if p.Chosen {
			row[4] = text("yes")
		}
		s.add(row...)
	}
	return s
}
