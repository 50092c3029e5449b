package placement

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/layouts"
)

// PostgreSQL allows 1,600 columns and rows of 8,160 bytes, header included. A
// longer value is moved out of line, but one of up to 24 bytes stays.
const (
	mostColumns     = 1600
	mostRowBytes    = 7900
	idBytes         = 4
	widestKeptValue = 24 + 8 // with the padding that may follow
)

// A wideTable is a subject table while its columns are added.
type wideTable struct {
	*Table
	names    *namer
	rowBytes int // of the longest row that it could have
}

type slotKey struct{ property, class graph.ID }

func (b *builder) addSubjectTable(part Part, spec layouts.SubjectTable, sets []*catalog.Set) error {
	if len(sets) == 0 {
		return nil
	}
	t := &wideTable{Table: b.newTable(spec.Name, SubjectRows, part), names: newColumnNamer()}
	t.Sets, t.Order, t.distribution = sets, []string{SubjectColumn}, spec.Distribution
	unplaced := map[slotKey][]*catalog.Share{}
	for _, set := range sets {
		t.Rows += b.Summary.Statistics.Subjects(set)
		for _, slot := range set.Slots {
			key := slotKey{slot.Property, slot.Class}
			unplaced[key] = append(unplaced[key], slot.Shares...)
		}
	}
	t.addColumn(plan.TableColumn{Name: SubjectColumn, Type: plan.Integer, Filled: t.Rows}, Field{Kind: SubjectField})
	if spec.Spelled && t.reserve(1, widestKeptValue) {
		b.addSpelling(t.Table, OfSubject, t.names.take(SubjectColumn+" "+value.Spelling.Column()))
	}

	offer := func(key slotKey, add func(*Place) bool) {
		place := &Place{Table: t.Table, Property: key.property, Class: key.class, Shares: unplaced[key], Triples: b.Summary.Statistics.Triples(unplaced[key]...)}
		if len(place.Shares) > 0 && add(place) {
			b.assign(place)
			delete(unplaced, key)
		}
	}
	for _, column := range spec.Columns {
		offer(slotKey{property: b.terms.Lookup(column.Property)}, func(place *Place) bool { return b.addProperty(t, place, column) })
	}
	for _, class := range spec.Classes {
		offer(slotKey{b.Summary.Type, b.terms.Lookup(class)}, func(place *Place) bool { return t.addClass(place, class) })
	}

	b.addIndex(t.Table, plan.Index{Columns: t.Order, Unique: true}, tooSmallForKey)
	if spec.IndexColumns {
		b.indexColumns(t.Table)
	}
	_, err := b.addChosenIndexes(t.Table, spec.ChosenIndexes, func(name string) (TermColumns, error) { return b.subjectColumns(t.Table, name) })
	return err
}

// subjectColumns returns the columns of the subject, or of a property or a class.
func (b *builder) subjectColumns(t *Table, name string) (TermColumns, error) {
	if name == SubjectColumn {
		return TermColumns{ID: name}, nil
	}
	if !strings.HasPrefix(name, "<") && !strings.HasPrefix(name, "_:") {
		return TermColumns{}, fmt.Errorf(`column %q: want "s", or a property or a class as <IRI>`, name)
	}
	id := b.terms.Lookup(graph.Term(name))
	for _, place := range t.Places {
		if cmp.Or(place.Class, place.Property) == id {
			return TermColumns{ID: place.Column, Facets: place.Facets}, nil
		}
	}
	return TermColumns{}, nil
}

// reserve makes room for some columns, if the row has it.
func (t *wideTable) reserve(columns, bytes int) bool {
	if len(t.Columns)+columns > mostColumns || t.rowBytes+bytes > mostRowBytes {
		return false
	}
	t.rowBytes += bytes
	return true
}

func (t *wideTable) addClass(place *Place, class graph.Term) bool {
	if place.Triples == t.Rows {
		place.Kind = InPresent
		return true
	}
	if !t.reserve(1, 1) {
		return false
	}
	place.Kind, place.Column = InFlag, t.names.take("is "+layouts.LocalName(class))
	column := plan.TableColumn{Name: place.Column, Type: plan.Boolean, Comment: string(class), Filled: place.Triples}
	t.addColumn(column, Field{Kind: FlagField, Place: place})
	return true
}

func (b *builder) addProperty(t *wideTable, place *Place, spec layouts.Column) bool {
	column := plan.TableColumn{Type: plan.Integer, Comment: string(spec.Property)}
	for _, share := range place.Shares {
		if share == share.Slot.Shares[0] {
			column.Filled += b.Summary.Statistics.Subjects(share.Slot.Set)
		}
	}
	if place.Triples > column.Filled {
		if !spec.Array || !t.reserve(1, widestKeptValue) {
			return false
		}
		place.Kind, place.Column = InArray, t.names.take(layouts.LocalName(spec.Property))
		column.Name, column.Type = place.Column, plan.IntegerArray
		column.Width = idBytes * float64(place.Triples) / float64(column.Filled)
		t.addColumn(column, Field{Kind: ArrayField, Place: place})
		return true
	}
	facets := inlineFacets(catalog.ObjectTypes(place.Shares), spec.Inline, spec.Spelled)
	if !t.reserve(1+len(facets), idBytes+len(facets)*widestKeptValue) {
		return false
	}
	place.Kind, place.Column = InColumn, t.names.take(layouts.LocalName(spec.Property))
	column.Name = place.Column
	t.addColumn(column, Field{Kind: ObjectField, Place: place})
	for _, facet := range facets {
		b.addFacet(place, facet, t.names.take(place.Column+" "+facet.Column()))
	}
	return true
}

func (b *builder) indexColumns(t *Table) {
	for _, i := range columnsWorthIndexing(t) {
		column, array := t.Columns[i], t.Fields[i].Kind == ArrayField
		b.addIndex(t, plan.Index{Columns: []string{column.Name}, Inverted: array, Partial: !array && !column.NotNull}, tooSmallForColumn)
	}
}

// mostColumnIndexes keeps the time to load a table from growing with the square of
// its width: the build of each index reads all of it.
const mostColumnIndexes = 200

// columnsWorthIndexing returns the positions of the fullest columns, ascending.
func columnsWorthIndexing(t *Table) []int {
	var positions []int
	for i, field := range t.Fields {
		// A spelling is found by id, and may be too long for a b-tree.
		if spelling := field.Kind == FacetField && field.Facet == value.Spelling; !spelling && field.Kind != SubjectField {
			positions = append(positions, i)
		}
	}
	slices.SortStableFunc(positions, func(a, b int) int { return t.Columns[b].Filled - t.Columns[a].Filled })
	return slices.Sorted(slices.Values(positions[:min(len(positions), mostColumnIndexes)]))
}
