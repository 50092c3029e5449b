package access

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A scanner adds the conditions and columns of one scan.
type scanner struct {
	*logical.Scan
	terms *dictionary.Dictionary
}

func (s scanner) match(matches []*goal.Match) {
	s.Columns, s.Keyed = map[algebra.Var]logical.Column{}, map[algebra.Var][]plan.Expr{}
	subject := logical.Column{ID: column(placement.SubjectColumn), Node: true}
	for _, share := range sharesOf(s.Holdings[0]) {
		subject.Types |= share.Slot.Set.Types
	}
	if s.Table.SubjectTerm != "" {
		subject.Facets[value.Spelling] = column(s.Table.SubjectTerm)
	}
	s.bind(matches[0].S, subject)
	for i, m := range matches {
		if s.Table.Shape == placement.SubjectRows {
			s.matchInRow(m, s.Holdings[i])
		} else {
			s.matchPlace(m, s.Holdings[i][0])
		}
	}
}

func column(name string) plan.Column { return plan.Column{Name: name} }

func (s scanner) termID(id graph.ID) plan.TermID { return plan.TermID{ID: id, Term: s.terms.Term(id)} }

// termIDs returns nil for nil.
func (s scanner) termIDs(ids []graph.ID) []plan.Expr {
	if ids == nil {
		return nil
	}
	exprs := make([]plan.Expr, len(ids))
	for i, id := range ids {
		exprs[i] = s.termID(id)
	}
	return exprs
}

func sharesOf(holdings []logical.Holding) []*catalog.Share {
	var shares []*catalog.Share
	for _, h := range holdings {
		shares = append(shares, h.Shares...)
	}
	return shares
}

// matchPlace matches triples that are a row, or one value of a row.
func (s scanner) matchPlace(m *goal.Match, h logical.Holding) {
	place := h.Place
	predicate := logical.Column{ID: column(placement.PredicateColumn), Types: value.IRI}
	if place.Property != 0 {
		predicate.ID = s.termID(place.Property)
	} else if s.Table.PredicateTerm != "" {
		predicate.Facets[value.Spelling] = column(s.Table.PredicateTerm)
	}
	s.bind(narrowed(m.P, h.Shares, func(slot *catalog.Slot) graph.ID { return slot.Property }), predicate)

	object := logical.Column{ID: column(place.Column), Types: catalog.ObjectTypes(h.Shares), Node: true}
	if place.Class != 0 {
		object.ID = s.termID(place.Class)
	}
	for facet, name := range place.Facets {
		if name != "" {
			object.Facets[facet] = column(name)
		}
	}
	s.bind(narrowed(m.O, h.Shares, func(slot *catalog.Slot) graph.ID { return slot.Class }), object)
}

// narrowed returns an argument that lists no property or class that the shares lack.
func narrowed(arg goal.Arg, shares []*catalog.Share, term func(*catalog.Slot) graph.ID) goal.Arg {
	if len(arg.IDs) < 2 {
		return arg
	}
	present := map[graph.ID]bool{}
	for _, share := range shares {
		present[term(share.Slot)] = true
	}
	if !present[0] && !present[catalog.Unnamed] {
		arg.IDs = slices.DeleteFunc(slices.Clone(arg.IDs), func(id graph.ID) bool { return !present[id] })
	}
	return arg
}

// bind gives an argument a column or a constant. Pruning has already checked a constant.
func (s scanner) bind(arg goal.Arg, to logical.Column) {
	if _, isConstant := to.ID.(plan.TermID); !isConstant {
		if arg.IDs != nil {
			s.restrict(plan.OneOf(to.ID, s.termIDs(arg.IDs)))
		} else {
			s.restrict(plan.Not(plan.OneOf(to.ID, s.termIDs(arg.Except))))
		}
	}
	if arg.Var == "" {
		return
	}
	earlier, bound := s.Columns[arg.Var]
	if !bound {
		s.Columns[arg.Var], s.Keyed[arg.Var] = to, append(s.Keyed[arg.Var], plan.Eq(to.ID, logical.KeyColumn(arg.Var)))
		return
	}
	s.restrict(plan.Eq(to.ID, earlier.ID))
	earlier.Types, earlier.Node = cmp.Or(earlier.Types&to.Types, earlier.Types), earlier.Node || to.Node
	for facet, expr := range to.Facets {
		earlier.Facets[facet] = cmp.Or(earlier.Facets[facet], expr)
	}
	s.Columns[arg.Var] = earlier
}

func (s scanner) restrict(condition plan.Expr) {
	s.Where = append(s.Where, plan.Conjuncts(condition)...)
}
