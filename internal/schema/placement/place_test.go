package placement_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/layouts"
)

func inputOf(t *testing.T, turtle string) placement.Input {
	t.Helper()
	terms := &graph.Dictionary{}
	triples, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "data.ttl", strings.NewReader("@prefix : <urn:> . "+turtle))
	require.NoError(t, err)
	return placement.Input{Summary: profile.New(graph.New(terms, triples...), nil)}
}

func place(t *testing.T, input placement.Input, design placement.Design) *placement.Placement {
	t.Helper()
	store, err := placement.New(input, design)
	require.NoError(t, err)
	return store
}

func fixed(m layouts.Mapping) placement.Design {
	return placement.Design{Layout: layouts.Layout{Name: "mine", Map: func(*graph.Profile, layouts.Options) layouts.Mapping { return m }}}
}

// outline returns each table but the dictionary as "name(columns) triples".
func outline(store *placement.Placement) []string {
	var lines []string
	for _, table := range store.Tables[1:] {
		var columns []string
		for _, column := range table.Columns {
			columns = append(columns, column.Name)
		}
		lines = append(lines, fmt.Sprintf("%s(%s) %d", table.Name, strings.Join(columns, " "), table.Triples))
	}
	return lines
}

func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

type (
	tripleTables  = []layouts.TripleTable
	subjectTables = []layouts.SubjectTable
)

func TestBadMappingsAreRefused(t *testing.T) {
	input := inputOf(t, `:a a :A ; :p 1, 2 .`)
	a, b := []graph.Term{"<urn:A>"}, []graph.Term{"<urn:B>"}
	for _, c := range []struct {
		mapping layouts.Mapping
		want    string
	}{
		{layouts.Mapping{TripleTables: tripleTables{{Property: graph.RDFType}}}, "no table accepts 2 of the triples with predicate <urn:p>"},
		{layouts.Mapping{SubjectTables: subjectTables{{Sets: []int{0}, Classes: a, Columns: []layouts.Column{{Property: "<urn:p>"}}}}}, "no table accepts 2"},
		{layouts.Mapping{SubjectTables: subjectTables{{Name: "t", Sets: []int{1}}}}, `subject table "t" lists set 1`},
		{layouts.Mapping{SubjectTables: subjectTables{{Name: "t", Sets: []int{-1}}}}, `subject table "t" lists set -1`},
		{layouts.Mapping{SubjectTables: subjectTables{{Sets: []int{0}}, {Name: "u", Sets: []int{0}}}}, `subject table "u" lists set 0`},
		{layouts.Mapping{SubjectTables: subjectTables{{Sets: []int{0}}}, MostSpecificClasses: true}, "a mapping cannot have both"},
		{layouts.Mapping{TripleTables: tripleTables{{Class: a[0], Inherits: b}, {Class: b[0], Inherits: a}, {}}}, "the table of class <urn:A> inherits from itself"},
		{layouts.Mapping{TripleTables: tripleTables{{Class: a[0], Inherits: b}, {}}}, "a table inherits from class <urn:B>"},
		{layouts.Mapping{TripleTables: tripleTables{{Class: a[0]}, {Inherits: a}}}, "a table inherits from class <urn:A>"},
	} {
		_, err := placement.New(input, fixed(c.mapping))
		assert.ErrorContains(t, err, "layout mine: "+c.want)
	}
}

func TestATripleGoesToItsRowOrTheFirstTableThatAcceptsIt(t *testing.T) {
	store := place(t, inputOf(t, `:a a :A, :B ; :one 1 ; :many 1, "x" . :b a :A ; :one 2 . :c a :A ; :one "y" ; :other :a .`), fixed(layouts.Mapping{
		SubjectTables: subjectTables{{
			Name: "wide", Sets: []int{0, 1}, Classes: []graph.Term{"<urn:A>", "<urn:B>"},
			Columns: []layouts.Column{{Property: "<urn:one>"}, {Property: "<urn:many>"}, {Property: "<urn:absent>"}},
		}},
		TripleTables: tripleTables{{Datatype: graph.Literal("", "").Datatype()}, {Property: "<urn:many>"}, {Name: "rest"}, {Property: "<urn:other>"}},
	}))
	assert.Equal(t, []string{"wide(s one is_b) 5", "string_triples(s p o term) 2", "many(s o) 1", "rest(s p o) 2"}, outline(store))
	assert.InDelta(t, 0.5, store.SubjectTableShare(), 0)
}

func TestNamesAreReadableAndDistinct(t *testing.T) {
	input := inputOf(t, `:a <urn:one:size> 1 ; <urn:two:Size> 1 ; :size_2 1 ; :worksFor 1 ; :pg_class 1 ; :terms 1 ; :s 1 ; :ctid 1 ; :ስም 1 ; <urn:-> 1 .`)
	var tables []string
	for _, table := range place(t, input, placement.Design{Layout: layouts.Binary()}).Tables {
		tables = append(tables, table.Name)
	}
	assert.ElementsMatch(t, strings.Fields("terms size size_2 size_3 works_for xpg_class terms_2 s ctid ስም unnamed"), tables)
	assert.Equal(t, []string{"unclassified(s unnamed ctid_2 size xpg_class s_2 size_2 terms size_3 works_for ስም) 10"},
		outline(place(t, input, placement.Design{Layout: layouts.Horizontal()})))
}

