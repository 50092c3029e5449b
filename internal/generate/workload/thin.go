package workload

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/metrics"
)

// CoherenceTolerance is how far from the coherence asked for [Thin] may end.
const CoherenceTolerance = 0.01

// Thin returns a graph of exactly size of g's triples that has a chosen
// coherence, with a dictionary of its own.
//
// It takes subjects in the order of their ids, which keeps related ones together,
// until it has enough triples. Each keeps its classes, and loses all values of a
// property with a probability that Thin finds by bisection. The lower the
// coherence, the more subjects it takes, so g must be larger than size: about
// size times its own coherence over the one asked for.
func Thin(ctx context.Context, g *graph.Graph, size int, coherence float64, seed uint64) (*graph.Graph, error) {
	if size < 1 || size > g.Len() {
		return nil, fmt.Errorf("cannot thin a graph of %d triples to %d", g.Len(), size)
	}
	const bisections = 16
	var best []graph.Triple
	nearest, low, high := math.Inf(1), 0.0, 1.0
	for i, loss := 0, 0.0; i <= bisections && math.Abs(nearest-coherence) > CoherenceTolerance/10; i, loss = i+1, (low+high)/2 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		kept := sift(g, size, loss, seed)
		if len(kept) < size {
			high = loss
			continue
		}
		reached := metrics.Describe(graph.New(g.Dictionary(), kept)).Coherence
		if math.Abs(reached-coherence) < math.Abs(nearest-coherence) {
			best, nearest = kept, reached
		}
		if reached > coherence {
			low = loss
		} else {
			high = loss
		}
	}
	if best == nil || math.Abs(nearest-coherence) > CoherenceTolerance {
		return nil, fmt.Errorf("cannot thin a graph of %d triples to %d with coherence %.3f: the nearest is %.3f", g.Len(), size, coherence, nearest)
	}
	return renumber(g.Dictionary(), best), nil
}

// sift returns the first size triples that survive. With one seed, what a lesser
// loss removes a greater one removes too.
func sift(g *graph.Graph, size int, loss float64, seed uint64) []graph.Triple {
	source := new(rand.PCG)
	random, typeID := rand.New(source), g.Dictionary().Lookup(graph.RDFType)
	kept := make([]graph.Triple, 0, size)
	for _, t := range g.Triples() {
		source.Seed(seed, uint64(t.S)<<32|uint64(t.P))
		if t.P == typeID || random.Float64() >= loss {
			if kept = append(kept, t); len(kept) == size {
				break
			}
		}
	}
	return kept
}

// renumber leaves the removed terms behind, so that they take no room in a store.
func renumber(old *graph.Dictionary, triples []graph.Triple) *graph.Graph {
	terms := new(graph.Dictionary)
	id := func(id graph.ID) graph.ID { return terms.Intern(old.Term(id)) }
	for i, t := range triples {
		triples[i] = graph.Triple{S: id(t.S), P: id(t.P), O: id(t.O)}
	}
	return graph.New(terms, triples)
}
