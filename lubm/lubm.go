// Package lubm is the Lehigh University Benchmark (Guo, Pan and Heflin, 2005):
// its data, its ontology and its 14 queries.
//
// A [Generator] gives the same set of triples as Lehigh's generator for every
// size, seed and start index, as ids or as files. The package knows nothing of
// reasoning, layouts or databases.
package lubm

import (
	"context"
	_ "embed" // for the ontology and the queries
	"fmt"
	"math"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
)

var (
	//go:embed ontology.ttl
	ontology string
	//go:embed queries.rq
	queries string
)

// Ontology returns the axioms of the univ-bench ontology, in Turtle.
func Ontology() string { return ontology }

// Queries returns the 14 queries in SPARQL, each under a comment that names it,
// from "# Q1" to "# Q14".
func Queries() string { return queries }

// A Generator makes the dataset LUBM(Universities, Seed), of about 130,000
// triples for each university.
type Generator struct {
	Universities int // at least 1
	Seed         int64
	Start        int // the number of the first university
}

// Triples returns the dataset's distinct triples, in lists for [graph.New]. It
// adds their terms to the dictionary, in the same order on every run.
func (g Generator) Triples(ctx context.Context, terms *graph.Dictionary) ([][]graph.Triple, error) {
	var lists [][]graph.Triple
	var arena memory.Arena[graph.Triple]
	var spelled []graph.Term
	ids := make([]graph.ID, firstLocal) // by node
	err := g.generate(func(d *department) error {
		ids = append(ids[:firstLocal], make([]graph.ID, len(d.ends))...)
		spelled = d.terms(spelled)
		id := func(n node) graph.ID {
			if ids[n] == 0 {
				ids[n] = terms.Intern(spelled[n])
			}
			return ids[n]
		}
		list := arena.Make(len(d.statements))
		for i, s := range d.statements {
			list[i] = graph.Triple{S: id(s.subject), P: id(s.predicate), O: id(s.object)}
		}
		lists = append(lists, list)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return lists, nil
}

// generate hands each department to use, and then reuses its memory.
func (g Generator) generate(use func(*department) error) error {
	if g.Universities < 1 {
		return fmt.Errorf("lubm: %d universities: there must be at least 1", g.Universities)
	}
	if g.Start < 0 || g.Start > math.MaxInt32-g.Universities {
		return fmt.Errorf("lubm: %d universities from number %d: their numbers must lie between 0 and %d",
			g.Universities, g.Start, math.MaxInt32-1)
	}
	var d department
	for university := g.Start; university < g.Start+g.Universities; university++ {
		d.random = newRandom(int64(university) - g.Seed<<31)
		for number := range d.between(departmentsPerUniversity) {
			d.draw(university, number)
			if err := use(&d); err != nil {
				return err
			}
		}
	}
	return nil
}
