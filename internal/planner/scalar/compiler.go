package scalar

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Scope is what an expression can see where it stands.
type Scope interface {
	Var(algebra.Var) Value
	Exists(algebra.Pattern) (plan.Expr, error)
	// Lookup returns a term's id, or 0 if the store will never have it.
	Lookup(graph.Term) graph.ID
	// Solution returns a bigint that differs between solutions.
	Solution() plan.Expr
}

// A Compiler compiles expressions in one scope. It refuses what it cannot
// compile with an [*algebra.UnsupportedError].
type Compiler struct {
	Scope Scope
	Base  string // for IRI(); may be empty
}

// A mode says how much of a test's outcome matters.
type mode bool

const (
	strict mode = false // an error must be NULL, and false must be FALSE
	loose  mode = true  // FALSE and NULL are alike
)

// Value compiles an expression.
func (c Compiler) Value(e algebra.Expr) (Value, error) {
	switch e := e.(type) {
	case algebra.Var:
		if v := c.Scope.Var(e); v.Types != 0 {
			return v, nil
		}
		return Unbound(), nil
	case algebra.Const:
		return Constant(e.Term), nil
	case *algebra.Exists:
		test, err := c.Scope.Exists(e.Pattern)
		return boolean(test), err
	case *algebra.Call:
		return c.call(e, strict)
	}
	return Value{}, &algebra.UnsupportedError{Feature: fmt.Sprintf("the expression %T", e)}
}

// Condition compiles an expression for WHERE or ON. The result is true exactly
// when the effective boolean value is, and is FALSE if that can never be.
func (c Compiler) Condition(e algebra.Expr) (plan.Expr, error) { return c.test(e, loose) }

// test compiles the effective boolean value of an expression.
func (c Compiler) test(e algebra.Expr, m mode) (plan.Expr, error) {
	var v Value
	var err error
	if call, ok := e.(*algebra.Call); ok {
		v, err = c.call(call, m)
	} else {
		v, err = c.Value(e)
	}
	if err != nil {
		return nil, err
	}
	if m == loose {
		return loosen(v.effective()), nil
	}
	return v.effective(), nil
}

func (c Compiler) call(e *algebra.Call, m mode) (Value, error) {
	if e.Func == algebra.And || e.Func == algebra.Or || e.Func == algebra.Not {
		test, err := c.logical(e, m)
		return boolean(test), err
	}
	args := make([]Value, len(e.Args))
	for i, arg := range e.Args {
		var err error
		if args[i], err = c.Value(arg); err != nil {
			return Value{}, err
		}
	}
	switch e.Func {
	case algebra.Bound:
		return boolean(args[0].bound()), nil
	case algebra.If:
		return choose(args[0], args[1], args[2]), nil
	case algebra.Coalesce:
		return coalesce(args), nil
	case algebra.In:
		return boolean(c.in(args[0], args[1:], m)), nil
	default:
		return c.apply(e, args, m)
	}
}

// logical relies on SQL's three-valued logic being SPARQL's.
func (c Compiler) logical(e *algebra.Call, m mode) (plan.Expr, error) {
	if e.Func == algebra.Not {
		m = strict
	}
	tests := make([]plan.Expr, len(e.Args))
	for i, arg := range e.Args {
		var err error
		if tests[i], err = c.test(arg, m); err != nil {
			return nil, err
		}
	}
	switch e.Func {
	case algebra.And:
		return plan.And(tests...), nil
	case algebra.Or:
		return plan.Or(tests...), nil
	default:
		return not(tests[0]), nil
	}
}

// apply compiles a function that is an error if any argument is.
func (c Compiler) apply(e *algebra.Call, args []Value, m mode) (Value, error) {
	if slices.ContainsFunc(args, func(v Value) bool { return v.Types == 0 }) {
		return Unbound(), nil
	}
	if function, ok := functions[e.Func]; ok {
		return function(args), nil
	}
	if result, ok := familyCast(e.Func, args); ok {
		return result, nil
	}
	switch e.Func {
	case algebra.Equal, algebra.Less, algebra.LessOrEqual, algebra.Greater, algebra.GreaterOrEqual:
		return boolean(c.compare(args[0], plan.Operator(e.Func), args[1], m)), nil
	case algebra.NotEqual:
		return boolean(not(c.compare(args[0], plan.Equal, args[1], strict))), nil
	case algebra.SameTerm:
		return boolean(c.sameTerm(args[0], args[1])), nil
	case algebra.IRI:
		return c.iri(args[0]), nil
	case algebra.BNode:
		return c.blankNode(args), nil
	case algebra.Regex:
		return regex(args, e.At)
	case algebra.Replace:
		return replace(args, e.At)
	default:
		return Value{}, &algebra.UnsupportedError{At: e.At, Feature: string(e.Func)}
	}
}

// Volatile reports whether e can differ between solutions that bind the same
// terms, inside EXISTS too.
func Volatile(e algebra.Expr) bool {
	found := false
	visit := func(e algebra.Expr) {
		if call, ok := e.(*algebra.Call); ok && slices.Contains(volatileFunctions, call.Func) {
			found = true
		}
	}
	algebra.Walk(&algebra.Filter{Input: &algebra.BGP{}, Condition: e}, func(p algebra.Pattern) {
		for _, e := range algebra.Exprs(p) {
			algebra.WalkExpr(e, visit)
		}
	})
	return found
}

var volatileFunctions = []algebra.Func{algebra.Rand, algebra.UUID, algebra.StrUUID, algebra.BNode}
