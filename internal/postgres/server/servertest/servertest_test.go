package servertest_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func TestSharedIsOneWorkingServer(t *testing.T) {
	first := servertest.Shared(t)
	require.Same(t, first, servertest.Shared(t))

	schema, err := first.CreateSchema(t.Context(), "shared")
	require.NoError(t, err)
	_, err = servertest.Connect(t).Exec(t.Context(), "CREATE TABLE "+schema+".t (n int PRIMARY KEY)")
	require.NoError(t, err)
	require.NoError(t, first.DropSchema(t.Context(), schema))
}
