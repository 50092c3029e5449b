package placement

import (
	"iter"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// A Survey is the statistics of one table as it will lie on disk.
type Survey struct {
	*Table
	Pages, RowsPerPage float64
	Toast              geometry.Toast
	Spreads            map[string]Spread // by column
}

// A Spread says how the values of a column lie in their table.
type Spread struct {
	Distinct float64
	Repeats  geometry.Repeats
	// Scatter is the number of pages for each row that is fetched by its value:
	// 1 if no two rows with one value share a page.
	Scatter float64
	// RangeScatter is the same for rows that are fetched in the order of their values,
	// where neighbouring values may share a page too.
	RangeScatter float64
	// Correlation is that of the values with the order of the rows.
	Correlation float64
}

// A tally follows one value through a column.
type tally struct{ rows, firstPage, lastPage int32 }

type surveyor struct {
	store    *Placement
	contents Contents
	tallies  []tally    // by id; all zero between columns
	seen     []graph.ID // a buffer
}

// Survey returns a table's statistics. The first call reads all the store's rows.
func (s *Placement) Survey(t *plan.Table) *Survey {
	if survey := s.surveys()[t]; survey != nil {
		return survey
	}
	return s.Tables[slices.IndexFunc(s.Tables, func(other *Table) bool { return other.Table == t })].Join.survey()
}

// surveyAll leaves out the join tables, which keep their own surveys.
func (s *Placement) surveyAll() map[*plan.Table]*Survey {
	v, surveys := s.newSurveyor(s.Contents()), map[*plan.Table]*Survey{}
	for _, t := range s.Tables {
		if t.Shape != JoinRows {
			surveys[t.Table] = v.table(t)
		}
	}
	return surveys
}

func (s *Placement) newSurveyor(contents Contents) *surveyor {
	return &surveyor{store: s, contents: contents, tallies: memory.Make[tally](s.Summary.Dictionary.Len() + 1)}
}

func (v *surveyor) table(t *Table) *Survey {
	survey, stored := &Survey{Table: t, Spreads: map[string]Spread{}}, *t.Table
	stored.Columns = slices.Clone(stored.Columns)
	for i, field := range t.Fields {
		if field.Kind == FacetField && field.Facet == value.Spelling {
			stored.Columns[i].Width -= v.toastLongValues(t, i, &survey.Toast) / float64(max(1, stored.Columns[i].Filled))
		}
	}
	survey.Pages, survey.RowsPerPage = geometry.HeapPages(&stored), geometry.RowsPerPage(&stored)
	var last Spread
	for i, field := range t.Fields {
		if field.Kind == FacetField { // it follows its term's id and lies as that does, but sorts otherwise
			last.RangeScatter = last.Scatter
		} else {
			last = v.spread(v.ids(t, i), survey.RowsPerPage, valuesIn(t, i))
		}
		spread := last
		if field.Kind == FacetField && len(t.Order) > 0 && t.Order[0] == t.Columns[i].Name {
			spread.Correlation = 1
		}
		survey.Spreads[t.Columns[i].Name] = spread
	}
	return survey
}

// toastLongValues returns the bytes that a column of spellings loses by
// compression and to the table of long values.
func (v *surveyor) toastLongValues(t *Table, column int, toast *geometry.Toast) float64 {
	terms, saved := v.store.Summary.Dictionary, 0.0
	for _, id := range v.ids(t, column) {
		if term := string(terms.Term(id)); len(term) > geometry.LongestPlainText {
			copies := v.cellCopies(t, id)
			saved += copies * float64(len(term)-toast.Add(term, copies))
		}
	}
	return saved
}

// ids yields, row by row, the ids that a column holds or gives a facet of.
func (v *surveyor) ids(t *Table, column int) iter.Seq2[int, graph.ID] {
	field := t.Fields[column]
	switch t.Shape {
	case TripleRows:
		return tripleIDs(v.contents.Triples[t], field)
	case JoinRows:
		return joinedIDs(t.Join, field)
	case SubjectRows:
		return subjectIDs(v.store.Summary.Graph, v.contents.Subjects[t], field)
	}
	return func(yield func(int, graph.ID) bool) {
		for row := 0; t.Shape == TermRows && row < v.store.Summary.Dictionary.Len() && yield(row, graph.ID(row+1)); {
			row++
		}
	}
}

func tripleIDs(triples []graph.Triple, field Field) iter.Seq2[int, graph.ID] {
	return func(yield func(int, graph.ID) bool) {
		for row, triple := range triples {
			if !yield(row, field.Term(triple)) {
				return
			}
		}
	}
}

func joinedIDs(join *Join, field Field) iter.Seq2[int, graph.ID] {
	return func(yield func(int, graph.ID) bool) {
		for row, solution := range join.Order() {
			if id := join.Solutions.Row(int(solution))[field.Variable]; id != 0 && !yield(row, id) {
				return
			}
		}
	}
}

func subjectIDs(g *graph.Graph, subjects []graph.ID, field Field) iter.Seq2[int, graph.ID] {
	return func(yield func(int, graph.ID) bool) {
		for row, subject := range subjects {
			triples := []graph.Triple{{O: subject}}
			if !field.OfSubject() {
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

// spread takes the number of values that the column will have, which only an extrapolation needs.
func (v *surveyor) spread(ids iter.Seq2[int, graph.ID], rowsPerPage float64, values int) Spread {
	tallies, pagesPerRow := v.tallies, 1/rowsPerPage
	seen := v.seen[:0]
	var line regression
	visits := 0.0
	for row, id := range ids {
		count, page := &tallies[id], 1+int32(float64(row)*pagesPerRow)
		if count.rows == 0 {
			seen, count.firstPage = memory.Append(seen, id), page
		}
		if count.lastPage != page {
			visits++
		}
		count.rows, count.lastPage = count.rows+1, page
		line.add(float64(row), float64(id))
	}
	s := Spread{Repeats: geometry.Repeats{}, Scatter: visits / max(1, line.n), Correlation: line.correlation()}
	v.seen = seen
	slices.Sort(seen)
	var lastPage int32
	for _, id := range seen {
		if tallies[id].firstPage == lastPage {
			visits--
		}
		lastPage = tallies[id].lastPage
		rows, copies := int(tallies[id].rows), 1
		if grown := v.store.Summary.Growth; grown != nil {
			copies = grown.Copies(id)
			rows = max(1, int(math.Round(float64(rows)*float64(values)/line.n/float64(copies))))
		}
		s.Repeats[rows] += copies
		s.Distinct += float64(copies)
		tallies[id] = tally{}
	}
	s.Distinct, s.RangeScatter = max(1, s.Distinct), visits/max(1, line.n)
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
