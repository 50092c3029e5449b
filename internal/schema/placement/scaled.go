package placement

import (
	"math"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/growth"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
)

// Triples returns the number of stored triples, by the statistics.
func (s *Placement) Triples() (triples int) {
	for _, share := range s.Summary.Statistics.Shares {
		triples += share.Triples
	}
	return triples
}

// sampleRows returns about how many of a table's rows the graph has, which is all of
// them unless the statistics are extrapolated.
func (s *Placement) sampleRows(t *Table) int {
	if grown := s.Summary.Growth; grown != nil {
		return t.Rows / grown.Factor
	}
	return t.Rows
}

// evaluate holds a join table to its limit at the size that the statistics describe.
func (s *Placement) evaluate(pattern *prejoin.Pattern, mostRows int) (*prejoin.Solutions, error) {
	larger := s.Summary.Larger
	if larger == nil {
		return pattern.Evaluate(s.Summary.Graph, mostRows)
	}
	const fewRows = 10_000 // that may be no more in the larger data
	solutions, err := pattern.Evaluate(s.Summary.Graph, min(mostRows, max(fewRows, 2*mostRows/larger.Factor)))
	if err == nil && larger.Rows(pattern, solutions).Len() > mostRows {
		return nil, prejoin.ErrTooLarge
	}
	return solutions, err
}

// copiesOf returns the number of the table's rows that a solution stands for.
func (j *Join) copiesOf(solution int) int {
	if rows, extrapolated := j.Rows.(*growth.Rows); extrapolated {
		return rows.Copies(solution)
	}
	return 1
}

// valuesIn returns the number of ids in a column, by the statistics.
func valuesIn(t *Table, column int) int {
	if field := t.Fields[column]; field.Kind == ArrayField {
		return field.Place.Triples
	}
	return t.Columns[column].Filled
}

// cellCopies returns the number of a table's cells that one with a term stands for.
func (v *surveyor) cellCopies(t *Table, id graph.ID) float64 {
	sampled := len(v.contents.Triples[t]) + len(v.contents.Subjects[t])
	switch t.Shape {
	case TermRows:
		return float64(v.store.Summary.Growth.Copies(id))
	case JoinRows:
		sampled = t.Join.Solutions.Len()
	}
	return math.Max(1, float64(t.Rows)/float64(sampled))
}
