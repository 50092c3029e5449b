package statistics

import (
	"sort"

	"github.com/layoutbench/layoutbench/internal/memory"
)

// A Run is a list of triples or of rows to draw from. Where statistics are extrapolated,
// its items are made as they are asked for.
type Run[T any] struct {
	items  []T
	copies *copies[T]
}

type copies[T any] struct {
	starts []int // by item, and one more
	nth    func(item T, n int) T
}

// RunOf returns the run of just some items.
func RunOf[T any](items []T) Run[T] { return Run[T]{items: items} }

// Copied returns the run that has, for each item, some copies of it.
func Copied[T any](items []T, count func(T) int, nth func(item T, n int) T) Run[T] {
	starts := memory.Make[int](len(items) + 1)
	for i, item := range items {
		starts[i+1] = starts[i] + count(item)
	}
	return Run[T]{items, &copies[T]{starts, nth}}
}

// Len returns the number of items.
func (r Run[T]) Len() int {
	if r.copies == nil {
		return len(r.items)
	}
	return r.copies.starts[len(r.items)]
}

// At returns the i-th item.
func (r Run[T]) At(i int) T {
	if r.copies == nil {
		return r.items[i]
	}
	item := sort.SearchInts(r.copies.starts, i+1) - 1
	return r.copies.nth(r.items[item], i-r.copies.starts[item])
}
