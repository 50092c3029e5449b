package lower

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func (l *lowerer) values(n *logical.Values, e env) *relation {
	r, sub := &relation{vars: bindings{}}, l.newSubquery(len(n.Solutions))
	for _, v := range n.Vars {
		b, cells := l.valuesColumn(n.Column(v), slices.Contains(n.Matched, v))
		if b.SQL = sub.add(string(v), cells...); len(cells) == 1 {
			b.SQL = cells[0]
		}
		if b.Types != 0 {
			r.vars[v] = b
		}
	}
	if len(n.Solutions) > 1 {
		r.from = &plan.Derived{Query: l.compact(sub.asValues(), n), Alias: sub.alias}
	}
	for _, v := range n.Keys {
		if key, b := l.key(v, e), r.vars[v]; !r.empty() {
			b.same = key.root()
			r.restrict(plan.Eq(b.SQL, key.SQL))
		}
	}
	return r
}

// valuesColumn returns some terms as ids if the store has them all or they are matched,
// and otherwise as spellings, with a binding that lacks only its SQL.
func (l *lowerer) valuesColumn(terms []graph.Term, matched bool) (*binding, []plan.Expr) {
	result := scalar.Value{Form: scalar.FormID}
	if !matched && slices.ContainsFunc(terms, func(term graph.Term) bool { return term != "" && l.terms.Lookup(term) == 0 }) {
		result.Form = scalar.FormTerm
	}
	cells := make([]plan.Expr, len(terms))
	for i, term := range terms {
		switch {
		case term == "":
			cells[i], result.Nullable = plan.Null{Type: result.Form.SQLType()}, true
			continue
		case result.Form != scalar.FormID:
			cells[i] = scalar.Constant(term).Term()
		case algebra.IsParameter(term):
			cells[i] = l.idOf(term)
			l.parameters[cells[i]] = term
		default:
			cells[i] = l.termID(l.terms.Refer(term))
		}
		result.Types |= scalar.Constant(term).Types
	}
	return valueBinding(result), cells
}

// asValues returns the branches of a subquery as constant rows.
func (s *subquery) asValues() *plan.Values {
	if len(s.taken) == 0 { // VALUES needs a column
		s.add("present", slices.Repeat([]plan.Expr{plan.Bool(true)}, len(s.columns))...)
	}
	values := &plan.Values{Rows: make([][]plan.Expr, len(s.columns))}
	for _, column := range s.columns[0] {
		values.Columns = append(values.Columns, column.Name)
	}
	for i, row := range s.columns {
		for _, column := range row {
			values.Rows[i] = append(values.Rows[i], column.Expr)
		}
	}
	return values
}
