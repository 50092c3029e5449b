package reason

import (
	"context"

	"github.com/layoutbench/layoutbench/graph"
)

// A stepGraph holds the triples of a transitive property that do not come from
// transitivity, and finds those that do.
type stepGraph struct {
	numbers map[graph.ID]uint32
	places  []place
	changed bool
}

type place struct {
	id     graph.ID
	next   []uint32
	closed int // how many of next the last closing knew
}

func (g *stepGraph) add(from, to graph.ID) {
	source, target := g.number(from), g.number(to)
	g.places[source].next = append(g.places[source].next, target)
	g.changed = true
}

func (g *stepGraph) number(id graph.ID) uint32 {
	number, known := g.numbers[id]
	if !known {
		if g.numbers == nil {
			g.numbers = map[graph.ID]uint32{}
		}
		number = uint32(len(g.places))
		g.numbers[id], g.places = number, append(g.places, place{id: id})
	}
	return number
}

// open reports whether steps were added since the last closing.
func (g *stepGraph) open() bool { return g.changed }

// close reports each pair that a path joins, unless one step joins it or an
// earlier call has reported it. found must add no step.
func (g *stepGraph) close(ctx context.Context, found func(from, to graph.ID)) error {
	if !g.changed {
		return nil
	}
	// Marks hold the number of the search, so they never need clearing.
	known, reached := make([]int, len(g.places)), make([]int, len(g.places))
	var buffer []uint32
	for i, start := range g.places {
		if err := ctx.Err(); err != nil {
			return err
		}
		search := i + 1
		buffer = g.walk(buffer[:0], start, known, search, func(p place) []uint32 { return p.next[:p.closed] })
		for _, target := range start.next {
			known[target] = search
		}
		buffer = g.walk(buffer[:0], start, reached, search, func(p place) []uint32 { return p.next })
		for _, target := range buffer {
			if known[target] != search {
				found(start.id, g.places[target].id)
			}
		}
	}
	for i := range g.places {
		g.places[i].closed = len(g.places[i].next)
	}
	g.changed = false
	return nil
}

// walk marks and lists the places that one or more steps reach.
func (g *stepGraph) walk(list []uint32, from place, marks []int, search int, steps func(place) []uint32) []uint32 {
	for i := 0; ; i++ {
		for _, target := range steps(from) {
			if marks[target] != search {
				marks[target] = search
				list = append(list, target)
			}
		}
		if i == len(list) {
			return list
		}
		from = g.places[list[i]]
	}
}
