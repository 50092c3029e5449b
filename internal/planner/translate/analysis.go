package translate

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// certain returns variables that every solution of a pattern binds.
func certain(p algebra.Pattern) []algebra.Var {
	switch p := p.(type) {
	case *algebra.BGP:
		return algebra.InScope(p)
	case *algebra.Join:
		return append(certain(p.Left), certain(p.Right)...)
	case *algebra.Union:
		return common(certain(p.Left), certain(p.Right))
	case *algebra.Project:
		return common(certain(p.Input), p.Vars)
	case *algebra.Values, *algebra.Group:
		return nil
	}
	return certain(algebra.Inputs(p)[0])
}

func common(a, b []algebra.Var) []algebra.Var {
	return slices.DeleteFunc(slices.Clone(a), func(v algebra.Var) bool { return !slices.Contains(b, v) })
}

func within(vars, all []algebra.Var) bool { return len(common(vars, all)) == len(vars) }

// mentioned returns the variables that an expression names, inside EXISTS too.
func mentioned(e algebra.Expr) []algebra.Var {
	var vars []algebra.Var
	if e == nil {
		return nil
	}
	algebra.WalkExpr(e, func(e algebra.Expr) {
		switch e := e.(type) {
		case algebra.Var:
			vars = append(vars, e)
		case *algebra.Exists:
			vars = append(vars, mentionedIn(e.Pattern)...)
		}
	})
	return vars
}

func mentionedIn(p algebra.Pattern) []algebra.Var {
	var vars []algebra.Var
	for _, node := range algebra.OwnNodes(p) {
		vars = append(vars, mentioned(node)...)
	}
	for _, e := range algebra.Exprs(p) {
		vars = append(vars, mentioned(e)...)
	}
	for _, input := range algebra.Inputs(p) {
		vars = append(vars, mentionedIn(input)...)
	}
	return vars
}

// movable reports whether a condition gives the same on any solution that extends
// one of the pattern.
func movable(condition algebra.Expr, p algebra.Pattern) bool {
	return !scalar.Volatile(condition) && within(mentioned(condition), certain(p))
}

func volatile(p algebra.Pattern) bool { return scalar.Volatile(&algebra.Exists{Pattern: p}) }

// usesKeys reports whether a pattern may, and can usefully, run for each outer row.
func usesKeys(p algebra.Pattern) bool {
	uses := !volatile(p)
	algebra.Walk(p, func(p algebra.Pattern) {
		switch p.(type) {
		case *algebra.Slice, *algebra.Group:
			uses = false
		}
	})
	_, isValues := p.(*algebra.Values)
	return uses && !isValues
}

// joinsLikeSubstitution reports whether putting terms in for a pattern's
// variables gives the same as joining the pattern with them.
func joinsLikeSubstitution(p algebra.Pattern) bool {
	switch p := p.(type) {
	case *algebra.BGP:
		return true
	case *algebra.Join, *algebra.Union:
		return joinsLikeSubstitution(algebra.Inputs(p)[0]) && joinsLikeSubstitution(algebra.Inputs(p)[1])
	case *algebra.Filter:
		return movable(p.Condition, p.Input) && joinsLikeSubstitution(p.Input)
	}
	return false
}

func conjuncts(e algebra.Expr) []algebra.Expr {
	if e == nil {
		return nil
	}
	if call, ok := e.(*algebra.Call); ok && call.Func == algebra.And {
		return append(conjuncts(call.Args[0]), conjuncts(call.Args[1])...)
	}
	return []algebra.Expr{e}
}

func call(f algebra.Func, args ...algebra.Expr) algebra.Expr {
	return &algebra.Call{Func: f, Args: args}
}

func hasExists(e algebra.Expr) bool {
	return contains(e, func(e algebra.Expr) bool {
		_, ok := e.(*algebra.Exists)
		return ok
	})
}

func contains(e algebra.Expr, is func(algebra.Expr) bool) bool {
	found := false
	algebra.WalkExpr(e, func(e algebra.Expr) { found = found || is(e) })
	return found
}
