package placement

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/layouts"
)

// An acceptance is what a triple table asks of a triple; an empty term asks nothing.
type acceptance struct{ property, class, datatype graph.Term }

// tripleTables makes the triple tables of one part.
type tripleTables struct {
	*builder
	part   Part
	specs  []layouts.TripleTable
	first  map[acceptance]int // the first spec that asks just this
	shares [][]*catalog.Share // by spec
	made   map[int]*Table     // nil while a table's parents are being made
}

func (b *builder) addTripleTables(part Part, specs []layouts.TripleTable, sets []*catalog.Set) error {
	if b.Open {
		specs = withOverflow(specs)
	}
	m := &tripleTables{
		builder: b, part: part, specs: specs,
		first: map[acceptance]int{}, shares: make([][]*catalog.Share, len(specs)), made: map[int]*Table{},
	}
	for i, spec := range slices.Backward(specs) {
		m.first[acceptanceOf(spec)] = i
	}
	for _, set := range sets {
		for _, slot := range set.Slots {
			for _, share := range slot.Shares {
				if err := m.route(share); err != nil {
					return err
				}
			}
		}
	}
	for i := range specs {
		if len(m.shares[i]) == 0 {
			continue
		}
		if _, err := m.table(i); err != nil {
			return err
		}
	}
	return m.addRoutes()
}

func acceptanceOf(spec layouts.TripleTable) acceptance {
	if spec.Class != "" {
		return acceptance{property: graph.RDFType, class: spec.Class}
	}
	return acceptance{property: spec.Property, datatype: spec.Datatype}
}

// route gives a share that has no place yet to the first table that accepts it.
func (m *tripleTables) route(share *catalog.Share) error {
	if m.places[share.Index] != nil {
		return nil
	}
	property, class := m.terms.Term(share.Slot.Property), m.terms.Term(share.Slot.Class)
	datatype := m.Summary.Dictionary.Datatypes[share.Datatype]
	best := len(m.specs)
	for _, asked := range []acceptance{{}, {property, class, ""}, {property, "", datatype}, {property, "", ""}, {"", "", datatype}} {
		if i, ok := m.first[asked]; ok {
			best = min(best, i)
		}
	}
	if best == len(m.specs) {
		return fmt.Errorf("no table accepts %d of the triples with predicate %s; end the mapping with a TripleTable that accepts any", m.Summary.Statistics.Triples(share), property)
	}
	m.shares[best] = append(m.shares[best], share)
	return nil
}

// table returns the table of a spec, which it makes after those it inherits from.
func (m *tripleTables) table(i int) (*Table, error) {
	spec := m.specs[i]
	if t, started := m.made[i]; t != nil {
		return t, nil
	} else if started {
		return nil, fmt.Errorf("the table of class %s inherits from itself", spec.Class)
	}
	m.made[i] = nil
	var parents []*Table
	for _, class := range spec.Inherits {
		j, ok := m.first[acceptance{property: graph.RDFType, class: class}]
		if !ok || spec.Class == "" {
			return nil, fmt.Errorf("a table inherits from class %s, but only the table of a class can inherit, and only from another", class)
		}
		parent, err := m.table(j)
		if err != nil {
			return nil, err
		}
		parents = append(parents, parent)
	}
	t := m.newTripleTable(spec, m.shares[i])
	if len(parents) > 0 && slices.ContainsFunc(append(parents, t), func(t *Table) bool { return t.SubjectTerm != "" }) {
		return nil, fmt.Errorf("the table of class %s inherits, so neither it nor its parents can be Spelled", spec.Class)
	}
	if _, err := m.addChosenIndexes(t, spec.ChosenIndexes, t.tripleColumns); err != nil {
		return nil, fmt.Errorf("triple table %q: %w", t.Name, err)
	}
	for _, parent := range parents {
		t.Parents = append(t.Parents, parent.Table)
	}
	addDescendant(t.Parents, t.Table)
	m.made[i] = t
	return t, nil
}

func addDescendant(parents []*plan.Table, descendant *plan.Table) {
	for _, parent := range parents {
		if n := len(parent.Descendants); n == 0 || parent.Descendants[n-1] != descendant {
			parent.Descendants = append(parent.Descendants, descendant)
			addDescendant(parent.Parents, descendant)
		}
	}
}

