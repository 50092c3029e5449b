package scalar

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Trial is a [Scope] for finding out what an expression reads, and what its SQL is
// like, before there is a statement. Each EXISTS is an empty subquery.
type Trial struct {
	Values func(algebra.Var) Value
	IDs    func(graph.Term) graph.ID
}

// Var implements [Scope].
func (t Trial) Var(v algebra.Var) Value { return t.Values(v) }

// Lookup implements [Scope].
func (t Trial) Lookup(term graph.Term) graph.ID { return t.IDs(term) }

// Exists implements [Scope].
func (Trial) Exists(algebra.Pattern) (plan.Expr, error) {
	return &plan.Exists{Query: &plan.Select{}}, nil
}

// Solution implements [Scope].
func (Trial) Solution() plan.Expr { return &plan.Cast{Operand: plan.Number("0"), Type: plan.BigInt} }
