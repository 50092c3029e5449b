package reason

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
)

// cliques are the sets of terms that are the same individual. The rules run on
// one representative of each, and the other names are filled in at the end.
type cliques struct {
	terms  *graph.Dictionary
	parent map[graph.ID]graph.ID // of all but the representatives
	// sole holds, by representative, the one value that each bound allows it.
	sole map[graph.ID][]soleValue
}

type soleValue struct {
	bound int
	value graph.ID
}

func (c *cliques) find(id graph.ID) graph.ID {
	root := id
	for c.parent[root] != 0 {
		root = c.parent[root]
	}
	for id != root {
		next := c.parent[id]
		c.parent[id], id = root, next
	}
	return root
}

func (c *cliques) name(t graph.Term) graph.Term {
	if id := c.terms.Lookup(t); id != 0 {
		return c.terms.Term(c.find(id))
	}
	return t
}

// isIndividual keeps equality from changing what literals and the vocabulary mean.
func isIndividual(t graph.Term) bool { return t.Kind() != graph.KindLiteral && !IsBuiltIn(t) }

// equate merges two cliques, and then those of their sole values, so that a
// cascade along functional properties takes no further round of the rules.
func (c *cliques) equate(a, b graph.ID) {
	for pending := [][2]graph.ID{{a, b}}; len(pending) > 0; pending = pending[1:] {
		keep, drop := c.find(pending[0][0]), c.find(pending[0][1])
		kept, dropped := c.terms.Term(keep), c.terms.Term(drop)
		if keep == drop || !isIndividual(kept) || !isIndividual(dropped) {
			continue
		}
		// A class or property of the rules must stay an IRI.
		if isNamed(kept) == isNamed(dropped) && drop < keep || !isNamed(kept) && isNamed(dropped) {
			keep, drop = drop, keep
		}
		c.parent[drop] = keep
		for _, v := range c.sole[drop] {
			pending = append(pending, [2]graph.ID{c.soleValue(keep, v), v.value})
		}
		delete(c.sole, drop)
	}
}

// soleValue returns the value that a representative has under a bound, which is
// v's if it had none.
func (c *cliques) soleValue(id graph.ID, v soleValue) graph.ID {
	if i := slices.IndexFunc(c.sole[id], func(known soleValue) bool { return known.bound == v.bound }); i >= 0 {
		return c.sole[id][i].value
	}
	c.sole[id] = append(c.sole[id], v)
	return v.value
}

// equateStated merges the ends of each owl:sameAs triple.
func (c *cliques) equateStated(g *graph.Graph) {
	if same := g.Dictionary().Lookup(vocab.SameAs); same != 0 {
		for _, t := range g.Triples() {
			if t.P == same {
				c.equate(t.S, t.O)
			}
		}
	}
}

// equateBounded applies the rules that allow one value.
func (c *cliques) equateBounded(r *round, bounds []rules.Bound) {
	c.sole = map[graph.ID][]soleValue{}
	for number, bound := range bounds {
		if bound.None {
			continue
		}
		for owner, value := range r.bounded(bound) {
			if isIndividual(c.terms.Term(value)) {
				c.equate(c.soleValue(c.find(owner), soleValue{number, value}), value)
			}
		}
	}
	c.sole = nil
}

func (c *cliques) equateByKey(r *round, key rules.Key) {
	values := make([]map[graph.ID][]graph.ID, len(key.Roles))
	var owners []graph.ID
	for i, role := range key.Roles {
		for owner, value := range r.bounded(rules.Bound{Class: key.Class, Role: role}) {
			if i == 0 && values[0][owner] == nil && isIndividual(c.terms.Term(owner)) {
				owners = append(owners, owner)
			}
			file(&values[i], owner, value)
		}
	}
	first := map[string]graph.ID{}
	var visit func(owner graph.ID, tuple []byte, rest []map[graph.ID][]graph.ID)
	visit = func(owner graph.ID, tuple []byte, rest []map[graph.ID][]graph.ID) {
		if len(rest) > 0 {
			for _, value := range rest[0][owner] {
				visit(owner, binary.LittleEndian.AppendUint32(tuple, uint32(c.find(value))), rest[1:])
			}
		} else if other, known := first[string(tuple)]; known {
			c.equate(other, owner)
		} else {
			first[string(tuple)] = owner
		}
	}
	for _, owner := range owners {
		visit(owner, nil, values)
	}
}

