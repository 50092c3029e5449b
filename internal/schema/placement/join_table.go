package placement

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
	"github.com/layoutbench/layoutbench/layouts"
)

// mostJoinIDs bounds the ids of one join table, and so its memory here to a gigabyte.
const mostJoinIDs = 1 << 28

// A Join describes a table with JoinRows.
type Join struct {
	*prejoin.Pattern
	Solutions *prejoin.Solutions
	// Rows are the solutions too, or those that they stand for if statistics are extrapolated.
	Rows statistics.Rows
	// Columns are by variable.
	Columns []TermColumns
	// Ignorable says, by optional group, that it is guaranteed not to multiply rows, so
	// that a query without it may read the table too.
	Ignorable []bool
	// Order gives the numbers of the solutions, in the order of the table's rows.
	Order func() []int32

	survey func() *Survey
}

// TermColumns name the columns that hold one term of a row.
type TermColumns struct {
	ID     string
	Facets [value.FacetCount]string
	// Types are guaranteed to include those of the terms.
	Types value.Types
}

// JoinTables returns the tables with JoinRows.
func (s *Placement) JoinTables() []*Table {
	return slices.DeleteFunc(slices.Clone(s.Tables), func(t *Table) bool { return t.Shape != JoinRows })
}

func (b *builder) addJoinTables(mapping layouts.Mapping) error {
	for i, spec := range mapping.JoinTables {
		pattern, solutions, err := b.Solve(spec, mostJoinIDs)
		var t *Table
		if err == nil {
			t, err = b.newJoinTable(spec, pattern, solutions)
		}
		if err != nil {
			return &JoinTableError{Index: i, Name: spec.Name, Err: err}
		}
		b.Tables = append(b.Tables, t)
	}
	return nil
}

// A JoinTableError says which of a mapping's join tables cannot be made.
type JoinTableError struct {
	Index int
	Name  string
	Err   error
}

func (e *JoinTableError) Error() string {
	return fmt.Sprintf("join table %d (%q): %v", e.Index+1, e.Name, e.Err)
}

func (e *JoinTableError) Unwrap() error { return e.Err }

// Solve returns the rows that a join table would have, if they hold at most so many ids.
func (s *Placement) Solve(spec layouts.JoinTable, mostIDs int) (*prejoin.Pattern, *prejoin.Solutions, error) {
	pattern, err := prejoin.Resolve(spec, s.Summary.Dictionary.Lookup)
	if err != nil {
		return nil, nil, err
	}
	mostRows := mostIDs / len(pattern.Variables)
	solutions, err := s.evaluate(pattern, mostRows)
	if err != nil {
		return nil, nil, fmt.Errorf("%w: the limit is %d", err, mostRows)
	}
	return pattern, solutions, nil
}

// Hypothetical returns a join table that is not in the placement, for [Placement.With].
// It takes what [Placement.Solve] gave for the same edges.
func (s *Placement) Hypothetical(spec layouts.JoinTable, pattern *prejoin.Pattern, solutions *prejoin.Solutions) (*Table, error) {
	return (&builder{Placement: s, terms: s.Summary.Graph.Dictionary(), names: newNamer()}).newJoinTable(spec, pattern, solutions)
}

// With returns a placement that has some join tables more, to be priced. It shares all
// else, statistics included.
func (s *Placement) With(tables ...*Table) *Placement {
	with := *s
	with.Tables = slices.Clip(s.Tables)
	for _, t := range tables {
		if !slices.Contains(s.Tables, t) {
			with.Tables = append(with.Tables, t)
		}
	}
	return &with
}

