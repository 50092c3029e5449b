package conformance

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/layouts"
)

var (
	firstSeed = flag.Uint64("seed", 1, "seed of the first random graph")
	graphs    = flag.Uint64("graphs", 12, "random graphs, each with 25 queries on every layout")
)

const queriesPerGraph = 25

// A randomQuery is a query with every right answer to it.
type randomQuery struct {
	query    *algebra.Query
	expected *check.Expectation
}

// outcomes count how the pairs of a query and a layout ended.
type outcomes struct{ right, withRows, incomplete, refused int }

func TestRandomQueriesEqualTheReference(t *testing.T) {
	var total outcomes
	for seed := *firstSeed; seed < *firstSeed+*graphs; seed++ {
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			d, source := randomDataset(t, random)
			queries := randomQueries(t, random, d)
			for _, layout := range layouts.All() {
				how := randomDesign(random, layout)
				d.with(t, how, func(db *database) {
					for _, q := range queries {
						if problem := total.judge(t, db, q); problem != "" {
							t.Fatalf("reasoning %s, %s\n%s\n%s\n%s", d.level, how, q.query.Text, problem, source)
						}
					}
				})
			}
		})
	}
	t.Logf("%+v", total)
	assert.Greater(t, total.withRows, total.right/3, "too few answers have rows for the test to mean much")
	assert.Less(t, total.refused+total.incomplete, total.right/20+1)
}

func randomDataset(t *testing.T, random *rand.Rand) (*dataset, string) {
	data, ontology := randomcase.Graph(random), randomcase.Ontology(random)
	level := []reason.Level{reason.None, reason.RDFS, reason.OWL, reason.OWL}[random.IntN(4)]
	return datasetOf(t, data, ontology, level), randomcase.NTriples(ontology, data)
}

func datasetOf(t *testing.T, data, ontology []randomcase.Triple, level reason.Level) *dataset {
	terms := new(graph.Dictionary)
	intern := func(triples []randomcase.Triple) [][]graph.Triple {
		var ids []graph.Triple
		for _, t := range triples {
			ids = append(ids, graph.Triple{S: terms.Intern(t[0]), P: terms.Intern(t[1]), O: terms.Intern(t[2])})
		}
		return [][]graph.Triple{ids}
	}
	return newDataset(t, terms, intern(data), intern(ontology), level)
}

func randomQueries(t *testing.T, random *rand.Rand, d *dataset) []randomQuery {
	var queries []randomQuery
	for len(queries) < queriesPerGraph {
		level := randomcase.Full
		if len(queries)%5 == 0 {
			level = randomcase.Basic
		}
		q := parse(t, randomcase.Query(random, level))
		expected, err := check.Expect(t.Context(), d.saturated.Graph, q)
		if _, open := errors.AsType[*check.UncheckableError](err); open || isRefusal(err) {
			continue
		}
		require.NoError(t, err, q.Text)
		queries = append(queries, randomQuery{q, expected})
	}
	return queries
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*algebra.UnsupportedError](err)
	return refused
}

func randomDesign(random *rand.Rand, layout layouts.Layout) design {
	how := defaultDesign(layout)
	how.Options = layouts.Options{Indexes: layouts.Indexes(random.IntN(3)), InlineLiterals: random.IntN(2) == 0, Arrays: random.IntN(2) == 0}
	how.Architecture = 1 + random.IntN(3)
	how.OntologyLayout = []layouts.Layout{layouts.Vertical(), layouts.Binary(), layouts.Horizontal()}[random.IntN(3)]
	how.inferAtQuery, how.leavePlanning = random.IntN(2) == 0, random.IntN(4) == 0
	return how
}

// judge runs a query, and returns what is wrong with its answer, if anything.
func (o *outcomes) judge(t *testing.T, db *database, q randomQuery) string {
	a, err := db.answer(t.Context(), q.query)
	if isRefusal(err) {
		o.refused++
		return ""
	}
	if err != nil {
		return fmt.Sprintf("%v\n%s", err, a.sql)
	}
	checker := q.expected.Check()
	for _, row := range a.rows {
		checker.Add(row)
	}
	switch verdict := checker.Verdict(); {
	case verdict.Right:
		o.right++
		o.withRows += min(1, len(a.rows))
	case len(a.beyond) > 0 && (verdict.OnlyMissing || !check.Monotonic(q.query)):
		o.incomplete++
	default:
		return verdict.Problem + "\n" + a.sql
	}
	return ""
}
