package design

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

// formatOne has every field of format 1. It must open, whole, in every later release.
const formatOne = "testdata/format1.json"

func textOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func TestFormatOneOpensWhole(t *testing.T) {
	d, err := Read(formatOne)
	require.NoError(t, err)
	var written strings.Builder
	require.NoError(t, d.Write(&written))
	assert.Equal(t, textOf(t, formatOne), written.String())
}

func ex(name string) graph.Term { return graph.IRI("http://example.org/" + name) }

func TestADesignMapsAnyGraph(t *testing.T) {
	d, err := Read(formatOne)
	require.NoError(t, err)
	set := func(class string, properties ...string) graph.CharacteristicSet {
		s := graph.CharacteristicSet{Classes: []graph.Term{ex(class)}}
		for _, property := range properties {
			s.Properties = append(s.Properties, graph.PropertyUse{Property: ex(property)})
		}
		return s
	}
	m := d.Map(&graph.Profile{Sets: []graph.CharacteristicSet{
		set("Person", "name"), set("Book", "author"), set("Film", "author", "year"), set("Book", "author", "year", "title"),
	}}, layouts.Options{})
	assert.Equal(t, []int{1, 3}, m.SubjectTables[0].Sets, "a film is just half like a book")
	assert.Equal(t, []layouts.Index{{layouts.Subject, layouts.Object}}, m.TripleTables[0].Indexes)
	assert.Equal(t, []layouts.TableIndex{{Keys: []layouts.Key{{Column: "o"}}, Include: []string{"s"}}}, m.TripleTables[0].ChosenIndexes)
	last := m.TripleTables[len(m.TripleTables)-1]
	assert.Empty(t, last.Property+last.Class+last.Datatype)
	assert.Equal(t, layouts.ZeroOrMore, m.JoinTables[0].Edges[3].Repeat)
}

func TestABrokenFileGetsItsPlace(t *testing.T) {
	good := textOf(t, formatOne)
	for _, c := range []struct{ old, broken, message string }{
		{`"format": 1`, `"format": 2`, "d.json:2: the file has format 2"},
		{`"format": 1,`, ``, `d.json:1: this is no design.json`},
		{`"valued": ["year"],`, `"valued": ["year"]`, "d.json:19: broken JSON"},
		{`"valued": ["year"],`, `"valued": ["year"], "valued": [],`, "d.json:18: broken JSON"},
		{`"valued"`, `"values"`, "d.json:18: /join_tables/0/values: there is no such field"},
		{`["book", "name"]`, `"book"`, "d.json:17: /join_tables/0/spelled: want a list"},
		{`["book", "name"]`, `["book", "title"]`, `d.json:17: /join_tables/0/spelled/1: "title" is not a variable`},
		{`"repeat": "*"`, `"repeat": "?"`, `d.json:10: /join_tables/0/edges/3/repeat: "?" is not "+" or "*"`},
		{`["<http://example.org/partOf>"]`, `["ex:partOf"]`, `d.json:10: /join_tables/0/edges/3/properties/0: "ex:partOf" is no term`},
		{`{"subject": "book", "classes"`, `{"subject": "novel", "classes"`, "d.json:4: /join_tables/0: edge 2 shares no variable"},
		{`"valued": ["year"]`, `"valued": []`, `d.json:20: /join_tables/0/indexes/0/keys/1: "year" is not among`},
		{`{"column": "<http://example.org/year>",`, `{"column": "year",`, `d.json:36: /subject_tables/0/indexes/0/keys/0/column: "year" is not "s"`},
		{`"spelled": ["s"]`, `"spelled": ["subject"]`, `d.json:45: /triple_tables/0/spelled/0`},
		{`[{"column": "o"}]`, `[]`, `d.json:48: /triple_tables/0/indexes/1: an index needs keys`},
		{good, `[]`, "d.json:1: want an object"},
		{good, ``, "d.json:1: broken JSON"},
	} {
		require.Contains(t, good, c.old)
		_, err := parse("d.json", []byte(strings.Replace(good, c.old, c.broken, 1)))
		assert.ErrorContains(t, err, c.message)
	}
}

func TestTheManualsExampleOpens(t *testing.T) {
	_, rest, found := strings.Cut(textOf(t, "../../../docs/tailored.md"), "```json\n")
	require.True(t, found)
	example, _, _ := strings.Cut(rest, "```")
	d, err := parse("tailored.md", []byte(example))
	require.NoError(t, err)
	assert.Len(t, d.JoinTables, 1)
}