// contract returns a graph in terms of representatives, each the same as itself.
func (c *cliques) contract(g *graph.Graph) *graph.Graph {
	if len(c.parent) == 0 {
		return g
	}
	if c.terms.Lookup(vocab.SameAs) == 0 {
		c.terms = copyOf(c.terms)
		c.terms.Intern(vocab.SameAs)
	}
	same := c.terms.Lookup(vocab.SameAs)
	names := memory.Make[graph.ID](c.terms.Len() + 1)
	triples := memory.Make[graph.Triple](g.Len() + len(c.parent))[:0]
	for id := range names {
		if names[id] = c.find(graph.ID(id)); names[id] != graph.ID(id) {
			triples = append(triples, graph.Triple{S: names[id], P: same, O: names[id]})
		}
	}
	for _, t := range g.Triples() {
		triples = append(triples, graph.Triple{S: names[t.S], P: names[t.P], O: names[t.O]})
	}
	return graph.New(c.terms, triples)
}

// members returns the names in each clique, by representative.
func (c *cliques) members() map[graph.ID][]graph.ID {
	members := map[graph.ID][]graph.ID{}
	for id := range c.parent {
		root := c.find(id)
		if members[root] == nil {
			members[root] = []graph.ID{root}
		}
		members[root] = append(members[root], id)
	}
	return members
}

// An EqualityError says that equal individuals multiply the triples past a limit.
type EqualityError struct {
	Triples, Limit float64
	// The largest clique has Size names, and Examples are the first few.
	Size     int
	Examples []graph.Term
}

func (e *EqualityError) Error() string {
	return fmt.Sprintf("with equality the graph has at least %.3g triples, and memory holds about %.3g: the largest clique has %d names for one individual, such as %v; "+
		"look for a wrong owl:sameAs, key or functional property there, or use -reasoning owl", e.Triples, e.Limit, e.Size, e.Examples)
}

// expandedSize counts the triples for which those of a contracted graph stand.
func (c *cliques) expandedSize(g *graph.Graph, limit float64) (int, error) {
	if len(c.parent) == 0 {
		return g.Len(), nil
	}
	members, total := c.members(), 0.0
	size := func(id graph.ID) float64 { return float64(max(1, len(members[id]))) }
	for _, t := range g.Triples() {
		total += size(t.S) * size(t.P) * size(t.O)
	}
	if limit <= 0 || limit > math.MaxUint32 {
		limit = math.MaxUint32 // a graph counts its triples in 32 bits
	}
	if total <= limit {
		return int(total), nil
	}
	var largest []graph.ID
	for root, clique := range members {
		if len(clique) > len(largest) || len(clique) == len(largest) && root < largest[0] {
			largest = clique
		}
	}
	const examples = 3
	refusal := &EqualityError{Triples: total, Limit: limit, Size: len(largest)}
	for _, id := range slices.Sorted(slices.Values(largest))[:min(examples, len(largest))] {
		refusal.Examples = append(refusal.Examples, c.terms.Term(id))
	}
	return 0, refusal
}

// expand states each triple of a contracted graph under all its names.
func (c *cliques) expand(g *graph.Graph, limit float64) (*graph.Graph, error) {
	size, err := c.expandedSize(g, limit)
	if err != nil || len(c.parent) == 0 {
		return g, err
	}
	members := c.members()
	names := func(id graph.ID, alone *[1]graph.ID) []graph.ID {
		if clique := members[id]; clique != nil {
			return clique
		}
		alone[0] = id
		return alone[:]
	}
	triples := memory.Make[graph.Triple](size)[:0]
	var alone [3][1]graph.ID
	for _, t := range g.Triples() {
		for _, s := range names(t.S, &alone[0]) {
			for _, p := range names(t.P, &alone[1]) {
				for _, o := range names(t.O, &alone[2]) {
					triples = append(triples, graph.Triple{S: s, P: p, O: o})
				}
			}
		}
	}
	return graph.New(g.Dictionary(), triples), nil
}
