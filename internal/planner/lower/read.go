package lower

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func (l *lowerer) read(n *logical.Read, e env) *relation {
	branches := make([]*relation, len(n.Scans))
	for i := range n.Scans {
		branches[i] = l.scan(n, i, e)
		if route := n.Scans[i].Route; route != nil {
			branches[i].restrict(route)
		} else if n.Runs[i].Skipped {
			branches[i].restrict(l.gate(n, i))
		}
	}
	if n.Overflow != nil {
		branches = append(branches, l.overflow(n, e))
	}
	if n.Distinct {
		return l.gatherDistinct(branches, logical.InScope(n), e)
	}
	return l.gather(branches, logical.InScope(n), false)
}

// scan gives one scan of a read its aliases and its keys.
func (l *lowerer) scan(n *logical.Read, i int, e env) *relation {
	s, aliases := n.Scans[i], map[string]string{"": l.alias("t")}
	for _, unnest := range s.Unnests {
		aliases[unnest.Alias] = l.alias("u")
	}
	var placed func(plan.Expr) plan.Expr
	placed = func(expr plan.Expr) plan.Expr {
		switch expr := expr.(type) {
		case nil:
			return nil
		case plan.Column:
			if expr.Alias == logical.KeyAlias {
				return l.key(algebra.Var(expr.Name), e).SQL
			}
			return plan.Column{Alias: aliases[expr.Alias], Name: expr.Name}
		case *plan.Binary:
			if expr.Op == plan.Equal { // a key may be a constant
				return plan.Eq(placed(expr.Left), placed(expr.Right))
			}
		}
		return plan.MapOperands(expr, placed)
	}

	source, after := s.Source(n.Keys, n.Runs[i], n.Loops)
	steps := plan.Steps(source)
	scan := steps[0].Right.(*plan.Scan)
	conditions := plan.And(plan.MapExprs(scan.Where, placed)...)
	if conditions == plan.Bool(false) {
		return nothing()
	}
	scan.Alias, scan.Where = aliases[""], plan.Conjuncts(conditions)
	for _, step := range steps[1:] {
		unnest := step.Right.(*plan.Unnest)
		step.Right = &plan.Unnest{Alias: aliases[unnest.Alias], Arrays: (&plan.Copier{Replace: placed}).Outputs(unnest.Arrays)}
	}
	r := &relation{from: source, where: plan.MapExprs(after, placed), vars: bindings{}, rows: n.Runs[i].Rows, loops: n.Loops}
	for v, column := range s.Columns {
		b := idBinding(placed(column.ID), column.Types)
		b.Nullable = column.Nullable
		for facet, expr := range column.Facets {
			b.facets[facet] = placed(expr)
		}
		if r.vars[v] = b; slices.Contains(n.Keys, v) {
			b.same = l.key(v, e).root()
		}
	}
	return r
}

// key returns a key that the order pass has counted on.
func (l *lowerer) key(v algebra.Var, e env) *binding {
	if b := e.keys[v]; b.isKey() {
		return b
	}
	l.fail(fmt.Errorf("a fault in layoutbench's planner: ?%s was to be a key, and is none", v))
	return l.constant(0)
}
