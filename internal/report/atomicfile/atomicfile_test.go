package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFailedWriteLeavesTheOldFileAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "file")
	require.NoError(t, WriteString(path, "old"))
	failure := errors.New("no more")
	require.ErrorIs(t, Write(path, func(w io.Writer) error {
		_, _ = io.WriteString(w, strings.Repeat("new", 1<<20))
		return failure
	}), failure)

	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(content))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestSweepRemovesOnlyAbandonedDrafts(t *testing.T) {
	folder := t.TempDir()
	for name, age := range map[string]time.Duration{draftPrefix + "dead": 2 * abandonedAfter, draftPrefix + "live": 0, "notes": 2 * abandonedAfter} {
		require.NoError(t, WriteString(filepath.Join(folder, name), ""))
		require.NoError(t, os.Chtimes(filepath.Join(folder, name), time.Time{}, time.Now().Add(-age)))
	}
	Sweep(folder)
	assert.NoFileExists(t, filepath.Join(folder, draftPrefix+"dead"))
	assert.FileExists(t, filepath.Join(folder, draftPrefix+"live"))
	assert.FileExists(t, filepath.Join(folder, "notes"))
}
