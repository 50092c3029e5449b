package placement

import (
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

// numericWidth is the usual width of an exact number: a header and two groups
// of four digits.
const numericWidth = 6

// inlineFacets returns the facets that put literals of some types in a row whole, if
// inline, and that spell any term, if spelled.
func inlineFacets(types value.Types, inline, spelled bool) []value.Facet {
	if !inline || types.Within(value.Resource) {
		if spelled {
			return []value.Facet{value.Spelling}
		}
		return nil
	}
	var facets []value.Facet
	for facet := range value.Facet(value.FacetCount) {
		if types&facet.Types() != 0 {
			facets = append(facets, facet)
		}
	}
	return facets
}

// addFacet adds the column for a facet of a place's objects.
func (b *builder) addFacet(place *Place, facet value.Facet, name string) {
	column := plan.TableColumn{Name: name, Type: facet.SQLType(), Width: numericWidth}
	bytes, always := 0, true
	for _, share := range place.Shares {
		if share.Types&facet.Types() != 0 {
			counts := b.Summary.Statistics.Shares[share.Index]
			column.Filled += counts.Triples
			bytes += counts.Bytes
		}
		always = always && share.Types.Within(facet.Types())
	}
	if facet == value.Spelling {
		column.Width = float64(bytes) / float64(column.Filled)
	}
	if !always { // an ill-typed literal has no value
		column.Filled = min(column.Filled, place.Table.Rows-1)
	}
	place.Facets[facet] = name
	place.Table.addColumn(column, Field{Kind: FacetField, Place: place, Facet: facet})
}

// addSpelling adds the column that spells the subjects or the predicates of a table. A
// row is of one of some sets, or is a triple of one of some shares.
func (b *builder) addSpelling(t *Table, of Owner, name string) {
	field, bytes, counted := Field{Kind: FacetField, Facet: value.Spelling, Of: of}, 0, 0
	for triple, share := range b.Summary.Triples() {
		isRow := t.Shape == TripleRows && b.places[share.Index] == t.Places[0]
		if isRow || t.Shape == SubjectRows && slices.Contains(t.Sets, share.Slot.Set) {
			bytes, counted = bytes+len(b.terms.Term(field.Term(triple))), counted+1
		}
	}
	t.addColumn(plan.TableColumn{Name: name, Type: plan.Text, Filled: t.Rows, Width: float64(bytes) / float64(max(1, counted))}, field)
	if of == OfSubject {
		t.SubjectTerm = name
	} else {
		t.PredicateTerm = name
	}
}

func (b *builder) addDictionary() {
	t := b.newTable("terms", TermRows, DataPart)
	t.Order = []string{IDColumn}
	var filled [value.FacetCount]int
	bytes := 0
	for id := graph.ID(1); int(id) <= b.Summary.Dictionary.Len(); id++ {
		copies := b.Summary.Growth.Copies(id)
		t.Rows, bytes = t.Rows+copies, bytes+b.Summary.Growth.Bytes(id, b.terms.Term(id))
		for facet := range value.Facet(value.FacetCount) {
			if b.Summary.Dictionary.TypeOf(id)&facet.Types() != 0 {
				filled[facet] += copies
			}
		}
	}
	t.addColumn(plan.TableColumn{Name: IDColumn, Type: plan.Integer, Filled: t.Rows}, Field{Kind: ObjectField})
	for facet := range value.Facet(value.FacetCount) {
		column := plan.TableColumn{Name: facet.Column(), Type: facet.SQLType(), Filled: filled[facet], Width: numericWidth}
		if facet == value.Spelling {
			column.Width = float64(bytes) / float64(max(1, t.Rows))
		}
		t.addColumn(column, Field{Kind: FacetField, Facet: facet})
		t.Columns[len(t.Columns)-1].NotNull = facet == value.Spelling
	}
	b.addIndex(t, plan.Index{Columns: t.Order, Unique: true}, tooSmallForKey)
	b.Dictionary = t
}
