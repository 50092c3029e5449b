package prejoin

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

// graphOf reads triples of short names, in which "a" is rdf:type.
func graphOf(text string) *graph.Graph {
	terms := new(graph.Dictionary)
	var triples []graph.Triple
	for line := range strings.SplitSeq(text, ".") {
		ids := make([]graph.ID, 3)
		for i, name := range strings.Fields(line) {
			ids[i] = terms.Intern(named(name)[0])
		}
		triples = append(triples, graph.Triple{S: ids[0], P: ids[1], O: ids[2]})
	}
	return graph.New(terms, triples)
}

func named(names ...string) (terms []graph.Term) {
	for _, name := range names {
		if terms = append(terms, graph.IRI(name)); name == "a" {
			terms[len(terms)-1] = graph.RDFType
		}
	}
	return terms
}

func edge(subject, property, object string) layouts.Edge {
	return layouts.Edge{Subject: subject, Properties: named(property), Object: object}
}

func path(subject string, repeat layouts.Repeat, object string, properties ...string) layouts.Edge {
	return layouts.Edge{Subject: subject, Properties: named(properties...), Object: object, Repeat: repeat}
}

var sample = graphOf("1 a C . 2 a C . 2 a D . 3 a D . 1 p 2 . 2 p 3 . 3 p 2 . 3 q 4 . 1 n x . 1 n y . 4 p 4")

func TestSolutions(t *testing.T) {
	isC := layouts.Edge{Subject: "x", Classes: named("C")}
	for name, c := range map[string]struct {
		table      layouts.JoinTable
		rows       string
		multiplies []bool
	}{
		"a chain":          {layouts.JoinTable{Edges: []layouts.Edge{isC, edge("x", "p", "y"), edge("y", "q", "z")}}, "2 3 4", nil},
		"a cycle":          {layouts.JoinTable{Edges: []layouts.Edge{edge("x", "p", "y"), edge("y", "p", "x")}}, "2 3, 3 2, 4 4", nil},
		"a loop":           {layouts.JoinTable{Edges: []layouts.Edge{edge("x", "p", "x")}}, "4", nil},
		"listed classes":   {layouts.JoinTable{Edges: []layouts.Edge{edge("x", "p", "y"), {Subject: "x", Classes: named("D", "E"), Object: "c"}}}, "2 3 D, 3 2 D", nil},
		"an unknown class": {layouts.JoinTable{Edges: []layouts.Edge{{Subject: "x", Classes: named("E")}}}, "", nil},
		"one or more":      {layouts.JoinTable{Edges: []layouts.Edge{path("x", layouts.OneOrMore, "y", "p")}}, "1 2, 1 3, 2 2, 2 3, 3 2, 3 3, 4 4", nil},
		"zero or more":     {layouts.JoinTable{Edges: []layouts.Edge{path("y", layouts.ZeroOrMore, "x", "p", "q"), isC}}, "1 1, 1 2, 2 2, 3 2", nil},
		"optionals": {
			layouts.JoinTable{Edges: []layouts.Edge{isC}, Optionals: [][]layouts.Edge{{edge("x", "n", "n")}, {edge("x", "p", "y"), edge("y", "q", "z")}}},
			"1 x - -, 1 y - -, 2 - 3 4", []bool{true, false},
		},
	} {
		t.Run(name, func(t *testing.T) {
			pattern, err := Resolve(c.table, sample.Dictionary().Lookup)
			require.NoError(t, err)
			solutions, err := pattern.Evaluate(sample, 100)
			require.NoError(t, err)
			var rows []string
			for i := range solutions.Len() {
				var cells []string
				for _, id := range solutions.Row(i) {
					if cells = append(cells, "-"); id != 0 {
						cells[len(cells)-1] = sample.Dictionary().Term(id).Value()
					}
				}
				rows = append(rows, strings.Join(cells, " "))
			}
			slices.Sort(rows)
			assert.Equal(t, c.rows, strings.Join(rows, ", "))
			assert.True(t, slices.Equal(c.multiplies, solutions.Multiplies), "%v", solutions.Multiplies)
		})
	}
}

func TestTooManySolutionsAreRefused(t *testing.T) {
	pattern, err := Resolve(layouts.JoinTable{Edges: []layouts.Edge{edge("x", "p", "y")}}, sample.Dictionary().Lookup)
	require.NoError(t, err)
	_, err = pattern.Evaluate(sample, 4)
	require.NoError(t, err)
	_, err = pattern.Evaluate(sample, 3)
	assert.ErrorIs(t, err, ErrTooLarge)
}

func TestBadPatternsAreRefused(t *testing.T) {
	link := []layouts.Edge{edge("x", "p", "y")}
	for cause, table := range map[string]layouts.JoinTable{
		"there is no edge":                  {},
		"edge 2 shares no variable":         {Edges: []layouts.Edge{link[0], edge("v", "p", "w")}},
		"the object needs a variable":       {Edges: []layouts.Edge{edge("x", "p", "")}},
		"the predicate needs a variable":    {Edges: []layouts.Edge{{Subject: "x", Properties: named("p", "q"), Object: "y"}}},
		"needs another edge to bind":        {Edges: []layouts.Edge{path("x", layouts.ZeroOrMore, "y", "p")}},
		"both a predicate and an end":       {Edges: []layouts.Edge{{Subject: "x", Predicate: "p", Object: "y"}, path("p", layouts.ZeroOrMore, "z", "q")}},
		"group 1: it has no variable":       {Edges: link, Optionals: [][]layouts.Edge{{edge("y", "p", "x")}}},
		"group 1: edge 1 shares no":         {Edges: link, Optionals: [][]layouts.Edge{{edge("v", "p", "w")}}},
		"belongs to another optional group": {Edges: link, Optionals: [][]layouts.Edge{{edge("x", "q", "z")}, {edge("z", "q", "w")}}},
	} {
		_, err := Resolve(table, sample.Dictionary().Lookup)
		assert.ErrorContains(t, err, cause)
	}
}
