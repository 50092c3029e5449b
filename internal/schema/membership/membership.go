// Package membership records which graphs hold each triple, as further triples.
//
// A graph with a dataset goes in, and a plain graph comes out, which any layout can
// store. Most subjects have all their triples in the same graphs, so each subject
// lists its graphs once, and only the triples that differ are listed one by one.
// The package knows nothing of tables or queries.
package membership

import (
	"fmt"
	"iter"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

// The values of [catalog.DefaultGraphIs].
const (
	union graph.Term = `"union"`
	apart graph.Term = `"apart"`
)

// Check refuses a dictionary that has the terms which [Record] needs for itself.
func Check(terms *graph.Dictionary) error {
	for _, term := range append([]graph.Term{catalog.DefaultGraph}, catalog.GraphProperties...) {
		if terms.Lookup(term) != 0 {
			return fmt.Errorf("the data has %s, which is reserved for keeping named graphs; rename it, or use -graphs merge", term)
		}
	}
	return nil
}

// A recorder makes the triples for one dataset.
type recorder struct {
	*graph.Dataset
	terms                 *graph.Dictionary
	inGraph, defaultGraph graph.ID
	triples               []graph.Triple
}

// Record returns a graph's triples and those that record its dataset, or the graph
// itself if it has none. It adds terms to the dictionary. inferred says that queries
// will see entailed triples which the graph lacks.
func Record(g *graph.Graph, inferred bool) *graph.Graph {
	if g.Dataset() == nil {
		return g
	}
	terms := g.Dictionary()
	r := &recorder{Dataset: g.Dataset(), terms: terms, inGraph: terms.Intern(graph.InGraph), defaultGraph: terms.Intern(catalog.DefaultGraph)}
	r.add(r.defaultGraph, catalog.DefaultGraphIs, terms.Intern(map[bool]graph.Term{false: union, true: apart}[r.DefaultApart]))
	for _, name := range r.Names {
		r.add(name, catalog.GraphName, name)
	}
	described := make([]bool, terms.Len()+1)
	for quads := range runs(r.Quads, func(a, b graph.Quad) bool { return a.S == b.S }) {
		described[quads[0].S] = true
		r.subject(quads)
	}
	for _, q := range r.Quads {
		if name := r.name(q); name != 0 && !described[q.O] && (inferred && terms.Term(q.O).Kind() != graph.KindLiteral || len(g.Match(q.O, 0, 0)) > 0) {
			r.triples = memory.Append(r.triples, graph.Triple{S: q.O, P: r.inGraph, O: name})
		}
	}
	return graph.New(terms, g.Triples(), r.triples)
}

func (r *recorder) add(subject graph.ID, property graph.Term, object graph.ID) {
	r.triples = memory.Append(r.triples, graph.Triple{S: subject, P: r.terms.Intern(property), O: object})
}

// name returns a quad's graph, or 0 for a default graph that is the union, which needs no record.
func (r *recorder) name(q graph.Quad) graph.ID {
	if q.Graph == 0 && r.DefaultApart {
		return r.defaultGraph
	}
	return q.Graph
}

func (r *recorder) namesOf(buffer []graph.ID, quads []graph.Quad) []graph.ID {
	for _, q := range quads {
		if name := r.name(q); name != 0 && (len(buffer) == 0 || name != buffer[len(buffer)-1]) {
			buffer = append(buffer, name)
		}
	}
	slices.Sort(buffer)
	return slices.Compact(buffer)
}

func (r *recorder) subject(quads []graph.Quad) {
	var buffers [2][4]graph.ID
	all := r.namesOf(buffers[0][:0], quads)
	for _, name := range all {
		r.triples = memory.Append(r.triples, graph.Triple{S: quads[0].S, P: r.inGraph, O: name})
	}
	for same := range runs(quads, func(a, b graph.Quad) bool { return a.Triple == b.Triple }) {
		own := r.namesOf(buffers[1][:0], same)
		if len(own) == len(all) {
			continue
		}
		// The label depends on the triple alone, so that a change leaves the others as they are.
		statement := r.terms.Intern(graph.Blank(fmt.Sprintf("stated.%d.%d.%d", same[0].S, same[0].P, same[0].O)))
		r.add(statement, catalog.StatedSubject, same[0].S)
		r.add(statement, catalog.StatedPredicate, same[0].P)
		r.add(statement, catalog.StatedObject, same[0].O)
		for _, name := range own {
			r.add(statement, catalog.StatedIn, name)
		}
	}
}

// runs yields the longest runs of quads that are alike.
func runs(quads []graph.Quad, alike func(a, b graph.Quad) bool) iter.Seq[[]graph.Quad] {
	return func(yield func([]graph.Quad) bool) {
		for start, end := 0, 0; start < len(quads); start = end {
			for end < len(quads) && alike(quads[start], quads[end]) {
				end++
			}
			if !yield(quads[start:end]) {
				return
			}
		}
	}
}

// Describe returns what [Record] has recorded in a graph, or nil if it has not.
func Describe(g *graph.Graph) *catalog.Graphs {
	terms := g.Dictionary()
	defaultGraph, is := terms.Lookup(catalog.DefaultGraph), terms.Lookup(catalog.DefaultGraphIs)
	if defaultGraph == 0 || is == 0 || len(g.Match(defaultGraph, is, 0)) == 0 {
		return nil
	}
	graphs := &catalog.Graphs{
		DefaultApart: terms.Term(g.Match(defaultGraph, is, 0)[0].O) == apart,
		Partial:      map[graph.Term]bool{}, PartialClasses: map[graph.Term]bool{},
	}
	name, predicate, object := terms.Lookup(catalog.GraphName), terms.Lookup(catalog.StatedPredicate), terms.Lookup(catalog.StatedObject)
	for _, t := range g.Triples() {
		switch t.P {
		case name:
			graphs.Names = append(graphs.Names, terms.Term(t.S))
		case predicate:
			if graphs.Partial[terms.Term(t.O)] = true; terms.Term(t.O) == graph.RDFType {
				graphs.PartialClasses[terms.Term(g.Match(t.S, object, 0)[0].O)] = true
			}
		}
	}
	slices.Sort(graphs.Names)
	return graphs
}
