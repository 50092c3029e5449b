package placement

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
)

// Contents are the rows of a store's tables, each in its table's order.
type Contents struct {
	// Triples are the rows of the tables with TripleRows. They must not be changed.
	Triples map[*Table][]graph.Triple
	// Subjects are the rows of the tables with SubjectRows. A column's values
	// are its subject's triples with the property and class of the Field's Place.
	Subjects map[*Table][]graph.ID
}

// Contents deals the stored triples out to the tables.
func (s *Placement) Contents() Contents {
	contents := Contents{Triples: map[*Table][]graph.Triple{}, Subjects: s.subjectRows()}
	rowsOf := make([]*[]graph.Triple, len(s.places)) // by share; nil if it is no row
	filled := map[*Table]*[]graph.Triple{}
	for _, t := range s.Tables {
		if t.Shape != TripleRows {
			continue
		}
		if t.Rows == s.Triples() && inGraphOrder(t) {
			contents.Triples[t] = s.Summary.Graph.Triples()
			return contents
		}
		filled[t] = new(memory.Make[graph.Triple](s.sampleRows(t))[:0])
		for _, share := range t.Places[0].Shares {
			rowsOf[share.Index] = filled[t]
		}
	}
	for t, share := range s.Summary.Triples() {
		if rows := rowsOf[share.Index]; rows != nil {
			*rows = memory.Append(*rows, t)
		}
	}
	for t, rows := range filled {
		if !inGraphOrder(t) {
			slices.SortFunc(*rows, t.compareRows)
		}
		contents.Triples[t] = *rows
	}
	return contents
}

func (s *Placement) subjectRows() map[*Table][]graph.ID {
	tableOf := make([]*Table, len(s.Summary.Sets))
	for _, t := range s.Tables {
		for _, set := range t.Sets {
			tableOf[set.Index] = t
		}
	}
	rows := map[*Table][]graph.ID{}
	for triples := range s.Summary.Subjects() {
		if t := tableOf[s.Summary.SetOf(triples[0].S).Index]; t != nil {
			rows[t] = memory.Append(rows[t], triples[0].S)
		}
	}
	return rows
}

// inGraphOrder relies on the id columns being made in the graph's order.
func inGraphOrder(t *Table) bool {
	for i, name := range t.Order {
		if t.Columns[i].Name != name {
			return false
		}
	}
	return true
}

func (t *Table) compareRows(a, b graph.Triple) int {
	for _, column := range t.Order {
		order := cmp.Compare(a.O, b.O)
		switch column {
		case SubjectColumn:
			order = cmp.Compare(a.S, b.S)
		case PredicateColumn:
			order = cmp.Compare(a.P, b.P)
		}
		if order != 0 {
			return order
		}
	}
	return 0
}
