package source

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/sparql"
)

const drawSeed = 1

// DrawsQueries reports whether the workload has to be drawn from the data.
func (s *Source) DrawsQueries() bool { return s.generator == nil && len(s.spec.Queries) == 0 }

// Queries returns the user's queries, or else the generator's, or else none.
func (s *Source) Queries(notice func(string)) ([]sparql.Entry, error) {
	switch {
	case len(s.spec.Queries) > 0:
		return sparql.ReadFiles(s.spec.Queries, notice)
	case s.generator != nil:
		return sparql.ReadText(s.generator.name, s.generator.queries(), notice)
	}
	return nil, nil
}

// Draw returns queries that have answers in the data, and a query file that
// holds them.
func Draw(given *graph.Graph) (entries []sparql.Entry, file string, err error) {
	queries := workload.Draw(given, drawSeed)
	file = workload.File(queries)
	entries, err = sparql.ReadText(queries[0].Name, file, nil)
	return entries, file, err
}
