package reference

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
	"github.com/layoutbench/layoutbench/internal/verify/reference/rowset"
)

// answer gives the rows of a query's answer.
func (e *evaluator) answer(q *algebra.Query, emit sink) {
	root := e.root(q.Root)
	switch q.Form {
	case algebra.Select:
		slots := e.slotsOf(q.Vars)
		var row []graph.ID
		e.run(root, func(s solution) bool {
			row = pick(row, s, slots)
			return emit(row)
		})
	case algebra.Ask:
		found := false
		e.run(root, func(solution) bool {
			found = true
			return false
		})
		emit([]graph.ID{e.terms.id(operator.Bool(found))})
	case algebra.Construct:
		e.construct(q.Template, root, emit)
	case algebra.Describe:
		e.describe(q.Resources, root, emit)
	}
}

// root compiles a pattern that runs once, so that its slice need not be stored.
func (e *evaluator) root(p algebra.Pattern) source {
	if slice, ok := p.(*algebra.Slice); ok {
		all := e.slice(slice)
		return func(outer, _ solution, emit sink) bool { return all(outer, emit) }
	}
	return e.compile(p)
}

// valueOf returns a node's term, or 0 for a variable that is not bound.
func (e *evaluator) valueOf(node algebra.Node, s solution) graph.ID {
	if v, ok := node.(algebra.Var); ok {
		if _, inPattern := e.slots[v]; !inPattern {
			return 0
		}
	}
	return e.place(node).in(s)
}

func (e *evaluator) construct(template []algebra.Triple, root source, emit sink) {
	var seen rowset.Set
	e.run(root, func(s solution) bool {
		return e.instantiate(template, s, func(triple []graph.ID) bool {
			_, added := seen.Add(triple)
			return !added || emit(triple)
		})
	})
	e.requireDistinct(&seen, "CONSTRUCT")
}

// instantiate gives the well-formed triples that a template makes of a solution.
func (e *evaluator) instantiate(template []algebra.Triple, s solution, emit sink) bool {
	blanks := map[graph.Term]graph.ID{}
	value := func(node algebra.Node) graph.ID {
		constant, ok := node.(algebra.Const)
		if !ok || constant.Term.Kind() != graph.KindBlank {
			return e.valueOf(node, s)
		}
		if blanks[constant.Term] == 0 {
			blanks[constant.Term] = e.terms.id(e.terms.newBlank())
		}
		return blanks[constant.Term]
	}
	for _, t := range template {
		if triple := []graph.ID{value(t.S), value(t.P), value(t.O)}; e.wellFormed(triple) && !emit(triple) {
			return false
		}
	}
	return true
}

// kindsAllowed lists the kinds of term for each place of a triple.
var kindsAllowed = [3][]graph.Kind{
	{graph.KindIRI, graph.KindBlank}, {graph.KindIRI}, {graph.KindIRI, graph.KindBlank, graph.KindLiteral},
}

func (e *evaluator) wellFormed(triple []graph.ID) bool {
	if slices.Contains(triple, 0) {
		return false
	}
	for i, id := range triple {
		c := e.terms.Cell(id)
		fits := func(t graph.Term) bool { return slices.Contains(kindsAllowed[i], t.Kind()) }
		differs := func(t graph.Term) bool { return fits(t) != fits(c.Term) }
		if c.Is(leeway.Unknown) || c.Is(leeway.OneOf) && slices.ContainsFunc(c.Leeway.Terms, differs) {
			e.undecided(c, "CONSTRUCT")
		}
		if !fits(c.Term) {
			return false
		}
	}
	return true
}

func (e *evaluator) describe(resources []algebra.Node, root source, emit sink) {
	seen := map[graph.ID]bool{0: true}
	visit := func(s solution) bool {
		for _, node := range resources {
			id := e.valueOf(node, s)
			if seen[id] || !e.requireFirm(id, "DESCRIBE") {
				continue
			}
			seen[id] = true
			for _, t := range e.graph.Match(id, 0, 0) {
				if !emit([]graph.ID{t.S, t.P, t.O}) {
					return false
				}
			}
		}
		return true
	}
	// A resource that the query names is described even if nothing matches.
	if visit(e.newSolution()) && len(variables(resources)) > 0 {
		e.run(root, visit)
	}
}
