package reference

import (
	"cmp"
	"runtime"
	"slices"
	"sort"
	"sync"
	"weak"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An activeGraph is the graph that patterns are matched against.
type activeGraph interface {
	Match(s, p, o graph.ID) []graph.Triple
}

// A part is some triples of a dataset. Unlike a [graph.Graph], it takes no
// memory for each term of the dictionary, so there may be very many.
type part struct {
	triples []graph.Triple
	sorted  [3][]graph.Triple // on first use, starting with the subject, the predicate or the object
	sorting [3]sync.Once
}

func rotated(t graph.Triple, first int) [3]graph.ID {
	ids := [3]graph.ID{t.S, t.P, t.O}
	return [3]graph.ID{ids[first], ids[(first+1)%3], ids[(first+2)%3]}
}

func (p *part) Match(s, predicate, o graph.ID) []graph.Triple {
	// In one of the three orders, the ids that are given come first.
	wanted, first := graph.Triple{S: s, P: predicate, O: o}, 0
	switch {
	case s == 0 && predicate != 0:
		first = 1
	case predicate == 0 && o != 0:
		first = 2
	}
	p.sorting[first].Do(func() {
		p.sorted[first] = slices.Compact(slices.SortedFunc(slices.Values(p.triples), func(a, b graph.Triple) int {
			x, y := rotated(a, first), rotated(b, first)
			return slices.Compare(x[:], y[:])
		}))
	})
	triples, key := p.sorted[first], rotated(wanted, first)
	compare := func(i int) int {
		for n, id := range rotated(triples[i], first) {
			if key[n] != 0 && id != key[n] {
				return cmp.Compare(id, key[n])
			}
		}
		return 0
	}
	triples = triples[sort.Search(len(triples), func(i int) bool { return compare(i) >= 0 }):]
	return triples[:sort.Search(len(triples), func(i int) bool { return compare(i) > 0 })]
}

// divided keeps the parts of each graph for as long as that lives, since many queries need them.
var divided sync.Map

func partsOf(g *graph.Graph) map[graph.ID]*part {
	key := weak.Make(g)
	parts, known := divided.Load(key)
	if !known {
		parts = divide(g)
		divided.Store(key, parts)
		runtime.AddCleanup(g, func(key weak.Pointer[graph.Graph]) { divided.Delete(key) }, key)
	}
	return parts.(map[graph.ID]*part)
}

// divide returns each graph of a dataset by its name, and the default graph's own triples under 0.
func divide(g *graph.Graph) map[graph.ID]*part {
	d := g.Dataset()
	parts := map[graph.ID]*part{0: {}}
	for _, name := range d.Names {
		parts[name] = &part{}
	}
	var entailed []graph.Triple
	rest := d.Quads
	for _, t := range g.Triples() {
		if len(rest) == 0 || rest[0].Triple != t {
			entailed = append(entailed, t)
		}
		for ; len(rest) > 0 && rest[0].Triple == t; rest = rest[1:] {
			parts[rest[0].Graph].triples = append(parts[rest[0].Graph].triples, t)
		}
	}
	if len(entailed) == 0 {
		return parts
	}
	asSubject, asObject := map[graph.ID][]graph.ID{}, map[graph.ID][]graph.ID{}
	note := func(graphs map[graph.ID][]graph.ID, id, name graph.ID) {
		if list := graphs[id]; len(list) == 0 || list[len(list)-1] != name {
			graphs[id] = append(list, name)
		}
	}
	for _, q := range d.Quads {
		note(asSubject, q.S, q.Graph)
	}
	for _, q := range d.Quads {
		if asSubject[q.O] == nil && len(g.Match(q.O, 0, 0)) > 0 {
			note(asObject, q.O, q.Graph)
		}
	}
	var names []graph.ID
	for i, t := range entailed {
		if i == 0 || t.S != entailed[i-1].S {
			names = slices.Compact(slices.Sorted(slices.Values(slices.Concat(asSubject[t.S], asObject[t.S]))))
		}
		for _, name := range names {
			parts[name].triples = append(parts[name].triples, t)
		}
	}
	return parts
}

// useDataset sets the default graph and the named graphs that a query sees.
func (e *evaluator) useDataset(g *graph.Graph, q *algebra.Query) {
	d := g.Dataset()
	switch e.graph = g; {
	case d == nil:
		e.fail(q.RefuseGraphs())
		return
	case !d.DefaultApart && !q.NamesGraph():
		return
	}
	e.parts, e.names = partsOf(g), d.Names
	loaded := func(terms []graph.Term) (names []graph.ID) {
		for _, term := range terms {
			if name := e.terms.Lookup(term); name != 0 && e.parts[name] != nil {
				names = append(names, name)
			}
		}
		slices.Sort(names)
		return slices.Compact(names)
	}
	switch {
	case len(q.From)+len(q.FromNamed) > 0:
		merged := &part{}
		for _, name := range loaded(q.From) {
			merged.triples = append(merged.triples, e.parts[name].triples...)
		}
		e.graph, e.names = merged, loaded(q.FromNamed)
	case d.DefaultApart:
		e.graph = e.parts[0]
	}
}

// compileIn compiles a pattern for another active graph.
func (e *evaluator) compileIn(active activeGraph, p algebra.Pattern) source {
	defer func(outer activeGraph) { e.graph = outer }(e.graph)
	e.graph = active
	return e.compile(p)
}

// named matches a pattern in each named graph that the hint allows.
func (e *evaluator) named(p *algebra.NamedGraph) source {
	e.compileIn(&part{}, p.Input) // so that its expressions are tallied, even if there is no graph
	name, compiled := e.place(p.Name), map[graph.ID]source{}
	narrowed, named := e.newSolution(), e.newSolution()
	return func(outer, hint solution, emit sink) bool {
		names := e.names
		if known := name.in(hint); !e.requireFirm(known, "GRAPH") {
			return false
		} else if i, found := slices.BinarySearch(names, known); found {
			names = names[i : i+1]
		} else if known != 0 {
			return true
		}
		for _, id := range names {
			if compiled[id] == nil {
				compiled[id] = e.compileIn(e.parts[id], p.Input)
			}
			copy(narrowed, hint)
			name.bind(narrowed, id)
			if !e.alive() || !compiled[id](outer, narrowed, func(s solution) bool {
				copy(named, s)
				name.bind(named, id)
				return emit(named)
			}) {
				return false
			}
		}
		return true
	}
}
