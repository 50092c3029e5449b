package access

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func isOpen(share *catalog.Share) bool { return share.Slot.Set.Open }

// part returns a match of just the shares of open sets, or of just the others.
func part(m *goal.Match, open bool) *goal.Match {
	if !open && !slices.ContainsFunc(m.Shares, isOpen) {
		return m
	}
	narrowed := *m
	narrowed.Shares = slices.DeleteFunc(slices.Clone(m.Shares), func(share *catalog.Share) bool { return isOpen(share) != open })
	return &narrowed
}

func parts(matches []*goal.Match, open bool) []*goal.Match {
	narrowed := make([]*goal.Match, len(matches))
	for i, m := range matches {
		narrowed[i] = part(m, open)
	}
	return narrowed
}

// overflowOf returns the join of some matches on a subject's row, for the subjects that
// have no row. A match with a constant comes first, since few triples will have that.
func (c *chooser) overflowOf(matches []*goal.Match, rows []*logical.Scan) *logical.Block {
	rank := func(m *goal.Match) int {
		switch {
		case m.Shares[0].Slot.Class != 0:
			return 1
		case m.O.IDs != nil:
			return 0
		}
		return 2
	}
	block := &logical.Block{}
	for _, m := range slices.SortedStableFunc(slices.Values(parts(matches, true)), func(a, b *goal.Match) int { return rank(a) - rank(b) }) {
		r := &logical.Read{Matches: []*goal.Match{m}, Distinct: m.Repeats()}
		r.Scans = c.scansOf(r.Matches)
		c.matchFacets(r.Scans, rows)
		block.Inputs = append(block.Inputs, r)
	}
	return block
}

// withOverflow returns what a read comes to once it has taken its filters. The overflow
// may be nil.
func withOverflow(r *logical.Read, overflow *logical.Block) logical.Node {
	if overflow == nil {
		if len(r.Scans) == 0 {
			return &logical.Empty{}
		}
		return r
	}
	for _, condition := range r.Filters {
		overflow.Filters = append(overflow.Filters, &logical.Expr{Expr: condition})
	}
	if r.Overflow = overflow; len(r.Scans) == 0 {
		return overflow
	}
	return r
}

// matchFacets has the spare scans look up in the dictionary the terms that the others
// have in their rows. A union would otherwise have to look up those too.
func (c *chooser) matchFacets(scans, others []*logical.Scan) {
	for _, s := range scans {
		if !s.Spare {
			continue
		}
		for v, column := range s.Columns {
			if !slices.ContainsFunc(others, func(other *logical.Scan) bool { return !other.Spare && other.Columns[v].Facets[value.Spelling] != nil }) {
				continue
			}
			for facet := range value.Facet(value.FacetCount) {
				lookup := &plan.Lookup{Table: c.store.Dictionary.Table, Column: facet.Column(), By: placement.IDColumn, Key: column.ID}
				column.Facets[facet] = cmp.Or[plan.Expr](column.Facets[facet], lookup)
			}
			s.Columns[v] = column
		}
	}
}

// route has the meta tables, where a store has them, say which of several tables to read.
func (c *chooser) route(m *goal.Match, scans []*logical.Scan) {
	routes := c.store.MetaTable(placement.MetaRoutes)
	if !c.store.Open || routes == nil || len(scans) < 2 || m.P.IDs == nil {
		return
	}
	const alias = "routes"
	var properties []plan.Expr
	for _, id := range m.P.IDs {
		properties = append(properties, plan.String(c.terms.Term(id)))
	}
	property, table := routes.Columns[0].Name, routes.Columns[len(routes.Columns)-1].Name
	key := plan.Key{Column: property, Values: len(properties), Share: 1 / float64(max(1, routes.Rows))}
	for _, s := range scans {
		if s.Table.Shape != placement.TripleRows || s.Inherited {
			continue
		}
		scan := &plan.Scan{Table: routes.Table, Alias: alias, Keys: []plan.Key{key}, Loops: 1, Rows: 1, Where: []plan.Expr{
			plan.OneOf(plan.Column{Alias: alias, Name: property}, properties), plan.Eq(plan.Column{Alias: alias, Name: table}, plan.String(s.Table.Name)),
		}}
		s.Route = &plan.Exists{Query: &plan.Select{From: scan, Matched: 1, Rows: 1}, Tested: 1}
	}
}

// keyIsClass returns a test that spares a whole table of an open store, if the key is none
// of the classes in some places. A class that is a parameter could not rule it out before.
func (s scanner) keyIsClass(v algebra.Var, holdings []logical.Holding) plan.Expr {
	var classes, tests []plan.Expr
	for _, h := range holdings {
		if !s.terms.IsOpen() || h.Place.Class == 0 {
			return plan.Bool(true)
		}
		class := s.termID(h.Place.Class)
		classes = append(classes, class)
		tests = append(tests, plan.And(plan.Eq(logical.KeyColumn(v), class), s.holdsAny([]logical.Holding{h}, nil)))
	}
	return plan.And(plan.OneOf(logical.KeyColumn(v), classes), plan.Or(tests...))
}
