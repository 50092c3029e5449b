package check

import (
	"context"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/internal/verify/reference/order"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// A cover describes a CONSTRUCT whose LIMIT or OFFSET may choose among solutions.
// Its answer must be the union of the triples of one such choice.
type cover struct {
	solutions []coverSolution
	quotas    []int // by block of ties: the number of its solutions in the window
}

type coverSolution struct {
	block   int
	triples []int32 // rows of the expectation; in a search, classes
}

// expectCover returns nil if the query leaves other choices too.
func expectCover(ctx context.Context, g *graph.Graph, q *algebra.Query) *Expectation {
	all, err := reference.ExploreTemplate(ctx, g, q)
	if err != nil {
		return nil
	}
	ordering := all.Ordering()
	spans := ordering.Spans(&all.Keys, nil)
	if !order.Blocks(spans) {
		ordering = all.Ordering() // the first has cached its keys
		ordering.Total = true
		if spans = ordering.Spans(&all.Keys, nil); !order.Blocks(spans) {
			return nil
		}
	}
	outcome, c := &reference.Outcome{Terms: all.Terms, Settled: ordering.Total}, &cover{}
	outcome.Limit = algebra.NoLimit
	start, end := all.Window(len(spans))
	var triples rowset.Set
	for i, span := range spans {
		quota, row := min(int(span.Last)+1, end)-max(int(span.First), start), all.Rows.Row(i)
		if quota <= 0 {
			continue
		}
		if hasOpen(row) || slices.ContainsFunc(row, all.Terms.IsFresh) {
			return nil
		}
		if i == int(span.First) {
			c.quotas = append(c.quotas, quota)
		}
		solution := coverSolution{block: len(c.quotas) - 1}
		for ; len(row) > 0 && row[0] != 0; row = row[3:] {
			number, added := triples.Add(row[:3])
			if solution.triples = append(solution.triples, int32(number)); added {
				outcome.Rows.Append(row[:3])
				outcome.Keys.Append(nil)
			}
		}
		c.solutions = append(c.solutions, solution)
	}
	e := newExpectation(q, outcome)
	e.cover, e.digest = c, digest(fmt.Sprint(e.digest, c.quotas), nil)
	return e
}

// mostCoverSteps ends a search that the triples of a wrong answer can make very long.
const mostCoverSteps = 1 << 22

// A coverSearch chooses solutions until every returned class comes from one.
type coverSearch struct {
	wanted  []int32                   // the returned classes
	makers  map[int32][]coverSolution // by class, of the solutions that were returned whole
	covered map[int32]int
	quotas  []int
	steps   int
}

// uncovered says why distinct triples, each of some solution, are not an answer.
func (c *Checker) uncovered() string {
	x := c.index
	classOf := make([]int32, len(x.candidates))
	for class := range x.classes.Len() {
		for member := x.classes.First(class); member >= 0; member = x.classes.Next(member) {
			classOf[x.candidates[member]] = int32(class)
		}
	}
	s := coverSearch{
		wanted: slices.Compact(slices.Sorted(slices.Values(c.classes))), quotas: slices.Clone(x.cover.quotas),
		makers: map[int32][]coverSolution{}, covered: map[int32]int{},
	}
	lacking := slices.Clone(s.quotas)
	for _, solution := range x.cover.solutions {
		whole := coverSolution{block: solution.block}
		for _, row := range solution.triples {
			if _, returned := slices.BinarySearch(s.wanted, classOf[row]); returned {
				whole.triples = append(whole.triples, classOf[row])
			}
		}
		if len(whole.triples) == len(solution.triples) {
			lacking[whole.block]--
			for _, class := range whole.triples {
				s.makers[class] = append(s.makers[class], whole)
			}
		}
	}
	if slices.ContainsFunc(lacking, func(n int) bool { return n > 0 }) {
		return "the triples come from fewer solutions than OFFSET and LIMIT keep"
	}
	slices.SortStableFunc(s.wanted, func(a, b int32) int { return len(s.makers[a]) - len(s.makers[b]) })
	if !s.search(s.wanted) {
		return "no choice of solutions was found that OFFSET and LIMIT allow and that gives just these triples"
	}
	return ""
}

func (s *coverSearch) search(wanted []int32) bool {
	for len(wanted) > 0 && s.covered[wanted[0]] > 0 {
		wanted = wanted[1:]
	}
	if len(wanted) == 0 {
		return true
	}
	makers := slices.Clone(s.makers[wanted[0]])
	slices.SortStableFunc(makers, func(a, b coverSolution) int { return s.gain(b) - s.gain(a) })
	for _, solution := range makers {
		if s.steps++; s.steps > mostCoverSteps {
			break
		}
		if s.quotas[solution.block] > 0 {
			if s.take(solution, 1); s.search(wanted) {
				return true
			}
			s.take(solution, -1)
		}
	}
	return false
}

func (s *coverSearch) gain(solution coverSolution) (gain int) {
	for _, class := range solution.triples {
		if s.covered[class] == 0 {
			gain++
		}
	}
	return gain
}

func (s *coverSearch) take(solution coverSolution, times int) {
	s.quotas[solution.block] -= times
	for _, class := range solution.triples {
		s.covered[class] += times
	}
}