func (m *tripleTables) newTripleTable(spec layouts.TripleTable, shares []*catalog.Share) *Table {
	asked := acceptanceOf(spec)
	about := cmp.Or(asked.class, asked.property, asked.datatype)
	name := layouts.LocalName(about)
	if asked.property == "" {
		name += " triples"
	}
	t := m.newTable(cmp.Or(spec.Name, name), TripleRows, m.part)
	place := &Place{Table: t, Property: m.terms.Lookup(asked.property), Class: m.terms.Lookup(asked.class), Shares: shares}
	m.assign(place)
	t.Comment, t.Rows, t.distribution = string(about), t.Triples, spec.Distribution

	addID := func(name string, kind FieldKind) {
		t.addColumn(plan.TableColumn{Name: name, Type: plan.Integer, Filled: t.Rows}, Field{Kind: kind, Place: place})
		t.Order = append(t.Order, name)
	}
	if addID(SubjectColumn, SubjectField); slices.Contains(spec.Spelled, layouts.Subject) {
		m.addSpelling(t, OfSubject, SubjectColumn+"_"+value.Spelling.Column())
	}
	if asked.property == "" {
		if addID(PredicateColumn, PredicateField); slices.Contains(spec.Spelled, layouts.Predicate) {
			m.addSpelling(t, OfPredicate, PredicateColumn+"_"+value.Spelling.Column())
		}
	}
	if asked.class == "" {
		place.Column = ObjectColumn
		addID(ObjectColumn, ObjectField)
		for _, facet := range inlineFacets(catalog.ObjectTypes(shares), spec.Inline || asked.datatype != "", slices.Contains(spec.Spelled, layouts.Object)) {
			m.addFacet(place, facet, facet.Column())
		}
	}
	m.indexTriples(t, spec.Indexes)
	return t
}

// tripleColumns returns the columns of a position.
func (t *Table) tripleColumns(name string) (TermColumns, error) {
	switch {
	case name != SubjectColumn && name != PredicateColumn && name != ObjectColumn:
		return TermColumns{}, fmt.Errorf(`column %q: want "s", "p" or "o"`, name)
	case t.Column(name) == nil:
		return TermColumns{}, nil
	case name == ObjectColumn:
		return TermColumns{ID: name, Facets: t.Places[0].Facets}, nil
	}
	return TermColumns{ID: name}, nil
}

func (m *tripleTables) indexTriples(t *Table, indexes []layouts.Index) {
	var keys [][]string
	for _, index := range indexes {
		keys = append(keys, keysOf(t, index)...)
	}
	ids := t.Order
	for i, key := range keys {
		isID := func(column string) bool { return slices.Contains(ids, column) }
		allIDs := !slices.ContainsFunc(key, func(column string) bool { return !isID(column) })
		if i == 0 && allIDs {
			rest := slices.DeleteFunc(slices.Clone(ids), func(column string) bool { return slices.Contains(key, column) })
			t.Order = slices.Concat(key, rest)
		}
		if !repeatsAnother(keys, i) {
			m.addIndex(t, plan.Index{Columns: key, Unique: i == 0 && allIDs && len(key) == len(ids)}, tooSmallForKey)
		}
	}
}

// keysOf returns the keys that an index has on a table: none, one, or one for
// each typed value that the table stores.
func keysOf(t *Table, index layouts.Index) [][]string {
	names := [...]string{layouts.Subject: SubjectColumn, layouts.Predicate: PredicateColumn, layouts.Object: ObjectColumn, layouts.Value: ""}
	valueColumns := []string{""}
	if slices.Contains(index, layouts.Value) {
		valueColumns = slices.DeleteFunc(slices.Clone(t.Places[0].Facets[value.Exact:]), func(name string) bool { return name == "" })
	}
	var keys [][]string
	for _, names[layouts.Value] = range valueColumns {
		var key []string
		for _, position := range index {
			if int(position) < len(names) && t.Column(names[position]) != nil && !slices.Contains(key, names[position]) {
				key = append(key, names[position])
			}
		}
		if len(key) > 0 {
			keys = append(keys, key)
		}
	}
	return keys
}

// repeatsAnother reports whether the i-th key is the start of a longer one, or
// the same as an earlier one.
func repeatsAnother(keys [][]string, i int) bool {
	for j, other := range keys {
		if n := len(keys[i]); (len(other) > n || len(other) == n && j < i) && slices.Equal(other[:n], keys[i]) {
			return true
		}
	}
	return false
}
