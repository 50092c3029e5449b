package placement

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// A Meta is a kind of meta table. Its cells are terms in N-Triples spelling, the
// names of tables and columns, or empty.
type Meta string

// The meta tables, with their columns.
const (
	MetaClasses              Meta = "meta_classes"               // class
	MetaProperties           Meta = "meta_properties"            // property
	MetaSubclasses           Meta = "meta_subclasses"            // subclass, superclass
	MetaEquivalentClasses    Meta = "meta_equivalent_classes"    // class, equivalent
	MetaEquivalentProperties Meta = "meta_equivalent_properties" // property, equivalent
	MetaFunctional           Meta = "meta_functional_properties" // property
	MetaRoutes               Meta = "meta_routes"                // property, class, table_name
	// MetaSchema says where the ontology part keeps each construct.
	MetaSchema Meta = "meta_schema" // property, class, table_name, column_name
)

// MetaTable returns the store's meta table of a kind, or nil.
func (s *Placement) MetaTable(meta Meta) *Table {
	if i := slices.IndexFunc(s.Tables, func(t *Table) bool { return t.Meta == meta }); i >= 0 {
		return s.Tables[i]
	}
	return nil
}

func (b *builder) addMetaTables(subsumptions graph.Hierarchy) {
	var classes, properties, functional, routes [][]string
	for _, set := range b.Summary.Describe(b.Summary.Sets) {
		for _, class := range set.Classes {
			classes = append(classes, []string{string(class)})
		}
	}
	for _, property := range b.input.Functional {
		functional = append(functional, []string{string(property)})
	}
	for share := range b.Summary.Shares() {
		property := string(b.terms.Term(share.Slot.Property))
		properties = append(properties, []string{property})
		table, typed := b.PlaceOf(share).Table.Name, false
		for _, slot := range share.Slot.Set.Slots {
			if slot.Class != 0 {
				routes, typed = append(routes, []string{property, string(b.terms.Term(slot.Class)), table}), true
			}
		}
		if !typed {
			routes = append(routes, []string{property, "", table})
		}
	}
	subclasses, equivalentClasses := linkRows(subsumptions)
	_, equivalentProperties := linkRows(b.input.Properties)
	b.addMetaTable(MetaClasses, classes, "class")
	b.addMetaTable(MetaProperties, properties, "property")
	b.addMetaTable(MetaSubclasses, subclasses, "subclass", "superclass")
	b.addMetaTable(MetaEquivalentClasses, equivalentClasses, "class", "equivalent")
	b.addMetaTable(MetaEquivalentProperties, equivalentProperties, "property", "equivalent")
	b.addMetaTable(MetaFunctional, functional, "property")
	b.addMetaTable(MetaRoutes, routes, "property", "class", "table_name")
}

// linkRows divides a hierarchy's links into those that lie on no cycle and the rest.
func linkRows(h graph.Hierarchy) (strict, equivalent [][]string) {
	for _, link := range h.Links() {
		row := []string{string(link.Sub), string(link.Super)}
		if h.Below(link.Super, link.Sub) {
			equivalent = append(equivalent, row)
		} else {
			strict = append(strict, row)
		}
	}
	return strict, equivalent
}

func (b *builder) addMetaSchema() {
	var rows [][]string
	for share := range b.Summary.Shares() {
		if place := b.PlaceOf(share); place.Table.Part == OntologyPart {
			property, class := b.terms.Term(share.Slot.Property), b.terms.Term(share.Slot.Class)
			rows = append(rows, []string{string(property), string(class), place.Table.Name, place.Column})
		}
	}
	b.addMetaTable(MetaSchema, rows, "property", "class", "table_name", "column_name")
}

func (b *builder) addMetaTable(meta Meta, rows [][]string, columns ...string) {
	slices.SortFunc(rows, slices.Compare)
	t := b.newTable(string(meta), TextRows, MetaPart)
	t.Meta, t.Text = meta, slices.CompactFunc(rows, slices.Equal)
	t.Rows = len(t.Text)
	for i, name := range columns {
		bytes := 0
		for _, row := range t.Text {
			bytes += len(row[i])
		}
		column := plan.TableColumn{Name: name, Type: plan.Text, Filled: t.Rows, Width: float64(bytes) / float64(max(1, t.Rows))}
		t.addColumn(column, Field{Kind: TextField})
	}
}