func TestLongNamesStayDistinctWithinPostgreSQLsLimit(t *testing.T) {
	input := inputOf(t, numbered(":a :"+strings.Repeat("é", 70)+"%d 1 . ", 12))
	store := place(t, input, placement.Design{Layout: layouts.Binary(), Options: layouts.Options{Indexes: layouts.PaperIndexes}})
	names := map[string]bool{}
	for _, table := range store.Tables[1:] {
		names[table.Name] = true
		for _, index := range table.Indexes {
			names[index.Name] = true
		}
	}
	assert.Len(t, names, 12*3)
	for name := range names {
		assert.True(t, len(name) <= 63 && utf8.ValidString(name), name)
	}
}

func TestAWideRowSpillsToOneTable(t *testing.T) {
	store := place(t, inputOf(t, ":a a :A . "+numbered(":a :p%d 1 . ", 1700)), placement.Design{Layout: layouts.Horizontal()})
	assert.Len(t, store.Tables[1].Columns, 1600)
	assert.Equal(t, []string{"other_triples(s p o) 101"}, outline(store)[1:])
}

func TestIndexes(t *testing.T) {
	small, large := inputOf(t, ":a :p 1 ."), inputOf(t, numbered(":s%d :p %[1]d . ", 2500))
	paper, none := layouts.Options{Indexes: layouts.PaperIndexes}, layouts.Options{Indexes: layouts.NoIndexes}
	for _, c := range []struct {
		input   placement.Input
		layout  layouts.Layout
		options layouts.Options
		want    string
	}{
		{large, layouts.Vertical(), layouts.Options{}, "[[s p o] [p o s] [o s p]]"},
		{large, layouts.Vertical(), none, "[]"},
		{small, layouts.Vertical(), layouts.Options{}, "[]"},
		{small, layouts.Vertical(), paper, "[[s p o] [p o s] [o s p]]"},
		{large, layouts.Binary(), layouts.Options{}, "[[s o] [o s]]"},
		{large, layouts.Binary(), layouts.Options{InlineLiterals: true}, "[[s o] [o s] [exact]]"},
		{large, layouts.Binary(), paper, "[[s] [o]]"},
		{large, layouts.Horizontal(), layouts.Options{InlineLiterals: true}, "[[s] [p] [p_exact]]"},
		{large, layouts.Horizontal(), paper, "[[s]]"},
		{large, layouts.Hybrid(), layouts.Options{}, "[[s p o] [p o s] [o s p] [p exact]]"},
		{large, layouts.Hybrid(), paper, "[[s] [p] [o] [exact]]"},
	} {
		var keys [][]string
		for _, index := range place(t, c.input, placement.Design{Layout: c.layout, Options: c.options}).Tables[1].Indexes {
			keys = append(keys, index.Columns)
		}
		assert.Equal(t, c.want, fmt.Sprint(keys), "%s %+v", c.layout.Name, c.options)
	}
}

func TestOnlyTheFullestColumnsOfAVeryWideTableAreIndexed(t *testing.T) {
	input := inputOf(t, numbered(":a :p%d 1 .", 300)+numbered(":s%d :z 1 .", 3000))
	table := place(t, input, placement.Design{Layout: layouts.Horizontal()}).Tables[1]
	require.Len(t, table.Columns, 302)
	require.Len(t, table.Indexes, 201)
	assert.Equal(t, []string{"z"}, table.Indexes[1].Columns)
}

func TestRowsAreInTheOrderOfTheFirstIndex(t *testing.T) {
	store := place(t, inputOf(t, `:a :p :c, :b . :b :p :a .`), fixed(layouts.Mapping{TripleTables: tripleTables{{Indexes: []layouts.Index{{layouts.Object}}}}}))
	rows := store.Contents().Triples[store.Tables[1]]
	assert.ElementsMatch(t, store.Summary.Graph.Triples(), rows)
	assert.True(t, slices.IsSortedFunc(rows, func(a, b graph.Triple) int { return int(a.O) - int(b.O) }), "%v", rows)
}

func TestAClassIsLeftOutOnlyIfQueriesCanRestoreIt(t *testing.T) {
	input := inputOf(t, `:a a :Sub, :Super . :b a :Sub .`)
	links := []graph.Link{{Sub: "<urn:Sub>", Super: "<urn:Super>"}}
	input.Classes = graph.NewHierarchy(links)
	design := placement.Design{Layout: layouts.BinaryISA()}

	stated := place(t, input, design)
	assert.Equal(t, []string{"sub(s) 2", "super(s) 1"}, outline(stated), "without reasoning, :b is no :Super")
	assert.Empty(t, stated.Implied)

	input.Entailed = true
	entailed := place(t, input, design)
	assert.Equal(t, []string{"super(s) 0", "sub(s) 2"}, outline(entailed))
	assert.Equal(t, links, entailed.Implied)
}

func TestArchitectures(t *testing.T) {
	input := inputOf(t, `:A :below :B . :a a :A .`)
	g := input.Summary.Graph
	input.Ontology = graph.New(g.Dictionary(), g.Triples()[:1])
	input.Summary = profile.New(g, input.Ontology)
	under := func(architecture int) *placement.Placement {
		return place(t, input, placement.Design{Layout: layouts.Vertical(), Architecture: architecture, OntologyLayout: layouts.Binary()})
	}
	assert.Equal(t, []string{"triples(s p o) 2"}, outline(under(1)))
	assert.Equal(t, []string{"triples(s p o) 1", "ontology_below(s o) 1"}, outline(under(2)))
	assert.Equal(t, [][]string{{"<urn:below>", "", "ontology_below", "o"}}, under(3).MetaTable(placement.MetaSchema).Text)
}
