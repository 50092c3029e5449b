package check_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/internal/testkit/w3c"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

var cases = flag.Int("cases", 500, "the number of random cases")

func evaluate(t testing.TB, g *graph.Graph, q *algebra.Query) (answer [][]graph.Term) {
	t.Helper()
	require.NoError(t, reference.Evaluate(t.Context(), g, q, func(row []graph.Term) error {
		answer = append(answer, slices.Clone(row))
		return nil
	}))
	return answer
}

// Shuffling the triples changes the ids, and with them every choice that the
// evaluator makes: it stands in for another system.
func TestOtherChoicesAreAcceptedAndDamageIsCaught(t *testing.T) {
	uncheckable := 0
	for seed := range *cases {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		triples, text := randomcase.Graph(r), randomcase.Query(r, randomcase.Full)
		q, err := sparql.Parse("case.rq", text)
		require.NoError(t, err, text)
		e, err := check.Expect(t.Context(), randomcase.Build(triples), q)
		if _, ok := errors.AsType[*check.UncheckableError](err); ok {
			uncheckable++
			continue
		}
		require.NoError(t, err, text)

		r.Shuffle(len(triples), func(i, j int) { triples[i], triples[j] = triples[j], triples[i] })
		shuffled := randomcase.Build(triples)
		answer := evaluate(t, shuffled, q)
		v := judge(e, answer)
		if !assert.True(t, v.Right, "seed %d: %s\n%s", seed, v.Problem, text) || len(answer) == 0 {
			continue
		}
		assert.Empty(t, judge(e, answer, check.RelabelledBlanks(), check.LiteralsByValue()).Problem, "seed %d\n%s", seed, text)
		again, err := check.Expect(t.Context(), shuffled, q)
		if assert.NoError(t, err, "seed %d\n%s", seed, text) {
			assert.Equal(t, v.Digest, judge(again, answer).Digest, "seed %d\n%s", seed, text)
		}

		if modifiers := reference.ModifiersOf(q.Root); q.Form == algebra.Select && !modifiers.Reduced {
			assert.False(t, judge(e, answer[1:]).Right, "seed %d: a lost row\n%s", seed, text)
			assert.False(t, judge(e, append(answer, answer[0])).Right, "seed %d: a repeated row\n%s", seed, text)
		}
		if row := answer[r.IntN(len(answer))]; len(row) > 0 {
			row[r.IntN(len(row))] = graph.IRI("urn:damage")
			assert.False(t, judge(e, answer).Right, "seed %d: a changed term\n%s", seed, text)
		}
	}
	t.Logf("%d of %d cases are uncheckable", uncheckable, *cases)
	assert.Less(t, uncheckable, *cases/20)
}

func TestW3CAnswersAreAccepted(t *testing.T) {
	var uncheckable []string
	for _, c := range w3c.EvaluationCases(t) {
		g, err := c.Graph()
		require.NoError(t, err)
		q, err := c.Query()
		require.NoError(t, err)
		if e, err := check.Expect(t.Context(), g, q); err != nil {
			uncheckable = append(uncheckable, c.ID)
		} else {
			assert.Empty(t, judge(e, evaluate(t, g, q)).Problem, c.ID)
		}
	}
	assert.Equal(t, []string{"functions/uuid01", "functions/struuid01"}, uncheckable, "they match a UUID against a pattern")
}
