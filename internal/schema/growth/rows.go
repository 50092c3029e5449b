package growth

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
)

// Rows are those that a join table has in the larger graph.
type Rows struct {
	graph  *Graph
	sample *prejoin.Solutions
	starts []int  // the copies of row i are starts[i] up to starts[i+1]
	shared []bool // by column: it is met only at shared ends
	runs   sync.Map
}

// Rows returns the rows that a pattern's solutions in the sample stand for.
func (g *Graph) Rows(pattern *prejoin.Pattern, sample *prejoin.Solutions) *Rows {
	if known, ok := g.rows.Load(sample); ok {
		return known.(*Rows)
	}
	r := &Rows{graph: g, sample: sample, starts: memory.Make[int](sample.Len() + 1), shared: slices.Repeat([]bool{true}, len(pattern.Variables))}
	links := linksOf(pattern)
	for _, l := range links {
		for i, v := range l.variables {
			if v != prejoin.NoVariable && !g.shared[end{l.property, i == 1}] {
				r.shared[v] = false
			}
		}
	}
	for i := range sample.Len() {
		r.starts[i+1] = r.starts[i] + g.rowCopies(links, sample.Row(i))
	}
	known, _ := g.rows.LoadOrStore(sample, r)
	return known.(*Rows)
}

// A link is an edge, with the variables of its subject and its object.
type link struct {
	property  graph.ID
	variables [2]int
	joined    [2]bool // an earlier link has the variable
}

// linksOf puts each edge after one with which it shares a variable.
func linksOf(pattern *prejoin.Pattern) (links []link) {
	var seen []int
	isSeen := func(v int) bool { return v != prejoin.NoVariable && slices.Contains(seen, v) }
	for rest := slices.Concat(pattern.Edges, slices.Concat(pattern.Optionals...)); len(rest) > 0; {
		i := max(0, slices.IndexFunc(rest, func(e prejoin.Edge) bool { return slices.ContainsFunc(e.Variables(), isSeen) }))
		at := rest[i].Positions
		l := link{variables: [2]int{at[0].Variable, at[2].Variable}, joined: [2]bool{isSeen(at[0].Variable), isSeen(at[2].Variable)}}
		if len(at[1].IDs) > 0 {
			l.property = at[1].IDs[0]
		}
		links, seen, rest = append(links, l), append(seen, rest[i].Variables()...), slices.Delete(rest, i, i+1)
	}
	return links
}

// rowCopies multiplies, link by link, the copies of a triple that each copy of the row so far finds.
// A join on a term without copies thus grows with the square of the factor.
func (g *Graph) rowCopies(links []link, row []graph.ID) int {
	copies := 1.0
	for _, l := range links {
		var ids [2]graph.ID
		unbound := false
		for i, v := range l.variables {
			if v != prejoin.NoVariable {
				ids[i], unbound = row[v], unbound || row[v] == 0
			}
		}
		subjects, objects := g.ends(graph.Triple{S: ids[0], P: l.property, O: ids[1]})
		known := 1
		for i, count := range [2]int{subjects, objects} {
			if l.joined[i] {
				known = max(known, count)
			}
		}
		if !unbound {
			copies *= float64(max(subjects, objects)) / float64(known)
		}
	}
	return int(min(math.Round(copies), math.MaxInt32))
}

// Len returns the number of rows.
func (r *Rows) Len() int { return r.starts[len(r.starts)-1] }

// Copies returns the number of rows that one of the sample's stands for.
func (r *Rows) Copies(row int) int { return r.starts[row+1] - r.starts[row] }

func (r *Rows) termCopies(column int, id graph.ID) int {
	if copies := r.graph.Copies(id); copies < r.graph.Factor || !r.shared[column] {
		return copies
	}
	return 1
}

// Row returns the i-th row.
func (r *Rows) Row(i int) []graph.ID {
	original := sort.SearchInts(r.starts, i+1) - 1
	row := slices.Clone(r.sample.Row(original))
	for column, id := range row {
		row[column] = r.graph.copyOf(id, (i-r.starts[original])%r.termCopies(column, id))
	}
	return row
}

// Having returns the numbers of the rows that have an id in a column.
func (r *Rows) Having(column int, id graph.ID) statistics.Run[int32] {
	original, number := r.graph.split(id)
	chosen := func(row int32) choice {
		return choice{0, 1, r.Copies(int(row))}.having(number, r.termCopies(column, original))
	}
	return remembered(&r.runs, [2]int{column, int(id)}, r.sample.With(column, original), chosen, func(row int32, number int) int32 {
		return int32(r.starts[row] + number)
	})
}
