package access

import (
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// scanJoined returns the scan of a join table.
func (c *chooser) scanJoined(joined *logical.Joined) *logical.Scan {
	join := joined.Table.Join
	s := scanner{Scan: &logical.Scan{Table: joined.Table, Columns: map[algebra.Var]logical.Column{}, Keyed: map[algebra.Var][]plan.Expr{}}, terms: c.terms}
	for v, arg := range joined.Columns {
		held := join.Columns[v]
		to := logical.Column{ID: column(held.ID), Types: held.Types, Nullable: arg.Optional, Node: join.IsNode(v)}
		for facet, name := range held.Facets {
			if name != "" {
				to.Facets[facet] = column(name)
			}
		}
		switch {
		case arg.Optional:
			s.Columns[arg.Var] = to
		case arg.Used():
			if v >= join.Required && arg.IDs == nil {
				s.restrict(plan.NotNull(to.ID))
			}
			s.bind(arg.Arg, to)
		}
	}
	for _, arg := range joined.Fixed {
		s.bind(arg, logical.Column{ID: s.termID(arg.IDs[0]), Types: c.terms.TypeOf(arg.IDs[0])})
	}
	return s.Scan
}
