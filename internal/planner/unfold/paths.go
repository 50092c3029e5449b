package unfold

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// resolveSubclasses replaces "?c rdfs:subClassOf* :C" by the list of those classes,
// where ?c is also some subject's class. Only their tables are then read.
func (u *unfolder) resolveSubclasses(b *block, path algebra.PathPattern) bool {
	repeat, ok := path.Path.(*algebra.Repeat)
	if !ok || !repeat.Many {
		return false
	}
	link, isLink := repeat.Path.(*algebra.Link)
	class, isVar := path.S.(algebra.Var)
	top, isConst := path.O.(algebra.Const)
	if !isLink || !isVar || !isConst || link.Property != vocab.SubClassOf || !slices.ContainsFunc(b.triples, func(t algebra.Triple) bool {
		return t.P == algebra.Const{Term: graph.RDFType} && t.O == class
	}) {
		return false
	}
	classes, ok := u.goals.StatedSubclasses(u.terms.Lookup(top.Term), repeat.Zero)
	if !ok {
		return false
	}
	args := []algebra.Expr{class}
	for _, id := range classes {
		args = append(args, algebra.Const{Term: u.terms.Term(id)})
	}
	b.filters = append(b.filters, &logical.Expr{Expr: logical.Call(algebra.In, args...)})
	return true
}

// resolveOutsideGraph replaces a path by its solutions if an end is no subject or
// object of the graph, which only steps of length zero can match.
func (u *unfolder) resolveOutsideGraph(b *block, path algebra.PathPattern) bool {
	outside := func(end algebra.Node) bool {
		term, ok := end.(algebra.Const)
		return ok && !u.goals.IsNode(u.terms.Lookup(term.Term))
	}
	end, other := path.S, path.O
	if !outside(end) {
		end, other = other, end
	}
	if !outside(end) {
		return false
	}
	table := &logical.Values{}
	if v, ok := other.(algebra.Var); ok {
		table.Vars, table.Solutions = []algebra.Var{v}, slices.Repeat([][]graph.Term{{end.(algebra.Const).Term}}, zeroLengthWays(path.Path, false))
	} else if other == end {
		table.Solutions = make([][]graph.Term, zeroLengthWays(path.Path, true))
	}
	b.tables = append(b.tables, table)
	return true
}

// zeroLengthWays counts the solutions in which a path stays at a term outside the
// graph. The middle of a sequence is a variable, which such a term can only reach
// from a constant end.
func zeroLengthWays(path algebra.Path, bothEndsConstant bool) int {
	switch path := path.(type) {
	case *algebra.Inverse:
		return zeroLengthWays(path.Path, bothEndsConstant)
	case *algebra.Alternative:
		return zeroLengthWays(path.Left, bothEndsConstant) + zeroLengthWays(path.Right, bothEndsConstant)
	case *algebra.Sequence:
		if bothEndsConstant {
			return zeroLengthWays(path.First, false) * zeroLengthWays(path.Second, false)
		}
	case *algebra.Repeat:
		if path.Zero {
			return 1
		}
		return min(1, zeroLengthWays(path.Path, false))
	}
	return 0
}
