package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/order"
)

// arrangement describes what is wrong with an answer whose rows are each right.
func (c *Checker) arrangement(m *matching) string {
	x := c.index
	if x.cover != nil {
		return c.uncovered()
	}
	if x.Order != nil {
		if m = c.match(true); m.size < c.rows() {
			return fmt.Sprintf("row %d, %s, is not where ORDER BY puts it", m.size+1, c.show(m.size))
		}
		// Spans say all there is to say of ties, but not of keys that cannot be compared.
		if c.keeps() || x.Reduced || !order.Blocks(x.spans) {
			if problem := cmp.Or(c.inversion(m), c.skipped(m)); problem != "" {
				return problem
			}
		}
	}
	return cmp.Or(c.inconsistentChoice(m), c.misnamed())
}

// definiteKeys says, for each returned row, whether every expected row that it
// may stand for has the same keys.
func (c *Checker) definiteKeys() []bool {
	x := c.index
	uniform := make([]bool, x.classes.Len())
	for class := range uniform {
		first := x.classes.First(class)
		uniform[class] = true
		for member := first; member >= 0 && uniform[class]; member = x.classes.Next(member) {
			uniform[class] = sameRow(&x.Keys, int(x.candidates[member]), int(x.candidates[first]))
		}
	}
	definite := make([]bool, c.rows())
	for row := range definite {
		class := c.onlyClass(row)
		definite[row] = class >= 0 && uniform[class] && !x.fromTable
	}
	return definite
}

// column returns the column that shows a key of ORDER BY, or -1.
func (e *Expectation) column(key algebra.OrderKey) int {
	if v, ok := key.Expr.(algebra.Var); ok {
		return slices.Index(e.vars, v)
	}
	return -1
}

// inversion finds a row that comes after one that it must precede.
func (c *Checker) inversion(m *matching) string {
	x := c.index
	if x.Order == nil {
		return ""
	}
	terms, definite := reference.NewTerms(&graph.Dictionary{}), c.definiteKeys()
	frontier := (&order.Order{Conditions: x.Order, Cell: terms.Cell}).Frontier(false)
	var keys []graph.ID
	for row, member := range m.memberOf {
		keys = keys[:0]
		for level, id := range x.Keys.Row(int(x.candidates[member])) {
			if column := x.column(x.Order[level]); column >= 0 && c.keeps() && !x.byValue {
				keys = append(keys, terms.Intern(leeway.Cell{Term: c.kept[row][column]}))
			} else if definite[row] {
				keys = append(keys, terms.Intern(x.Terms.Cell(id)))
			} else {
				break
			}
		}
		if frontier.Passed(keys) {
			return fmt.Sprintf("row %d, %s, comes too late for ORDER BY", row+1, c.show(row))
		}
		frontier.Add(keys)
	}
	return ""
}

// skipped finds more rows left out before or after the answer than lie outside the window.
func (c *Checker) skipped(m *matching) string {
	x := c.index
	if x.end-x.start == x.Rows.Len() {
		return ""
	}
	ordering, definite := x.Ordering(), c.definiteKeys()
	forwards, backwards := ordering.Frontier(false), ordering.Frontier(true)
	roomBefore, roomAfter := x.start, x.Rows.Len()-x.start-c.rows()
	returned := make([]bool, x.Rows.Len())
	for row, member := range m.memberOf {
		if expected := int(x.candidates[member]); definite[row] {
			returned[expected] = true
			forwards.Add(x.Keys.Row(expected))
			backwards.Add(x.Keys.Row(expected))
		} else {
			// It may stand for any of the rows that are counted below.
			roomBefore, roomAfter = roomBefore+1, roomAfter+1
		}
	}
	if x.Reduced {
		groups := c.returnedGroups(m)
		for row := range returned {
			returned[row] = x.duplicates.optional(row) || groups[x.duplicates.groupOf[row]]
		}
	}
	for row, came := range returned {
		if !came && forwards.Passed(x.Keys.Row(row)) {
			roomBefore--
		}
		if !came && backwards.Passed(x.Keys.Row(row)) {
			roomAfter--
		}
		if roomBefore < 0 || roomAfter < 0 {
			return fmt.Sprintf("the rows are no window of the ordered answer: it skips such rows as %s", x.showExpected(x.Rows.Row(row)))
		}
	}
	return ""
}

// inconsistentChoice finds one choice, such as NOW, that has two values.
func (c *Checker) inconsistentChoice(m *matching) string {
	x := c.index
	if !x.open {
		return ""
	}
	shared := make([][]graph.ID, x.classes.Len()) // by class: the ids that all its rows have
	for class := range shared {
		shared[class] = slices.Clone(x.row(x.classes.First(class)))
		for member := x.classes.First(class); member >= 0; member = x.classes.Next(member) {
			for column, id := range x.row(member) {
				if id != shared[class][column] {
					shared[class][column] = 0
				}
			}
		}
	}
	chosen := map[graph.ID]graph.Term{}
	for row := range m.memberOf {
		class := c.onlyClass(row)
		if class < 0 {
			continue
		}
		for column, id := range shared[class] {
			t := c.kept[row][column]
			if earlier, ok := chosen[id]; ok && earlier != t {
				return fmt.Sprintf("one value of %s is both %s and %s", x.Terms.Cell(id).Leeway.Cause, showTerm(earlier), showTerm(t))
			} else if reference.IsOpen(id) {
				chosen[id] = t
			}
		}
	}
	return ""
}
