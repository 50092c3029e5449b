package reference

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func (e *evaluator) compile(p algebra.Pattern) source { return e.compileUnder(nil, p) }

// compileUnder compiles a pattern whose solutions a filter above will hold to
// some equations. It may leave out those that would fail.
func (e *evaluator) compileUnder(above []equation, p algebra.Pattern) source {
	above = e.within(above, p)
	switch p := p.(type) {
	case *algebra.BGP:
		return e.bgp(above, p, nil)
	case *algebra.Join:
		return e.join(above, p)
	case *algebra.LeftJoin:
		return e.leftJoin(above, p)
	case *algebra.Union:
		left, right := e.compileUnder(above, p.Left), e.compileUnder(above, p.Right)
		return func(outer, hint solution, emit sink) bool { return left(outer, hint, emit) && right(outer, hint, emit) }
	case *algebra.Minus:
		return e.minus(above, p)
	case *algebra.NamedGraph:
		return e.named(p)
	case *algebra.Filter:
		return e.filter(above, p)
	case *algebra.Extend:
		return e.extend(above, p, &blankScope{})
	case *algebra.Values:
		return e.newTable(p.Vars, nil, e.values(p)).scan
	case *algebra.Group:
		return e.stored(p, e.group(p))
	case *algebra.OrderBy:
		return e.orderBy(p)
	case *algebra.Project:
		return e.project(p, e.compile(p.Input))
	case *algebra.Distinct:
		return e.distinct(p)
	case *algebra.Slice:
		return e.stored(p, e.slice(p))
	}
	panic("reference: unknown pattern")
}

// probed compiles a pattern that is asked again for each binding of some
// variables. It is evaluated once and stored if that is faster, or if repeating
// it would change its values.
func (e *evaluator) probed(above []equation, p algebra.Pattern, by []algebra.Var) source {
	s := e.compileUnder(above, p)
	if isVolatile(p) || len(intersect(by, narrowing(p))) == 0 {
		return e.stored(p, func(outer solution, emit sink) bool { return s(outer, outer, emit) })
	}
	return s
}

func (e *evaluator) join(above []equation, p *algebra.Join) source {
	first, second := joinOrder(p)
	left, right := e.compileUnder(above, first), e.probed(above, second, algebra.InScope(first))
	narrowed, joined := e.newSolution(), e.newSolution()
	return func(outer, hint solution, emit sink) bool {
		return left(outer, hint, func(l solution) bool {
			e.solve(above, merge(narrowed, l, hint))
			return right(outer, narrowed, func(r solution) bool { return emit(merge(joined, l, r)) })
		})
	}
}

func (e *evaluator) leftJoin(above []equation, p *algebra.LeftJoin) source {
	equations := e.equations(conjuncts(p.Condition))
	left, right := e.compileUnder(above, p.Left), e.probed(equations, p.Right, algebra.InScope(p.Left))
	holds := e.condition(p.Condition)
	narrowed, joined := e.newSolution(), e.newSolution()
	return func(outer, hint solution, emit sink) bool {
		return left(outer, hint, func(l solution) bool {
			// The hint must not reach the right side: a match that it rules out
			// still keeps l from standing alone.
			copy(narrowed, l)
			e.solve(equations, narrowed)
			matched := false
			finished := right(outer, narrowed, func(r solution) bool {
				if !holds(merge(joined, l, r)) {
					return true
				}
				matched = true
				return !e.compatible(joined, hint) || emit(joined)
			})
			return finished && (matched || emit(l))
		})
	}
}

func (e *evaluator) minus(above []equation, p *algebra.Minus) source {
	left := e.compileUnder(above, p.Left)
	shared := intersect(algebra.InScope(p.Left), algebra.InScope(p.Right))
	if len(shared) == 0 {
		return left
	}
	right, slots := e.probed(nil, p.Right, shared), e.slotsOf(shared)
	return func(outer, hint solution, emit sink) bool {
		return left(outer, hint, func(l solution) bool {
			kept := right(outer, l, func(r solution) bool {
				return !slices.ContainsFunc(slots, func(slot int) bool { return l[slot] != 0 && r[slot] != 0 && outer[slot] == 0 })
			})
			return e.err == nil && (!kept || emit(l))
		})
	}
}

func (e *evaluator) filter(above []equation, p *algebra.Filter) source {
	conditions, inner := conjuncts(p.Condition), p.Input
	for nested, ok := inner.(*algebra.Filter); ok; nested, ok = inner.(*algebra.Filter) {
		conditions, inner = append(conjuncts(nested.Condition), conditions...), nested.Input
	}
	bgp, isBGP := inner.(*algebra.BGP)
	var early []algebra.Expr
	var late algebra.Expr
	for _, x := range conditions {
		switch {
		case isBGP && !contains(x, isVolatileCall) && !contains(x, isExists):
			early = append(early, x)
		case late == nil:
			late = x
		default:
			late = &algebra.Call{Func: algebra.And, Args: []algebra.Expr{late, x}}
		}
	}
	var input source
	equations := e.equations(conjuncts(late))
	if isBGP {
		input = e.bgp(above, bgp, early)
	} else {
		input = e.compileUnder(slices.Concat(above, equations), inner)
	}
	holds, narrowed := e.condition(late), e.newSolution()
	return func(outer, hint solution, emit sink) bool {
		copy(narrowed, hint)
		e.solve(equations, narrowed)
		return input(outer, narrowed, func(s solution) bool { return !holds(s) || emit(s) })
	}
}

// extend gives a run of assignments one scope for BNODE, as a SELECT needs.
func (e *evaluator) extend(above []equation, p *algebra.Extend, scope *blankScope) source {
	var input source
	inner, continues := p.Input.(*algebra.Extend)
	if continues {
		input = e.extend(above, inner, scope)
	} else {
		input = e.compileUnder(above, p.Input)
	}
	value, slot, extended := e.byCases(p.Expr, e.expression(p.Expr, scope)), e.slots[p.Var], e.newSolution()
	return func(outer, hint solution, emit sink) bool {
		return input(outer, hint, func(s solution) bool {
			if !continues {
				scope.reset()
			}
			id := e.terms.Intern(value(s))
			if !e.agree(id, hint[slot]) {
				return true
			}
			if copy(extended, s); id != 0 {
				extended[slot] = id
			}
			return emit(extended)
		})
	}
}

func (e *evaluator) values(p *algebra.Values) whole {
	slots, s := e.slotsOf(p.Vars), e.newSolution()
	return func(_ solution, emit sink) bool {
		return !slices.ContainsFunc(p.Rows, func(row []graph.Term) bool {
			for i, slot := range slots {
				s[slot] = e.terms.id(row[i])
			}
			return !emit(s)
		})
	}
}

// project hides the other variables in both directions.
func (e *evaluator) project(p *algebra.Project, input source) source {
	slots := e.slotsOf(p.Vars)
	innerOuter, innerHint, projected := e.newSolution(), e.newSolution(), e.newSolution()
	return func(outer, hint solution, emit sink) bool {
		for _, slot := range slots {
			innerOuter[slot], innerHint[slot] = outer[slot], hint[slot]
		}
		copy(projected, outer)
		return input(innerOuter, innerHint, func(s solution) bool {
			for _, slot := range slots {
				projected[slot] = s[slot]
			}
			return emit(projected)
		})
	}
}
