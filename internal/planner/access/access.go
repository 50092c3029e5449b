// Package access is the planner's third pass. It replaces matches by reads of the
// tables that can hold them. Matches on one subject's row share a read, which also
// takes the filters and the OPTIONALs that the row can decide.
//
// It relies on the dictionary, the catalog and the placed mapping, and on no count.
package access

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A chooser chooses the tables for one query.
type chooser struct {
	store *placement.Placement
	terms *dictionary.Dictionary
	base  string
}

// Query gives an unfolded query its reads, in place.
func Query(q *logical.Query, store *placement.Placement) {
	q.Root = (&chooser{store: store, terms: store.Summary.Dictionary, base: q.Base}).node(q.Root, nil)
}

// node takes the variables that EXISTS may put terms in for.
func (c *chooser) node(n logical.Node, outer []algebra.Var) logical.Node {
	if join, ok := n.(*logical.Join); ok {
		if join.Left = c.node(join.Left, outer); c.readFromRow(join, outer) {
			return join.Left
		}
		join.Right = c.node(join.Right, outer)
	} else {
		for _, input := range logical.Inputs(n) {
			*input = c.node(*input, outer)
		}
	}
	switch n := n.(type) {
	case *logical.Block:
		c.block(n)
	case *logical.Closure:
		if n.Nodes != nil {
			n.Nodes = c.node(n.Nodes, nil)
		}
		if logical.Is[*logical.Empty](c.node(n.Step, nil)) {
			n.Step = &logical.Block{Inputs: []logical.Node{&logical.Empty{}}}
		}
	}
	for _, e := range logical.Exprs(n) {
		for _, test := range e.Tests {
			test.Plan = c.node(test.Plan, slices.Concat(outer, logical.InScope(n)))
		}
	}
	return logical.WithoutEmpty(n)
}

// block groups the matches that lie wholly in the same subject's row.
func (c *chooser) block(b *logical.Block) {
	var reads, joined []*logical.Read
	var inputs, others []logical.Node
	for _, input := range b.Inputs {
		m, ok := input.(*logical.Match)
		if r, isRead := input.(*logical.Read); isRead && r.Joined != nil {
			joined = append(joined, r)
			continue
		} else if !ok {
			others = append(others, input)
			continue
		}
		i := slices.IndexFunc(reads, func(r *logical.Read) bool {
			first := r.Matches[0]
			return first.S.Var == m.S.Var && (m.S.Var != "" || slices.Equal(first.S.IDs, m.S.IDs)) && c.inRows(first) && c.inRows(m.Match)
		})
		if i < 0 {
			i, reads = len(reads), append(reads, &logical.Read{})
		}
		reads[i].Matches = append(reads[i].Matches, m.Match)
	}
	for _, r := range slices.Concat(joined, reads) {
		var overflow *logical.Block
		switch {
		case r.Joined != nil:
			r.Scans = []*logical.Scan{c.scanJoined(r.Joined)}
		case c.store.Open && c.inRows(r.Matches[0]):
			r.Scans = c.scansOf(parts(r.Matches, false))
			overflow = c.overflowOf(r.Matches, r.Scans)
		default:
			r.Scans = c.scansOf(r.Matches)
			c.matchFacets(r.Scans, r.Scans)
		}
		r.Distinct = slices.ContainsFunc(r.Matches, func(m *goal.Match) bool {
			return m.Repeats() && (!c.inRows(m) || m.P.Var != "" || m.O.Var != "")
		})
		b.Filters = slices.DeleteFunc(b.Filters, func(condition *logical.Expr) bool { return c.takeFilter(r, condition) })
		r.Scans = slices.DeleteFunc(r.Scans, func(s *logical.Scan) bool { return slices.Contains(s.Where, plan.Expr(plan.Bool(false))) })
		inputs = append(inputs, withOverflow(r, overflow))
	}
	b.Inputs = slices.Concat(inputs, others)
}

// takeFilter moves a filter into a read, if each of its tables can decide that from
// its own columns.
func (c *chooser) takeFilter(r *logical.Read, condition *logical.Expr) bool {
	if len(condition.Tests) > 0 || !logical.Movable(condition.Expr, r) {
		return false
	}
	tests, local := make([]plan.Expr, len(r.Scans)), true
	for i, s := range r.Scans {
		valueOf := func(v algebra.Var) scalar.Value {
			column := s.Columns[v]
			return scalar.Value{Types: column.Types, Form: scalar.FormID, SQL: column.ID, Stored: func(facet value.Facet) plan.Expr {
				if id, ok := column.ID.(plan.TermID); ok && facet == value.Spelling {
					return &plan.Cast{Operand: plan.String(id.Term), Type: plan.Text}
				}
				local = local && column.Facets[facet] != nil
				return cmp.Or[plan.Expr](column.Facets[facet], plan.Column{Name: facet.Column()})
			}}
		}
		var err error // lowering reports it
		if tests[i], err = (scalar.Compiler{Scope: scalar.Trial{Values: valueOf, IDs: c.terms.Refer}, Base: c.base}).Condition(condition.Expr); err != nil || !local {
			return false
		}
	}
	for i, s := range r.Scans {
		if tests[i] == (plan.Null{Type: plan.Boolean}) {
			tests[i] = plan.Bool(false)
		}
		s.Where = append(s.Where, plan.Conjuncts(tests[i])...)
	}
	r.Filters = append(r.Filters, condition.Expr)
	return true
}
