package growth_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/schema/growth"
	"github.com/layoutbench/layoutbench/internal/schema/prejoin"
	"github.com/layoutbench/layoutbench/internal/schema/statistics"
	"github.com/layoutbench/layoutbench/layouts"
)

func iri(name string, number ...any) graph.Term {
	return graph.IRI("x:" + name + fmt.Sprint(number...))
}

// staff has people in teams of ten, with values that are unique, drawn from pools, or Zipf's.
func staff(people int, seed uint64) *graph.Graph {
	terms, random := &graph.Dictionary{}, rand.New(rand.NewPCG(seed, 0))
	words := rand.NewZipf(random, 1.3, 1, 1<<40)
	var triples []graph.Triple
	add := func(s, p, o graph.Term) {
		triples = append(triples, graph.Triple{S: terms.Intern(s), P: terms.Intern(p), O: terms.Intern(o)})
	}
	for i := range people {
		person := iri("person", i)
		add(person, graph.RDFType, iri("Person"))
		add(person, iri("team"), iri("team", i/10))
		add(iri("team", i/10), iri("name"), iri("name", i/10))
		add(person, iri("mail"), iri("mail", i))
		add(person, iri("country"), iri("country", random.IntN(20)))
		add(person, iri("town"), iri("town", random.IntN(2000)))
		add(person, iri("word"), iri("word", words.Uint64()))
	}
	return graph.New(terms, triples)
}

func grow(t *testing.T, sample *graph.Graph, factor int) *growth.Graph {
	t.Helper()
	terms, err := growth.Estimate(sample, graph.New(sample.Dictionary()), factor)
	require.NoError(t, err)
	return terms.Grow(sample)
}

func all[T any](run statistics.Run[T]) (items []T) {
	for i := range run.Len() {
		items = append(items, run.At(i))
	}
	return items
}

func distinctObjects(triples []graph.Triple) int {
	objects := map[graph.ID]bool{}
	for _, t := range triples {
		objects[t.O] = true
	}
	return len(objects)
}

func TestValuesGrowAsTheyDoInTheWholeData(t *testing.T) {
	const people, factor = 3000, 10
	for seed := range uint64(3) {
		sample, whole := staff(people, seed), staff(people*factor, seed)
		larger := grow(t, sample, factor)
		for property, tolerance := range map[graph.Term]float64{
			graph.RDFType: 1, iri("team"): 1, iri("mail"): 1, iri("country"): 1, iri("town"): 1.5, iri("word"): 2,
		} {
			predicted := all(larger.Match(0, sample.Dictionary().Lookup(property), 0))
			actual := whole.Match(0, whole.Dictionary().Lookup(property), 0)
			assert.Equal(t, len(actual), len(predicted), property)
			ratio := float64(distinctObjects(predicted)) / float64(distinctObjects(actual))
			assert.LessOrEqual(t, max(ratio, 1/ratio), tolerance, "%s with seed %d", property, seed)
		}
		id := sample.Dictionary().Lookup
		assert.Equal(t, 10, larger.Match(0, id(iri("team")), id(iri("team", 3))).Len(), "one team's members stay")
		assert.Equal(t, factor*len(sample.Match(0, 0, id(iri("country", 3)))), larger.Match(0, 0, id(iri("country", 3))).Len())
	}
}

func TestCopiesAreSpelledAsLongAsTheWholeDataHasThem(t *testing.T) {
	const people, factor = 1000, 100
	sample, whole := staff(people, 1), staff(people*factor, 1)
	larger := grow(t, sample, factor)
	var predicted, actual int
	for _, triple := range sample.Match(0, sample.Dictionary().Lookup(iri("mail")), 0) {
		predicted += larger.Bytes(triple.S, sample.Dictionary().Term(triple.S))
	}
	for _, triple := range whole.Match(0, whole.Dictionary().Lookup(iri("mail")), 0) {
		actual += len(whole.Dictionary().Term(triple.S))
	}
	assert.InEpsilon(t, actual, predicted, 0.01)
}

func TestEveryLookupSeesTheSameLargerGraph(t *testing.T) {
	larger := grow(t, staff(200, 1), 7)
	triples := all(larger.Match(0, 0, 0))
	for n := 0; n < len(triples); n += 97 {
		for mask := range graph.ID(8) {
			key := graph.Triple{S: triples[n].S * (mask & 1), P: triples[n].P * (mask >> 1 & 1), O: triples[n].O * (mask >> 2)}
			want := map[graph.Triple]bool{}
			for _, x := range triples {
				if (key.S == 0 || key.S == x.S) && (key.P == 0 || key.P == x.P) && (key.O == 0 || key.O == x.O) {
					want[x] = true
				}
			}
			found := all(larger.Match(key.S, key.P, key.O))
			require.Equal(t, len(want), len(found), key)
			for _, x := range found {
				require.True(t, want[x], key)
				delete(want, x)
			}
		}
	}
}

func TestAJoinOnAFixedValueGrowsWithTheSquare(t *testing.T) {
	const factor = 5
	sample := staff(400, 1)
	for property, want := range map[string]int{"team": factor, "country": factor * factor} {
		pattern, err := prejoin.Resolve(pairsWithOne(iri(property)), sample.Dictionary().Lookup)
		require.NoError(t, err)
		solutions, err := pattern.Evaluate(sample, 1e6)
		require.NoError(t, err)
		rows := grow(t, sample, factor).Rows(pattern, solutions)
		assert.Equal(t, want*solutions.Len(), rows.Len(), property)
		last := rows.Row(rows.Len() - 1)
		for column, id := range last {
			having := all(rows.Having(column, id))
			assert.Contains(t, having, int32(rows.Len()-1))
			for _, row := range having {
				require.Equal(t, id, rows.Row(int(row))[column])
			}
		}
	}
}

func pairsWithOne(property graph.Term) layouts.JoinTable {
	return layouts.JoinTable{Edges: []layouts.Edge{
		{Subject: "a", Properties: []graph.Term{property}, Object: "v"}, {Subject: "b", Properties: []graph.Term{property}, Object: "v"},
	}}
}

func TestAFactorBeyondTheIDsIsRefused(t *testing.T) {
	sample := staff(100, 1)
	_, err := growth.Estimate(sample, graph.New(sample.Dictionary()), 1<<30)
	assert.ErrorContains(t, err, "too many for ids: want at most ")
}
