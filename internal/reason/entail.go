package reason

import (
	"context"
	"iter"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// A Closure is a graph with all that follows from it.
type Closure struct {
	Graph          *graph.Graph
	Contradictions Contradictions
}

// Saturate returns a graph's triples together with all that follow from them by
// the rules, or the graph itself if nothing does.
//
// It never changes the graph's dictionary, and the result shares it. Only where
// the rules need a term that the dictionary lacks, such as rdf:type for data
// without types, has the result a copy, with the same ids and that term added.
func Saturate(ctx context.Context, g *graph.Graph, set rules.Set) (*graph.Graph, error) {
	closure, err := Entail(ctx, g, set, 0)
	return closure.Graph, err
}

// Entail is [Saturate] that also looks for contradictions. If equality would give
// more than mostTriples, unless that is 0, it fails with an [*EqualityError]
// before it makes them.
func Entail(ctx context.Context, g *graph.Graph, set rules.Set, mostTriples float64) (Closure, error) {
	same := &cliques{terms: g.Dictionary(), parent: map[graph.ID]graph.ID{}}
	if set.Equality {
		same.equateStated(g)
	}
	// Each round starts afresh, under the equalities that those before it have found.
	for {
		known, contracted, renamed := len(same.parent), same.contract(g), set
		if _, err := same.expandedSize(contracted, mostTriples); err != nil {
			return Closure{}, err
		}
		if known > 0 {
			renamed = set.Renamed(same.name)
		}
		r, err := saturate(ctx, contracted, renamed)
		if err != nil {
			return Closure{}, err
		}
		if !set.Equality {
			return Closure{Graph: r.graph.WithDataset(g.Dataset())}, nil
		}
		same.terms = r.graph.Dictionary()
		same.equateStated(r.graph)
		same.equateBounded(r, renamed.Bounds)
		for _, key := range renamed.Keys {
			same.equateByKey(r, key)
		}
		if len(same.parent) == known {
			expanded, err := same.expand(r.graph, mostTriples)
			if err != nil {
				return Closure{}, err
			}
			return Closure{expanded.WithDataset(g.Dataset()), r.contradictions(renamed.RL, g, set.Different, same)}, nil
		}
	}
}

// A round is a finished saturation, which still knows the anonymous classes.
type round struct {
	*saturation
	graph *graph.Graph
}

// pairs yields the ends of a role's triples.
func (r *round) pairs(role rules.Role) iter.Seq2[graph.ID, graph.ID] {
	return func(yield func(from, to graph.ID) bool) {
		property := r.graph.Dictionary().Lookup(role.Property)
		if property == 0 {
			return
		}
		for _, t := range r.graph.Match(0, property, 0) {
			if !yield(implied{backwards: role.Backwards}.ends(t.S, t.O)) {
				return
			}
		}
	}
}

// bounded yields the owners and the values to which a bound applies.
func (r *round) bounded(bound rules.Bound) iter.Seq2[graph.ID, graph.ID] {
	return func(yield func(owner, value graph.ID) bool) {
		class, filler := r.logic.numbers[bound.Class], r.logic.numbers[bound.Filler]
		for owner, value := range r.pairs(bound.Role) {
			if (bound.Class == "" || r.isA(owner, class)) && (bound.Filler == "" || r.isA(value, filler)) && !yield(owner, value) {
				return
			}
		}
	}
}

// checkedClasses returns the classes that equality and the search for
// contradictions ask about.
func checkedClasses(set rules.RL) (classes []graph.Term) {
	for _, r := range set.Bounds {
		classes = append(classes, r.Class, r.Filler)
	}
	for _, r := range set.Keys {
		classes = append(classes, r.Class)
	}
	for _, group := range set.DisjointClasses {
		classes = append(classes, group...)
	}
	return classes
}
