package harness

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestCasesOutgrowTheBuffersOnlyByPagesThatExist(t *testing.T) {
	r := &Run{}
	r.results.Server.Settings = []results.Setting{{Name: "work_mem", Value: "64kB"}, {Name: "shared_buffers", Value: "1MB"}}
	require.NoError(t, r.readBuffers())
	touching := func(pages, diskBytes int64) *Case {
		return &Case{
			Target:    &Target{result: &results.Layout{Store: &results.Store{DiskBytes: diskBytes}}},
			instances: make([]*instance, 1),
			result:    &results.Measurement{Execution: &results.Execution{Pages: pages}},
		}
	}
	assert.False(t, r.outgrowBuffers([]*Case{touching(64, 1e9), touching(64, 1e9), {}}))
	assert.True(t, r.outgrowBuffers([]*Case{touching(64, 1e9), touching(65, 1e9)}))
	template := touching(65, 1e9)
	template.instances = make([]*instance, 2)
	assert.True(t, r.outgrowBuffers([]*Case{template}), "each instance has pages of its own")
	assert.False(t, r.outgrowBuffers([]*Case{touching(1e6, 1e5), touching(1e6, 1e5)}), "a small store, read many times")
}

func TestTheModelPricesReadsBeyondSmallBuffers(t *testing.T) {
	config := DefaultConfig()
	config.Layouts, config.SharedBuffers = []string{"vertical"}, "1MB"
	r, err := New(config)
	require.NoError(t, err)
	defer func() { assert.NoError(t, r.Close()) }()
	cases, err := r.Cases(t.Context())
	if r.server != nil && !r.server.Owned() {
		assert.ErrorContains(t, err, "-shared-buffers is for a server that layoutbench starts")
		return
	}
	require.NoError(t, err)
	assert.Contains(t, r.Results().Server.Settings, results.Setting{Name: "shared_buffers", Value: "1MB"})
	for _, c := range cases {
		if !slices.Contains([]string{"Q1", "Q6", "Q9"}, c.Query.Name) { // a look-up that fits, a scan and a join that do not
			continue
		}
		require.NoError(t, c.Measure(t.Context()))
		explanation, err := c.instances[0].prepared.Explain(t.Context())
		require.NoError(t, err)
		assert.InDelta(t, explanation.PagesRead, c.prediction.Reads, 0.5*float64(explanation.PagesRead), c)
	}
}
