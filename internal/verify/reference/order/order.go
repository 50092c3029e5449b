// Package order sorts rows of ORDER BY keys, and says which other orders SPARQL
// allows. Keys go in as ids; it knows nothing of the solutions they belong to.
package order

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// An Order compares rows of keys. It serves one goroutine.
//
// One row must come before another if, at the first place where their keys are
// not the same term, its key precedes the other's. Keys that are equal in value
// alone, or that SPARQL cannot compare, leave the two rows in any order.
type Order struct {
	Conditions []algebra.OrderKey
	Cell       func(graph.ID) leeway.Cell
	// Total holds rows to [operator.Order], and not only to what SPARQL demands.
	Total bool
	// IsFresh finds the terms that the query made. Each system spells them its own
	// way, so a Total order cannot place them.
	IsFresh func(graph.ID) bool

	keys map[graph.ID]*key
}

// A key is a value that lies from low to high, both of one class.
type key struct {
	chosen, low, high *operator.Value
	free              bool // it may lie anywhere
}

const classes = operator.Other + 1

func (o *Order) key(id graph.ID) *key {
	if k, ok := o.keys[id]; ok {
		return k
	}
	cell := o.Cell(id)
	chosen := operator.Parse(cell.Term)
	k := &key{chosen: &chosen, low: &chosen, high: &chosen}
	if cell.Is(leeway.OneOf) || cell.Is(leeway.Range) {
		for _, t := range cell.Leeway.Terms {
			v := operator.Parse(t)
			if operator.Order(v, *k.low) < 0 {
				k.low = &v
			}
			if operator.Order(v, *k.high) > 0 {
				k.high = &v
			}
		}
		k.free = k.low.Class() != k.high.Class()
	} else {
		k.free = cell.Leeway != nil || o.Total && o.IsFresh(id)
	}
	if o.keys == nil {
		o.keys = map[graph.ID]*key{}
	}
	o.keys[id] = k
	return k
}

// Sort returns the numbers of the rows in the total order. Ties keep their order.
func (o *Order) Sort(rows *rowset.List) []int {
	numbers := memory.Make[int](rows.Len())
	for i := range numbers {
		numbers[i] = i
	}
	ranks := make([][]int32, len(o.Conditions))
	for level := range ranks {
		ranks[level] = o.ranks(rows, level)
	}
	slices.SortFunc(numbers, func(a, b int) int {
		for _, rank := range ranks {
			if rank[a] != rank[b] {
				return cmp.Compare(rank[a], rank[b])
			}
		}
		return cmp.Compare(a, b)
	})
	return numbers
}

// ranks numbers the keys at one level, so that only distinct ones are compared.
func (o *Order) ranks(rows *rowset.List, level int) []int32 {
	type entry struct {
		value  *operator.Value
		number int
	}
	var distinct rowset.Set
	var entries []entry
	ranks := make([]int32, rows.Len())
	for i := range ranks {
		number, added := distinct.Add(rows.Row(i)[level : level+1])
		if ranks[i] = int32(number); added {
			entries = append(entries, entry{o.key(rows.Row(i)[level]).chosen, number})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(operator.Order(*a.value, *b.value), cmp.Compare(a.number, b.number))
	})
	if o.Conditions[level].Descending {
		slices.Reverse(entries)
	}
	rankOf := make([]int32, len(entries))
	for rank, e := range entries {
		rankOf[e.number] = int32(rank)
	}
	for i, number := range ranks {
		ranks[i] = rankOf[number]
	}
	return ranks
}

// A direction reads keys upwards or downwards.
type direction struct{ descending, total bool }

func (o *Order) direction(level int, backwards bool) direction {
	return direction{o.Conditions[level].Descending != backwards, o.Total}
}

// before reports whether a must come before b.
func (d direction) before(a, b *key) bool {
	if d.descending {
		a, b = b, a
	}
	switch {
	case a.free || b.free:
		return false
	case d.total:
		return operator.Order(*a.high, *b.low) < 0
	}
	return operator.Precedes(*a.high, *b.low)
}

// byEnd orders keys by the last value that they may have.
func (d direction) byEnd(a, b *key) int {
	if d.descending {
		return operator.Order(*b.low, *a.low)
	}
	return operator.Order(*a.high, *b.high)
}

// Widen changes the keys kept for a row so that they also stand for a later
// duplicate of it, which a system may have sorted first.
func (o *Order) Widen(kept, duplicate []graph.ID, intern func(leeway.Cell) graph.ID) {
	for level, id := range kept {
		if id == duplicate[level] {
			continue
		}
		a, b := o.key(id), o.key(duplicate[level])
		switch {
		case a.free, o.direction(level, false).before(a, b):
		case b.free:
			kept[level] = intern(leeway.Undescribed("ORDER BY", a.chosen.Term))
		default:
			ends := []graph.Term{a.low.Term, a.high.Term, b.low.Term, b.high.Term}
			kept[level] = intern(leeway.Among("ORDER BY", a.chosen.Term, ends))
		}
		return
	}
}
