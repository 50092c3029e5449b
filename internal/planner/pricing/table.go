package pricing

import (
	"iter"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A table is a stored table with what the model has found out about it.
type table struct {
	*placement.Table
	model              *Model
	pages, rowsPerPage float64
	toast              geometry.Toast
	spreads            map[string]spread
}

// A spread says how the values of a column lie in their table.
type spread struct {
	distinct float64
	repeats  geometry.Repeats
	// scatter is the number of pages for each row that is fetched by its value:
	// 1 if no two rows with one value share a page.
	scatter float64
	// correlation is that of the values with the order of the rows.
	correlation float64
}

// A tally follows one value through a column.
type tally struct{ rows, lastPage int32 }

func (m *Model) table(described *plan.Table) *table {
	if t := m.tables[described]; t != nil {
		return t
	}
	t := &table{Table: m.placed[described], model: m, spreads: map[string]spread{}}
	stored := *described
	stored.Columns = slices.Clone(stored.Columns)
	for i, field := range t.Fields {
		if field.Kind == placement.FacetField && field.Facet == value.Spelling {
			stored.Columns[i].Width -= t.toastLongValues(i) / float64(max(1, stored.Columns[i].Filled))
		}
	}
	t.pages, t.rowsPerPage = geometry.HeapPages(&stored), geometry.RowsPerPage(&stored)
	m.tables[described] = t
	return t
}

// toastLongValues returns the bytes that a column of spellings loses by
// compression and to the table of long values.
func (t *table) toastLongValues(column int) float64 {
	terms, saved := t.model.store.Summary.Graph.Dictionary(), 0
	for _, id := range t.ids(column) {
		if term := string(terms.Term(id)); len(term) > geometry.LongestPlainText {
			saved += len(term) - t.toast.Add(term)
		}
	}
	return float64(saved)
}

// ids yields, row by row, the ids that a column holds or gives a facet of.
func (t *table) ids(column int) iter.Seq2[int, graph.ID] {
	field := t.Fields[column]
	switch t.Shape {
	case placement.TripleRows:
		return tripleIDs(t.model.contents().Triples[t.Table], field.Kind)
	case placement.SubjectRows:
		return subjectIDs(t.model.store.Summary.Graph, t.model.contents().Subjects[t.Table], field)
	}
	return func(yield func(int, graph.ID) bool) {
		for row := 0; t.Shape == placement.TermRows && row < t.Rows && yield(row, graph.ID(row+1)); {
			row++
		}
	}
}

func tripleIDs(triples []graph.Triple, kind placement.FieldKind) iter.Seq2[int, graph.ID] {
	return func(yield func(int, graph.ID) bool) {
		for row, triple := range triples {
			id := triple.O
			switch kind {
			case placement.SubjectField:
				id = triple.S
			case placement.PredicateField:
				id = triple.P
			}
			if !yield(row, id) {
				return
			}
		}
	}
}

func subjectIDs(g *graph.Graph, subjects []graph.ID, field placement.Field) iter.Seq2[int, graph.ID] {
	return func(yield func(int, graph.ID) bool) {
		for row, subject := range subjects {
			triples := []graph.Triple{{O: subject}}
			if field.Kind != placement.SubjectField {
				triples = g.Match(subject, field.Place.Property, field.Place.Class)
			}
			for _, triple := range triples {
				if !yield(row, triple.O) {
					return
				}
			}
		}
	}
}

func (t *table) position(column string) int {
	return slices.IndexFunc(t.Columns, func(c plan.TableColumn) bool { return c.Name == column })
}

// spread returns the spread of a column. A typed value is taken to lie as its
// term does.
func (t *table) spread(column string) spread {
	s, known := t.spreads[column]
	if !known {
		s = t.survey(t.ids(t.position(column)))
		t.spreads[column] = s
	}
	return s
}

func (t *table) survey(ids iter.Seq2[int, graph.ID]) spread {
	if t.model.tallies == nil {
		t.model.tallies = make([]tally, t.model.store.Summary.Dictionary.Len()+1)
	}
	tallies, pagesPerRow := t.model.tallies, 1/t.rowsPerPage
	var seen []graph.ID
	var line regression
	visits := 0.0
	for row, id := range ids {
		count, page := &tallies[id], 1+int32(float64(row)*pagesPerRow)
		if count.rows == 0 {
			seen = append(seen, id)
		}
		if count.lastPage != page {
			visits++
		}
		count.rows, count.lastPage = count.rows+1, page
		line.add(float64(row), float64(id))
	}
	s := spread{distinct: max(1, float64(len(seen))), repeats: geometry.Repeats{}, scatter: visits / max(1, line.n), correlation: line.correlation()}
	for _, id := range seen {
		s.repeats[int(tallies[id].rows)]++
		tallies[id] = tally{}
	}
	return s
}

// A regression sums up pairs of numbers.
type regression struct{ n, x, y, xx, yy, xy float64 }

func (r *regression) add(x, y float64) {
	r.n++
	r.x += x
	r.y += y
	r.xx += x * x
	r.yy += y * y
	r.xy += x * y
}

// correlation is Pearson's, and 1 if one of the numbers never changes.
func (r *regression) correlation() float64 {
	variances := (r.n*r.xx - r.x*r.x) * (r.n*r.yy - r.y*r.y)
	if variances <= 0 {
		return 1
	}
	return min(1, math.Abs(r.n*r.xy-r.x*r.y)/math.Sqrt(variances))
}

// tree returns the shape of one of the table's indexes.
func (t *table) tree(index *plan.Index) geometry.Tree {
	first := t.Column(index.Columns[0])
	switch {
	case index.Inverted:
		return geometry.InvertedTree(t.spread(first.Name).repeats)
	case index.Unique || len(index.Columns) > 1 || first.Type == plan.Numeric || first.Type == plan.Double:
		// Equal numbers may differ in their bytes, so PostgreSQL never merges them.
		return geometry.IndexTree(t.Table.Table, index)
	}
	return geometry.DeduplicatedTree(t.Table.Table, index, t.spread(first.Name).repeats)
}
