package check

import "github.com/layoutbench/layoutbench/internal/sparql/algebra"

// Monotonic reports whether more triples can only add to a query's answer. That
// is not so for one with negation, OPTIONAL, aggregates, LIMIT or OFFSET.
func Monotonic(q *algebra.Query) bool {
	monotonic := true
	algebra.Walk(q.Root, func(p algebra.Pattern) {
		switch p := p.(type) {
		case *algebra.Minus, *algebra.LeftJoin, *algebra.Group, *algebra.Slice:
			monotonic = false
		case *algebra.Filter:
			monotonic = monotonic && onlyAffirms(p.Condition)
		case *algebra.Extend:
			monotonic = monotonic && !hasExists(p.Expr)
		}
	})
	return monotonic
}

// onlyAffirms reports whether a condition can only gain from an EXISTS turning true.
func onlyAffirms(x algebra.Expr) bool {
	call, ok := x.(*algebra.Call)
	if ok && (call.Func == algebra.And || call.Func == algebra.Or) {
		return onlyAffirms(call.Args[0]) && onlyAffirms(call.Args[1])
	}
	return !ok || !hasExists(x)
}

func hasExists(x algebra.Expr) (found bool) {
	algebra.WalkExpr(x, func(x algebra.Expr) {
		_, ok := x.(*algebra.Exists)
		found = found || ok
	})
	return found
}
