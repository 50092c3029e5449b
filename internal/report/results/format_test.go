package results

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// leaves returns each value in a JSON file by its path.
func leaves(t *testing.T, file string) map[string]any {
	content, err := os.ReadFile(file)
	require.NoError(t, err)
	var root any
	require.NoError(t, json.Unmarshal(content, &root))
	found := map[string]any{}
	var walk func(path string, node any)
	walk = func(path string, node any) {
		switch node := node.(type) {
		case map[string]any:
			for key, child := range node {
				walk(path+"."+key, child)
			}
		case []any:
			for i, child := range node {
				walk(fmt.Sprintf("%s[%d]", path, i), child)
			}
		default:
			found[path] = node
		}
	}
	walk("", root)
	return found
}

// Users keep baselines for years, so the files in testdata are never rewritten.
// A new format adds one.
func TestEveryFormatOpensWhole(t *testing.T) {
	for format := 1; format <= Format; format++ {
		kept := fmt.Sprintf("testdata/format-%d.json", format)
		r, err := Read(kept)
		require.NoError(t, err)
		rewritten := filepath.Join(t.TempDir(), "results.json")
		require.NoError(t, WriteJSON(rewritten, r))
		got := leaves(t, rewritten)
		for path, want := range leaves(t, kept) {
			assert.Equal(t, want, got[path], "%s in %s", path, kept)
		}
		assert.Equal(t, 2, r.Layout("vertical").Query("dogs").Rows)
		assert.NotEmpty(t, r.Layout("vertical").Query("dogs").Times)
		assert.Equal(t, Refused, r.Layout("vertical").Query("remote").Status)
	}
}
