package harness

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestAScaledSamplePredictsWhatTheWholeDataDoes(t *testing.T) {
	predict := func(data string, scale int) *results.Results {
		config := DefaultConfig()
		config.Source.Data, config.Scale, config.Layouts = []string{data}, scale, []string{"vertical", "binary-isa", "emergent"}
		r, err := New(config)
		require.NoError(t, err)
		predicted, err := r.Predict(t.Context())
		require.NoError(t, err)
		return predicted
	}
	// The first university is smaller than most: five times it is about four.
	scaled, whole := predict("lubm:1", 5), predict("lubm:4", 1)
	for i, layout := range scaled.Layouts {
		assert.InEpsilon(t, whole.Layouts[i].Store.PredictedDiskBytes, layout.Store.PredictedDiskBytes, 0.1, layout.Name)
		for _, query := range []string{"Q5", "Q6", "Q8", "Q14"} { // one department, all students, one university
			assert.InEpsilon(t, whole.Layouts[i].Query(query).Prediction.Pages, layout.Query(query).Prediction.Pages, 0.35, "%s on %s", query, layout.Name)
		}
	}
}

func TestTheMemoryLimitChangesNoAnswerOrCount(t *testing.T) {
	if !memory.Spills {
		t.Skip("this platform has no scratch files")
	}
	measure := func(limit int64) *results.Results {
		config := DefaultConfig()
		config.Layouts, config.Server = []string{"binary-isa", "emergent"}, servertest.Shared(t)
		r, err := New(config)
		require.NoError(t, err)
		defer func() { assert.NoError(t, r.Close()) }()
		defer memory.SetLimit(memory.SetLimit(limit)) // below what the flag takes
		measured, err := r.All(t.Context(), Effort{})
		require.NoError(t, err)
		assert.True(t, limit == 0 || memory.InFiles() > 5e6)
		return measured
	}
	free, limited := measure(0), measure(16e6)
	assert.Equal(t, free.Data, limited.Data)
	for i, layout := range limited.Layouts {
		assert.Equal(t, free.Layouts[i].Store.DiskBytes, layout.Store.DiskBytes)
		for n, m := range layout.Queries {
			want := free.Layouts[i].Queries[n]
			assert.Equal(t, results.Right, m.Status)
			assert.Equal(t, want.SQL, m.SQL)
			assert.Equal(t, want.Execution.Pages, m.Execution.Pages)
			assert.Equal(t, want.Prediction, m.Prediction)
		}
	}
}

func TestSizesAreChecked(t *testing.T) {
	for message, arguments := range map[string][]string{
		"-memory":                    {"-memory", "1MB"},
		`-shared-buffers is "lots"`:  {"-shared-buffers", "lots"},
		`-shared-buffers is "16384"`: {"-shared-buffers", "16384"},
		"-scale is 0":                {"-scale", "0"},
	} {
		config := DefaultConfig()
		require.NoError(t, config.Flags().Parse(arguments))
		_, err := New(config)
		assert.ErrorContains(t, err, message)
	}
}
