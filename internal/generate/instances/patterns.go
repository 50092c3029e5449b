package instances

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A match is a partial solution, with the values that lead to it.
type match struct {
	vars   map[algebra.Var]graph.Term
	values row
}

func (m match) clone() match { return match{maps.Clone(m.vars), slices.Clone(m.values)} }

// term returns "" for a node that is still open.
func (m match) term(node algebra.Node) graph.Term {
	if c, ok := node.(algebra.Const); ok {
		return filled(c.Term, m.values)
	}
	return m.vars[node.(algebra.Var)]
}

// A walk seeks one random match. It ignores conditions.
type walk struct {
	*drawer
	steps int          // left
	in    algebra.Node // the name of the active graph, or nil
}

// stepsPerWalk is how many triples a walk may try before it gives up.
const stepsPerWalk = 2000

// matchPatterns gives values to the placeholders in patterns.
func (d *drawer) matchPatterns(q *algebra.Query) (values row, matched bool) {
	m := match{map[algebra.Var]graph.Term{}, make(row, len(d.domains))}
	// A walk would favour the members that have many triples.
	if i := slices.IndexFunc(d.domains, func(domain []graph.Term) bool { return domain != nil }); i >= 0 {
		m.values[i] = d.domains[i][d.random.IntN(len(d.domains[i]))]
	}
	w := walk{drawer: d, steps: stepsPerWalk}
	if len(q.From) == 1 {
		w.in = algebra.Const{Term: q.From[0]}
	}
	m, matched = w.pattern(q.Root, m)
	if !matched {
		clear(m.values)
	}
	return m.values, matched
}

// hasHole reports whether a pattern has a placeholder without a value outside its conditions.
func hasHole(p algebra.Pattern, values row) (found bool) {
	algebra.Walk(p, func(p algebra.Pattern) {
		nodes := algebra.OwnNodes(p)
		for _, fixed := range fixedVars(p) {
			nodes = append(nodes, algebra.Const{Term: fixed.term})
		}
		found = found || slices.ContainsFunc(nodes, func(n algebra.Node) bool {
			hole, ok := holeIn(n)
			return ok && filled(hole, values) == ""
		})
	})
	return found
}

type fixedVar struct {
	name algebra.Var
	term graph.Term
}

// fixedVars returns the variables that BIND or VALUES sets to a constant.
func fixedVars(p algebra.Pattern) (fixed []fixedVar) {
	switch p := p.(type) {
	case *algebra.Extend:
		if c, ok := p.Expr.(algebra.Const); ok {
			fixed = append(fixed, fixedVar{p.Var, c.Term})
		}
	case *algebra.Values:
		for i, name := range p.Vars {
			if len(p.Rows) == 1 && p.Rows[0][i] != "" {
				fixed = append(fixed, fixedVar{name, p.Rows[0][i]})
			}
		}
	}
	return fixed
}

// pattern extends a match, or returns it as it was and false.
func (w *walk) pattern(p algebra.Pattern, m match) (match, bool) {
	extended, ok := w.operator(p, m.clone())
	if !ok {
		return m, false
	}
	for _, x := range algebra.Exprs(p) {
		algebra.WalkExpr(x, func(x algebra.Expr) {
			if exists, isExists := x.(*algebra.Exists); isExists {
				extended = w.aside(exists.Pattern, extended)
			}
		})
	}
	return extended, true
}

func (w *walk) operator(p algebra.Pattern, m match) (match, bool) {
	switch p := p.(type) {
	case *algebra.BGP, *algebra.Join, *algebra.Values, *algebra.Extend:
		return w.join(p, m)
	case *algebra.LeftJoin, *algebra.Minus:
		m, ok := w.pattern(algebra.Inputs(p)[0], m)
		if ok {
			m = w.aside(algebra.Inputs(p)[1], m)
		}
		return m, ok
	case *algebra.Union:
		first, second := p.Left, p.Right
		if w.random.IntN(2) == 0 {
			first, second = second, first
		}
		if _, ok := w.pattern(first, m); !ok {
			first, second = second, first
		}
		extended, ok := w.pattern(first, m)
		extended.values = w.aside(second, match{m.vars, extended.values}).values
		return extended, ok
	case *algebra.NamedGraph:
		defer func(outer algebra.Node) { w.in = outer }(w.in)
		w.in = p.Name
	case *algebra.Project:
		hidden := func(v algebra.Var, _ graph.Term) bool { return !slices.Contains(p.Vars, v) }
		inner := m.clone()
		maps.DeleteFunc(inner.vars, hidden)
		inner, ok := w.pattern(p.Input, inner)
		maps.DeleteFunc(inner.vars, hidden)
		maps.Copy(m.vars, inner.vars)
		return match{m.vars, inner.values}, ok
	}
	return w.pattern(algebra.Inputs(p)[0], m)
}

