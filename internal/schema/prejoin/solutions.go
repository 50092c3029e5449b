package prejoin

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
)

// Solutions are rows of ids, with a column for each variable of a pattern and 0 where it
// is unbound. No two are equal. They are safe for concurrent use.
type Solutions struct {
	// Multiplies says, by optional group, whether it matches some row in several ways.
	Multiplies []bool

	width int
	ids   []graph.ID
	// sorted gives, by column, the rows in the order of their ids there.
	sorted []func() []int32
}

func newSolutions(width, optionals int) *Solutions {
	s := &Solutions{width: width, Multiplies: make([]bool, optionals)}
	for column := range width {
		s.sorted = append(s.sorted, sync.OnceValue(func() []int32 { return s.sortBy(column) }))
	}
	return s
}

// Len returns the number of rows.
func (s *Solutions) Len() int { return len(s.ids) / s.width }

// Row returns the i-th row, which the caller must not change.
func (s *Solutions) Row(i int) []graph.ID { return s.ids[i*s.width : (i+1)*s.width] }

// With returns the numbers of the rows that have an id in a column.
func (s *Solutions) With(column int, id graph.ID) []int32 {
	rows := s.sorted[column]()
	rows = rows[sort.Search(len(rows), func(i int) bool { return s.Row(int(rows[i]))[column] >= id }):]
	return rows[:sort.Search(len(rows), func(i int) bool { return s.Row(int(rows[i]))[column] > id })]
}

// Having is [Solutions.With], for samples to be drawn from.
func (s *Solutions) Having(column int, id graph.ID) statistics.Run[int32] {
	return statistics.RunOf(s.With(column, id))
}

func (s *Solutions) sortBy(column int) []int32 {
	pairs, rows := memory.Make[uint64](s.Len()), memory.Make[int32](s.Len())
	for i := range pairs {
		pairs[i] = uint64(s.Row(i)[column])<<32 | uint64(i)
	}
	slices.Sort(pairs)
	for i, pair := range pairs {
		rows[i] = int32(uint32(pair))
	}
	return rows
}

// Order returns the numbers of all rows, sorted by their ids in a column, unless that is
// [NoVariable], and then by a comparison, unless that is nil.
func (s *Solutions) Order(column int, compare func(a, b []graph.ID) int) []int32 {
	rows := memory.Make[int32](s.Len())
	for i := range rows {
		rows[i] = int32(i)
	}
	if column != NoVariable {
		copy(rows, s.sorted[column]())
	}
	for rest := rows; len(rest) > 0 && compare != nil; {
		run := rest
		if column != NoVariable {
			run = rest[:len(s.With(column, s.Row(int(rest[0]))[column]))]
		}
		slices.SortFunc(run, func(i, j int32) int { return cmp.Or(compare(s.Row(int(i)), s.Row(int(j))), cmp.Compare(i, j)) })
		rest = rest[len(run):]
	}
	return rows
}

// Distinct returns the number of different ids in a column.
func (s *Solutions) Distinct(column int) (count int) {
	last := graph.ID(0)
	for _, row := range s.sorted[column]() {
		if id := s.Row(int(row))[column]; id != last {
			count, last = count+1, id
		}
	}
	return count
}
