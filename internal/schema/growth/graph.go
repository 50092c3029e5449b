package growth

import (
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
)

// longRun is the length from which a run's counts are worth remembering.
const longRun = 64

// A Graph is the larger graph that a sample stands for. Copy n of a triple has copy n of its
// subject and of its object, each modulo the number that there are. It is safe for concurrent use.
type Graph struct {
	*Terms
	sample *graph.Graph
	typeID graph.ID
	// shared are the ends of properties whose terms mostly have no copies. There the larger
	// data refers to the same few terms more often, even to one that has copies elsewhere.
	shared map[end]bool

	runs sync.Map // from a triple of ids to its statistics.Run
	rows sync.Map // from prejoin.Solutions to Rows
}

// An end is the subjects or the objects of a property.
type end struct {
	property graph.ID
	object   bool
}

// Grow returns the larger graph for one with the same terms, entailed triples and all.
func (t *Terms) Grow(sample *graph.Graph) *Graph {
	g := &Graph{Terms: t, sample: sample, typeID: sample.Dictionary().Lookup(graph.RDFType), shared: map[end]bool{}}
	votes := map[end]int{}
	vote := func(e end, id, other graph.ID) {
		if t.Copies(id) > 1 {
			votes[e]--
		} else if t.Copies(other) > 1 {
			votes[e]++
		}
	}
	for _, triple := range sample.Triples() {
		if triple.P != g.typeID {
			vote(end{triple.P, false}, triple.S, triple.O)
			vote(end{triple.P, true}, triple.O, triple.S)
		}
	}
	for e, majority := range votes {
		g.shared[e] = majority > 0
	}
	return g
}

// ends returns how many different subjects and objects the copies of a triple have.
func (g *Graph) ends(t graph.Triple) (subjects, objects int) {
	subjects, objects = g.Copies(t.S), g.Copies(t.O)
	switch {
	case objects == g.Factor && subjects == g.Factor && g.shared[end{t.P, true}]:
		objects = 1
	case objects == g.Factor && subjects == g.Factor && g.shared[end{t.P, false}]:
		subjects = 1
	}
	return subjects, objects
}

// TripleCopies returns the number of triples that one of the sample's stands for.
func (g *Graph) TripleCopies(t graph.Triple) int { return max(g.Copies(t.S), g.Copies(t.O)) }

// A choice is the copies first, first+step and so on of a triple or a row.
type choice struct{ first, step, count int }

// having narrows a choice of all to those with one copy of a term that has so many.
func (c choice) having(number, copies int) choice {
	if number >= copies {
		return choice{}
	}
	return choice{number, copies, (c.count - number + copies - 1) / copies}
}

// Match returns the triples with some terms, which may be copies. 0 stands for any.
func (g *Graph) Match(s, p, o graph.ID) statistics.Run[graph.Triple] {
	subject, subjectCopy := g.split(s)
	object, objectCopy := g.split(o)
	triples := g.sample.Match(subject, p, object)
	if len(triples) == 0 {
		return statistics.Run[graph.Triple]{}
	}
	chosen := func(t graph.Triple) choice {
		subjects, objects := g.ends(t)
		all := choice{0, 1, max(subjects, objects)}
		switch {
		case s != 0 && o != 0:
			if number := max(subjectCopy, objectCopy); number < all.count && number%subjects == subjectCopy && number%objects == objectCopy {
				return choice{number, 1, 1}
			}
			return choice{}
		case s != 0:
			return all.having(subjectCopy, subjects)
		case o != 0:
			return all.having(objectCopy, objects)
		}
		return all
	}
	return remembered(&g.runs, graph.Triple{S: s, P: p, O: o}, triples, chosen, func(t graph.Triple, number int) graph.Triple {
		subjects, objects := g.ends(t)
		return graph.Triple{S: g.copyOf(t.S, number%subjects), P: t.P, O: g.copyOf(t.O, number%objects)}
	})
}

// remembered returns the run of the chosen copies of some items.
func remembered[K comparable, T any](known *sync.Map, key K, items []T, chosen func(T) choice, copyOf func(T, int) T) statistics.Run[T] {
	if len(items) >= longRun {
		if run, ok := known.Load(key); ok {
			return run.(statistics.Run[T])
		}
	}
	run := statistics.Copied(items, func(item T) int { return chosen(item).count }, func(item T, n int) T {
		c := chosen(item)
		return copyOf(item, c.first+n*c.step)
	})
	if len(items) >= longRun {
		known.Store(key, run)
	}
	return run
}
