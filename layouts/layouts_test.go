package layouts_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

func term(name string) graph.Term { return graph.IRI("urn:" + name) }

func terms(names string) []graph.Term {
	var list []graph.Term
	for name := range strings.FieldsSeq(names) {
		list = append(list, term(name))
	}
	return list
}

// set describes some subjects. A property that ends in + is multi-valued.
func set(subjects int, classes, properties string) graph.CharacteristicSet {
	s := graph.CharacteristicSet{Subjects: subjects, Classes: terms(classes)}
	for property := range strings.FieldsSeq(properties) {
		name, many := strings.CutSuffix(property, "+")
		use := graph.PropertyUse{Property: term(name), Triples: subjects}
		if many {
			use.Triples *= 2
		}
		s.Properties = append(s.Properties, use)
	}
	return s
}

// profileOf takes the links of the hierarchy as "Sub<Super".
func profileOf(links string, sets ...graph.CharacteristicSet) *graph.Profile {
	var list []graph.Link
	for link := range strings.FieldsSeq(links) {
		sub, super, _ := strings.Cut(link, "<")
		list = append(list, graph.Link{Sub: term(sub), Super: term(super)})
	}
	h := graph.NewHierarchy(list)
	return &graph.Profile{Sets: sets, Taxonomy: h, Subsumptions: h}
}

// homes returns the names of the subject tables that list a set.
func homes(m layouts.Mapping, set int) []string {
	var names []string
	for _, table := range m.SubjectTables {
		if slices.Contains(table.Sets, set) {
			names = append(names, table.Name)
		}
	}
	return names
}

func columnsOf(table layouts.SubjectTable) []graph.Term {
	var properties []graph.Term
	for _, column := range table.Columns {
		properties = append(properties, column.Property)
	}
	return properties
}

func TestHorizontalChoosesOneClass(t *testing.T) {
	for _, c := range []struct{ name, links, classes, want string }{
		{"the subclass, though it is larger", "Big<Small", "Big Small", "Big"},
		{"the deeper of unrelated classes", "Big<Middle Middle<Top Small<Top", "Big Small", "Big"},
		{"the smaller extent without a hierarchy", "", "Big Small", "Small"},
		{"the first of classes that are alike", "", "B A", "A"},
		{"the first of equivalent classes", "Big<Small Small<Big", "Small Big", "Big"},
		{"none", "", "", "unclassified"},
	} {
		p := profileOf(c.links, set(1, c.classes, "p"), set(10, "Big", "p"))
		assert.Equal(t, []string{c.want}, homes(layouts.Horizontal().Map(p, layouts.Options{}), 0), c.name)
	}
}

func TestHorizontalHasColumnsForSingleValuedProperties(t *testing.T) {
	p := profileOf("", set(1, "A", "rare usual tag"), set(5, "A", "usual"), set(1, "B", "tag+"))
	assert.Equal(t, terms("usual rare"), columnsOf(layouts.Horizontal().Map(p, layouts.Options{}).SubjectTables[0]))
	assert.Equal(t, terms("usual rare tag"), columnsOf(layouts.Horizontal().Map(p, layouts.Options{Arrays: true}).SubjectTables[0]))
}

func TestHorizontalGivesEveryTypedSubjectARowUnderAMostSpecificClass(t *testing.T) {
	class := rapid.SampledFrom(strings.Fields("A B C D E"))
	link := rapid.Custom(func(t *rapid.T) string { return class.Draw(t, "sub") + "<" + class.Draw(t, "super") })
	typed := rapid.Custom(func(t *rapid.T) graph.CharacteristicSet {
		classes := rapid.SliceOfNDistinct(class, 1, 4, rapid.ID).Draw(t, "classes")
		return set(rapid.IntRange(1, 9).Draw(t, "subjects"), strings.Join(classes, " "), "p")
	})
	rapid.Check(t, func(t *rapid.T) {
		p := profileOf(strings.Join(rapid.SliceOf(link).Draw(t, "links"), " "), rapid.SliceOf(typed).Draw(t, "sets")...)
		m := layouts.Horizontal().Map(p, layouts.Options{})
		for i, set := range p.Sets {
			names := homes(m, i)
			require.Len(t, names, 1)
			assert.Contains(t, p.Taxonomy.MostSpecific(set.Classes), term(names[0]))
		}
	})
}

func TestEmergentMergesSimilarSetsIntoNamedDenseTables(t *testing.T) {
	p := profileOf("",
		set(100, "Thing Book", "title year pages"), set(10, "Thing", "title year pages isbn"), set(1, "", "title year pages note"),
		set(30, "", "lat long"), set(5, "", "lat long alt"),
		set(1, "Thing", "alone"),
	)
	m := layouts.Emergent().Map(p, layouts.Options{})
	require.Len(t, m.SubjectTables, 2)
	books, places := m.SubjectTables[0], m.SubjectTables[1]
	assert.Equal(t, "Book", books.Name)
	assert.Equal(t, []int{0, 1, 2}, books.Sets)
	assert.Equal(t, terms("pages title year isbn"), columnsOf(books), "one row in 111 has a note")
	assert.Equal(t, "with lat", places.Name)
	assert.Equal(t, []int{3, 4}, places.Sets)
}

func TestEmergentBoundsItsTablesAndKeepsTheLargest(t *testing.T) {
	p := &graph.Profile{}
	for i := range 400 {
		p.Sets = append(p.Sets, set(2+i, "", fmt.Sprintf("a%d b%[1]d+", i)))
	}
	m := layouts.Emergent().Map(p, layouts.Options{})
	require.Len(t, m.SubjectTables, 48)
	assert.Equal(t, []int{399}, m.SubjectTables[0].Sets)
	assert.Equal(t, []int{352}, m.SubjectTables[47].Sets)
	require.Len(t, m.TripleTables, 15+1)
	assert.Equal(t, term("b399"), m.TripleTables[0].Property)
	assert.Equal(t, "other_triples", m.TripleTables[15].Name)
	assert.Len(t, layouts.Emergent().Map(p, layouts.Options{Arrays: true}).TripleTables, 1)
}

func TestBinaryISAInheritsWithoutCycles(t *testing.T) {
	p := profileOf("D<C D<X D<A C<B B<C B<A", set(1, "D", ""))
	parents := map[graph.Term][]graph.Term{}
	for _, table := range layouts.BinaryISA().Map(p, layouts.Options{}).TripleTables {
		parents[table.Class] = table.Inherits
	}
	assert.Equal(t, map[graph.Term][]graph.Term{
		term("A"): nil, term("B"): terms("A"), term("C"): terms("B"), term("D"): terms("B X"), term("X"): nil,
	}, parents)
}

func TestLocalName(t *testing.T) {
	for iri, want := range map[string]string{"http://a.example/b#c": "c", "http://a.example/b/": "b", "urn:x:y": "y", "": ""} {
		assert.Equal(t, want, layouts.LocalName(graph.IRI(iri)))
	}
}
