package unfold

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// equalOnlyToItself are the kinds of term for which = holds just where sameTerm does.
const equalOnlyToItself = value.Resource | value.String | value.LangString

// equated returns the two variables of a condition that holds exactly when they
// have the same term.
func equated(condition algebra.Expr, domains goal.Domains) (a, b algebra.Var, ok bool) {
	test, ok := condition.(*algebra.Call)
	if !ok || test.Func != algebra.Equal && test.Func != algebra.SameTerm {
		return "", "", false
	}
	a, _ = test.Args[0].(algebra.Var)
	b, _ = test.Args[1].(algebra.Var)
	byTerm := test.Func == algebra.SameTerm || domains.Of(a).Types.Within(equalOnlyToItself) || domains.Of(b).Types.Within(equalOnlyToItself)
	return a, b, a != "" && b != "" && a != b && byTerm
}

// listed returns the variable of a condition that holds exactly when it has one of
// some terms, and those terms.
func listed(condition algebra.Expr) (v algebra.Var, terms []graph.Term, ok bool) {
	test, ok := condition.(*algebra.Call)
	if !ok {
		return "", nil, false
	}
	args := slices.Clone(test.Args)
	switch test.Func {
	case algebra.Or:
		v, terms, ok = listed(args[0])
		other, more, alsoOK := listed(args[1])
		return v, append(terms, more...), ok && alsoOK && v == other
	case algebra.Equal, algebra.SameTerm:
		if _, first := args[0].(algebra.Const); first {
			slices.Reverse(args)
		}
	case algebra.In:
	default:
		return "", nil, false
	}
	v, ok = args[0].(algebra.Var)
	for _, arg := range args[1:] {
		term, isConst := arg.(algebra.Const)
		if !isConst || algebra.IsParameter(term.Term) || test.Func != algebra.SameTerm && !value.TypeOf(term.Term).Within(equalOnlyToItself) {
			return "", nil, false
		}
		terms = append(terms, term.Term)
	}
	return v, terms, ok
}

// renamed returns an expression with one variable put in for another, outside EXISTS.
func renamed(e algebra.Expr, from, to algebra.Var) algebra.Expr {
	if e == algebra.Expr(from) {
		return to
	}
	function, ok := e.(*algebra.Call)
	if !ok {
		return e
	}
	changed := *function
	changed.Args = nil
	for _, arg := range function.Args {
		changed.Args = append(changed.Args, renamed(arg, from, to))
	}
	return &changed
}
