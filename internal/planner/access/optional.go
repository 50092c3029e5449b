package access

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// readFromRow makes an OPTIONAL part of a read on its left, if it only takes new
// variables from single columns of that read's row.
func (c *chooser) readFromRow(join *logical.Join, outer []algebra.Var) bool {
	right, ok := join.Right.(*logical.Block)
	if !ok || join.Kind != logical.Optional || join.Condition != nil || len(right.Filters) > 0 || len(right.Inputs) == 0 {
		return false
	}
	var matches []*goal.Match
	taken := slices.Concat(outer, logical.Mentioned(join.Left))
	for _, input := range right.Inputs {
		m, ok := input.(*logical.Match)
		if !ok || m.S.Var == "" || m.P.Var != "" || slices.Contains(taken, m.O.Var) || !c.inRows(m.Match) || m.O.Var != "" && !c.inOneColumn(part(m.Match, false)) {
			return false
		}
		if matches, taken = append(matches, m.Match), append(taken, m.Vars()...); m.S.Var != matches[0].S.Var {
			return false
		}
	}
	read := c.readOfRow(join.Left, matches[0].S.Var)
	if read == nil {
		return false
	}
	holdings := make([]map[*placement.Table][]logical.Holding, len(matches))
	for i, m := range matches {
		holdings[i] = c.holdings(part(m, false))
	}
	for _, s := range read.Scans {
		scanner{s, c.terms}.matchOptionally(matches, holdings)
	}
	if read.Overflow != nil {
		read.Overflow = &logical.Join{Kind: logical.Optional, Left: read.Overflow, Right: c.overflowOf(matches, read.Scans)}
	}
	read.Optionals = append(read.Optionals, matches)
	return true
}

// inOneColumn reports whether each table has at most one object for the match in a row.
func (c *chooser) inOneColumn(m *goal.Match) bool {
	for _, held := range c.holdings(m) {
		if len(held) > 1 || held[0].Place.Kind == placement.InArray {
			return false
		}
	}
	return true
}

// readOfRow returns a read of a subject's row that every solution of n comes from, or nil.
func (c *chooser) readOfRow(n logical.Node, subject algebra.Var) *logical.Read {
	inputs := logical.Inputs(n)
	switch n := n.(type) {
	case *logical.Read:
		if n.Joined == nil && n.Matches[0].S.Var == subject && c.inRows(n.Matches[0]) {
			return n
		}
	case *logical.Join:
		inputs = inputs[:1]
	case *logical.Block, *logical.Filter, *logical.Extend:
	default:
		return nil
	}
	for _, input := range inputs {
		if read := c.readOfRow(*input, subject); read != nil {
			return read
		}
	}
	return nil
}

// matchOptionally gives the objects of some matches where the row has them all.
func (s scanner) matchOptionally(matches []*goal.Match, holdings []map[*placement.Table][]logical.Holding) {
	found := plan.Expr(plan.Bool(true))
	for i, m := range matches {
		if m.S.IDs != nil {
			found = plan.And(found, plan.OneOf(column(placement.SubjectColumn), s.termIDs(m.S.IDs)))
		}
		found = plan.And(found, s.holdsAny(holdings[i][s.Table], s.termIDs(m.O.IDs)))
	}
	if found == plan.Bool(false) {
		return
	}
	if len(matches) == 1 && matches[0].S.IDs == nil && matches[0].O.IDs == nil {
		found = plan.Bool(true) // a missing value is NULL as it is
	}
	for i, m := range matches {
		if m.O.Var == "" {
			continue
		}
		held := holdings[i][s.Table][0]
		object := logical.Column{ID: plan.If(found, s.objectIn(held.Place)), Types: catalog.ObjectTypes(held.Shares), Nullable: true, Node: true}
		for facet, name := range held.Place.Facets {
			if name != "" {
				object.Facets[facet] = plan.If(found, column(name))
			}
		}
		s.Columns[m.O.Var] = object
	}
}
