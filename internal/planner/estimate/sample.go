package estimate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// sampleSize bounds the rows of a sample. A step that keeps one row in a hundred
// is then still estimated from ten.
const sampleSize = 1000

// roughSize is enough rows for a figure on which no later estimate builds.
const roughSize = 100

// roundingError is more than arithmetic on weights can add to one.
const roundingError = 1e-9

// A Sample stands for a multiset of solutions: each of its rows for as many as
// its weight. An id of 0 is unbound or unknown. Samples never change.
type Sample struct {
	vars []algebra.Var
	rows []row
	// trail lists, sorted, the steps that made the sample from One. It is nil if
	// other steps took part.
	trail []string
}

type row struct {
	ids    []graph.ID
	weight float64
}

// One returns the sample of one solution that binds nothing.
func One() Sample { return Sample{rows: []row{{weight: 1}}, trail: []string{}} }

// Rows returns the estimated number of solutions.
func (s Sample) Rows() float64 {
	total := 0.0
	for _, r := range s.rows {
		total += r.weight
	}
	return total
}

// Size returns the number of the sample's own rows, with which the work on it grows.
func (s Sample) Size() int { return len(s.rows) }

// complete reports whether the sample has just one row for every solution.
func (s Sample) complete() bool {
	return !slices.ContainsFunc(s.rows, func(r row) bool { return math.Abs(r.weight-1) > roundingError })
}

// Resolution returns the number of solutions that the sample may well have missed:
// those that one of its rows stands for, or none if it has them all.
func (s Sample) Resolution() float64 {
	if s.complete() {
		return 0
	}
	return s.Rows() / float64(len(s.rows))
}

// orHalfARow returns the part of the sample that has passed a test. If that is
// nothing, the sample may just have missed, and half a row's worth is kept.
func (s Sample) orHalfARow(passed Sample) Sample {
	if len(passed.rows) == 0 && !s.complete() {
		return s.Scaled(s.Resolution() / 2)
	}
	return passed
}

// missed returns the join of the sample with another in which it found no partner. It
// may just have missed, so half a row's worth is kept, with values for later steps.
func (s Sample) missed(other Sample) Sample {
	if s.complete() {
		return Sample{vars: withVars(s.vars, other.vars)}
	}
	return s.thinned(roughSize).pair(other.thinned(roughSize), nil).Scaled(s.Resolution() / 2)
}

// thinned returns a sample of the same solutions with at most so many rows.
func (s Sample) thinned(size int) Sample {
	if len(s.rows) <= size {
		return s
	}
	thin := Sample{vars: s.vars, rows: make([]row, 0, size)}
	step := s.Rows() / float64(size)
	due := step / 2
	for _, r := range s.rows {
		if due -= r.weight; due < 0 {
			picks := math.Ceil(-due / step)
			thin.rows, due = append(thin.rows, row{r.ids, picks * step}), due+picks*step
		}
	}
	return thin
}

func (s Sample) column(v algebra.Var) int { return slices.Index(s.vars, v) }

func (r row) at(column int) graph.ID {
	if column < 0 || column >= len(r.ids) {
		return 0
	}
	return r.ids[column]
}

// Scaled returns the sample with its weights scaled to so many rows.
func (s Sample) Scaled(rows float64) Sample {
	total := s.Rows()
	switch total {
	case rows:
		return s
	case 0:
		return Sample{rows: []row{{weight: rows}}}
	}
	scaled := Sample{vars: s.vars, rows: slices.Clone(s.rows)}
	for i := range scaled.rows {
		scaled.rows[i].weight *= rows / total
	}
	return scaled
}

// With returns the sample with a variable that copies another, or that is
// unknown if the sample lacks the other.
func (s Sample) With(v, source algebra.Var) Sample {
	vars := slices.DeleteFunc(slices.Clone(s.vars), func(other algebra.Var) bool { return other == v })
	copied := s.Project(append(vars, source))
	copied.vars[len(vars)] = v
	return copied
}

// Vars returns the variables that the sample follows.
func (s Sample) Vars() []algebra.Var { return slices.Clone(s.vars) }

// Project returns the sample over just some variables.
func (s Sample) Project(vars []algebra.Var) Sample {
	projected := Sample{vars: slices.Clone(vars), rows: make([]row, len(s.rows))}
	columns := make([]int, len(vars))
	for i, v := range vars {
		columns[i] = s.column(v)
	}
	ids := make([]graph.ID, 0, len(vars)*len(s.rows))
	for i, r := range s.rows {
		for _, column := range columns {
			ids = append(ids, r.at(column))
		}
		projected.rows[i] = row{ids[len(ids)-len(vars) : len(ids) : len(ids)], r.weight}
	}
	return projected
}

