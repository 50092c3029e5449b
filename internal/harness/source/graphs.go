package source

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/schema/membership"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

// Graphs says what becomes of named graphs.
type Graphs uint8

// The choices.
const (
	// KeepIfNamed keeps them if a query names a graph, or if the default graph is apart.
	KeepIfNamed Graphs = iota
	Merge
	Keep
)

// KeepsGraphs reports whether a reading keeps named graphs. It is settled by [Source.Queries].
func (s *Source) KeepsGraphs() bool {
	return s.spec.Graphs == Keep || s.spec.Graphs == KeepIfNamed && (s.namesGraph || s.spec.DefaultApart)
}

// settleGraphs looks for GRAPH and FROM, and refuses them where graphs are to be merged.
func (s *Source) settleGraphs(templates []*template.Template) {
	for _, t := range templates {
		q := t.Query
		if q == nil && t.Refused == nil {
			standIns := make([]graph.Term, len(t.Placeholders))
			for i := range standIns {
				standIns[i] = graph.IRI(sparql.StandIn)
			}
			if len(t.Values) > 0 {
				standIns = t.Values[0]
			}
			q, _ = t.Bind(standIns) // what is wrong with it is told with its values
		}
		if q == nil || !q.NamesGraph() {
			continue
		}
		if s.namesGraph = true; s.spec.Graphs == Merge {
			t.Query, t.Refused = nil, q.RefuseGraphs()
		}
	}
}

// divide ends a reading that keeps named graphs.
func (s *Source) divide(d *Dataset, stated *rdfio.DatasetBuilder) error {
	if s.generator != nil {
		stated.Add(0, d.data...)
	}
	d.graphs = stated.Build(d.terms, s.spec.DefaultApart)
	return membership.Check(d.terms)
}
