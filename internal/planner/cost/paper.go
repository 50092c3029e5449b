package cost

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// PaperPages is the cost of a statement by the formulas of Mbaiossoum,
// Bellatreche and Jean, under each of their ways to join a table of triples with
// itself.
type PaperPages struct {
	// Classic joins whole tables, and Delayed selects first.
	Classic, Delayed float64
	// Architecture is the part of both that is for an ontology kept apart, and for
	// its meta-schema.
	Architecture float64
}

// rangeSelectivity is System R's, whose assumptions the paper takes over.
const rangeSelectivity = 1.0 / 3

// Paper applies the paper's formulas to a statement. They cover joins of two
// tables, and are a sum of one term for each; every further scan adds a like term.
// The paper has no dictionary, so reading that is free.
func (m *Model) Paper(statement *plan.Statement) PaperPages {
	var cost PaperPages
	for _, t := range m.store.Tables {
		if t.Part == placement.OntologyPart || t.Meta == placement.MetaSchema {
			cost.Architecture += m.table(t.Table).Pages
		}
	}
	cost.Classic, cost.Delayed = cost.Architecture, cost.Architecture
	m.addPaperTerms(&cost, statement.Query, false)
	return cost
}

// addPaperTerms adds the terms of a query, which may itself be one side of a join.
func (m *Model) addPaperTerms(cost *PaperPages, q plan.Query, joined bool) {
	for _, s := range plan.Selects(q) {
		scans, subqueries := m.inputsOf(s)
		joins := joined || len(scans)+len(subqueries) > 1
		for _, scan := range scans {
			for _, t := range m.scanned(scan) {
				classic, delayed := t.paperTerm(scan.Keys, joins)
				cost.Classic, cost.Delayed = cost.Classic+classic, cost.Delayed+delayed
			}
		}
		_, recursive := q.(*plan.Recursive)
		for _, subquery := range subqueries {
			m.addPaperTerms(cost, subquery, joins || recursive)
		}
	}
}

// inputsOf returns the scans and subqueries of a select that read triples.
func (m *Model) inputsOf(s *plan.Select) (scans []*plan.Scan, subqueries []plan.Query) {
	addSubquery := func(q plan.Query) {
		readsTriples := false
		plan.WalkScans(q, func(scan *plan.Scan) { readsTriples = readsTriples || scan.Table != m.store.Dictionary.Table })
		if readsTriples {
			subqueries = append(subqueries, q)
		}
	}
	exprs := s.Exprs()
	for _, step := range plan.Steps(s.From) {
		exprs = append(exprs, step.On...)
		switch source := step.Right.(type) {
		case *plan.Scan:
			if source.Table != m.store.Dictionary.Table {
				scans = append(scans, source)
			}
		case *plan.Derived:
			addSubquery(source.Query)
		}
	}
	for _, e := range exprs {
		plan.WalkExpr(e, func(e plan.Expr) { addSubquery(plan.Subquery(e)) })
	}
	return scans, subqueries
}

// paperTerm returns a table's term. One with a column for the predicate is the
// paper's vertical case; a property's table and a class's have the same terms.
func (t table) paperTerm(keys []plan.Key, joined bool) (classic, delayed float64) {
	selection, matches := t.paperSelection(keys)
	switch {
	case !joined:
		return selection, selection
	case t.Shape == placement.TripleRows && t.Column(placement.PredicateColumn) != nil:
		return 3 * t.Pages, selection + 4*matches
	}
	return 3 * t.Pages, 3 * t.Pages
}

// paperSelection returns the cost of selecting by a pattern's constants, and the
// pages that its matches fill. As the paper assumes, the members of each class are
// counted, and other values are uniform and independent.
func (t table) paperSelection(keys []plan.Key) (cost, matches float64) {
	var constants []plan.Key
	selectivity := 1.0
	byClass := slices.ContainsFunc(keys, func(key plan.Key) bool { return key.Kind == plan.KeyConstant && key.Classes })
	for _, key := range keys {
		switch {
		case key.Kind == plan.KeyConstant && key.Classes:
			selectivity *= key.Share
		case key.Kind == plan.KeyConstant && byClass && key.Column == placement.PredicateColumn:
			// The class's share is of all rows already.
		case key.Kind == plan.KeyConstant:
			selectivity *= min(1, float64(key.Values)/t.Spreads[key.Column].Distinct)
		case key.Kind == plan.KeyRange && t.Fields[t.position(key.Column)].Kind == placement.FacetField:
			selectivity *= rangeSelectivity
		default: // a join's key, or a test that a value is there
			continue
		}
		constants = append(constants, key)
	}
	cost, matches = t.Pages, math.Ceil(selectivity*t.Pages)
	for i := range t.Indexes {
		if index := &t.Indexes[i]; len(newLookup(index, constants).bounds) > 0 {
			return t.tree(index).Levels + matches, matches
		}
	}
	return cost, matches
}
