package catalogue

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/metrics"
)

func TestParse(t *testing.T) {
	for size, want := range map[string]Generator{
		"10P1K": {10, 1000, 0}, "50p2k": {50, 2000, 0}, "10P100": {10, 100, 0}, "1P1:-7": {1, 1, -7},
	} {
		got, err := Parse(size)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for size, message := range map[string]string{
		"": "as in 10P1K", "10P": "as in 10P1K", "10P1M": "as in 10P1K", "-1P1": "as in 10P1K",
		"0P1": "properties must be from 1 to 1026", "99999999999999999999P1": "properties must be",
		"10P0": "instances must be from 1", "10P99999999999999999999K": "instances must be from 1",
		"1P1:99999999999999999999": "the seed",
	} {
		_, err := Parse(size)
		assert.ErrorContains(t, err, message, size)
	}
}

func readOntology(t *testing.T, g Generator, terms *graph.Dictionary) [][]graph.Triple {
	t.Helper()
	lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "catalog.ttl", strings.NewReader(g.Ontology()))
	require.NoError(t, err)
	return lists
}

func generate(t *testing.T, g Generator) *graph.Graph {
	t.Helper()
	terms := new(graph.Dictionary)
	lists, err := g.Triples(t.Context(), terms)
	require.NoError(t, err)
	return graph.New(terms, lists...)
}

func TestOntologyHasThePapersShape(t *testing.T) {
	for _, properties := range []int{1, 10, 25, 50, 100} {
		terms := new(graph.Dictionary)
		lists := readOntology(t, Generator{Properties: properties, Instances: 1}, terms)
		shape := metrics.DescribeOntology(graph.New(terms, lists...))
		assert.Equal(t, [4]int{190, 134, 1, 1026}, [4]int{shape.Classes.Terms, shape.Classes.Leaves, shape.Classes.Roots, shape.Properties.Terms})
		assert.InDelta(t, 5, shape.Classes.MeanLeafDepth, 0)
	}
}

func TestInstances(t *testing.T) {
	g := generate(t, Generator{Properties: 25, Instances: 3})
	s := metrics.Describe(g)
	assert.Equal(t, [4]int{134 * 3 * 26, 134 * 3, 134, 0}, [4]int{s.Triples, s.Subjects, s.Types, int(s.Nulls)})
	for _, triple := range g.Triples() {
		if object := g.Dictionary().Term(triple.O); object.Kind() == graph.KindLiteral {
			require.Len(t, object.Value(), 255)
		}
	}

	last := func(g *graph.Graph) graph.Term { return g.Dictionary().Term(g.Triples()[g.Len()-1].O) }
	assert.Equal(t, last(g), last(generate(t, Generator{Properties: 25, Instances: 3})))
	assert.NotEqual(t, last(g), last(generate(t, Generator{Properties: 25, Instances: 3, Seed: 1})))
}

func TestTriplesRefusesAndStops(t *testing.T) {
	_, err := Generator{}.Triples(t.Context(), new(graph.Dictionary))
	require.ErrorContains(t, err, "properties must be")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Generator{Properties: 1, Instances: 1}.Triples(ctx, new(graph.Dictionary))
	require.ErrorIs(t, err, context.Canceled)
}

func TestQueriesHaveTheStatedSelectivity(t *testing.T) {
	for _, c := range []struct {
		generator        Generator
		widths           []int
		selected, joined int
		unknownLeaves    int
	}{
		{Generator{10, 100, 0}, []int{1, 3, 5, 10}, 1, 25, 17},
		{Generator{1, 1000, 1}, []int{1}, 10, 2500, 134},
		{Generator{4, 2, 2}, []int{1, 3}, 1, 1, 134},
		{Generator{200, 1, 3}, []int{1, 3, 5, 10}, 1, 1, 17},
	} {
		t.Run(fmt.Sprint(c.generator), func(t *testing.T) {
			n := c.generator.Instances
			want := map[string]int{"join-leaves": c.joined}
			for kind, rows := range map[string]int{
				"project-leaf": n, "select-leaf": c.selected, "project-unknown": c.unknownLeaves * n,
				"project-subclasses": 7 * n, "select-subclasses": 7 * c.selected,
			} {
				for _, width := range c.widths {
					want[fmt.Sprint(kind, "-", width)] = rows
				}
			}
			assert.Equal(t, want, countRows(t, c.generator))
		})
	}
}

func countRows(t *testing.T, generator Generator) map[string]int {
	t.Helper()
	data := generate(t, generator)
	g := graph.New(data.Dictionary(), append(readOntology(t, generator, data.Dictionary()), data.Triples())...)
	ontology := reason.Extract(g, reason.OWL)
	require.Empty(t, ontology.Warning())
	g, err := reason.Saturate(t.Context(), g, ontology.Rules)
	require.NoError(t, err)

	entries, err := sparql.ReadText("catalog.rq", generator.Queries(), func(notice string) { t.Error(notice) })
	require.NoError(t, err)
	rows := map[string]int{}
	for _, entry := range entries {
		require.NoError(t, reference.Evaluate(t.Context(), g, entry.Query, func([]graph.Term) error {
			rows[entry.Name]++
			return nil
		}))
	}
	return rows
}

func TestJoinPlanIsExactAtEverySize(t *testing.T) {
	for n := 1; n <= 10_000; n += 1 + n/100 {
		plan, left := newJoinPlan(n), map[int]int{}
		for rank := range n {
			if group, ok := plan.group(leftSide, rank); ok {
				left[group]++
			}
		}
		pairs := selected(n) * selected(n)
		for rank := range n {
			if group, ok := plan.group(rightSide, rank); ok {
				pairs += left[group]
			}
		}
		require.InDelta(t, max(1, 0.0025*float64(n*n)), pairs, 0.5, "%d instances", n)
	}
}
