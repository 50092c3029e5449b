package randomcase

import (
	"math/rand/v2"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// graphNames include an individual, so that the name of a graph may be described, and a blank node.
var graphNames = []graph.Term{graph.IRI(Namespace + "g1"), graph.IRI(Namespace + "g2"), individuals[0], graph.Blank("g")}

// emptyGraph is a named graph without triples.
const emptyGraph graph.Term = "<" + Namespace + "empty>"

// Graphs deals triples out to named graphs, and to the default graph under the empty
// term. Most triples lie where their subject's others do, which may be in several
// graphs. Of some properties, or of none, many lie elsewhere.
func Graphs(r *rand.Rand, triples []Triple) map[graph.Term][]Triple {
	draw := func() (names []graph.Term) {
		for range oneOf(r, 1, 1, 2, 3) {
			names = append(names, oneOf(r, "", graphNames[0], graphNames[0], graphNames[0], graphNames[1], graphNames[1], graphNames[2], graphNames[3]))
		}
		return names
	}
	graphs, usual, straying := map[graph.Term][]Triple{emptyGraph: nil}, map[graph.Term][]graph.Term{}, map[graph.Term]bool{}
	disorder := oneOf(r, 0, 30, 30, 100)
	for _, t := range triples {
		if usual[t[0]] == nil {
			usual[t[0]] = draw()
		}
		if _, drawn := straying[t[1]]; !drawn {
			straying[t[1]] = chance(r, disorder)
		}
		names := usual[t[0]]
		if straying[t[1]] && chance(r, 30) {
			names = draw()
		}
		for _, name := range names {
			graphs[name] = append(graphs[name], t)
		}
	}
	return graphs
}

// DatasetQuery returns a [Full] query about some [Graphs], mostly with GRAPH or FROM.
func DatasetQuery(r *rand.Rand) string {
	w := &writer{r: r, level: Full, budget: 3 + r.IntN(3), graphs: true}
	query := w.fullQuery()
	if chance(r, 30) {
		clauses := strings.Join(several(r, 1, 4, func() string { return oneOf(r, "FROM ", "FROM NAMED ") + w.graphName() + " " }), "")
		if strings.HasPrefix(query, "ASK ") {
			return Prologue + "ASK " + clauses + query[len("ASK "):] + "\n"
		}
		query = strings.Replace(query, "WHERE", clauses+"WHERE", 1)
	}
	return Prologue + query + "\n"
}

func (w *writer) graphName() string {
	return spell(oneOf(w.r, graphNames[0], graphNames[0], graphNames[0], graphNames[0], graphNames[1], graphNames[1], graphNames[2], emptyGraph, absent))
}

// inGraph puts a group, which binds some variables, inside GRAPH.
func (w *writer) inGraph(group string, s, around scope) (string, scope) {
	name := w.graphName()
	if w.chance(65) {
		v := w.fresh(resource)
		if known := s.with(around...).with(w.graphVariables...).of(resource); len(known) > 0 && w.chance(15) {
			v = oneOf(w.r, known...)
		}
		name, s, w.graphVariables = v.name, s.with(v), w.graphVariables.with(v)
	}
	return braces([]string{"GRAPH " + name + " " + group}), s
}
