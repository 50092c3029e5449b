package virtuoso

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var small = Options{Buffers: 10_000}

func skipIfMissing(t *testing.T, err error) {
	if errors.Is(err, ErrNotInstalled) {
		t.Skip("skipped:", err)
	}
}

func TestLifeOfAServer(t *testing.T) {
	s, err := Start(t.Context(), small)
	skipIfMissing(t, err)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, s.Stop()) })

	file := filepath.Join(t.TempDir(), "bad.nt")
	assert.ErrorIs(t, s.BulkLoad(t.Context(), file), os.ErrNotExist)
	require.NoError(t, os.WriteFile(file, []byte("<urn:s> <urn:p> \"open\n"), 0o600))
	assert.ErrorContains(t, s.BulkLoad(t.Context(), file), "Unterminated")

	stranger := Server{sqlAddress: s.sqlAddress, password: "dba"}
	_, err = stranger.run(t.Context(), "select 1;")
	assert.ErrorContains(t, err, "Bad login")

	// This is all that happens when the parent is killed.
	require.NoError(t, s.lifeline.Close())
	<-s.exited
	assert.NoDirExists(t, s.folder)
}

func TestACancelledStartLeavesNothing(t *testing.T) {
	parent := t.TempDir()
	t.Setenv("TMPDIR", parent)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Start(ctx, small)
	skipIfMissing(t, err)
	assert.ErrorIs(t, err, context.Canceled)
	left, err := os.ReadDir(parent)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestNotInstalled(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := Start(t.Context(), small)
	assert.ErrorIs(t, err, ErrNotInstalled)
}
