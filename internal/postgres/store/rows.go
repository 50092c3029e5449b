package store

import (
	"encoding/binary"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A rowWriter turns a placement's contents into the rows of its tables.
type rowWriter struct {
	graph    *graph.Graph
	contents placement.Contents
}

func (w rowWriter) write(out *copyStream, t *placement.Table) {
	out.beginTable()
	switch t.Shape {
	case placement.TripleRows:
		for _, triple := range w.contents.Triples[t] {
			w.tripleRow(out, t.Fields, triple)
		}
	case placement.TermRows:
		for id := 1; id <= t.Rows; id++ {
			w.tripleRow(out, t.Fields, graph.Triple{O: graph.ID(id)})
		}
	case placement.SubjectRows:
		for _, subject := range w.contents.Subjects[t] {
			w.subjectRow(out, t.Fields, subject)
		}
	case placement.JoinRows:
		for _, solution := range t.Join.Order() {
			w.joinedRow(out, t.Fields, t.Join.Solutions.Row(int(solution)))
		}
	case placement.TextRows:
		for _, row := range t.Text {
			out.beginRow(len(row))
			for _, cell := range row {
				out.bytes(cell)
			}
		}
	}
	out.endTable()
}

func (w rowWriter) tripleRow(out *copyStream, fields []placement.Field, t graph.Triple) {
	out.beginRow(len(fields))
	for i := range fields {
		w.cell(out, &fields[i], t)
	}
}

func (w rowWriter) joinedRow(out *copyStream, fields []placement.Field, solution []graph.ID) {
	out.beginRow(len(fields))
	for i := range fields {
		if id := solution[fields[i].Variable]; id == 0 {
			out.null()
		} else {
			w.cell(out, &fields[i], graph.Triple{O: id})
		}
	}
}

func (w rowWriter) subjectRow(out *copyStream, fields []placement.Field, subject graph.ID) {
	out.beginRow(len(fields))
	var place *placement.Place
	var triples []graph.Triple // the subject's, in place
	for i := range fields {
		field := &fields[i]
		if field.OfSubject() {
			w.cell(out, field, graph.Triple{S: subject})
			continue
		}
		if field.Place != place {
			place = field.Place
			triples = w.graph.Match(subject, place.Property, place.Class)
		}
		w.cells(out, field, triples)
	}
}

// cells writes what a field holds of any number of triples.
func (w rowWriter) cells(out *copyStream, field *placement.Field, triples []graph.Triple) {
	switch {
	case len(triples) == 0:
		out.null()
	case field.Kind == placement.ArrayField:
		out.beginArray(len(triples))
		for _, t := range triples {
			out.integer(uint32(t.O))
		}
	default:
		w.cell(out, field, triples[0])
	}
}

// cell writes what a field holds of one triple.
func (w rowWriter) cell(out *copyStream, field *placement.Field, t graph.Triple) {
	switch field.Kind {
	case placement.SubjectField:
		out.integer(uint32(t.S))
	case placement.PredicateField:
		out.integer(uint32(t.P))
	case placement.ObjectField:
		out.integer(uint32(t.O))
	case placement.FlagField:
		out.bytes("\x01")
	case placement.FacetField:
		out.null() // stands unless there is a value
		start := len(out.buf)
		var ok bool
		if out.buf, ok = value.AppendBinary(out.buf, field.Facet, w.graph.Dictionary().Term(field.Term(t))); ok {
			binary.BigEndian.PutUint32(out.buf[start-len(null):], uint32(len(out.buf)-start))
		}
	}
}
