package translate

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func columnOf(rows [][]graph.Term, i int) []graph.Term {
	column := make([]graph.Term, len(rows))
	for j, row := range rows {
		column[j] = row[i]
	}
	return column
}

func (c *compiler) unknown(term graph.Term) bool { return term != "" && c.goals.Lookup(term) == 0 }

// valuesOperand returns inline data, without the rows that give a term which the
// store lacks to a variable that must be matched.
func (c *compiler) valuesOperand(table *algebra.Values, matched []algebra.Var) operand {
	rows := slices.Clone(table.Rows)
	for i, v := range table.Vars {
		if slices.Contains(matched, v) {
			rows = slices.DeleteFunc(rows, func(row []graph.Term) bool { return c.unknown(row[i]) })
		}
	}
	return operand{vars: table.Vars, whole: true, build: func(e env) *relation { return c.values(table.Vars, rows, e) }}
}

func (c *compiler) tableOperand(table *goal.Table) operand {
	inline := &algebra.Values{Vars: table.Columns}
	for _, ids := range table.Rows {
		var row []graph.Term
		for _, id := range ids {
			row = append(row, c.termID(id).Term)
		}
		inline.Rows = append(inline.Rows, row)
	}
	return c.valuesOperand(inline, nil)
}

func (c *compiler) values(vars []algebra.Var, rows [][]graph.Term, e env) *relation {
	if len(rows) == 0 {
		return nothing()
	}
	r := &relation{vars: bindings{}, loops: e.sample.Rows()}
	sub, ids := c.newSubquery(len(rows)), make([][]graph.ID, len(rows))
	for i, v := range vars {
		terms := columnOf(rows, i)
		b, cells := c.valuesColumn(terms)
		if b.SQL = sub.add(string(v), cells...); len(rows) == 1 {
			b.SQL = cells[0]
		}
		if b.Types != 0 {
			r.vars[v] = b
		}
		for j, term := range terms {
			ids[j] = append(ids[j], c.goals.Lookup(term))
		}
	}
	r.sample = e.sample.Join(estimate.Constants(vars, ids))
	r.time = estimate.PassTime(r.loops * float64(len(rows)))
	if len(rows) > 1 {
		r.from = &plan.Derived{Query: sub.asValues(), Alias: sub.alias}
	}
	return r
}

// valuesColumn returns some terms as ids if the store has them all, and otherwise
// as spellings, with a binding that lacks only its SQL.
func (c *compiler) valuesColumn(terms []graph.Term) (*binding, []plan.Expr) {
	result := scalar.Value{Form: scalar.FormID}
	if slices.ContainsFunc(terms, c.unknown) {
		result.Form = scalar.FormTerm
	}
	cells := make([]plan.Expr, len(terms))
	for i, term := range terms {
		switch {
		case term == "":
			cells[i], result.Nullable = plan.Null{Type: result.Form.SQLType()}, true
			continue
		case result.Form == scalar.FormID:
			cells[i] = c.termID(c.goals.Lookup(term))
		default:
			cells[i] = &plan.Cast{Operand: plan.String(term), Type: plan.Text}
		}
		result.Types |= value.TypeOf(term)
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

// pathFromUnknown returns the solutions of a path with an end that the store
// lacks, which only steps of length zero can match; otherwise nil.
func (c *compiler) pathFromUnknown(path algebra.PathPattern) *algebra.Values {
	end, other := path.S, path.O
	if term, ok := end.(algebra.Const); !ok || !c.unknown(term.Term) {
		end, other = other, end
	}
	term, ok := end.(algebra.Const)
	if !ok || !c.unknown(term.Term) {
		return nil
	}
	if v, ok := other.(algebra.Var); ok {
		return &algebra.Values{Vars: []algebra.Var{v}, Rows: slices.Repeat([][]graph.Term{{term.Term}}, zeroLengthWays(path.Path, false))}
	}
	if other != end {
		return &algebra.Values{}
	}
	return &algebra.Values{Rows: make([][]graph.Term, zeroLengthWays(path.Path, true))}
}

// zeroLengthWays counts the solutions in which a path stays at a term outside the
// graph. The middle of a sequence is a variable, which such a term can only reach
// from a constant end.
func zeroLengthWays(path algebra.Path, bothEndsConstant bool) int {
	switch path := path.(type) {
	case *algebra.Inverse:
		return zeroLengthWays(path.Path, bothEndsConstant)
	case *algebra.Alternative:
		return zeroLengthWays(path.Left, bothEndsConstant) + zeroLengthWays(path.Right, bothEndsConstant)
	case *algebra.Sequence:
		if bothEndsConstant {
			return zeroLengthWays(path.First, false) * zeroLengthWays(path.Second, false)
		}
	case *algebra.Repeat:
		if path.Zero {
			return 1
		}
		return min(1, zeroLengthWays(path.Path, false))
	}
	return 0
}
