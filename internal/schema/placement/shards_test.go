package placement_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/layouts"
)

func shardedTables(store *placement.Placement) (names []string) {
	for _, table := range store.Tables {
		if table.ShardKey != "" {
			names = append(names, table.Name)
		}
	}
	return names
}

func TestLargeTablesAreSharded(t *testing.T) {
	input := inputOf(t, numbered(":s%[1]d a :Many ; :often :o%[1]d . ", 5000)+":a a :Few ; :seldom 1 .")
	sharded := func(design placement.Design) []string { return shardedTables(place(t, input, design)) }

	assert.ElementsMatch(t, []string{"often", "type"}, sharded(placement.Design{Layout: layouts.Binary()}))
	assert.ElementsMatch(t, []string{"many", "few"}, sharded(placement.Design{Layout: layouts.Horizontal()}), "subject tables go together")
	assert.ElementsMatch(t, []string{"many", "few", "often"}, sharded(placement.Design{Layout: layouts.BinaryNoISA()}), "so do class tables")
	assert.Equal(t, []string{"seldom"}, sharded(fixed(layouts.Mapping{TripleTables: tripleTables{
		{Property: "<urn:seldom>", Distribution: layouts.Sharded}, {Name: "rest", Distribution: layouts.Replicated},
	}})))
}
