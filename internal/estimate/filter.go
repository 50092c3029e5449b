package estimate

import (
	"cmp"
	"fmt"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/algebra"
	"github.com/layoutbench/layoutbench/internal/value"
)

// unknownChance is the share of rows taken to pass a condition that the sample
// cannot decide, as in System R.
const unknownChance = 1.0 / 3

// Filter returns the sample of the solutions that pass a condition.
func (e *Estimator) Filter(s Sample, condition algebra.Expr) Sample {
	return e.remembered(s, fmt.Sprintf("%p %[1]v", condition), func() Sample {
		passed := Sample{vars: s.vars}
		for _, r := range s.rows {
			term := func(e2 algebra.Expr) graph.Term { return e.termOf(s, r, e2) }
			if chance := chanceOf(condition, term); chance > 0 {
				passed.rows = append(passed.rows, row{r.ids, r.weight * chance})
			}
		}
		if len(passed.rows) == 0 && !s.complete() {
			return s.Scaled(s.Rows() / float64(2*len(s.rows)))
		}
		return passed
	})
}

func (e *Estimator) termOf(s Sample, r row, expr algebra.Expr) graph.Term {
	switch expr := expr.(type) {
	case algebra.Var:
		return e.graph.Dictionary().Term(r.at(s.column(expr)))
	case algebra.Const:
		return expr.Term
	}
	return ""
}

// chanceOf decides the commonest conditions roughly, which is all that an
// estimate needs.
func chanceOf(condition algebra.Expr, term func(algebra.Expr) graph.Term) float64 {
	call, ok := condition.(*algebra.Call)
	if !ok || len(call.Args) == 0 {
		return unknownChance
	}
	switch call.Func {
	case algebra.Not:
		return 1 - chanceOf(call.Args[0], term)
	case algebra.And:
		return chanceOf(call.Args[0], term) * chanceOf(call.Args[1], term)
	case algebra.Or:
		return 1 - (1-chanceOf(call.Args[0], term))*(1-chanceOf(call.Args[1], term))
	}
	first := term(call.Args[0])
	if first == "" {
		return unknownChance
	}
	switch call.Func {
	case algebra.Bound:
		return 1
	case algebra.IsIRI:
		return certain(first.Kind() == graph.KindIRI)
	case algebra.IsBlank:
		return certain(first.Kind() == graph.KindBlank)
	case algebra.IsLiteral:
		return certain(first.Kind() == graph.KindLiteral)
	case algebra.In:
		chance := 0.0
		for _, member := range call.Args[1:] {
			chance = max(chance, comparisonChance(algebra.Equal, first, term(member)))
		}
		return chance
	}
	return comparisonChance(call.Func, first, term(call.Args[len(call.Args)-1]))
}

func comparisonChance(operator algebra.Func, a, b graph.Term) float64 {
	if b == "" {
		return unknownChance
	}
	x, xHasValue := value.Approximate(a)
	y, yHasValue := value.Approximate(b)
	order, ordered := cmp.Compare(a, b), value.TypeOf(a)|value.TypeOf(b) == value.String
	if xHasValue && yHasValue {
		order, ordered = cmp.Compare(x, y), true
	}
	switch operator {
	case algebra.Equal, algebra.SameTerm:
		return certain(order == 0)
	case algebra.NotEqual:
		return certain(order != 0)
	case algebra.Less:
		return certain(ordered && order < 0)
	case algebra.LessOrEqual:
		return certain(ordered && order <= 0)
	case algebra.Greater:
		return certain(ordered && order > 0)
	case algebra.GreaterOrEqual:
		return certain(ordered && order >= 0)
	}
	return unknownChance
}

func certain(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
