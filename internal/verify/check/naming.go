package check

import (
	"maps"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/verify/isomorphism"
)

// misnamed checks that fresh terms tie the rows together as they should.
func (c *Checker) misnamed() string {
	x := c.index
	if !x.renames {
		return ""
	}
	rows := make([][]graph.Term, len(x.candidates))
	for member := range rows {
		rows[member] = x.spell(nil, x.row(member))
	}
	expected, expectedUses := x.abstract(rows)
	returned, returnedUses := x.abstract(c.kept)
	if len(c.kept) == len(rows) && isomorphism.Equal(expected, returned) {
		return ""
	}
	if len(c.kept) < len(rows) && fitsWithin(returnedUses, expectedUses) {
		return ""
	}
	return "the rows share blank nodes or UUIDs in the wrong way"
}

// abstract returns the rows that have terms which may be renamed, with those as
// their only blank nodes and without the open columns; and the number of uses of
// each such term, from the highest.
func (x *index) abstract(rows [][]graph.Term) (abstract [][]graph.Term, uses []int) {
	open := make([]bool, x.width)
	for _, mask := range x.masks {
		for column := range mask {
			open[column] = open[column] || mask[column]
		}
	}
	names, counts := map[graph.Term]graph.Term{}, map[graph.Term]int{}
	for _, row := range rows {
		plain, renames := make([]graph.Term, len(row)), false
		for column, t := range row {
			switch t = x.normal(t); {
			case open[column]:
			case x.mayRename(t, x.Terms.Lookup(t)):
				if counts[t]++; names[t] == "" {
					names[t] = graph.Blank(strconv.Itoa(len(names)))
				}
				plain[column], renames = names[t], true
			case t.Kind() == graph.KindBlank:
				plain[column] = graph.IRI(string(t))
			default:
				plain[column] = t
			}
		}
		if renames {
			abstract = append(abstract, plain)
		}
	}
	uses = slices.Sorted(maps.Values(counts))
	slices.Reverse(uses)
	return abstract, uses
}

// fitsWithin reports whether each term of a part can be a different term of the
// whole that is used at least as often.
func fitsWithin(part, whole []int) bool {
	return len(part) <= len(whole) && slices.EqualFunc(part, whole[:len(part)], func(a, b int) bool { return a <= b })
}
