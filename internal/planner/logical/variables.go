package logical

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// ownVars returns the variables that a node itself binds.
func ownVars(n Node) []algebra.Var {
	switch n := n.(type) {
	case *Triple:
		return variablesAmong(n.S, n.P, n.O)
	case *Path:
		return variablesAmong(n.S, n.O)
	case *Match:
		return n.Vars()
	case *Read:
		return slices.Concat(n.Required(), varsOf(slices.Concat(n.Optionals...)), n.Joined.vars(true))
	case *Closure:
		return n.Vars()
	case *Walk:
		return n.Vars()
	case *Values:
		return n.Vars
	case *Project:
		return n.Vars
	case *Extend:
		return []algebra.Var{n.Var}
	case *Group:
		vars := slices.Clone(n.Keys)
		for _, aggregate := range n.Aggregates {
			vars = append(vars, aggregate.Var)
		}
		return vars
	}
	return nil
}

func variablesAmong(nodes ...algebra.Node) []algebra.Var {
	var vars []algebra.Var
	for _, node := range nodes {
		if v, ok := node.(algebra.Var); ok {
			vars = append(vars, v)
		}
	}
	return vars
}

// Vars returns the variables at the ends of the whole path, and the shared one.
func (e Ends) Vars() []algebra.Var {
	return slices.DeleteFunc([]algebra.Var{e.From.Var, e.To.Var, e.Shared}, func(v algebra.Var) bool { return v == "" })
}

// InScope returns the variables that a node may bind, some perhaps twice.
func InScope(n Node) []algebra.Var {
	switch n := n.(type) {
	case *Union:
		return slices.Clip(n.Vars)
	case *Group, *Project:
		return slices.Clip(ownVars(n))
	case *Join:
		if n.Kind == Minus {
			return InScope(n.Left)
		}
	}
	var vars []algebra.Var
	for _, input := range Inputs(n) {
		vars = append(vars, InScope(*input)...)
	}
	return append(vars, ownVars(n)...)
}

// Certain returns variables that every solution of a node binds.
func Certain(n Node) []algebra.Var {
	switch n := n.(type) {
	case *Read:
		return n.Required()
	case *Values:
		return slices.DeleteFunc(slices.Clone(n.Vars), func(v algebra.Var) bool { return slices.Contains(n.Column(v), "") })
	case *Block:
		var vars []algebra.Var
		for _, input := range n.Inputs {
			vars = append(vars, Certain(input)...)
		}
		return vars
	case *Union:
		vars := slices.Clip(n.Vars)
		for _, branch := range n.Branches {
			vars = Common(vars, Certain(branch))
		}
		return vars
	case *Join:
		if n.Kind == Inner {
			return append(Certain(n.Left), Certain(n.Right)...)
		}
	case *Project:
		return Common(Certain(n.Input), n.Vars)
	case *Group:
		return Common(Certain(n.Input), n.Keys)
	case *Extend:
		vars := Certain(n.Input)
		if source, ok := n.Expr.Expr.(algebra.Var); ok && slices.Contains(vars, source) {
			return append(vars, n.Var)
		}
		return vars
	}
	if inputs := Inputs(n); len(inputs) > 0 {
		return Certain(*inputs[0])
	}
	return ownVars(n)
}

// Column returns a variable's term in each row.
func (t *Values) Column(v algebra.Var) []graph.Term {
	i, column := slices.Index(t.Vars, v), make([]graph.Term, len(t.Solutions))
	for j, row := range t.Solutions {
		column[j] = row[i]
	}
	return column
}

// Mentioned returns the variables that a node names anywhere.
func Mentioned(n Node) []algebra.Var {
	var vars []algebra.Var
	Any(n, func(n Node) bool {
		vars = append(vars, ownVars(n)...)
		for _, e := range Exprs(n) {
			vars = append(vars, VarsIn(e.Expr)...)
		}
		return false
	})
	return vars
}

// VarsIn returns the variables that an expression names, inside EXISTS too.
func VarsIn(e algebra.Expr) []algebra.Var {
	var vars []algebra.Var
	add := func(e algebra.Expr) {
		if v, ok := e.(algebra.Var); ok {
			vars = append(vars, v)
		}
	}
	algebra.WalkExpr(e, func(e algebra.Expr) {
		add(e)
		if exists, ok := e.(*algebra.Exists); ok {
			algebra.Walk(exists.Pattern, func(p algebra.Pattern) {
				vars = append(vars, variablesAmong(algebra.OwnNodes(p)...)...)
				for _, e := range algebra.Exprs(p) {
					algebra.WalkExpr(e, add)
				}
			})
		}
	})
	return vars
}

// Common returns the variables of a that are in b too.
func Common(a, b []algebra.Var) []algebra.Var {
	return slices.DeleteFunc(slices.Clone(a), func(v algebra.Var) bool { return !slices.Contains(b, v) })
}

// Within reports whether all of some variables are among others.
func Within(vars, all []algebra.Var) bool {
	return !slices.ContainsFunc(vars, func(v algebra.Var) bool { return !slices.Contains(all, v) })
}

// Movable reports whether a condition gives the same on any solution that extends
// one of the node.
func Movable(condition algebra.Expr, n Node) bool {
	return !scalar.Volatile(condition) && Within(VarsIn(condition), Certain(n))
}

// Volatile reports whether two runs of a node may give different solutions.
func Volatile(n Node) bool {
	return Any(n, func(n Node) bool {
		return slices.ContainsFunc(Exprs(n), func(e *Expr) bool { return scalar.Volatile(e.Expr) })
	})
}

// Conjuncts returns the conditions whose conjunction is e; none for nil.
func Conjuncts(e *Expr) []algebra.Expr {
	if e == nil {
		return nil
	}
	if call, ok := e.Expr.(*algebra.Call); ok && call.Func == algebra.And {
		return append(Conjuncts(&Expr{Expr: call.Args[0]}), Conjuncts(&Expr{Expr: call.Args[1]})...)
	}
	return []algebra.Expr{e.Expr}
}

// BareTest returns the test of a condition that is just EXISTS or NOT EXISTS, or nil.
func (e *Expr) BareTest() (test *Test, negated bool) {
	inner := e.Expr
	if call, ok := inner.(*algebra.Call); ok && call.Func == algebra.Not {
		inner, negated = call.Args[0], true
	}
	if _, ok := inner.(*algebra.Exists); !ok {
		return nil, false
	}
	return e.Tests[0], negated
}

// TestsBound returns the variable of a condition that is just BOUND.
func TestsBound(condition algebra.Expr) (algebra.Var, bool) {
	call, ok := condition.(*algebra.Call)
	if !ok || call.Func != algebra.Bound {
		return "", false
	}
	v, ok := call.Args[0].(algebra.Var)
	return v, ok
}

// Outer returns the variables that the test may take from the outer row.
func (t *Test) Outer() []algebra.Var { return VarsIn(&algebra.Exists{Pattern: t.Pattern}) }
