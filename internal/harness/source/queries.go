package source

import (
	"context"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
)

const drawSeed = 1

// DrawsQueries reports whether the workload has to be drawn from the data.
func (s *Source) DrawsQueries() bool { return s.generator == nil && len(s.spec.Queries) == 0 }

// Queries returns the user's queries, or else the generator's, or else none.
func (s *Source) Queries(ctx context.Context, notice func(string)) ([]sparql.Entry, error) {
	given, err := sparql.ReadPrefixes(s.spec.Prefixes...)
	if err != nil {
		return nil, fmt.Errorf("-prefixes: %w", err)
	}
	reader := sparql.Reader{Notice: notice, Prefixes: []func() ([]rdfio.Prefix, error){
		func() ([]rdfio.Prefix, error) { return given, nil },
		func() ([]rdfio.Prefix, error) { return s.declaredPrefixes(ctx) },
	}}
	switch {
	case len(s.spec.Queries) > 0:
		return reader.ReadFiles(s.spec.Queries)
	case s.generator != nil:
		return reader.ReadText(s.generator.name, s.generator.queries())
	}
	return nil, nil
}

// declaredPrefixes returns those of the data and the ontology. A generator's are
// the ones that its own queries use.
func (s *Source) declaredPrefixes(ctx context.Context) ([]rdfio.Prefix, error) {
	if s.generator == nil {
		return rdfio.ReadPrefixes(ctx, slices.Concat(s.spec.Data, s.spec.Ontology)...)
	}
	own, err := sparql.ParsePrefixes(s.generator.name, s.generator.queries())
	if err != nil {
		return nil, err
	}
	more, err := rdfio.ReadPrefixes(ctx, s.spec.Ontology...)
	return append(own, more...), err
}

// Draw returns queries that have answers in the data, and a query file that
// holds them.
func Draw(given *graph.Graph) (entries []sparql.Entry, file string, err error) {
	queries := workload.Draw(given, drawSeed)
	file = workload.File(queries)
	entries, err = sparql.ReadText(queries[0].Name, file, nil)
	return entries, file, err
}
