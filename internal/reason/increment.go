package reason

import (
	"context"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// An Increment finds what follows from triples that are added to a graph, under the same rules.
type Increment struct {
	// state is nil under rules of equality, which start afresh from given each time.
	state    *saturation
	reported []setID // by id: the classes that are known to the caller

	set           rules.Set
	given, closed *graph.Graph
}

// NewIncrement saturates a graph, whose dictionary must have rdf:type and the terms of the rules.
func NewIncrement(ctx context.Context, g *graph.Graph, set rules.Set) (*Increment, error) {
	if set.Equality {
		closed, err := Saturate(ctx, g, set)
		return &Increment{set: set, given: g, closed: closed}, err
	}
	r, err := saturate(ctx, g, set)
	if err != nil {
		return nil, err
	}
	in := &Increment{state: r.saturation}
	if in.state == nil { // no rule applies
		in.state = newSaturation(compile(set, g.Dictionary()))
	}
	in.derived()
	return in, nil
}

// Add takes triples whose terms have been added to the graph's dictionary. It returns all that
// newly follows, perhaps more than once and among some that was known.
func (in *Increment) Add(ctx context.Context, triples []graph.Triple) ([]graph.Triple, error) {
	s := in.state
	if s == nil {
		return in.addAfresh(ctx, triples)
	}
	s.addNodes()
	s.read(triples)
	if err := s.finish(ctx); err != nil {
		return nil, err
	}
	return in.derived(), nil
}

// derived returns the triples since the last call, with the classes of the nodes that have gained any.
func (in *Increment) derived() []graph.Triple {
	s := in.state
	triples := slices.Concat(s.derived...)
	s.derived, in.reported = nil, append(in.reported, make([]setID, len(s.nodes)-len(in.reported))...)
	for id, n := range s.nodes {
		if n.classes == in.reported[id] || n.classes == literalMark {
			continue
		}
		in.reported[id] = n.classes
		for _, c := range s.sets.members[n.classes] {
			if s.classIDs[c] != 0 {
				triples = append(triples, graph.Triple{S: graph.ID(id), P: s.typeID, O: s.classIDs[c]})
			}
		}
	}
	return triples
}

func (in *Increment) addAfresh(ctx context.Context, triples []graph.Triple) (gained []graph.Triple, err error) {
	before := in.closed
	in.given = graph.New(in.given.Dictionary(), in.given.Triples(), triples)
	if in.closed, err = Saturate(ctx, in.given, in.set); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(in.closed.Triples()), func(t graph.Triple) bool { return len(before.Match(t.S, t.P, t.O)) > 0 }), nil
}
