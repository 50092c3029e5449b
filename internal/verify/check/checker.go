package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// A Checker judges one answer. It keeps a few bytes of each row, and the row
// itself only where the query leaves values open or makes fresh terms.
type Checker struct {
	index *index

	hashes  []uint64       // by returned row
	classes []int32        // by returned row and mask; -1 for none
	kept    [][]graph.Term // by returned row, if any are kept
	strays  []string       // the first rows that are in no class
	key     []graph.ID
}

// Add takes the next row, which need be valid only during the call.
func (c *Checker) Add(row []graph.Term) {
	x := c.index
	c.hashes = memory.Append(c.hashes, hashRow(row))
	known := false
	for _, mask := range x.masks {
		class := -1
		if len(row) == x.width {
			c.key = x.key(c.key, row, mask, x.shapes.Lookup)
			class = x.classes.Find(c.key)
		}
		c.classes, known = memory.Append(c.classes, int32(class)), known || class >= 0
	}
	if !known && len(c.strays) < rowsShown {
		c.strays = append(c.strays, showRow(row))
	}
	if c.keeps() {
		c.kept = append(c.kept, cloneRow(row))
	}
}

func (c *Checker) keeps() bool {
	x := c.index
	return x.open || x.renames || x.fromTable && x.Order != nil
}

func cloneRow(row []graph.Term) []graph.Term {
	clone := make([]graph.Term, len(row))
	for i, t := range row {
		clone[i] = graph.Term(strings.Clone(string(t)))
	}
	return clone
}

func (c *Checker) rows() int { return len(c.hashes) }

// classesOf returns a returned row's class under each mask.
func (c *Checker) classesOf(row int) []int32 {
	n := len(c.index.masks)
	return c.classes[row*n : (row+1)*n]
}

// onlyClass returns a returned row's class, or -1 if it has none or several.
func (c *Checker) onlyClass(row int) int {
	only := -1
	for _, class := range c.classesOf(row) {
		if class >= 0 && only >= 0 {
			return -1
		}
		only = max(only, int(class))
	}
	return only
}

// Verdict judges the rows added so far as the whole answer.
func (c *Checker) Verdict() Verdict {
	x := c.index
	m := c.match(false)
	v := Verdict{Rows: c.rows(), Returned: countDistinct(memory.Clone(c.hashes))}
	extra, missing := c.extraRows(m), c.missingRows(m)
	switch {
	case extra != "" && missing != "":
		v.Problem = missing + "; " + extra
	case extra != "":
		v.Problem = extra
	case missing != "":
		v.Problem, v.OnlyMissing = missing, c.inversion(m) == ""
	default:
		v.Problem = c.arrangement(m)
	}
	if v.Problem == "" {
		v.Right, v.Expected, v.Correct, v.Digest = true, v.Returned, v.Returned, x.digest
	} else {
		c.score(&v, m)
	}
	if x.form == algebra.Ask && v.Rows == 1 {
		c.scoreAsk(&v)
	}
	return v
}

func (c *Checker) score(v *Verdict, m *matching) {
	x := c.index
	var matched []uint64
	for row, member := range m.memberOf {
		if member >= 0 {
			matched = memory.Append(matched, c.hashes[row])
		}
	}
	v.Expected = min(x.distinctCandidates(), x.end-x.start)
	v.Correct = min(countDistinct(matched), v.Expected)
	v.Digest = digest("wrong", memory.Clone(c.hashes))
	if x.caveat != "" {
		v.Problem += " (" + x.caveat + ")"
	}
}

// scoreAsk counts true as one answer and false as none.
func (c *Checker) scoreAsk(v *Verdict) {
	expected := c.index.spell(nil, c.index.Rows.Row(0))[0]
	saidFalse := c.hashes[0] == hashRow([]graph.Term{operator.False})
	if expected == operator.False {
		v.Expected, v.Correct = 0, 0
	}
	if saidFalse {
		v.Returned, v.OnlyMissing = 0, !v.Right
	}
	if !v.Right {
		v.Problem = "the answer should be " + expected.Value()
	}
}

func countDistinct(hashes []uint64) int {
	slices.Sort(hashes)
	return len(slices.Compact(hashes))
}

// extraRows describes the returned rows that stand for no expected one.
func (c *Checker) extraRows(m *matching) string {
	x := c.index
	count, shown := 0, slices.Clone(c.strays)
	for row, member := range m.memberOf {
		if member >= 0 {
			continue
		}
		count++
		if len(shown) < rowsShown && slices.ContainsFunc(c.classesOf(row), func(class int32) bool { return class >= 0 }) {
			shown = append(shown, c.show(row))
		}
	}
	switch {
	case count > 0:
		return listRows(count, "wrong or repeated too often", shown)
	case c.rows() > x.end-x.start:
		return fmt.Sprintf("%s returned where OFFSET and LIMIT leave %d", countRows(c.rows()), x.end-x.start)
	}
	return ""
}

// show spells a returned row that is in some class.
func (c *Checker) show(row int) string {
	if c.keeps() {
		return showRow(c.kept[row])
	}
	x := c.index
	return showRow(x.spell(nil, x.row(x.classes.First(c.onlyClass(row)))))
}

// missingRows describes what the answer lacks.
func (c *Checker) missingRows(m *matching) string {
	x := c.index
	switch {
	case x.Reduced:
		return c.missingReduced(m)
	case x.cover != nil:
		return ""
	}
	unfilled := x.end - x.start - m.size
	if unfilled <= 0 {
		return ""
	}
	var shown []string
	for member, row := range x.candidates {
		inEveryAnswer := int(x.spans[row].First) >= x.start && int(x.spans[row].Last) < x.end
		if m.rowOf[member] < 0 && inEveryAnswer && len(shown) < min(rowsShown, unfilled) {
			shown = append(shown, x.showExpected(x.row(member)))
		}
	}
	return listRows(unfilled, "missing", shown)
}

func (c *Checker) missingReduced(m *matching) string {
	x := c.index
	if start, end := x.Window(x.duplicates.required); m.size < end-start {
		return listRows(end-start-m.size, "missing", nil)
	}
	if int64(c.rows()) == x.Limit {
		return ""
	}
	// The answer ran to the end, so only OFFSET excuses a row that never came.
	count, returned := 0, c.returnedGroups(m)
	var shown []string
	for group, came := range returned {
		if row := x.duplicates.groups.Row(group); !came && !hasOpen(row) {
			if count++; len(shown) < rowsShown {
				shown = append(shown, x.showExpected(row))
			}
		}
	}
	if count > x.start {
		return listRows(count-x.start, "missing", shown)
	}
	return ""
}

// returnedGroups says, for each group of equal rows, whether the answer may have it.
func (c *Checker) returnedGroups(m *matching) []bool {
	x := c.index
	returned := make([]bool, x.duplicates.groups.Len())
	for class := range x.classes.Len() {
		matched := false
		for member := x.classes.First(class); member >= 0; member = x.classes.Next(member) {
			matched = matched || m.rowOf[member] >= 0
		}
		for member := x.classes.First(class); matched && member >= 0; member = x.classes.Next(member) {
			returned[x.duplicates.groupOf[x.candidates[member]]] = true
		}
	}
	return returned
}
