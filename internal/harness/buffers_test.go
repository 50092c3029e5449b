package harness

import (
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
