package reason_test

import (
	"context"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/reason/rules"
	"github.com/layoutbench/layoutbench/lubm"
)

const namespace = "http://example.org/"

func ex(name string) graph.Term { return graph.IRI(namespace + name) }

var (
	anyClass    = rapid.SampledFrom([]graph.Term{ex("A"), ex("B"), ex("C"), ex("D"), "_:x", "_:y"})
	anyProperty = rapid.SampledFrom([]graph.Term{ex("p"), ex("q"), ex("r")})
	anySubject  = rapid.SampledFrom([]graph.Term{ex("a"), ex("b"), ex("c"), "_:d", ex("A")})
	anyObject   = rapid.OneOf(anySubject, anySubject, rapid.Just(graph.Term(`"text"`)))
)

// several draws up to most values, each made of one draw from every generator.
func several[V any](t *rapid.T, most int, build func([]graph.Term) V, from ...*rapid.Generator[graph.Term]) []V {
	values := make([]V, rapid.IntRange(0, most).Draw(t, "count"))
	for i := range values {
		terms := make([]graph.Term, len(from))
		for j, generator := range from {
			terms[j] = generator.Draw(t, "term")
		}
		values[i] = build(terms)
	}
	return values
}

func drawRules(t *rapid.T) rules.Set {
	link := func(x []graph.Term) graph.Link { return graph.Link{Sub: x[0], Super: x[1]} }
	typing := func(x []graph.Term) rules.Typing { return rules.Typing{Property: x[0], Class: x[1]} }
	value := func(x []graph.Term) rules.HasValue { return rules.HasValue{Property: x[0], Value: x[1], Class: x[2]} }
	return rules.Set{
		Subclasses:    several(t, 4, link, anyClass, anyClass),
		Subproperties: several(t, 2, link, anyProperty, anyProperty),
		Inverses:      several(t, 2, link, anyProperty, anyProperty),
		Transitive:    several(t, 2, func(x []graph.Term) graph.Term { return x[0] }, anyProperty),
		Domains:       several(t, 2, typing, anyProperty, anyClass),
		Ranges:        several(t, 2, typing, anyProperty, anyClass),
		ValueTests:    several(t, 3, value, anyProperty, anyObject, anyClass),
		ValueFacts:    several(t, 3, value, anyProperty, anyObject, anyClass),
		Intersections: several(t, 3, func(x []graph.Term) rules.Intersection {
			return rules.Intersection{Parts: x[1:], Class: x[0]}
		}, anyClass, anyClass, anyClass),
		Existentials: several(t, 4, func(x []graph.Term) rules.Existential {
			return rules.Existential{Property: x[0], Filler: x[1], Class: x[2]}
		}, anyProperty, anyClass, anyClass),
	}
}

func drawFacts(t *rapid.T, subjects, classes, objects *rapid.Generator[graph.Term]) []fact {
	triple := func(x []graph.Term) fact { return fact{x[0], x[1], x[2]} }
	return append(several(t, 4, triple, subjects, rapid.Just(graph.RDFType), classes),
		several(t, 8, triple, subjects, anyProperty, objects)...)
}

func TestSaturateEqualsTheNaiveFixpoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		set, g := drawRules(t), graphOf(drawFacts(t, anySubject, anyClass, anyObject))
		given, want, size := factsOf(g), factsOf(g), g.Dictionary().Len()
		want.close(set)

		got, err := reason.Saturate(context.Background(), g, set)
		require.NoError(t, err)
		require.Equal(t, want.lines(func(f fact) bool {
			return given[f] || f.p != graph.RDFType || f.o.Kind() != graph.KindBlank
		}), factsOf(got).lines(anyFact))
		require.Equal(t, size, g.Dictionary().Len(), "the dictionary changed")
	})
}

func TestSaturateFollowsALongChain(t *testing.T) {
	const length = 100_000
	list := []fact{{ex(strconv.Itoa(length)), graph.RDFType, ex("A")}}
	for i := range length {
		list = append(list, fact{ex(strconv.Itoa(i)), ex("p"), ex(strconv.Itoa(i + 1))})
	}
	g := graphOf(list)
	set := rules.Set{Existentials: []rules.Existential{{Property: ex("p"), Filler: ex("A"), Class: ex("A")}}}
	saturated, err := reason.Saturate(t.Context(), g, set)
	require.NoError(t, err)
	assert.Equal(t, g.Len()+length, saturated.Len())
	assert.Same(t, g.Dictionary(), saturated.Dictionary())

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = reason.Saturate(ctx, g, set)
	assert.ErrorIs(t, err, context.Canceled)
}

// university returns LUBM's data with its ontology, and the ontology's size.
func university(tb testing.TB, count int) (g *graph.Graph, axioms int) {
	tb.Helper()
	terms := new(graph.Dictionary)
	ontology, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(tb.Context(), "lubm.ttl", strings.NewReader(lubm.Ontology()))
	require.NoError(tb, err)
	data, err := lubm.Generator{Universities: count}.Triples(tb.Context(), terms)
	require.NoError(tb, err)
	return graph.New(terms, append(data, ontology...)...), graph.New(terms, ontology...).Len()
}

func instances(g *graph.Graph, class graph.Term) int {
	terms := g.Dictionary()
	if terms.Lookup(class) == 0 {
		return 0
	}
	return len(g.Match(0, terms.Lookup(graph.RDFType), terms.Lookup(class)))
}

func TestSaturatedLUBM(t *testing.T) {
	g, axioms := university(t, 1)
	ontology := reason.Extract(g, reason.OWL)
	assert.Empty(t, ontology.Warning())
	saturated, err := reason.Saturate(t.Context(), g, ontology.Rules)
	require.NoError(t, err)

	assert.True(t, slices.Equal(saturated.Triples(), entailRL(t, g).Graph.Triples()), "rl adds nothing here")
	assert.Equal(t, 138_478, saturated.Len()-axioms)
	for class, want := range map[string]int{"Person": 8330, "Student": 7790, "Chair": 15, "Employee": 1087} {
		assert.Equal(t, want, instances(saturated, graph.IRI("http://swat.cse.lehigh.edu/onto/univ-bench.owl#"+class)), class)
	}
}

// BenchmarkSaturate sets saturation beside merely copying the graph.
func BenchmarkSaturate(b *testing.B) {
	g, _ := university(b, 10)
	b.Run("step=copy", func(b *testing.B) {
		for b.Loop() {
			graph.New(g.Dictionary(), g.Triples())
		}
	})
	b.Run("step=extract", func(b *testing.B) {
		for b.Loop() {
			reason.Extract(g, reason.OWL)
		}
	})
	b.Run("step=rl", func(b *testing.B) {
		var spent [2]time.Duration
		for b.Loop() {
			for i, level := range []reason.Level{reason.OWL, reason.RL} {
				runtime.GC()
				start := time.Now()
				_, err := reason.Saturate(b.Context(), g, reason.Extract(g, level).Rules)
				require.NoError(b, err)
				spent[i] += time.Since(start)
			}
		}
		b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "x-owl")
	})
	b.Run("step=saturate", func(b *testing.B) {
		set := reason.Extract(g, reason.OWL).Rules
		b.ReportAllocs()
		for b.Loop() {
			_, err := reason.Saturate(b.Context(), g, set)
			require.NoError(b, err)
		}
	})
}
