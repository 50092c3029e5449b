package order

import (
	"slices"
	"sort"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// A Span is the first and the last place, from 0, that a row may take.
type Span struct{ First, Last int32 }

// Spans returns the span of each of the rows, which are sorted. Rows for which
// optional is true may be left out, so they push no other row back; it may be nil.
func (o *Order) Spans(rows *rowset.List, optional func(row int) bool) []Span {
	spans := memory.Make[Span](rows.Len())
	for i := range spans {
		spans[i].Last = int32(len(spans) - 1)
	}
	var narrow func(level, start, end int)
	narrow = func(level, start, end int) {
		if level == len(o.Conditions) || end-start < 2 {
			return
		}
		runs := o.runs(rows, level, start, end)
		before := countBefore(runs, o.direction(level, false), optional)
		after := countBefore(runs, o.direction(level, true), nil)
		for i, r := range runs {
			for row := r.start; row < r.end; row++ {
				spans[row].First += before[i]
				spans[row].Last -= after[i]
			}
			narrow(level+1, r.start, r.end)
		}
	}
	narrow(0, 0, len(spans))
	return spans
}

// A run is neighbouring rows with the same key at one level.
type run struct {
	key        *key
	start, end int
}

func (o *Order) runs(rows *rowset.List, level, start, end int) []run {
	var runs []run
	for row := start; row < end; row++ {
		if id := rows.Row(row)[level]; row == start || id != rows.Row(row - 1)[level] {
			runs = append(runs, run{key: o.key(id), start: row})
		}
		runs[len(runs)-1].end = row + 1
	}
	return runs
}

// countBefore returns, for each run, the number of rows that must precede it.
func countBefore(runs []run, d direction, optional func(int) bool) []int32 {
	var byClass [classes][]run
	for _, r := range runs {
		if class := r.key.low.Class(); !r.key.free {
			byClass[class] = append(byClass[class], r)
		}
	}
	counts := make([]int32, len(runs))
	for _, class := range byClass {
		if len(class) == 0 {
			continue
		}
		slices.SortFunc(class, func(a, b run) int { return d.byEnd(a.key, b.key) })
		totals := make([]int32, len(class)+1)
		for i, r := range class {
			totals[i+1] = totals[i]
			for row := r.start; row < r.end; row++ {
				if optional == nil || !optional(row) {
					totals[i+1]++
				}
			}
		}
		for i, r := range runs {
			counts[i] += totals[sort.Search(len(class), func(j int) bool { return !d.before(class[j].key, r.key) })]
		}
	}
	return counts
}

// Blocks reports whether spans cut the rows into blocks of ties, so that any
// order which keeps each row in its span is right.
func Blocks(spans []Span) bool {
	for i, s := range spans {
		if int(s.First) > i || int(s.Last) < i || spans[s.Last] != s || int(s.First) < i && spans[i-1] != s {
			return false
		}
	}
	return true
}

// A Frontier remembers how far some rows have advanced.
type Frontier struct {
	order     *Order
	backwards bool
	prefixes  map[prefix]int
	furthest  [][classes]*key // by prefix; 0 is the empty one
}

type prefix struct {
	shorter int
	last    graph.ID
}

// Frontier returns an empty frontier, for the order or for its reverse.
func (o *Order) Frontier(backwards bool) *Frontier {
	return &Frontier{order: o, backwards: backwards, prefixes: map[prefix]int{}, furthest: make([][classes]*key, 1)}
}

// Add includes a row.
func (f *Frontier) Add(keys []graph.ID) {
	at := 0
	for level, id := range keys {
		k, reverse := f.order.key(id), f.order.direction(level, !f.backwards)
		if furthest := &f.furthest[at][k.low.Class()]; !k.free && (*furthest == nil || reverse.byEnd(k, *furthest) < 0) {
			*furthest = k
		}
		if level == len(keys)-1 {
			return
		}
		longer := prefix{at, id}
		if at = f.prefixes[longer]; at == 0 {
			at = len(f.furthest)
			f.prefixes[longer] = at
			f.furthest = append(f.furthest, [classes]*key{})
		}
	}
}

// Passed reports whether a row must come before one that was added.
func (f *Frontier) Passed(keys []graph.ID) bool {
	at := 0
	for level, id := range keys {
		k, d := f.order.key(id), f.order.direction(level, f.backwards)
		if slices.ContainsFunc(f.furthest[at][:], func(furthest *key) bool { return furthest != nil && d.before(k, furthest) }) {
			return true
		}
		if at = f.prefixes[prefix{at, id}]; at == 0 {
			break
		}
	}
	return false
}
