package source

import (
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
)

func TestOpenNamesTheFault(t *testing.T) {
	for message, data := range map[string][]string{
		"want lubm:N":      {"lubm:1:x"},
		"must stand alone": {"lubm:1", "source.go"},
		"10P1K":            {"catalog:big"},
		"no generator":     nil,
	} {
		_, err := Open(Spec{Data: data})
		assert.ErrorContains(t, err, message)
	}
}

func TestCatalogueComesWithOntologyAndQueries(t *testing.T) {
	source, err := Open(Spec{Data: []string{"catalog:3P2"}})
	require.NoError(t, err)
	dataset, err := source.Read(t.Context(), Observer{})
	require.NoError(t, err)
	all, ontology := dataset.Merged()
	assert.InEpsilon(t, source.generator.size, dataset.Given().Len(), 0.1)
	assert.Equal(t, all.Len(), dataset.Given().Len()+ontology.Len())
	queries, err := source.Queries(t.Context(), 1, nil)
	require.NoError(t, err)
	assert.NotEmpty(t, queries.Templates)
}

func TestDataBeyondMemoryIsRefusedEarly(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux says how much memory is available")
	}
	source, err := Open(Spec{Data: []string{"lubm:100000000"}})
	require.NoError(t, err)
	_, err = source.Read(t.Context(), Observer{})
	assert.ErrorContains(t, err, "GB of memory")

	files := &forecast{room: RoomError{Memory: 1e9}, nextGrowth: 1}
	assert.NoError(t, files.fromFiles(1, 2))
	assert.ErrorContains(t, files.fromFiles(1, 1e6), "GB of memory")

	million := make([]graph.Triple, 1e6)
	assert.NoError(t, files.fromTriples([][]graph.Triple{million}))
	assert.ErrorContains(t, files.fromTriples(slices.Repeat([][]graph.Triple{million}, 30)), "GB of memory")

	files.room.Disk, files.room.Folder = 2e9, "/scratch"
	assert.NoError(t, files.fromTriples(slices.Repeat([][]graph.Triple{million}, 30)))
	assert.ErrorContains(t, files.check(5e9), "about 5.0 GB or more beside its stores, and there are 1.0 GB of memory for it (-memory) and 2.0 GB of disk in /scratch")
}
