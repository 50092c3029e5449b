package placement_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestAnOpenStoreHasAPlaceForAnyTriple(t *testing.T) {
	terms := new(graph.Dictionary)
	id := func(name string) graph.ID { return terms.Intern(graph.IRI("urn:" + name)) }
	isA, age := terms.Intern(graph.RDFType), terms.Intern(graph.Literal("21", vocab.Integer))
	g := graph.New(terms, []graph.Triple{{S: id("ann"), P: isA, O: id("Person")}, {S: id("ann"), P: id("age"), O: age}})
	// The tables of a second age, an age in words, a new property, a Person and a new class.
	want := map[string][5]string{
		"vertical":     {"triples", "triples", "triples", "triples", "triples"},
		"binary":       {"age", "age", "other_triples", "type", "type"},
		"binary-noisa": {"age", "age", "other_triples", "person", "other_triples"},
		"binary-isa":   {"age", "age", "other_triples", "person", "other_triples"},
		"horizontal":   {"other_triples", "other_triples", "other_triples", "other_triples", "other_triples"},
		"hybrid":       {"integer_triples", "resource_triples", "resource_triples", "instance_of", "instance_of"},
		"routed":       {"integer_triples", "resource_triples", "resource_triples", "instance_of", "instance_of"},
		"emergent":     {"other_triples", "other_triples", "other_triples", "other_triples", "other_triples"},
	}
	for _, layout := range layouts.All() {
		placed, err := placement.New(placement.Input{Summary: profile.New(g, nil)}, placement.Design{Layout: layout, Open: true})
		require.NoError(t, err)
		route := func(property, object graph.ID, datatype graph.Term) string {
			table := placed.Route(placement.DataPart, property, object, datatype)
			assert.NotEmpty(t, table.Indexes, "%s of %s may grow", table.Name, layout.Name)
			return table.Name
		}
		assert.Equal(t, want[layout.Name], [5]string{
			route(id("age"), 0, vocab.Integer), route(id("age"), 0, vocab.String), route(0, 0, ""), route(isA, id("Person"), ""), route(isA, 0, ""),
		}, layout.Name)
	}
}
