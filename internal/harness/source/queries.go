package source

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/accesslog"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
)

// DrawSeed is the seed of all that is drawn for a workload.
const DrawSeed = 1

// A Workload is a run's queries. Values that are to be drawn are still missing.
type Workload struct {
	Templates []*template.Template
	// Shapes are those of the templates that come from access logs.
	Shapes []accesslog.Template
}

func workloadOf(entries []sparql.Entry) (w Workload) {
	for _, entry := range entries {
		w.Templates = append(w.Templates, template.Of(entry))
	}
	return w
}

// DrawsQueries reports whether the workload has to be drawn from the data.
func (s *Source) DrawsQueries() bool { return s.generator == nil && len(s.spec.Queries) == 0 }

// Queries returns the user's queries, or else the generator's, or else none.
// A log's templates keep at most so many instances.
func (s *Source) Queries(ctx context.Context, instances int, notice func(string)) (Workload, error) {
	given, err := sparql.ReadPrefixes(s.spec.Prefixes...)
	if err != nil {
		return Workload{}, fmt.Errorf("-prefixes: %w", err)
	}
	reader := sparql.Reader{Notice: notice, Prefixes: []func() ([]rdfio.Prefix, error){
		func() ([]rdfio.Prefix, error) { return given, nil },
		sync.OnceValues(func() ([]rdfio.Prefix, error) { return s.declaredPrefixes(ctx) }),
	}}
	switch {
	case len(s.spec.Queries) > 0:
		w, err := s.readFiles(ctx, reader, instances)
		s.settleGraphs(w.Templates)
		return w, err
	case s.generator != nil:
		entries, err := reader.ReadText(s.generator.name, s.generator.queries())
		return workloadOf(entries), err
	}
	return Workload{}, nil
}

// declaredPrefixes returns those of the data and the ontology. A generator's are
// the ones that its own queries use.
func (s *Source) declaredPrefixes(ctx context.Context) ([]rdfio.Prefix, error) {
	if s.generator == nil {
		return rdfio.ReadPrefixes(ctx, s.options(), slices.Concat(s.spec.Data, s.spec.Ontology)...)
	}
	own, err := sparql.ParsePrefixes(s.generator.name, s.generator.queries())
	if err != nil {
		return nil, err
	}
	more, err := rdfio.ReadPrefixes(ctx, s.options(), s.spec.Ontology...)
	return append(own, more...), err
}

// Draw returns queries that have answers in the data, and a query file that
// holds them.
func Draw(given *graph.Graph) (drawn Workload, file string, err error) {
	queries := workload.Draw(given, DrawSeed)
	file = workload.File(queries)
	entries, err := sparql.ReadText(queries[0].Name, file, nil)
	return workloadOf(entries), file, err
}
