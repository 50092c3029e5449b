package estimate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// unknownChance is the share of rows taken to pass a condition that the sample
// cannot decide, as in System R.
const unknownChance = 1.0 / 3

// Filter returns the sample of the solutions that pass a condition.
func (e *Estimator) Filter(s Sample, condition algebra.Expr) Sample {
	return e.remembered(s, fmt.Sprintf("%p %[1]v", condition), func() Sample {
		passed, followed := Sample{vars: s.vars}, s.followed()
		for _, r := range s.rows {
			term := func(e2 algebra.Expr) graph.Term { return e.termOf(s, r, e2, followed) }
			if chance := chanceOf(condition, term); chance > 0 {
				passed.rows = append(passed.rows, row{r.ids, r.weight * chance})
			}
		}
		return s.orHalfARow(passed)
	})
}

// followed returns the variables that have a term in some row. In the other rows
// they are unbound, where any other variable may just be unknown.
func (s Sample) followed() map[algebra.Var]bool {
	followed := map[algebra.Var]bool{}
	for i, v := range s.vars {
		followed[v] = slices.ContainsFunc(s.rows, func(r row) bool { return r.at(i) != 0 })
	}
	return followed
}

// unbound stands for no term, and the empty term for one that is unknown.
const unbound graph.Term = "unbound"

func (e *Estimator) termOf(s Sample, r row, expr algebra.Expr, followed map[algebra.Var]bool) graph.Term {
	switch expr := expr.(type) {
	case algebra.Var:
		if followed[expr] && r.at(s.column(expr)) == 0 {
			return unbound
		}
		return e.terms.Term(e.triples.Original(r.at(s.column(expr))))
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
	switch first {
	case "":
		return unknownChance
	case unbound:
		return 0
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
	switch b {
	case "":
		return unknownChance
	case unbound:
		return 0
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
