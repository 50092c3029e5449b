package harness

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestLayoutsThatDoNotFitTogetherAreMeasuredInGroups(t *testing.T) {
	config := DefaultConfig()
	config.Source.Data, config.Layouts = []string{"lubm:1"}, []string{"vertical", "binary", "horizontal"}
	config.Server, config.Clients = servertest.Shared(t), []int{1}
	measure := func(disk int64) (r *Run, most int64) {
		r, err := New(config)
		require.NoError(t, err)
		t.Cleanup(func() { assert.NoError(t, r.Close()) })
		require.NoError(t, r.Start(t.Context()))
		used := func() (bytes int64) {
			for _, target := range r.targets {
				if target.database != nil {
					bytes += target.result.Store.DiskBytes
				}
			}
			return bytes
		}
		r.freeDisk = func() (int64, bool) { most = max(most, used()); return disk - used(), true }
		_, err = r.All(t.Context(), Effort{Samples: 1})
		require.NoError(t, err)
		return r, max(most, used())
	}
	together, total := measure(1 << 40)
	assert.Nil(t, together.grouping.base)

	grouped, most := measure(total * 9 / 10)
	assert.LessOrEqual(t, most, total*9/10)
	notices := strings.Join(grouped.Results().Notices, "\n")
	assert.Contains(t, notices, "groups, each in turns with "+grouped.grouping.base.Name)
	assert.Contains(t, notices, "times as long as with the first group")

	// Stores that were dropped come back for whatever needs them later.
	mixer, err := grouped.Mixer(t.Context())
	require.NoError(t, err)
	for _, series := range mixer.Time(t.Context(), mixer.Mixes(1), turns.Pace{Samples: 1, Length: time.Millisecond}) {
		require.NoError(t, series.Err)
		assert.Len(t, series.Samples, 1)
	}
	for i, layout := range grouped.Results().Layouts {
		require.Len(t, layout.Queries, len(together.Results().Queries))
		for n, m := range layout.Queries {
			assert.Equal(t, results.Right, m.Status)
			assert.Len(t, m.Times, 1)
			assert.Equal(t, together.Results().Layouts[i].Queries[n].Execution.Pages, m.Execution.Pages)
		}
	}
}
