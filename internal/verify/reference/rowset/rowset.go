// Package rowset keeps rows of term ids in flat arrays, so that millions of
// them cost little memory and no work for the garbage collector. It does not
// know what the ids stand for.
package rowset

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
)

// A List is a sequence of rows of one width. The zero value is empty.
type List struct {
	ids           []graph.ID
	width, length int
}

// Append adds a copy of a row.
func (l *List) Append(row []graph.ID) {
	l.ids = memory.Append(l.ids, row...)
	l.width = len(row)
	l.length++
}

// Len returns the number of rows.
func (l *List) Len() int { return l.length }

// Row returns row i, which stays part of the list.
func (l *List) Row(i int) []graph.ID { return l.ids[i*l.width : (i+1)*l.width : (i+1)*l.width] }

// A Set numbers distinct rows of one width from 0, in the order in which it
// first meets them. The zero value is empty.
type Set struct {
	rows  List
	slots []uint32 // a row's number plus one; open addressing
}

// Len returns the number of distinct rows.
func (s *Set) Len() int { return s.rows.Len() }

// Row returns the row with a number. The caller must not change it.
func (s *Set) Row(number int) []graph.ID { return s.rows.Row(number) }

// Add returns a row's number, and whether the row is new.
func (s *Set) Add(row []graph.ID) (number int, added bool) {
	if 2*s.Len() >= len(s.slots) {
		s.slots = memory.Make[uint32](max(16, 2*len(s.slots)))
		for i := range s.Len() {
			*s.slot(s.Row(i)) = uint32(i + 1)
		}
	}
	slot := s.slot(row)
	if added = *slot == 0; added {
		s.rows.Append(row)
		*slot = uint32(s.Len())
	}
	return int(*slot) - 1, added
}

// Find returns a row's number, or -1 if the set lacks it.
func (s *Set) Find(row []graph.ID) int {
	if s.Len() == 0 {
		return -1
	}
	return int(*s.slot(row)) - 1
}

func (s *Set) slot(row []graph.ID) *uint32 {
	const goldenRatio = 0x9E3779B97F4A7C15
	var hash uint64
	for _, id := range row {
		hash = (hash ^ uint64(id)) * goldenRatio
		hash ^= hash >> 32
	}
	mask := uint64(len(s.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		if slot := &s.slots[i]; *slot == 0 || slices.Equal(s.Row(int(*slot)-1), row) {
			return slot
		}
	}
}

// An Index groups the numbers 0, 1, 2… by a key. The zero value is empty.
type Index struct {
	Set
	first, last []int32 // by key
	next        []int32 // by member
}

// Append files the next member under a key, and returns the key's number.
func (x *Index) Append(key []graph.ID) int {
	member := int32(len(x.next))
	x.next = memory.Append(x.next, -1)
	number, added := x.Add(key)
	if added {
		x.first, x.last = memory.Append(x.first, member), memory.Append(x.last, member)
	} else {
		x.next[x.last[number]], x.last[number] = member, member
	}
	return number
}

// First returns the first member under the key with a number, or -1 for -1.
func (x *Index) First(number int) int {
	if number < 0 {
		return -1
	}
	return int(x.first[number])
}

// Next returns the next member under the same key, or -1.
func (x *Index) Next(member int) int { return int(x.next[member]) }
