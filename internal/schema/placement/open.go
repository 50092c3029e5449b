package placement

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/layouts"
)

// An open store has a place for any later triple. Its writers keep to these rules, on
// which its statements rely:
//
//   - A subject has a row in a subject table only while it is regular: it has just the
//     classes and properties of one of the table's Sets, and the values in its row are of
//     the kinds that the set has there, one to a column that is no array.
//   - Any triple that is not in such a row lies once, in the table of a [Route].
//   - The dictionary never loses a term or changes an id.
//   - [MetaRoutes] has a row for each property of each table.

// TriplesView is a name that no table of an open store takes.
const TriplesView = "statements"

// quadsView is another, where it keeps named graphs.
const quadsView = "quads"

// A Route is a triple table with what it asks of a triple. A zero field asks nothing.
type Route struct {
	Part            Part
	Property, Class graph.ID
	Datatype        graph.Term
	Table           *Table
}

// Route returns the table of an open store that takes a triple outside any subject's
// row. A term that is new has the id 0, and a resource has no datatype.
func (s *Placement) Route(part Part, property, object graph.ID, datatype graph.Term) *Table {
	return s.Routes[slices.IndexFunc(s.Routes, func(r Route) bool {
		return r.Part == part && r.takes(property, object) && (r.Datatype == "" || r.Datatype == datatype)
	})].Table
}

func (r Route) takes(property, object graph.ID) bool {
	return (r.Property == 0 || r.Property == property) && (r.Class == 0 || r.Class == object)
}

// withOverflow returns some triple tables, with one more that accepts anything if none does.
func withOverflow(specs []layouts.TripleTable) []layouts.TripleTable {
	if slices.ContainsFunc(specs, func(spec layouts.TripleTable) bool { return acceptanceOf(spec) == acceptance{} }) {
		return specs
	}
	s, p, o := layouts.Subject, layouts.Predicate, layouts.Object
	return append(slices.Clip(specs), layouts.TripleTable{Name: "other_triples", Indexes: []layouts.Index{{s, p, o}, {p, o, s}, {o, s, p}}})
}

// addRoutes lists the tables up to the overflow table, which an open store has even if it is empty.
func (m *tripleTables) addRoutes() error {
	overflow, ok := m.first[acceptance{}]
	if !ok {
		overflow = len(m.specs) - 1
	} else if m.Open {
		if _, err := m.table(overflow); err != nil {
			return err
		}
	}
	for i, spec := range m.specs[:overflow+1] {
		if t := m.made[i]; t != nil && (spec.Class == "" || t.Places[0].Class != 0) {
			m.Routes = append(m.Routes, Route{m.part, t.Places[0].Property, t.Places[0].Class, acceptanceOf(spec).datatype, t})
		}
	}
	return nil
}

// open readies the tables for later triples, and describes those to the planner.
func (b *builder) open() {
	var sets []*catalog.Set
	for _, part := range []Part{DataPart, OntologyPart} {
		if routes := slices.DeleteFunc(slices.Clone(b.Routes), func(r Route) bool { return r.Part != part }); len(routes) > 0 {
			sets = append(sets, b.openSet(routes))
		}
	}
	b.Summary = b.Summary.Opened(sets, slices.Concat(b.input.Classes.Links(), b.input.Properties.Links()))
	for _, r := range b.Routes {
		for i, field := range r.Table.Fields {
			r.Table.Columns[i].NotNull = field.Kind != FacetField || field.Facet == value.Spelling
		}
	}
	b.addIndex(b.Dictionary, plan.Index{Columns: []string{value.Spelling.Column()}, Hashed: true}, tooSmallForKey)
	if routes := b.MetaTable(MetaRoutes); routes != nil {
		b.addIndex(routes, plan.Index{Columns: []string{routes.Columns[0].Name}, Hashed: true}, tooSmallForKey)
	}
}

// openSet describes the subjects that lie wholly in some triple tables, and may have any triples.
func (b *builder) openSet(routes []Route) *catalog.Set {
	set := &catalog.Set{Types: value.Resource, Open: true}
	keys := []slotKey{{property: catalog.Unnamed}, {b.Summary.Type, catalog.Unnamed}}
	for _, r := range routes {
		if r.Property != 0 && (r.Property != b.Summary.Type || r.Class != 0) {
			keys = append(keys, slotKey{r.Property, r.Class})
		}
	}
	seen := map[slotKey]bool{}
	for _, key := range keys {
		if !seen[key] {
			seen[key], set.Slots = true, append(set.Slots, b.openSlot(set, key, routes))
		}
	}
	return set
}

// openSlot has a share for each table that may take some of its triples.
func (b *builder) openSlot(set *catalog.Set, key slotKey, routes []Route) *catalog.Slot {
	slot := &catalog.Slot{Set: set, Property: key.property, Class: key.class, MultiValued: key.class == 0 || key.class == catalog.Unnamed}
	for _, r := range routes {
		if !r.takes(key.property, key.class) {
			continue
		}
		share := &catalog.Share{Slot: slot, Types: value.Any}
		if r.Datatype != "" {
			share.Types = value.TypesOfDatatype(r.Datatype)
		} else if r.Class != 0 {
			share.Types = b.Summary.Dictionary.TypeOf(r.Class)
		}
		// Opened numbers the shares in this order.
		slot.Shares, b.places = append(slot.Shares, share), append(b.places, r.Table.Places[0])
		if r.Datatype == "" {
			break
		}
	}
	return slot
}
