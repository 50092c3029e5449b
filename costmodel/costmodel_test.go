package costmodel_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/costmodel"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestMoreDataCostsMore(t *testing.T) {
	few, many := boxes(100), boxes(5000)
	for _, layout := range layouts.All() {
		small, err := costmodel.New(few, layout, layouts.Options{})
		require.NoError(t, err)
		large, err := costmodel.New(many, layout, layouts.Options{})
		require.NoError(t, err)
		cheap, err := small.Predict(cubes)
		require.NoError(t, err)
		dear, err := large.Predict(cubes)
		require.NoError(t, err)
		assert.Less(t, small.DiskBytes(), large.DiskBytes(), layout.Name)
		assert.Less(t, cheap.Pages, dear.Pages, layout.Name)
		assert.Less(t, cheap.PaperPages, dear.PaperPages, layout.Name)
		assert.Less(t, cheap.Time, dear.Time, layout.Name)
	}
}

func TestFailuresSayWhy(t *testing.T) {
	_, err := costmodel.New(boxes(1), layouts.Layout{Name: "blank"}, layouts.Options{})
	require.ErrorContains(t, err, `layout "blank" has no Map function`)

	model, err := costmodel.New(boxes(0), layouts.Binary(), layouts.Options{})
	require.NoError(t, err)
	_, err = model.Predict(`SELECT * { ?s ?p }`)
	require.ErrorContains(t, err, "query:1:18: ")
	_, err = model.Predict(`SELECT * { GRAPH ?g { ?s ?p ?o } }`)
	assert.ErrorContains(t, err, "GRAPH is not supported")
}
