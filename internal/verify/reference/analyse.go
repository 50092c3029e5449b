package reference

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func variables(nodes []algebra.Node) []algebra.Var {
	var vars []algebra.Var
	for _, node := range nodes {
		if v, ok := node.(algebra.Var); ok {
			vars = append(vars, v)
		}
	}
	return vars
}

// mentioned returns every variable in a pattern, with repeats.
func mentioned(p algebra.Pattern) []algebra.Var {
	var vars []algebra.Var
	algebra.Walk(p, func(p algebra.Pattern) {
		vars = append(vars, variables(algebra.OwnNodes(p))...)
		for _, x := range algebra.Exprs(p) {
			vars = append(vars, read(x)...)
		}
	})
	return vars
}

// read returns the variables of an expression, outside EXISTS.
func read(x algebra.Expr) []algebra.Var {
	var vars []algebra.Var
	algebra.WalkExpr(x, func(x algebra.Expr) {
		if v, ok := x.(algebra.Var); ok {
			vars = append(vars, v)
		}
	})
	return vars
}

func intersect(a, b []algebra.Var) []algebra.Var {
	return slices.DeleteFunc(slices.Clone(a), func(v algebra.Var) bool { return !slices.Contains(b, v) })
}

func contains(x algebra.Expr, test func(algebra.Expr) bool) (found bool) {
	algebra.WalkExpr(x, func(x algebra.Expr) { found = found || test(x) })
	return found
}

// isVolatileCall reports whether x is a call that gives something new each time.
func isVolatileCall(x algebra.Expr) bool {
	call, ok := x.(*algebra.Call)
	return ok && slices.Contains([]algebra.Func{algebra.Rand, algebra.BNode, algebra.UUID, algebra.StrUUID}, call.Func)
}

func isExists(x algebra.Expr) bool {
	_, ok := x.(*algebra.Exists)
	return ok
}

// isVolatile reports whether evaluating a pattern twice may give two results.
func isVolatile(p algebra.Pattern) (volatile bool) {
	algebra.Walk(p, func(p algebra.Pattern) {
		for _, x := range algebra.Exprs(p) {
			volatile = volatile || contains(x, isVolatileCall)
		}
	})
	return volatile
}

// narrowing returns the variables for which a hint saves a pattern work.
func narrowing(p algebra.Pattern) []algebra.Var {
	switch p := p.(type) {
	case *algebra.BGP:
		return algebra.InScope(p)
	case *algebra.Join:
		first, _ := joinOrder(p)
		return narrowing(first)
	case *algebra.Union:
		return intersect(narrowing(p.Left), narrowing(p.Right))
	case *algebra.Project:
		return intersect(narrowing(p.Input), p.Vars)
	case *algebra.NamedGraph:
		if name, ok := p.Name.(algebra.Var); ok { // without it, every graph is tried
			return []algebra.Var{name}
		}
	case *algebra.Values, *algebra.Group, *algebra.Slice:
		return algebra.InScope(p)
	}
	return narrowing(algebra.Inputs(p)[0])
}

// joinOrder puts inline data first, where it narrows the other side.
func joinOrder(p *algebra.Join) (first, second algebra.Pattern) {
	if _, ok := p.Right.(*algebra.Values); ok {
		return p.Right, p.Left
	}
	return p.Left, p.Right
}

// conjuncts returns conditions that are all true exactly when x is.
func conjuncts(x algebra.Expr) []algebra.Expr {
	if call, ok := x.(*algebra.Call); ok && call.Func == algebra.And {
		return append(conjuncts(call.Args[0]), conjuncts(call.Args[1])...)
	}
	if x == nil {
		return nil
	}
	return []algebra.Expr{x}
}

// A place is a constant, or else a variable's slot.
type place struct {
	constant graph.ID
	slot     int
}

func (e *evaluator) place(node algebra.Node) place {
	if v, ok := node.(algebra.Var); ok {
		return place{slot: e.slots[v]}
	}
	constant, _ := node.(algebra.Const)
	return place{constant: e.terms.id(constant.Term)}
}

func (p place) in(s solution) graph.ID {
	if p.constant != 0 {
		return p.constant
	}
	return s[p.slot]
}

// bind gives a variable a term, and reports whether the place now holds it.
func (p place) bind(s solution, id graph.ID) bool {
	if p.in(s) == 0 {
		s[p.slot] = id
	}
	return p.in(s) == id
}
