package reference

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// An UncheckableError says that, on this data, the query leaves a choice whose
// effect on the answer cannot be described.
type UncheckableError struct {
	Construct string // what gives the choice, such as SAMPLE
	Use       string // what depends on it
}

func (e *UncheckableError) Error() string {
	return fmt.Sprintf("the answer cannot be checked: on this data, %s leaves a choice on which %s depends", e.Construct, e.Use)
}

func (e *evaluator) undecided(c leeway.Cell, use string) {
	e.fail(&UncheckableError{Construct: c.Leeway.Cause, Use: use})
}

// requireFirm fails the evaluation if an id stands for a choice.
func (e *evaluator) requireFirm(id graph.ID, use string) bool {
	if IsOpen(id) {
		e.undecided(e.terms.Cell(id), use)
	}
	return !IsOpen(id)
}

// requireDescribed fails the evaluation if nothing is known about some value.
func (e *evaluator) requireDescribed(ids []graph.ID, use string) {
	for _, id := range ids {
		if IsOpen(id) && e.terms.Cell(id).Is(leeway.Unknown) {
			e.undecided(e.terms.Cell(id), use)
		}
	}
}

// requireApart fails the evaluation if two values, one of them open, may be compatible.
func (e *evaluator) requireApart(a, b graph.ID, use string) {
	x, y := e.terms.Cell(a), e.terms.Cell(b)
	if x.MayBeUnbound() || y.MayBeUnbound() || leeway.Overlaps(x, y) {
		e.requireFirm(max(a, b), use)
	}
}

// byCases sharpens an expression that reads an open variable more than once, as
// ?x = 1 || ?x = 2 does, by trying each of the variable's values in turn.
func (e *evaluator) byCases(x algebra.Expr, value expression) expression {
	slots := e.slotsOf(read(x))
	slices.Sort(slots)
	var repeated []int
	for i := 1; i < len(slots); i++ {
		if slots[i] == slots[i-1] {
			repeated = append(repeated, slots[i])
		}
	}
	if e.mode == oneAnswer || repeated == nil || contains(x, isVolatileCall) || contains(x, isExists) {
		return value
	}
	assumed := e.newSolution()
	return func(s solution) leeway.Cell {
		result := value(s)
		open := slices.IndexFunc(repeated, func(slot int) bool { return IsOpen(s[slot]) })
		if result.Leeway == nil || open < 0 {
			return result
		}
		slot := repeated[open]
		choices := e.terms.Cell(s[slot]).Leeway.Choices()
		var results []graph.Term
		copy(assumed, s)
		for _, choice := range choices {
			assumed[slot] = e.terms.id(choice)
			c := value(assumed)
			if c.Leeway != nil {
				return result
			}
			results = append(results, c.Term)
		}
		if choices == nil {
			return result
		}
		return leeway.Among(result.Leeway.Cause, result.Term, results)
	}
}

// mostPairs bounds the work of showing that rows with open values differ.
const mostPairs = 1 << 22

// requireDistinct fails the evaluation if other choices could make two rows the same.
func (e *evaluator) requireDistinct(rows *rowset.Set, use string) {
	if len(e.terms.open) == 0 || rows.Len() < 2 {
		return
	}
	var firm []int
	var open graph.ID
	for column := range rows.Row(0) {
		var highest graph.ID
		for i := range rows.Len() {
			highest = max(highest, rows.Row(i)[column])
		}
		if open = max(open, highest); !IsOpen(highest) {
			firm = append(firm, column)
		}
	}
	if !IsOpen(open) {
		return
	}
	var alike rowset.Index
	var key []graph.ID
	pairs := 0
	for i := range rows.Len() {
		key = pick(key, rows.Row(i), firm)
		for j := alike.First(alike.Append(key)); j != i; j = alike.Next(j) {
			if pairs++; pairs > mostPairs {
				e.requireFirm(open, use)
			} else if e.mayCoincide(rows.Row(i), rows.Row(j)) {
				e.requireFirm(max(slices.Max(rows.Row(i)), slices.Max(rows.Row(j))), use)
			}
			if !e.alive() {
				return
			}
		}
	}
}

func (e *evaluator) mayCoincide(a, b []graph.ID) bool {
	return slices.EqualFunc(a, b, func(x, y graph.ID) bool {
		return x == y || IsOpen(max(x, y)) && leeway.Overlaps(e.terms.Cell(x), e.terms.Cell(y))
	})
}