func (b *builder) newJoinTable(spec layouts.JoinTable, pattern *prejoin.Pattern, solutions *prejoin.Solutions) (*Table, error) {
	for _, name := range slices.Concat(spec.Spelled, spec.Valued, columnsNamed(spec.Indexes)) {
		if !slices.Contains(pattern.Variables, name) {
			return nil, fmt.Errorf("no edge has the variable %q", name)
		}
	}
	join := &Join{Pattern: pattern, Solutions: solutions, Rows: solutions}
	if larger := b.Summary.Larger; larger != nil {
		join.Rows = larger.Rows(pattern, solutions)
	}
	for _, multiplies := range solutions.Multiplies {
		join.Ignorable = append(join.Ignorable, !multiplies && !b.Open)
	}
	t := &Table{Shape: JoinRows, Join: join, distribution: spec.Distribution}
	t.Table = &plan.Table{Name: b.names.take(cmp.Or(spec.Name, "joined")), Rows: join.Rows.Len()}
	wide := &wideTable{Table: t, names: newNamer(systemColumns...)}
	for v, name := range pattern.Variables {
		if !b.addVariable(wide, v, slices.Contains(spec.Spelled, name), slices.Contains(spec.Valued, name)) {
			return nil, errors.New("its rows would be too wide for PostgreSQL")
		}
	}
	indexes, err := b.addChosenIndexes(t, spec.Indexes, func(name string) (TermColumns, error) {
		return join.Columns[slices.Index(pattern.Variables, name)], nil
	})
	var first plan.Index
	if len(indexes) > 0 {
		first = indexes[0]
	}
	t.Order = first.Columns
	join.Order = sync.OnceValue(func() []int32 { return b.rowOrder(t, first) })
	join.survey = sync.OnceValue(func() *Survey { return b.newSurveyor(Contents{}).table(t) })
	return t, err
}

// addVariable adds the columns of a variable, if the row has room.
func (b *builder) addVariable(t *wideTable, v int, spelled, valued bool) bool {
	join, terms := t.Join, b.Summary.Dictionary
	held := TermColumns{ID: t.names.take(join.Variables[v])}
	var filled [value.FacetCount]int
	bytes := 0
	for i := range join.Solutions.Len() {
		id, copies := join.Solutions.Row(i)[v], join.copiesOf(i)
		if id == 0 {
			continue
		}
		types := terms.TypeOf(id)
		held.Types, bytes = held.Types|types, bytes+copies*len(terms.Term(id))
		for facet := range value.Facet(value.FacetCount) {
			if types&facet.Types() != 0 {
				filled[facet] += copies
			}
		}
	}
	held.Types = cmp.Or(held.Types, value.IRI) // any kind is right for no term
	t.addColumn(plan.TableColumn{Name: held.ID, Type: plan.Integer, Filled: filled[value.Spelling]}, Field{Kind: ObjectField, Variable: v})
	t.Columns[len(t.Columns)-1].NotNull = v < join.Required
	facets := 0
	for facet := range value.Facet(value.FacetCount) {
		wanted := spelled && facet == value.Spelling || valued && facet != value.Spelling
		if !wanted || held.Types&facet.Types() == 0 {
			continue
		}
		held.Facets[facet], facets = t.names.take(held.ID+" "+facet.Column()), facets+1
		column := plan.TableColumn{Name: held.Facets[facet], Type: facet.SQLType(), Filled: filled[facet], Width: numericWidth}
		if facet == value.Spelling {
			column.Width = float64(bytes) / float64(max(1, column.Filled))
		}
		t.addColumn(column, Field{Kind: FacetField, Facet: facet, Variable: v})
		t.Columns[len(t.Columns)-1].NotNull = v < join.Required && facet == value.Spelling
	}
	if b.Open {
		held.Types = value.Any
	}
	join.Columns = append(join.Columns, held)
	return t.reserve(0, idBytes+facets*widestKeptValue)
}

// rowOrder returns the numbers of the solutions in the order of an index. Typed values are compared
// roughly, since the order decides only speed.
func (b *builder) rowOrder(t *Table, index plan.Index) []int32 {
	fields := make([]Field, len(index.Columns))
	for i, name := range index.Columns {
		fields[i] = t.Field(name)
	}
	values := map[graph.ID]float64{}
	valueOf := func(id graph.ID) float64 {
		if _, known := values[id]; !known {
			values[id], _ = value.Approximate(b.terms.Term(id))
		}
		return values[id]
	}
	compare := func(x, y []graph.ID) int {
		for i, field := range fields {
			order := cmp.Compare(x[field.Variable], y[field.Variable])
			if order != 0 && field.Kind == FacetField {
				order = cmp.Compare(valueOf(x[field.Variable]), valueOf(y[field.Variable]))
			}
			if order != 0 && index.Descends(i) {
				return -order
			} else if order != 0 {
				return order
			}
		}
		return 0
	}
	column := prejoin.NoVariable
	if len(fields) > 0 && fields[0].Kind == ObjectField && !index.Descends(0) {
		column = fields[0].Variable
	}
	if len(fields) == 0 || len(fields) == 1 && column != prejoin.NoVariable {
		compare = nil
	}
	return t.Join.Solutions.Order(column, compare)
}
