package cost

import (
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// Dictionary returns the store's table of terms.
func (m *Model) Dictionary() *plan.Table { return m.store.Dictionary.Table }

// lookUpConstants adds the cost of finding ids by their spellings, once for each mention.
func (p *predictor) lookUpConstants(q plan.Query, once demand) {
	(&plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		if l, ok := e.(*plan.Lookup); ok && l.Column == placement.IDColumn {
			p.scan(&plan.Scan{
				Table: l.Table, Where: []plan.Expr{plan.Eq(plan.Column{Name: l.By}, l.Key)}, Columns: []string{l.Column, l.By}, Loops: 1, Rows: 1,
				Keys: []plan.Key{{Column: l.By, Values: 1, Share: 1 / float64(max(1, l.Table.Rows))}},
			}, once)
		}
		return nil
	}}).Query(q)
}
