package estimate

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// An Arg is one position of a pattern over ids. Without a variable, it asks only
// that some admitted term stand there.
type Arg struct {
	Var algebra.Var
	// IDs are the terms admitted, ascending; nil admits all, and an empty list none.
	IDs []graph.ID
	// Except are terms that are not admitted.
	Except []graph.ID
}

// Admits reports whether a term may stand in the arg.
func (s Arg) Admits(id graph.ID) bool {
	if s.IDs != nil {
		if _, listed := slices.BinarySearch(s.IDs, id); !listed {
			return false
		}
	}
	return !slices.Contains(s.Except, id)
}

// Constant returns the term of an arg that has no variable and admits just one.
func (s Arg) Constant() (graph.ID, bool) {
	if s.Var == "" && len(s.IDs) == 1 {
		return s.IDs[0], true
	}
	return 0, false
}

// A Pattern is a subject, a predicate and an object.
type Pattern [3]Arg

// key tells patterns apart.
func (p Pattern) key() string {
	var key []byte
	for _, arg := range p {
		key = append(append(key, arg.Var...), ' ')
		for _, ids := range [][]graph.ID{arg.IDs, arg.Except} {
			for _, id := range ids {
				key = append(strconv.AppendUint(key, uint64(id), 32), ',')
			}
			key = append(key, ';')
		}
	}
	return string(key)
}

func (p Pattern) vars() []algebra.Var { return []algebra.Var{p[0].Var, p[1].Var, p[2].Var} }

func (s Sample) columns(p Pattern) [3]int {
	return [3]int{s.column(p[0].Var), s.column(p[1].Var), s.column(p[2].Var)}
}

func (r row) terms(columns [3]int) [3]graph.ID {
	return [3]graph.ID{r.at(columns[0]), r.at(columns[1]), r.at(columns[2])}
}

// An Estimator estimates on one population of triples. It remembers its samples, so
// that a set of patterns has one estimate in whatever order they are joined. It is
// for one goroutine.
type Estimator struct {
	triples    statistics.Population
	terms      *dictionary.Dictionary
	samples    map[string]Sample
	traversals map[string]map[graph.ID]traversal // by step and start
	runs       []statistics.Run[graph.Triple]    // a buffer
}

// New returns an estimator.
func New(triples statistics.Population, terms *dictionary.Dictionary) *Estimator {
	return &Estimator{triples: triples, terms: terms, samples: map[string]Sample{}, traversals: map[string]map[graph.ID]traversal{}}
}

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
	return e.remembered(s, p.key(), func() Sample {
		joined := e.match(s, p)
		if len(joined.rows) > 0 || s.complete() {
			return joined
		}
		return s.missed(e.Match(One(), p))
	})
}

// Count roughly estimates the rows of [Estimator.Match], for a pattern whose subject is free.
func (e *Estimator) Count(s Sample, p Pattern) (rows float64) {
	columns := s.columns(p)
	for _, r := range s.thinned(roughSize).rows {
		e.runs = e.candidates(e.runs[:0], p, r.terms(columns))
		rows += r.weight * float64(lengthOf(e.runs))
	}
	return rows
}

func (e *Estimator) match(s Sample, p Pattern) Sample {
	joined := Sample{vars: withVars(s.vars, p.vars())}
	columns, width := joined.columns(p), len(joined.vars)
	spans, counts, total := make([][2]int32, len(s.rows)), make([]int, len(s.rows)), 0
	e.runs = e.runs[:0]
	var before [3]graph.ID
	for i, r := range s.rows {
		if bound := r.terms(columns); i > 0 && bound == before {
			spans[i], counts[i] = spans[i-1], counts[i-1]
		} else {
			first := len(e.runs)
			e.runs, before = e.candidates(e.runs, p, bound), bound
			spans[i], counts[i] = [2]int32{int32(first), int32(len(e.runs))}, lengthOf(e.runs[first:])
		}
		total += counts[i]
	}
	size := min(total, sampleSize) + 1
	joined.rows = make([]row, 0, size)
	free := make([]graph.ID, size*width)
	s.draw(counts, func(parent row, i, child int, weight float64) {
		if len(free) < width {
			free = make([]graph.ID, width)
		}
		ids := free[:width:width]
		clear(ids[copy(ids, parent.ids):])
		if t := nth(e.runs[spans[i][0]:spans[i][1]], child); bind(ids, columns, &p, [3]graph.ID{t.S, t.P, t.O}) {
			joined.rows, free = append(joined.rows, row{ids, weight}), free[width:]
		}
	})
	return joined
}

func lengthOf[T graph.Triple | int32](runs []statistics.Run[T]) (length int) {
	for _, run := range runs {
		length += run.Len()
	}
	return length
}

// Optionally returns the sample with the objects of some patterns, each of which has
// one at most, in the rows that match them all.
func (e *Estimator) Optionally(s Sample, patterns []Pattern) Sample {
	return e.remembered(s, fmt.Sprint("optionally", patterns), func() Sample {
		extended := Sample{vars: s.vars}
		for _, p := range patterns {
			extended.vars = withVars(extended.vars, p.vars())
		}
		for _, r := range s.rows {
			ids := r.widened(len(extended.vars))
			if slices.ContainsFunc(patterns, func(p Pattern) bool {
				found := e.sources(s, r, p)
				return len(found) == 0 || !bind(ids, extended.columns(p), &p, [3]graph.ID{found[0].S, found[0].P, found[0].O})
			}) {
				ids = r.ids
			}
			extended.rows = append(extended.rows, row{ids, r.weight})
		}
		return extended
	})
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
	return e.remembered(s, name+p.key(), func() Sample {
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
	triples := e.remembered(s, "sources"+p.key(), func() (triples Sample) {
		for _, r := range s.thinned(2 * roughSize).rows {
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
	var triples []graph.Triple
	tried := 0
	e.runs = e.candidates(e.runs[:0], p, r.terms(s.columns(p)))
	for _, run := range e.runs {
		for i := range run.Len() {
			t := run.At(i)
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

// candidates appends runs of triples that hold all those that match.
func (e *Estimator) candidates(runs []statistics.Run[graph.Triple], p Pattern, bound [3]graph.ID) []statistics.Run[graph.Triple] {
	// With a subject, its few triples are sooner sifted than each term looked up.
	const longestListWithSubject = 4
	var choices [3][]graph.ID
	for i, arg := range p {
		choices[i] = arg.IDs
		if bound[i] != 0 || arg.IDs == nil || bound[0] != 0 && len(arg.IDs) > longestListWithSubject {
			choices[i] = bound[i : i+1]
		}
	}
	for _, subject := range choices[0] {
		for _, predicate := range choices[1] {
			for _, object := range choices[2] {
				if run := e.triples.Match(subject, predicate, object); run.Len() > 0 {
					runs = append(runs, run)
				}
			}
		}
	}
	return runs
}

func nth[T graph.Triple | int32](runs []statistics.Run[T], n int) T {
	for ; n >= runs[0].Len(); runs = runs[1:] {
		n -= runs[0].Len()
	}
	return runs[0].At(n)
}

// bind writes a triple's terms into a row, and reports whether the triple matches.
func bind(ids []graph.ID, columns [3]int, p *Pattern, terms [3]graph.ID) bool {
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
