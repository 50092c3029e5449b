package cost_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

// One figure that is no number would make the results impossible to save.
func TestEveryPlanHasFinitePredictions(t *testing.T) {
	for seed, layout := range layouts.All() {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		options := layouts.Options{Indexes: layouts.Indexes(seed % 3), Arrays: seed%4 != 1, InlineLiterals: seed%2 == 0}
		summary := profile.New(randomcase.Build(randomcase.Graph(random)), nil)
		store, err := placement.New(placement.Input{Summary: summary}, placement.Design{Layout: layout, Options: options})
		require.NoError(t, err)
		model, rewriter := cost.New(store, cost.Options{WorkMem: 64 << 10}), planner.New(store, planner.Options{LeavePlanning: seed == 1})
		require.Positive(t, model.DiskBytes())
		for range 60 {
			text := randomcase.Query(random, randomcase.Full)
			query, err := sparql.Parse("query.rq", text)
			require.NoError(t, err)
			rewriting, err := rewriter.Plan(t.Context(), query)
			if err != nil {
				continue // refused
			}
			p, paper := model.Predict(rewriting.Statement), model.Paper(rewriting.Statement)
			figures := []float64{p.Pages, p.ColdPages, paper.Classic, paper.Delayed, float64(p.Time - cost.StatementTime), float64(time.Hour - p.Time)}
			for _, operator := range p.Operators {
				figures = append(figures, operator.Loops, operator.Rows, operator.Pages, operator.ColdPages)
			}
			for _, figure := range figures {
				require.True(t, figure >= 0 && !math.IsInf(figure, 0), "%s\n%s\n%+v", layout.Name, text, p)
			}
		}
	}
}
