package estimate

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Slot is one position of a pattern over ids. Without a variable, it asks only
// that some admitted term stand there.
type Slot struct {
	Var algebra.Var
	// IDs are the terms admitted, ascending; nil admits all, and an empty list none.
	IDs []graph.ID
	// Except are terms that are not admitted.
	Except []graph.ID
}

// Admits reports whether a term may stand in the slot.
func (s Slot) Admits(id graph.ID) bool {
	_, listed := slices.BinarySearch(s.IDs, id)
	return (s.IDs == nil || listed) && !slices.Contains(s.Except, id)
}

// Constant returns the term of a slot that has no variable and admits just one.
func (s Slot) Constant() (graph.ID, bool) {
	if s.Var == "" && len(s.IDs) == 1 {
		return s.IDs[0], true
	}
	return 0, false
}

// A Pattern is a subject, a predicate and an object.
type Pattern [3]Slot

// An Estimator estimates on one graph. It remembers its samples, so that a set of
// patterns has one estimate in whatever order they are joined. It is for one
// goroutine.
type Estimator struct {
	graph   *graph.Graph
	samples map[string]Sample
}

// New returns an estimator for a graph.
func New(g *graph.Graph) *Estimator { return &Estimator{graph: g, samples: map[string]Sample{}} }

func (e *Estimator) remembered(s Sample, step string, compute func() Sample) Sample {
	if s.trail == nil {
		return compute()
	}
	trail := append(slices.Clone(s.trail), step)
	slices.Sort(trail)
	key := strings.Join(trail, "\n")
	result, ok := e.samples[key]
	if !ok {
		result = compute()
		result.trail = trail
		e.samples[key] = result
	}
	return result
}

// Match returns the sample of the join with a pattern's triples.
func (e *Estimator) Match(s Sample, p Pattern) Sample {
	return e.remembered(s, fmt.Sprint(p), func() Sample {
		joined := e.match(s, p)
		if len(joined.rows) > 0 || s.complete() {
			return joined
		}
		// The sample may just have missed: guess half a row's worth, with values
		// that later steps can work on.
		return s.pair(e.match(One(), p), nil).Scaled(s.Rows() / float64(2*len(s.rows)))
	})
}

func (e *Estimator) match(s Sample, p Pattern) Sample {
	joined := Sample{vars: withVars(s.vars, []algebra.Var{p[0].Var, p[1].Var, p[2].Var})}
	var columns [3]int
	for i, slot := range p {
		columns[i] = joined.column(slot.Var)
	}
	runs, counts := make([][][]graph.Triple, len(s.rows)), make([]int, len(s.rows))
	var before [3]graph.ID
	for i, r := range s.rows {
		bound := [3]graph.ID{r.at(columns[0]), r.at(columns[1]), r.at(columns[2])}
		if i > 0 && bound == before {
			runs[i], counts[i] = runs[i-1], counts[i-1]
			continue
		}
		runs[i], before = e.candidates(p, bound), bound
		for _, run := range runs[i] {
			counts[i] += len(run)
		}
	}
	s.draw(counts, func(parent row, i, child int, weight float64) {
		ids := parent.widened(len(joined.vars))
		if t := nth(runs[i], child); bind(ids, columns, p, [3]graph.ID{t.S, t.P, t.O}) {
			joined.rows = append(joined.rows, row{ids, weight})
		}
	})
	return joined
}

// Once returns a sample that has been joined with a pattern, as if each solution
// had come from only one of the triples that give it.
func (e *Estimator) Once(s Sample, p Pattern) Sample {
	return e.reweighted(s, p, "once", func(sources []graph.Triple) float64 { return 1 / float64(len(sources)) })
}

// Within returns a sample that has been joined with a pattern, as if only some of
// its triples had been there. The name stands for the choice of triples.
func (e *Estimator) Within(s Sample, p Pattern, name string, chosen func(graph.Triple) bool) Sample {
	return e.reweighted(s, p, "within "+name, func(sources []graph.Triple) float64 {
		all := len(sources)
		return 1 - float64(len(slices.DeleteFunc(sources, chosen)))/float64(all)
	})
}

func (e *Estimator) reweighted(s Sample, p Pattern, name string, factor func(sources []graph.Triple) float64) Sample {
	return e.remembered(s, fmt.Sprint(name, p), func() Sample {
		result := Sample{vars: s.vars}
		for _, r := range s.rows {
			if sources := e.sources(s, r, p); len(sources) > 0 {
				r.weight *= factor(sources)
			}
			if r.weight > 0 {
				result.rows = append(result.rows, r)
			}
		}
		return s.orHalfARow(result)
	})
}

// Sources yields the triples that a sample's solutions took from a pattern that
// it has been joined with, and how many solutions each stands for.
func (e *Estimator) Sources(s Sample, p Pattern) iter.Seq2[graph.Triple, float64] {
	triples := e.remembered(s, fmt.Sprint("sources", p), func() (triples Sample) {
		for _, r := range s.rows {
			sources := e.sources(s, r, p)
			for _, t := range sources {
				triples.rows = append(triples.rows, row{[]graph.ID{t.S, t.P, t.O}, r.weight / float64(len(sources))})
			}
		}
		return triples
	})
	return func(yield func(graph.Triple, float64) bool) {
		for _, r := range triples.rows {
			if !yield(graph.Triple{S: r.ids[0], P: r.ids[1], O: r.ids[2]}, r.weight) {
				return
			}
		}
	}
}

// sources returns the triples that match a pattern in one solution. It gives up on
// finding all of very many.
func (e *Estimator) sources(s Sample, r row, p Pattern) []graph.Triple {
	const mostTried = 64
	var bound [3]graph.ID
	for i, slot := range p {
		bound[i] = r.at(s.column(slot.Var))
	}
	var triples []graph.Triple
	tried := 0
	for _, run := range e.candidates(p, bound) {
		for _, t := range run {
			if tried++; tried > mostTried {
				return triples
			}
			if p[0].Admits(t.S) && p[1].Admits(t.P) && p[2].Admits(t.O) {
				triples = append(triples, t)
			}
		}
	}
	return triples
}

// candidates returns runs of triples that hold all those that match.
func (e *Estimator) candidates(p Pattern, bound [3]graph.ID) [][]graph.Triple {
	// With a subject, its few triples are sooner sifted than each term looked up.
	const longestListWithSubject = 4
	var choices [3][]graph.ID
	for i, slot := range p {
		choices[i] = slot.IDs
		if bound[i] != 0 || slot.IDs == nil || bound[0] != 0 && len(slot.IDs) > longestListWithSubject {
			choices[i] = bound[i : i+1]
		}
	}
	var runs [][]graph.Triple
	for _, subject := range choices[0] {
		for _, predicate := range choices[1] {
			for _, object := range choices[2] {
				if run := e.graph.Match(subject, predicate, object); len(run) > 0 {
					runs = append(runs, run)
				}
			}
		}
	}
	return runs
}

func nth(runs [][]graph.Triple, n int) graph.Triple {
	for ; n >= len(runs[0]); runs = runs[1:] {
		n -= len(runs[0])
	}
	return runs[0][n]
}

// bind writes a triple's terms into a row, and reports whether the triple matches.
func bind(ids []graph.ID, columns [3]int, p Pattern, terms [3]graph.ID) bool {
	for i, term := range terms {
		if !p[i].Admits(term) {
			return false
		}
		if column := columns[i]; column >= 0 {
			if ids[column] != 0 && ids[column] != term {
				return false
			}
			ids[column] = term
		}
	}
	return true
}
