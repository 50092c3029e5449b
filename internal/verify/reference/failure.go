package reference

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/leeway"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// A Failure is an expression that was an error on every row that reached it.
// SPARQL drops such rows, or leaves a variable unbound, without a word.
type Failure struct {
	At    algebra.Position
	What  string // the operator, the function or the condition
	Cause string // on the first row
}

func (f Failure) String() string {
	return fmt.Sprintf("%s: %s is an error on every row that reaches it: %s", f.At, f.What, f.Cause)
}

// A site is a place that may give an error: a call, the effective boolean value
// of a condition, or an aggregate.
type site struct {
	expr      algebra.Expr
	condition bool
	aggregate *algebra.Aggregate
}

// A tally records what a site gave.
type tally struct {
	failed, succeeded bool
	cause             string
	unbound           algebra.Var // the cause, if that is an operand without a value
}

func (e *evaluator) tallyOf(s site) *tally {
	if e.tallies[s] == nil {
		e.tallies[s] = &tally{}
	}
	return e.tallies[s]
}

func (t *tally) count(c leeway.Cell) leeway.Cell {
	if c == (leeway.Cell{}) {
		t.failed = true
	} else {
		t.succeeded = true
	}
	return c
}

func (t *tally) alwaysFailed() bool { return t != nil && t.failed && !t.succeeded }

// blameOperand notes that an operand was an error.
func (t *tally) blameOperand(x algebra.Expr) {
	if v, ok := x.(algebra.Var); ok && t.unbound == "" {
		t.unbound = v
	}
}

func (e *evaluator) counted(x *algebra.Call, value expression) expression {
	tally := e.tallyOf(site{expr: x})
	return func(s solution) leeway.Cell { return tally.count(value(s)) }
}

// truth gives the effective boolean value of a condition.
func (e *evaluator) truth(x algebra.Expr, value expression) expression {
	tally := e.tallyOf(site{expr: x, condition: true})
	return func(s solution) leeway.Cell {
		given := value(s)
		truth := tally.count(leeway.Truth(given))
		if given.Term == "" {
			tally.blameOperand(x)
		} else if truth.Term == "" && tally.cause == "" {
			tally.cause = operator.Show(given.Term) + " is neither true nor false"
		}
		return truth
	}
}

// count tallies the aggregate's result for a group, unless that has no rows.
func (a *aggregator) count(group int, result leeway.Cell) {
	if a.Func == algebra.Count || len(a.values[group]) == 0 || a.tally.count(result) != (leeway.Cell{}) || a.tally.cause != "" {
		return
	}
	if slices.Contains(a.values[group], 0) {
		a.tally.blameOperand(a.Arg)
		return
	}
	unfit := slices.IndexFunc(a.values[group], func(id graph.ID) bool {
		return a.of([]graph.Term{a.terms.Cell(id).Term}) == leeway.Cell{}
	})
	a.tally.cause = "it is not defined for " + operator.Show(a.terms.Cell(a.values[group][max(unfit, 0)]).Term)
}

// failures returns the sites that always failed, but for those that only pass
// on the error of another.
func (e *evaluator) failures() []Failure {
	var failures []Failure
	for s, t := range e.tallies {
		if !t.alwaysFailed() || e.inherits(s, t) {
			continue
		}
		f := Failure{Cause: cmp.Or(t.cause, e.whyUnbound(s, t.unbound))}
		if f.At, f.What = e.locate(s); f.At.Line > 0 {
			failures = append(failures, f)
		}
	}
	slices.SortFunc(failures, func(a, b Failure) int {
		return cmp.Or(cmp.Compare(a.At.Line, b.At.Line), cmp.Compare(a.At.Column, b.At.Column), cmp.Compare(a.String(), b.String()))
	})
	return failures
}

// locate gives no position for what the query does not spell, such as the
// SAMPLE of an ungrouped variable.
func (e *evaluator) locate(s site) (at algebra.Position, what string) {
	switch x := s.expr.(type) {
	case nil:
		return s.aggregate.At, string(s.aggregate.Func)
	case algebra.Var:
		return e.query.Tested[x], "the condition ?" + string(x)
	case *algebra.Call:
		if s.condition {
			return x.At, "the condition " + string(x.Func)
		}
		return x.At, string(x.Func)
	}
	return at, ""
}

// inherits reports whether a site's errors come from another that always fails.
func (e *evaluator) inherits(s site, t *tally) bool {
	var operands []algebra.Expr
	switch call, isCall := s.expr.(*algebra.Call); {
	case s.aggregate != nil:
		operands = append(operands, s.aggregate.Arg)
	case s.condition:
		operands = append(operands, s.expr)
	case isCall:
		operands = call.Args
	}
	for _, x := range operands {
		if e.tallies[site{expr: x}].alwaysFailed() || !s.condition && e.tallies[site{expr: x, condition: true}].alwaysFailed() {
			return true
		}
	}
	return t.unbound != "" && t.cause == "" && e.assignmentFails(t.unbound)
}

// assignmentFails reports whether a variable is the target of an expression or an
// aggregate that always fails.
func (e *evaluator) assignmentFails(v algebra.Var) (fails bool) {
	algebra.Walk(e.query.Root, func(p algebra.Pattern) {
		switch p := p.(type) {
		case *algebra.Extend:
			source, renames := p.Expr.(algebra.Var)
			fails = fails || p.Var == v && (e.tallies[site{expr: p.Expr}].alwaysFailed() || renames && source.Hidden() && e.assignmentFails(source))
		case *algebra.Group:
			for i, a := range p.Aggregates {
				fails = fails || a.Var == v && e.tallies[site{aggregate: &p.Aggregates[i]}].alwaysFailed()
			}
		}
	})
	return fails
}

func (e *evaluator) whyUnbound(s site, v algebra.Var) string {
	switch {
	case v == "":
		return "an operand has no value"
	case v.Hidden():
		return "an aggregate has no value"
	case s.expr != nil && e.assignedAfter(s.expr, v):
		return fmt.Sprintf("?%s is unbound there, since its AS takes effect only later", v)
	}
	return fmt.Sprintf("?%s is unbound there", v)
}

// assignedAfter reports whether x is evaluated before an AS binds v, as HAVING is
// before SELECT.
func (e *evaluator) assignedAfter(x algebra.Expr, v algebra.Var) (after bool) {
	algebra.Walk(e.query.Root, func(p algebra.Pattern) {
		if extend, ok := p.(*algebra.Extend); ok && extend.Var == v {
			algebra.Walk(extend.Input, func(below algebra.Pattern) {
				for _, whole := range algebra.Exprs(below) {
					after = after || contains(whole, func(part algebra.Expr) bool { return part == x })
				}
			})
		}
	})
	return after
}
