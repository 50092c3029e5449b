package reference

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A matcher joins a basic graph pattern by nested loops. For each partial
// solution it goes on with the pattern that has the fewest matches, which the
// graph's indexes count exactly.
type matcher struct {
	*evaluator
	active    activeGraph
	steps     []step
	slots     []int
	tests     []test
	equations []equation
	frames    []frame // by the number of steps taken
	emit      sink
}

// A step is a triple pattern or, if path is set, a path from s to o.
type step struct {
	s, p, o place
	path    *pathStep
}

// A test is a filter, tried as soon as the slots that it needs are bound.
type test struct {
	needs []int
	holds func(solution) bool
}

type frame struct {
	solution solution
	lookups  []lookup // by step
	passed   []bool   // by test
}

type lookup struct {
	taken   bool
	key     graph.Triple
	matches []graph.Triple
}

// neverLookedUp is a key that no pattern has.
var neverLookedUp = graph.Triple{S: math.MaxUint32}

// bgp compiles a pattern with conditions that depend on their variables alone.
func (e *evaluator) bgp(above []equation, p *algebra.BGP, conditions []algebra.Expr) source {
	vars := algebra.InScope(p)
	m := &matcher{evaluator: e, active: e.graph, slots: e.slotsOf(vars)}
	for _, t := range p.Triples {
		m.steps = append(m.steps, step{s: e.place(t.S), p: e.place(t.P), o: e.place(t.O)})
	}
	for _, path := range p.Paths {
		m.steps = append(m.steps, step{s: e.place(path.S), o: e.place(path.O), path: e.pathStep(path)})
	}
	for _, x := range conditions {
		m.tests = append(m.tests, test{e.slotsOf(intersect(read(x), vars)), e.condition(x)})
	}
	m.equations = slices.DeleteFunc(slices.Concat(above, e.equations(conditions)), func(q equation) bool { return !slices.Contains(m.slots, q.slot) })
	for range len(m.steps) + 1 {
		m.frames = append(m.frames, frame{e.newSolution(), make([]lookup, len(m.steps)), make([]bool, len(m.tests))})
	}
	return m.start
}

func (m *matcher) start(outer, hint solution, emit sink) bool {
	first := &m.frames[0]
	copy(first.solution, outer)
	for _, slot := range m.slots {
		if first.solution[slot] = hint[slot]; !m.requireFirm(hint[slot], "a join") {
			return false
		}
	}
	for i := range first.lookups {
		first.lookups[i] = lookup{key: neverLookedUp}
	}
	clear(first.passed)
	m.emit = emit
	return m.extend(0)
}

func (m *matcher) extend(depth int) bool {
	f := &m.frames[depth]
	m.solve(m.equations, f.solution)
	if !m.passes(f, depth == len(m.steps)) {
		return true
	}
	if depth == len(m.steps) {
		return m.emit(f.solution)
	}
	chosen := m.cheapest(f)
	if m.steps[chosen].path != nil {
		return m.follow(depth, chosen)
	}
	for _, t := range f.lookups[chosen].matches {
		if !m.take(depth, chosen, t) {
			return false
		}
	}
	return true
}

func (m *matcher) follow(depth, chosen int) bool {
	s, known := m.steps[chosen], m.frames[depth].solution
	for t := range s.path.pairs(s.s.in(known), s.o.in(known)) {
		if !m.take(depth, chosen, t) {
			return false
		}
	}
	return m.err == nil
}

// take goes on from one match of a step, unless a repeated variable rules it out.
func (m *matcher) take(depth, chosen int, t graph.Triple) bool {
	s, f, next := &m.steps[chosen], &m.frames[depth], &m.frames[depth+1]
	copy(next.solution, f.solution)
	if !s.s.bind(next.solution, t.S) || !s.o.bind(next.solution, t.O) || s.path == nil && !s.p.bind(next.solution, t.P) {
		return m.alive()
	}
	copy(next.lookups, f.lookups)
	copy(next.passed, f.passed)
	next.lookups[chosen].taken = true
	return m.alive() && m.extend(depth+1)
}

// passes tries the tests that have become ready. When choices are tracked, one
// that depends on a choice waits for the end, since the pattern may not match.
func (m *matcher) passes(f *frame, complete bool) bool {
	for i, t := range m.tests {
		if f.passed[i] || slices.ContainsFunc(t.needs, func(slot int) bool { return f.solution[slot] == 0 }) {
			continue
		}
		healthy := m.err == nil
		f.passed[i] = t.holds(f.solution)
		if _, open := m.err.(*UncheckableError); open && healthy && !complete { //nolint:errorlint // never wrapped here
			m.err, f.passed[i] = nil, false
		} else if !f.passed[i] {
			return false
		}
	}
	return true
}

func (m *matcher) cheapest(f *frame) int {
	best, fewest := -1, math.MaxInt
	for i, s := range m.steps {
		l := &f.lookups[i]
		if l.taken {
			continue
		}
		var count int
		if s.path != nil {
			count = s.path.guess(s.s.in(f.solution), s.o.in(f.solution))
		} else {
			if key := (graph.Triple{S: s.s.in(f.solution), P: s.p.in(f.solution), O: s.o.in(f.solution)}); key != l.key {
				l.key, l.matches = key, m.active.Match(key.S, key.P, key.O)
			}
			count = len(l.matches)
		}
		if count < fewest {
			best, fewest = i, count
		}
		if fewest == 0 {
			break
		}
	}
	return best
}
