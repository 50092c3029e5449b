package graph_test

import (
	"cmp"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
)

func TestMatchEqualsAFilter(t *testing.T) {
	const highest = 4
	ids := rapid.Map(rapid.IntRange(1, highest), func(i int) graph.ID { return graph.ID(i) })
	lists := rapid.SliceOf(rapid.Custom(func(t *rapid.T) graph.Triple {
		return graph.Triple{S: ids.Draw(t, "s"), P: ids.Draw(t, "p"), O: ids.Draw(t, "o")}
	}))
	bySPO := func(a, b graph.Triple) int {
		return cmp.Or(cmp.Compare(a.S, b.S), cmp.Compare(a.P, b.P), cmp.Compare(a.O, b.O))
	}
	rapid.Check(t, func(t *rapid.T) {
		var terms graph.Dictionary
		for i := range highest {
			terms.Intern(graph.Blank(strconv.Itoa(i)))
		}
		first, second := lists.Draw(t, "first"), lists.Draw(t, "second")
		g := graph.New(&terms, first, second)
		all := slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(first, second)), bySPO))
		assert.True(t, slices.Equal(all, g.Triples()), "%v", g.Triples())
		assert.Equal(t, len(all), g.Len())

		// The patterns have 0 for any term, and a term that is newer than the graph.
		n := terms.Intern(graph.Blank("later")) + 1
		for i := range n * n * n {
			s, p, o := i/n/n, i/n%n, i%n
			want := slices.DeleteFunc(slices.Clone(all), func(t graph.Triple) bool {
				return t != graph.Triple{S: cmp.Or(s, t.S), P: cmp.Or(p, t.P), O: cmp.Or(o, t.O)}
			})
			if got := slices.SortedFunc(slices.Values(g.Match(s, p, o)), bySPO); !slices.Equal(want, got) {
				t.Fatalf("Match(%d, %d, %d) = %v, want %v", s, p, o, got, want)
			}
		}
	})
}
