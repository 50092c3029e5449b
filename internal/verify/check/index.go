package check

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// A reading says which differences between terms do not count.
type reading struct{ relabelled, byValue, untyped bool }

// normal returns one term for all that the reading cannot tell from t.
func (r reading) normal(t graph.Term) graph.Term {
	if r.byValue && !r.untyped {
		return canonical(t)
	}
	if !r.untyped || t.Kind() == graph.KindBlank {
		return t
	}
	if label, ok := strings.CutPrefix(t.Value(), "_:"); ok {
		return answers.BlankNode(label)
	}
	switch {
	case t.Value() == "":
		return ""
	case r.byValue:
		return graph.Literal(canonicalText(t.Value()), "")
	}
	return graph.Literal(t.Value(), "")
}

// An index files the candidate rows in classes. Rows are in one class if they
// are the same apart from their open values and the names of their fresh terms.
// A member is a place in the expectation's list of candidates.
type index struct {
	*Expectation
	reading
	classes rowset.Index
	masks   [][]bool         // each set of columns in which some row is open
	shapes  graph.Dictionary // terms that stand for several
	// likely lists the members to try first, which spares a search of a large class.
	likely map[clue][]int32

	open, renames bool // whether any candidate has an open value; a term that may be renamed
}

// The ids in a class's key that are not terms' own.
const (
	openMark   graph.ID = 1 << 31
	firstShape          = openMark + 1 // and the id of a term that no row has
)

func (e *Expectation) findCandidates() {
	for row, span := range e.spans {
		if e.start < e.end && int(span.First) < e.end && int(span.Last) >= e.start {
			e.candidates = memory.Append(e.candidates, int32(row))
		}
	}
	slices.SortStableFunc(e.candidates, func(a, b int32) int { return cmp.Compare(e.spans[a].Last, e.spans[b].Last) })
}

func (e *Expectation) row(member int) []graph.ID { return e.Rows.Row(int(e.candidates[member])) }

func (e *Expectation) spell(buffer []graph.Term, ids []graph.ID) []graph.Term {
	buffer = buffer[:0]
	for _, id := range ids {
		buffer = append(buffer, e.Terms.Cell(id).Term)
	}
	return buffer
}

func hasOpen(row []graph.ID) bool { return slices.ContainsFunc(row, reference.IsOpen) }

func sameRow(rows *rowset.List, a, b int) bool { return slices.Equal(rows.Row(a), rows.Row(b)) }

func newIndex(e *Expectation, r reading) *index {
	x := &index{Expectation: e, reading: r, likely: map[clue][]int32{}}
	var terms []graph.Term
	var key []graph.ID
	mask := make([]bool, e.width)
	for member := range e.candidates {
		ids := e.row(member)
		terms = e.spell(terms, ids)
		for column, id := range ids {
			mask[column] = reference.IsOpen(id)
			x.open = x.open || mask[column]
			x.renames = x.renames || x.mayRename(terms[column], id)
		}
		if !slices.ContainsFunc(x.masks, func(known []bool) bool { return slices.Equal(known, mask) }) {
			x.masks = append(x.masks, slices.Clone(mask))
		}
		key = x.key(key, terms, mask, x.shapes.Intern)
		if class := x.classes.Append(key); x.classes.First(class) != member && hasOpen(ids) {
			x.addLikely(class, member)
		}
	}
	return x
}

// A clue is a class and a summary of a value in its first open column.
type clue struct {
	class   int32
	summary uint64
}

// newClue ignores the order of a term's bytes, as GROUP_CONCAT may change it.
func newClue(class int, t graph.Term) clue {
	c := clue{class: int32(class)}
	for i := range len(t) {
		mixed := (uint64(t[i]) + 1) * 0x9E3779B97F4A7C15
		c.summary += (mixed ^ mixed>>29) * mixed
	}
	return c
}

func (x *index) firstOpenColumn(class int) int { return slices.Index(x.classes.Row(class), openMark) }

func (x *index) addLikely(class, member int) {
	cell := x.Terms.Cell(x.row(member)[x.firstOpenColumn(class)])
	terms := []graph.Term{cell.Term}
	if cell.Is(leeway.OneOf) {
		terms = cell.Leeway.Terms
	}
	for _, t := range terms {
		c := newClue(class, t)
		x.likely[c] = append(x.likely[c], int32(member))
	}
}

// mayRename reports whether a term, with its id or 0, may go by another name.
func (x *index) mayRename(t graph.Term, id graph.ID) bool {
	if t.Kind() == graph.KindBlank {
		return x.relabelled || id == 0 || x.Terms.IsFresh(id)
	}
	return x.Terms.HasUUIDs() && (x.Terms.IsFresh(id) || id == 0 && leeway.WithoutUUIDs(t) != t)
}

// key returns the key of a row's class, given the columns that are open.
func (x *index) key(key []graph.ID, row []graph.Term, mask []bool, shape func(graph.Term) graph.ID) []graph.ID {
	key = key[:0]
	for column, t := range row {
		if mask[column] {
			key = append(key, openMark)
			continue
		}
		t = x.normal(t)
		id := x.Terms.Lookup(t)
		switch renamed := x.mayRename(t, id); {
		case renamed && t.Kind() == graph.KindBlank:
			id = firstShape + shape(graph.Blank(strconv.Itoa(firstColumn(row, mask, column))))
		case renamed:
			id = firstShape + shape(leeway.WithoutUUIDs(t))
		case id == 0 && t != "":
			id = firstShape + shape(t)
		}
		key = append(key, id)
	}
	return key
}

// firstColumn returns the first column that is not open and repeats a given one.
func firstColumn(row []graph.Term, mask []bool, column int) int {
	first := 0
	for mask[first] || row[first] != row[column] {
		first++
	}
	return first
}

// allows reports whether a row of a member's class suits its open values.
func (x *index) allows(member int, row []graph.Term) bool {
	for column, id := range x.row(member) {
		if reference.IsOpen(id) && !x.suits(x.Terms.Cell(id), row[column]) {
			return false
		}
	}
	return true
}

func (x *index) suits(c leeway.Cell, t graph.Term) bool {
	switch {
	case x.untyped:
		return c.Allows(graph.Literal(t.Value(), c.Term.Datatype()))
	case c.Allows(t):
		return true
	}
	return x.reading != reading{} && c.Is(leeway.OneOf) && slices.ContainsFunc(c.Leeway.Terms, func(choice graph.Term) bool {
		return x.normal(choice) == x.normal(t) || x.relabelled && choice.Kind() == graph.KindBlank && t.Kind() == graph.KindBlank
	})
}
