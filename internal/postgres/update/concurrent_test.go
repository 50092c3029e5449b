package update

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestIndependentChangesCommitInAnyOrder(t *testing.T) {
	const clients = 2
	tried := 0
	for seed := *firstSeed; seed < *firstSeed+*graphs; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		base := newBase(t, randomcase.Graph(random), randomcase.Ontology(random), levels[seed%3], false)
		h, err := DrawIndependent(t.Context(), base, LoadedShapes, clients, seed)
		if refusalOf(err) != "" {
			continue
		}
		require.NoError(t, err)
		tried++
		all := layouts.All()
		db := load(t, base, placement.Design{Layout: all[random.IntN(len(all))], Architecture: 1, Options: layouts.Options{Arrays: seed%2 == 0}})
		_, err = db.Check(t.Context(), h, checksOf(t))
		require.ErrorAs(t, err, new(*WrongAnswerError), "nothing has been committed yet")

		var running errgroup.Group
		for client := range clients {
			connection, steps := db.Store().Client(), random.IntN(50)
			script, err := db.Share(t.Context(), h, connection, client, clients)
			require.NoError(t, err)
			running.Go(func() error {
				defer connection.Disconnect()
				for range steps {
					if err := script.Step(t.Context()); err != nil {
						return err
					}
				}
				return script.Finish(t.Context())
			})
		}
		require.NoError(t, running.Wait(), "seed %d", seed)
		_, err = db.Check(t.Context(), h, checksOf(t))
		require.NoError(t, err, "seed %d", seed)
	}
	assert.Positive(t, tried)
}
