package conformance

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

var allGeneral = flag.Bool("general", false, "run every test on open stores, as -sql general does")

func skipOnCluster(t *testing.T) {
	if _, distributed := servertest.Shared(t).Cluster(); distributed {
		t.Skip("a cluster has no open stores")
	}
}

// plainConstant matches the simplest IRIs, strings and integers of a random query.
var plainConstant = regexp.MustCompile(`[ (](:[a-zA-Z]+|"[a-zA-Z]*"|\d+)[ ,)\n]`)

// parameterised returns a query with some of its constants made parameters, and their values.
// It is planned for other values. If that cannot be, it returns the query as it is.
func parameterised(t *testing.T, random *rand.Rand, q *algebra.Query) (*algebra.Query, []graph.Term) {
	var values []graph.Term
	body := plainConstant.ReplaceAllStringFunc(strings.TrimPrefix(q.Text, randomcase.Prologue), func(match string) string {
		if random.IntN(3) == 0 {
			return match
		}
		spelling := match[1 : len(match)-1]
		value := graph.Literal(spelling, vocab.Integer)
		switch spelling[0] {
		case ':':
			value = graph.IRI(randomcase.Namespace + spelling[1:])
		case '"':
			value = graph.Term(spelling)
		}
		if !slices.Contains(values, value) || random.IntN(2) == 0 {
			values = append(values, value)
		}
		number := len(values)
		for values[number-1] != value {
			number--
		}
		return fmt.Sprintf("%c%%p%d%%%s", match[0], number, match[len(match)-1:])
	})
	entries, err := sparql.Reader{}.ReadText("template.rq", randomcase.Prologue+body)
	require.NoError(t, err, body)
	if len(values) == 0 || entries[0].Source == nil {
		return q, nil
	}
	source := template.Of(entries[0])
	source.Values = [][]graph.Term{make([]graph.Term, len(values))}
	for i := range values {
		source.Values[0][i] = values[random.IntN(len(values))]
	}
	general, err := source.Parameterised()
	if isRefusal(err) {
		return q, nil
	}
	require.NoError(t, err, body)
	return general, values
}

func TestGeneralStatementsEqualTheReference(t *testing.T) {
	skipOnCluster(t)
	var total outcomes
	templates := 0
	for seed := *firstSeed; seed < *firstSeed+(*graphs+1)/2; seed++ {
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			d, source := randomDataset(t, random)
			queries := randomQueries(t, random, d)
			for _, layout := range layouts.All() {
				how := randomDesign(random, layout)
				how.Open = true
				d.with(t, how, func(db *database) {
					for _, q := range queries {
						var values []graph.Term
						if random.IntN(2) == 0 {
							q.query, values = parameterised(t, random, q.query)
						}
						templates += min(1, len(values))
						db.adapt = func(s *plan.Statement) *plan.Statement { s.Arguments = values; return s }
						if problem := total.judge(t, db, q); problem != "" {
							t.Fatalf("reasoning %s, %s\n%s\n%s\n%s", d.level, how, q.query.Text, problem, source)
						}
					}
				})
			}
		})
	}
	t.Logf("%+v, %d with parameters", total, templates)
	assert.Greater(t, templates, total.right/10)
	assert.Greater(t, total.withRows, total.right/3, "too few answers have rows for the test to mean much")
	assert.Less(t, total.refused+total.incomplete, total.right/10+1)
}
