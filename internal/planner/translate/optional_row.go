package translate

import (
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A subjectRow is the scans of subject tables that found a subject, from which
// further columns of its row can be had without a join.
type subjectRow struct {
	scans []*scanner
	union *plan.Derived // nil if there is one scan
}

// expose returns, outside the scans, an expression that each of them gives.
func (r *subjectRow) expose(exprs []plan.Expr) plan.Expr {
	if r.union == nil {
		return exprs[0]
	}
	branches := plan.Selects(r.union.Query)
	name := "optional " + strconv.Itoa(len(branches[0].Columns)) // no variable has a space
	for i, branch := range branches {
		branch.Columns = append(branch.Columns, plan.Output{Name: name, Expr: exprs[i]})
	}
	return plan.Column{Alias: r.union.Alias, Name: name}
}

// readFromRow binds the variables of an OPTIONAL from a row that left already
// reads, and reports whether it could.
func (c *compiler) readFromRow(left *relation, p algebra.Pattern) bool {
	row, matches := c.matchesInRow(left, p)
	if row == nil {
		return false
	}
	var holdings []map[*placement.Table][]holding
	for _, m := range matches {
		holdings = append(holdings, c.holdings(m))
	}
	// Each scan gives the objects where its row has all the matches.
	found := make([]plan.Expr, len(row.scans))
	for i, s := range row.scans {
		found[i] = plan.Bool(true)
		for j, m := range matches {
			var objects []plan.Expr
			if m.O.IDs != nil {
				objects = c.termIDs(m.O.IDs)
			}
			found[i] = plan.And(found[i], s.holdsAny(holdings[j][s.part.table], objects))
		}
	}
	if len(matches) == 1 && matches[0].O.IDs == nil {
		found = slices.Repeat([]plan.Expr{plan.Bool(true)}, len(found)) // a missing value is NULL as it is
	}
	for j, m := range matches {
		if m.O.Var != "" {
			left.vars[m.O.Var] = row.object(m, holdings[j], found)
		}
	}
	return true
}

func (r *subjectRow) object(m *goal.Match, holdings map[*placement.Table][]holding, found []plan.Expr) *binding {
	// column gives nil if some table has the objects but not that column.
	column := func(sqlType plan.Type, of func(*scanner, *placement.Place) plan.Expr) plan.Expr {
		exprs := make([]plan.Expr, len(r.scans))
		for i, s := range r.scans {
			exprs[i] = plan.Null{Type: sqlType}
			if held := holdings[s.part.table]; held != nil {
				if exprs[i] = of(s, held[0].place); exprs[i] == nil {
					return nil
				}
				exprs[i] = when(found[i], exprs[i])
			}
		}
		return r.expose(exprs)
	}
	b := objectBinding(column(plan.Integer, (*scanner).objectIn), m.Shares)
	b.Nullable = true
	for facet := range value.Facet(value.FacetCount) {
		b.facets[facet] = column(facet.SQLType(), func(s *scanner, place *placement.Place) plan.Expr {
			if place.Facets[facet] == "" {
				return nil
			}
			return s.column(place.Facets[facet])
		})
	}
	return b
}

// matchesInRow returns the row and the matches of a pattern that only reads new
// variables from single columns of one row; otherwise nil.
func (c *compiler) matchesInRow(left *relation, p algebra.Pattern) (*subjectRow, []*goal.Match) {
	bgp, ok := p.(*algebra.BGP)
	if !ok || len(bgp.Paths) > 0 || len(bgp.Triples) == 0 {
		return nil, nil
	}
	subject, _ := bgp.Triples[0].S.(algebra.Var)
	if left.vars[subject] == nil || left.vars[subject].row == nil {
		return nil, nil
	}
	goals, _, ok := c.blockGoals(&block{BGP: *bgp}, left, env{})
	var matches []*goal.Match
	taken := left.vars.names()
	for _, g := range goals {
		m, isMatch := g.(*goal.Match)
		if !isMatch || m.S.Var != subject || m.P.Var != "" || slices.Contains(taken, m.O.Var) || !c.inRows(m) || m.O.Var != "" && !c.inOneColumn(m) {
			return nil, nil
		}
		matches, taken = append(matches, m), append(taken, m.Vars()...)
	}
	if !ok {
		return nil, nil
	}
	return left.vars[subject].row, matches
}

// inOneColumn reports whether each table has at most one object for the match in a row.
func (c *compiler) inOneColumn(m *goal.Match) bool {
	for _, held := range c.holdings(m) {
		if len(held) > 1 || held[0].place.Kind == placement.InArray {
			return false
		}
	}
	return true
}
