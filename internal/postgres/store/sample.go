package store

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A columnSample is the rows whose cells stand for a column before ANALYZE.
type columnSample struct {
	// rows ascend, so that the sample is as nearly sorted as the column.
	rows     []int32
	distinct int
}

// sample returns so many cells of each column of a table that has more rows.
func (l loader) sample(t *placement.Table, size int) []columnSample {
	samples := make([]columnSample, len(t.Fields))
	values, tally := memory.Make[graph.ID](t.Rows), memory.Make[uint32](l.summary.Dictionary.Len()+1)
	for i := range t.Fields {
		at := l.rows.column(t, &t.Fields[i])
		for row := range values {
			values[row] = l.valueID(&t.Fields[i], at(row))
		}
		samples[i] = evenSample(values, size, tally)
	}
	return samples
}

// valueID returns an id that equal cells share, and 0 for NULL. An array counts
// as its first element.
func (l loader) valueID(field *placement.Field, triples []graph.Triple) graph.ID {
	switch {
	case len(triples) == 0:
		return 0
	case field.Kind == placement.FacetField && l.summary.Dictionary.TypeOf(field.Term(triples[0]))&field.Facet.Types() == 0:
		return 0
	}
	return field.Term(triples[0])
}

// evenSample lines the rows up by value and takes them at even steps, so each
// value has its share of the sample to within one cell. The tally has a zero for
// every id, before and after.
func evenSample(values []graph.ID, size int, tally []uint32) columnSample {
	var seen []graph.ID
	for _, id := range values {
		if tally[id]++; tally[id] == 1 {
			seen = memory.Append(seen, id)
		}
	}
	sample := columnSample{rows: make([]int32, 0, size), distinct: len(seen) - int(min(1, tally[0]))}
	var place uint32
	for _, id := range seen {
		tally[id], place = place, place+tally[id]
	}
	rows, step := uint64(len(values)), uint64(size)
	for row, id := range values {
		if uint64(tally[id])*step%rows < step {
			sample.rows = append(sample.rows, int32(row))
		}
		tally[id]++
	}
	for _, id := range seen {
		tally[id] = 0
	}
	return sample
}

// writeSample writes the columns' samples side by side, as rows.
func (w rowWriter) writeSample(out *copyStream, t *placement.Table, samples []columnSample) {
	columns := make([]func(int) []graph.Triple, len(t.Fields))
	for i := range columns {
		columns[i] = w.column(t, &t.Fields[i])
	}
	out.beginTable()
	for n := range samples[0].rows {
		out.beginRow(len(columns))
		for i, at := range columns {
			w.cells(out, &t.Fields[i], at(int(samples[i].rows[n])))
		}
	}
	out.endTable()
}

// column returns a function that gives the triples behind a field's cell in each
// row. They hold until its next call.
func (w rowWriter) column(t *placement.Table, field *placement.Field) func(row int) []graph.Triple {
	triples, subjects, one := w.contents.Triples[t], w.contents.Subjects[t], make([]graph.Triple, 1)
	switch {
	case t.Shape == placement.TripleRows:
		return func(row int) []graph.Triple { return triples[row : row+1] }
	case t.Shape == placement.TermRows:
		return func(row int) []graph.Triple { one[0].O = graph.ID(row + 1); return one }
	case t.Shape == placement.JoinRows:
		order := t.Join.Order()
		return func(row int) []graph.Triple {
			one[0].O = t.Join.Solutions.Row(int(order[row]))[field.Variable]
			return one[:min(1, one[0].O)]
		}
	case field.OfSubject():
		return func(row int) []graph.Triple { one[0].S = subjects[row]; return one }
	}
	return func(row int) []graph.Triple {
		return w.graph.Match(subjects[row], field.Place.Property, field.Place.Class)
	}
}