// aside gives values to the placeholders of a pattern that need not match, or
// must not. Which is wanted shows only in the answer, so it tries both.
func (w *walk) aside(p algebra.Pattern, m match) match {
	if !hasHole(p, m.values) {
		return m
	}
	if w.random.IntN(2) == 0 {
		if extended, ok := w.pattern(p, m); ok {
			return extended
		}
	}
	unrelated, _ := w.pattern(p, match{map[algebra.Var]graph.Term{}, m.values})
	return match{m.vars, unrelated.values}
}

// join matches the triples of nested joins together, and then their other operands.
func (w *walk) join(p algebra.Pattern, m match) (match, bool) {
	var all algebra.BGP
	var fixed []fixedVar
	var others []algebra.Pattern
	var gather func(algebra.Pattern)
	gather = func(p algebra.Pattern) {
		fixed = append(fixed, fixedVars(p)...)
		switch p := p.(type) {
		case *algebra.BGP:
			all.Triples, all.Paths = append(all.Triples, p.Triples...), append(all.Paths, p.Paths...)
		case *algebra.Join, *algebra.Values, *algebra.Extend:
			for _, input := range algebra.Inputs(p) {
				gather(input)
			}
		default:
			others = append(others, p)
		}
	}
	gather(p)
	ok := true
	for _, f := range fixed {
		if term := filled(f.term, m.values); term != "" {
			ok = ok && w.unify(f.name, term, m)
		}
	}
	if ok {
		m, ok = w.triples(all.Triples, all.Paths, m)
	}
	for i := 0; ok && i < len(others); i++ {
		m, ok = w.pattern(others[i], m)
	}
	for _, f := range fixed {
		if isHole(f.term) && m.vars[f.name] != "" {
			ok = ok && w.unify(algebra.Const{Term: f.term}, m.vars[f.name], m)
		}
	}
	return m, ok
}

func (w *walk) unify(node algebra.Node, term graph.Term, m match) bool {
	if known := m.term(node); known != "" {
		return known == term
	}
	if hole, ok := holeIn(node); ok {
		return w.fit(hole, term, m.values)
	}
	m.vars[node.(algebra.Var)] = term
	return true
}

// triples goes on with the pattern that has the fewest matches, and backtracks.
func (w *walk) triples(left []algebra.Triple, paths []algebra.PathPattern, m match) (match, bool) {
	if len(left) == 0 {
		return w.paths(paths, m)
	}
	chosen, candidates := 0, w.candidates(left[0], m)
	for i := 1; i < len(left); i++ {
		if other := w.candidates(left[i], m); len(other) < len(candidates) {
			chosen, candidates = i, other
		}
	}
	pattern, rest := left[chosen], slices.Concat(left[:chosen], left[chosen+1:])
	terms, start := w.Graph.Dictionary(), w.random.IntN(max(1, len(candidates)))
	for i := 0; i < len(candidates) && w.steps > 0; i++ {
		w.steps--
		t, next := candidates[(start+i)%len(candidates)], m.clone()
		if w.unify(pattern.S, terms.Term(t.S), next) && w.unify(pattern.P, terms.Term(t.P), next) && w.unify(pattern.O, terms.Term(t.O), next) && w.inGraph(t.S, next) {
			if next, ok := w.triples(rest, paths, next); ok {
				return next, true
			}
		}
	}
	return m, false
}

// inGraph unifies the active graph with one that describes a subject.
func (w *walk) inGraph(subject graph.ID, m match) bool {
	if w.in == nil || w.Graph.Dataset() == nil {
		return true
	}
	graphs := w.Graph.Dataset().Describing(subject)
	return slices.ContainsFunc(w.random.Perm(len(graphs)), func(i int) bool {
		return graphs[i] != 0 && w.unify(w.in, w.Graph.Dictionary().Term(graphs[i]), m)
	})
}

func (w *walk) candidates(pattern algebra.Triple, m match) []graph.Triple {
	var ids [3]graph.ID
	for i, node := range []algebra.Node{pattern.S, pattern.P, pattern.O} {
		if term := m.term(node); term != "" {
			if ids[i] = w.Graph.Dictionary().Lookup(term); ids[i] == 0 {
				return nil
			}
		}
	}
	return w.Graph.Match(ids[0], ids[1], ids[2])
}

func (w *walk) paths(paths []algebra.PathPattern, m match) (match, bool) {
	const cost = stepsPerWalk / 20
	for _, path := range paths {
		w.steps -= cost
		ends, vars := []algebra.Node{path.S, path.O}, []algebra.Var{"s", "o"}
		asked := []algebra.Node{vars[0], vars[1]}
		for i, end := range ends {
			if term := m.term(end); term != "" {
				asked[i] = algebra.Const{Term: term}
			}
		}
		rows := w.sample(&algebra.BGP{Paths: []algebra.PathPattern{{S: asked[0], Path: path.Path, O: asked[1]}}}, vars, 1)
		if rows == nil {
			return m, false
		}
		for i, term := range rows[0] {
			if term != "" && !w.unify(ends[i], term, m) {
				return m, false
			}
		}
	}
	return m, true
}
