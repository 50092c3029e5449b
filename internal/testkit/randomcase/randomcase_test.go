package randomcase_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func TestOneSeedGivesOneCase(t *testing.T) {
	whole := func(seed int) string {
		r := seeded(seed)
		return randomcase.NTriples(randomcase.Graph(r), randomcase.Ontology(r)) + randomcase.Query(r, randomcase.Full)
	}
	for seed := range 50 {
		first := whole(seed)
		assert.Equal(t, first, whole(seed))
		assert.NotEqual(t, first, whole(seed+1))
	}
}

func TestTextAndGraphAgree(t *testing.T) {
	for seed := range 30 {
		r := seeded(seed)
		data, axioms := randomcase.Graph(r), randomcase.Ontology(r)
		terms := &graph.Dictionary{}
		text := strings.NewReader(randomcase.NTriples(data, axioms))
		lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "case.nt", text)
		require.NoError(t, err)
		assert.Equal(t, randomcase.Build(data, axioms).Len(), graph.New(terms, lists...).Len())
	}
}

func TestMostQueriesHaveAFewAnswers(t *testing.T) {
	const cases = 2000
	for _, level := range []randomcase.Level{randomcase.Basic, randomcase.Full} {
		var sizes []int
		for seed := range cases {
			r := seeded(seed)
			g, text := randomcase.Build(randomcase.Graph(r)), randomcase.Query(r, level)
			q, err := sparql.Parse("case.rq", text)
			require.NoError(t, err, text)
			rows := 0
			require.NoError(t, reference.Evaluate(t.Context(), g, q, func(row []graph.Term) error {
				if q.Form != algebra.Ask || row[0] == operator.True {
					rows++
				}
				return nil
			}), text)
			sizes = append(sizes, rows)
		}
		slices.Sort(sizes)
		empty, _ := slices.BinarySearch(sizes, 1)
		t.Logf("level %d: %d%% have answers; rows: median %d, 99th percentile %d, most %d",
			level, 100-100*empty/cases, sizes[cases/2], sizes[cases*99/100], sizes[cases-1])
		assert.Less(t, empty, cases*2/5)
		assert.Less(t, sizes[cases*99/100], 5000)
	}
}

func TestQueriesUseTheWholeLanguage(t *testing.T) {
	calls, aggregates := map[algebra.Func]bool{}, map[algebra.AggregateFunc]bool{}
	for seed := range 3000 {
		q, err := sparql.Parse("case.rq", randomcase.Query(seeded(seed), randomcase.Full))
		require.NoError(t, err)
		algebra.Walk(q.Root, func(p algebra.Pattern) {
			for _, x := range algebra.Exprs(p) {
				algebra.WalkExpr(x, func(x algebra.Expr) {
					if call, ok := x.(*algebra.Call); ok {
						calls[call.Func] = true
					}
				})
			}
			if group, ok := p.(*algebra.Group); ok {
				for _, a := range group.Aggregates {
					aggregates[a.Func] = true
				}
			}
		})
	}
	const operators, functions, casts = 16, 50, 17
	assert.Len(t, calls, operators+functions+casts, slices.Sorted(maps.Keys(calls)))
	assert.Len(t, aggregates, 7)
}

func TestManyExpressionsHaveAValue(t *testing.T) {
	const cases = 2000
	bound := 0
	for seed := range cases {
		r := seeded(seed)
		g := randomcase.Build([]randomcase.Triple{{graph.IRI("a:s"), graph.IRI("a:p"), randomcase.Term(r)}})
		text := randomcase.Prologue + "SELECT (" + randomcase.Expression(r, "x") + " AS ?y) { ?s ?p ?x }"
		q, err := sparql.Parse("case.rq", text)
		require.NoError(t, err, text)
		require.NoError(t, reference.Evaluate(t.Context(), g, q, func(row []graph.Term) error {
			bound += min(len(row[0]), 1)
			return nil
		}), text)
	}
	t.Logf("%d%% have a value", 100*bound/cases)
	assert.Greater(t, bound, cases/3)
}
