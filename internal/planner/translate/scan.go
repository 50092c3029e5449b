package translate

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A scanner is the relation of one part of a read, while its conditions are added.
type scanner struct {
	*relation
	c    *compiler
	part part
	scan *plan.Scan
	keys bindings
	// unnested are the aliases of the sources that follow the scan.
	unnested []string
}

func (c *compiler) scan(r *read, p part, keys bindings) *scanner {
	c.effort++
	scan := &plan.Scan{Table: p.table.Table, Alias: c.alias("t"), Inherited: p.inherited}
	s := &scanner{relation: &relation{from: scan, vars: bindings{}}, c: c, part: p, scan: scan, keys: keys}
	subject := idBinding(s.column(placement.SubjectColumn), 0)
	for _, share := range sharesOf(p.holdings[0]) {
		subject.Types |= share.Slot.Set.Types
	}
	subject.domain, subject.node = goal.OfTypes(subject.Types), true
	s.bind(r.matches[0].S, subject)
	for i, m := range r.matches {
		if p.table.Shape == placement.SubjectRows {
			s.matchInRow(m, p.holdings[i])
		} else {
			s.matchPlace(m, p.holdings[i][0])
		}
	}
	return s
}

func (s *scanner) column(name string) plan.Column {
	return plan.Column{Alias: s.scan.Alias, Name: name}
}

func sharesOf(holdings []holding) []*catalog.Share {
	var shares []*catalog.Share
	for _, h := range holdings {
		shares = append(shares, h.shares...)
	}
	return shares
}

func objectBinding(sql plan.Expr, shares []*catalog.Share) *binding {
	var types value.Types
	for _, share := range shares {
		types |= share.Types
	}
	b := idBinding(sql, types)
	b.node = true
	return b
}

// matchPlace matches triples that are a row, or one value of a row.
func (s *scanner) matchPlace(m *goal.Match, h holding) {
	place := h.place
	predicate := idBinding(s.column(placement.PredicateColumn), value.IRI)
	if place.Property != 0 {
		predicate = s.c.constant(place.Property)
	}
	s.bind(narrowed(m.P, h.shares, func(slot *catalog.Slot) graph.ID { return slot.Property }), predicate)

	object := objectBinding(s.column(place.Column), h.shares)
	if place.Class != 0 {
		object.SQL = s.c.termID(place.Class)
	}
	object.pooled = place.Property == 0
	for facet, name := range place.Facets {
		if name != "" {
			object.facets[facet] = s.column(name)
		}
	}
	s.bind(narrowed(m.O, h.shares, func(slot *catalog.Slot) graph.ID { return slot.Class }), object)
}

// narrowed returns a slot that lists no property or class that the shares lack.
func narrowed(slot goal.Slot, shares []*catalog.Share, term func(*catalog.Slot) graph.ID) goal.Slot {
	if len(slot.IDs) < 2 {
		return slot
	}
	present := map[graph.ID]bool{}
	for _, share := range shares {
		present[term(share.Slot)] = true
	}
	if !present[0] {
		slot.IDs = slices.DeleteFunc(slices.Clone(slot.IDs), func(id graph.ID) bool { return !present[id] })
	}
	return slot
}

// bind puts a column or a constant in a slot. Pruning has already checked a constant.
func (s *scanner) bind(slot goal.Slot, b *binding) {
	if _, isConstant := b.SQL.(plan.TermID); !isConstant {
		if slot.IDs != nil {
			s.restrictScan(plan.OneOf(b.SQL, s.c.termIDs(slot.IDs)))
		} else {
			s.restrictScan(plan.Not(plan.OneOf(b.SQL, s.c.termIDs(slot.Except))))
		}
	}
	if slot.Var == "" || s.empty() {
		return
	}
	if earlier := s.vars[slot.Var]; earlier != nil {
		s.restrictScan(plan.Eq(b.SQL, earlier.SQL))
		b = both(earlier, b)
	} else if key := s.keys[slot.Var]; key != nil {
		s.restrictScan(plan.Eq(b.SQL, key.SQL))
		b.same = key.root()
	}
	s.vars[slot.Var] = b
}

// restrictScan adds a condition, to the scan itself if it reads nothing later.
func (s *scanner) restrictScan(condition plan.Expr) {
	for _, term := range plan.Conjuncts(condition) {
		later := term == plan.Bool(false)
		plan.WalkExpr(term, func(e plan.Expr) {
			column, ok := e.(plan.Column)
			later = later || ok && slices.Contains(s.unnested, column.Alias)
		})
		if later {
			s.restrict(term)
		} else {
			s.scan.Where = append(s.scan.Where, term)
		}
	}
}