// Union returns the sample of the solutions of all.
func Union(samples ...Sample) Sample {
	var union Sample
	for _, s := range samples {
		union.vars = withVars(union.vars, s.vars)
	}
	for _, s := range samples {
		union.rows = append(union.rows, s.Project(union.vars).rows...)
	}
	counts := slices.Repeat([]int{1}, len(union.rows))
	thinned := Sample{vars: union.vars}
	union.draw(counts, func(parent row, _, _ int, weight float64) {
		thinned.rows = append(thinned.rows, row{parent.ids, weight})
	})
	return thinned
}

func withVars(vars, more []algebra.Var) []algebra.Var {
	vars = slices.Clone(vars)
	for _, v := range more {
		if v != "" && !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
	}
	return vars
}

// draw chooses among the children of the sample's rows, of which the i-th row has
// counts[i]: all if they fit a sample. Otherwise half of the places go by weight,
// which keeps sums accurate, and half equally to each parent, so that a few with
// many children do not crowd out the values of the others.
func (s Sample) draw(counts []int, take func(parent row, i, child int, weight float64)) {
	children, parents, total := 0, 0.0, 0.0
	for i, count := range counts {
		children += count
		parents += float64(min(count, 1))
		total += float64(count) * s.rows[i].weight
	}
	type choice struct {
		picks int
		mass  float64
	}
	random := rand.New(rand.NewPCG(uint64(children), 0)) // the same on every run
	choices, due, drawn := make([]choice, len(counts)), random.Float64(), 0.0
	for i, count := range counts {
		c := choice{count, float64(count) * s.rows[i].weight}
		if children > sampleSize && count > 0 && total > 0 {
			quota := sampleSize * (c.mass/total + 1/parents) / 2
			c = choice{min(count, int(due+quota)), c.mass / min(1, quota)}
			_, due = math.Modf(due + quota)
		}
		if choices[i] = c; c.picks > 0 {
			drawn += c.mass
		}
	}
	correction := 1.0
	if children > sampleSize && drawn > 0 {
		correction = total / drawn
	}
	for i, c := range choices {
		for k := range c.picks {
			first, end := k*counts[i]/c.picks, (k+1)*counts[i]/c.picks
			if end > first+1 {
				first += random.IntN(end - first)
			}
			take(s.rows[i], i, first, c.mass/float64(c.picks)*correction)
		}
	}
}

// Constants returns the sample of some given rows, which it holds whole.
func Constants(vars []algebra.Var, rows [][]graph.ID) Sample {
	s := Sample{vars: vars}
	for _, ids := range rows {
		s.rows = append(s.rows, row{ids, 1})
	}
	return s
}

// Join returns the sample of the join with another. Where that is itself only a
// sample, it assumes that the side with fewer values finds all of them.
func (s Sample) Join(other Sample) Sample {
	shared := slices.DeleteFunc(other.Vars(), func(v algebra.Var) bool { return s.column(v) < 0 })
	if other.complete() || len(shared) == 0 {
		if joined := s.pair(other, shared); len(joined.rows) > 0 || len(other.rows) == 0 {
			return joined
		}
		return s.missed(other)
	}
	values := max(1, s.Project(shared).Distinct(One()).Rows(), other.Project(shared).Distinct(One()).Rows())
	return s.pair(other, nil).Scaled(s.Rows() * other.Rows() / values)
}

// pair joins row by row on some variables, and takes the others that both have
// from s.
func (s Sample) pair(other Sample, on []algebra.Var) Sample {
	joined := Sample{vars: withVars(s.vars, other.vars)}
	if len(other.rows) == 0 {
		return joined
	}
	left, right := s.Project(on).rows, other.Project(on).rows
	added := other.Project(joined.vars[len(s.vars):]).rows
	partners, counts := make([][]int, len(left)), make([]int, len(left))
	all, byFirst := make([]int, len(right)), map[graph.ID][]int{}
	for j, r := range right {
		all[j] = j
		byFirst[r.at(0)] = append(byFirst[r.at(0)], j)
	}
	for i, l := range left {
		partners[i] = all
		if first := l.at(0); first != 0 {
			partners[i] = slices.DeleteFunc(slices.Concat(byFirst[first], byFirst[0]), func(j int) bool { return !compatible(l, right[j]) })
		}
		counts[i] = len(partners[i])
	}
	s.draw(counts, func(parent row, i, child int, weight float64) {
		partner := added[partners[i][child]]
		ids := append(parent.widened(len(s.vars)), partner.ids...)
		joined.rows = append(joined.rows, row{ids, weight * partner.weight})
	})
	return joined
}

func compatible(a, b row) bool {
	for i, id := range a.ids {
		if id != 0 && b.ids[i] != 0 && id != b.ids[i] {
			return false
		}
	}
	return true
}

func (r row) widened(width int) []graph.ID {
	ids := make([]graph.ID, width)
	copy(ids, r.ids)
	return ids
}

// Constant returns the sample of one solution that binds one variable.
func Constant(v algebra.Var, id graph.ID) Sample {
	return Constants([]algebra.Var{v}, [][]graph.ID{{id}})
}
