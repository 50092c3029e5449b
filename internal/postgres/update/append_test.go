package update

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestAppendEqualsAWholeLoad(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+2**graphs; seed++ {
		random, terms := rand.New(rand.NewPCG(seed, 0)), new(graph.Dictionary)
		data, level, layout := intern(terms, randomcase.Graph(random)), reason.Level(random.IntN(int(reason.RL)+1)), layouts.All()[(seed+1)%8]
		ontology := graph.New(terms, intern(terms, randomcase.Ontology(random)))
		t.Run(fmt.Sprintf("seed=%d/%s/%s", seed, level, layout.Name), func(t *testing.T) {
			tail, err := SplitTail(t.Context(), slices.Collect(slices.Chunk(data, 7)), ontology, level, false)
			require.NoError(t, err)
			assert.Equal(t, len(data)/10, tail.Triples)
			db := load(t, tail.Base, placement.Design{Layout: layout, Open: true, Options: layouts.Options{Indexes: layouts.Indexes(seed % 3)}})
			checks := checksOf(t)
			_, err = db.Check(t.Context(), tail.whole, checks)
			require.ErrorAs(t, err, new(*WrongAnswerError), "nothing has been appended yet")
			_, unchecked, err := db.Append(t.Context(), tail, &checks)
			require.NoError(t, err)
			assert.Empty(t, unchecked)
		})
	}
}
