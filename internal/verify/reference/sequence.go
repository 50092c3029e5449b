package reference

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/order"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// Modifiers are a query's solution modifiers, peeled from its pattern.
type Modifiers struct {
	Pattern           algebra.Pattern
	Order             []algebra.OrderKey
	Distinct, Reduced bool
	Offset, Limit     int64

	project *algebra.Project
}

// ModifiersOf returns the modifiers at the top of a pattern.
func ModifiersOf(p algebra.Pattern) Modifiers {
	m := Modifiers{Limit: algebra.NoLimit}
	if slice, ok := p.(*algebra.Slice); ok {
		m.Offset, m.Limit, p = slice.Offset, slice.Limit, slice.Input
	}
	if distinct, ok := p.(*algebra.Distinct); ok {
		m.Distinct, m.Reduced, p = !distinct.Reduced, distinct.Reduced, distinct.Input
	}
	if project, ok := p.(*algebra.Project); ok {
		m.project, p = project, project.Input
	}
	if orderBy, ok := p.(*algebra.OrderBy); ok {
		m.Order, p = orderBy.Keys, orderBy.Input
	}
	m.Pattern = p
	return m
}

// Window returns the places that OFFSET and LIMIT keep of so many rows.
func (m Modifiers) Window(rows int) (start, end int) {
	start = int(min(m.Offset, int64(rows)))
	if m.Limit == algebra.NoLimit {
		return start, rows
	}
	return start, start + int(min(m.Limit, int64(rows-start)))
}

// A Sequence is solutions after every modifier but OFFSET, LIMIT and REDUCED.
type Sequence struct {
	Modifiers
	Rows rowset.List // in the total order
	Keys rowset.List // of ORDER BY, for each row
}

// sequence compiles modifiers, to give rows with the columns vars.
func (e *evaluator) sequence(m Modifiers, vars []algebra.Var) func(outer solution) *Sequence {
	input, keysOf, slots := e.compile(m.Pattern), e.keys(m.Order), e.slotsOf(vars)
	return func(outer solution) *Sequence {
		if m.project != nil {
			visible := e.newSolution()
			for _, slot := range slots {
				visible[slot] = outer[slot]
			}
			outer = visible
		}
		sequence := &Sequence{Modifiers: m}
		var seen rowset.Set
		var row []graph.ID
		input(outer, outer, func(s solution) bool {
			if row = pick(row, s, slots); m.Distinct && m.Order == nil {
				if _, added := seen.Add(row); !added {
					return true
				}
			}
			sequence.Rows.Append(row)
			sequence.Keys.Append(keysOf(s))
			return true
		})
		if m.Order != nil && e.err == nil {
			sequence = e.sorted(sequence, &seen)
		}
		e.requireDistinct(&seen, "DISTINCT")
		return sequence
	}
}

// sorted orders a sequence and, for DISTINCT, keeps the first of equal rows.
func (e *evaluator) sorted(unsorted *Sequence, seen *rowset.Set) *Sequence {
	sequence, o := &Sequence{Modifiers: unsorted.Modifiers}, e.order(unsorted.Order)
	for _, i := range o.Sort(&unsorted.Keys) {
		if sequence.Distinct {
			if first, added := seen.Add(unsorted.Rows.Row(i)); !added {
				o.Widen(sequence.Keys.Row(first), unsorted.Keys.Row(i), e.terms.Intern)
				continue
			}
		}
		sequence.Rows.Append(unsorted.Rows.Row(i))
		sequence.Keys.Append(unsorted.Keys.Row(i))
	}
	if sequence.Distinct {
		// A widened key may now stand among rows that share a key.
		sequence.Distinct = false
		sequence = e.sorted(sequence, nil)
		sequence.Distinct = true
	}
	return sequence
}

// window compiles a slice whose rows feed something else. Where it could have
// kept other rows, the columns in which they differ are undescribed: a query
// that only counts the rows can still be checked.
func (e *evaluator) window(p *algebra.Slice) whole {
	vars := algebra.InScope(p)
	fill, slots, result := e.sequence(ModifiersOf(p), vars), e.slotsOf(vars), e.newSolution()
	return func(outer solution, emit sink) bool {
		sequence := fill(outer)
		e.requireUnreduced(sequence)
		start, end := sequence.Window(sequence.Rows.Len())
		contested := e.contested(sequence)
		for i := start; i < end && e.alive(); i++ {
			copy(result, outer)
			for column, id := range sequence.Rows.Row(i) {
				if contested(i, column) {
					id = e.terms.Intern(leeway.Undescribed("LIMIT or OFFSET without a total order", e.terms.Cell(id).Term))
				}
				result[slots[column]] = id
			}
			if !emit(result) {
				return false
			}
		}
		return e.err == nil
	}
}

func (e *evaluator) requireUnreduced(sequence *Sequence) {
	var seen rowset.Set
	for i := 0; sequence.Reduced && i < sequence.Rows.Len(); i++ {
		if _, added := seen.Add(sequence.Rows.Row(i)); !added {
			e.fail(&UncheckableError{Construct: "REDUCED", Use: "an outer query"})
		}
	}
	e.requireDistinct(&seen, "REDUCED")
}

// contested returns a test of whether a row of the window could have given its
// place to one with another value in a column.
func (e *evaluator) contested(sequence *Sequence) func(row, column int) bool {
	start, end := sequence.Window(sequence.Rows.Len())
	if start == end || end-start == sequence.Rows.Len() {
		return func(int, int) bool { return false }
	}
	spans := e.order(sequence.Order).Spans(&sequence.Keys, nil)
	rivalry, blocks := make([]int, len(spans)), order.Blocks(spans)
	// Rivals are the rows that may fall on either side of an edge. In blocks of
	// ties the two edges may have separate rivals, 1 and 2.
	var models [3][]graph.ID
	var differs [3][]bool
	for i, span := range spans {
		first, last := int(span.First), int(span.Last)
		if first < start && last >= start || first < end && last >= end {
			if rivalry[i] = 1; blocks && first >= start {
				rivalry[i] = 2
			}
			r, row := rivalry[i], sequence.Rows.Row(i)
			if differs[r] == nil {
				models[r], differs[r] = row, make([]bool, len(row))
			}
			for column, id := range row {
				differs[r][column] = differs[r][column] || id != models[r][column]
			}
		}
	}
	e.usedOrder = e.usedOrder || sequence.Order != nil && slices.Contains(slices.Concat(differs[:]...), true)
	return func(row, column int) bool { return rivalry[row] != 0 && differs[rivalry[row]][column] }
}
