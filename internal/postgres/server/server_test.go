//go:build linux

package server

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/moby/moby/client"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSessionSettings(t *testing.T) {
	eachSource(t, func(t *testing.T, s *Server) {
		conn := connect(t, s)
		execute(t, conn, "SET work_mem = '1MB'; RESET ALL")
		for name, want := range map[string]string{
			"jit": "off", "max_parallel_workers_per_gather": "0", "work_mem": "64MB", "random_page_cost": "1.1",
			"TimeZone": "UTC", "search_path": "", "client_connection_check_interval": "1s", "synchronize_seqscans": "off",
		} {
			assert.Equal(t, want, scalar[string](t, conn, "SELECT current_setting($1)", name), name)
		}
		assert.Subset(t, s.Info().Settings, measuredSettings)
		assert.Subset(t, s.Info().Settings, serverSettings)
		assert.Contains(t, s.Info().Settings, Setting{"lc_collate", "C"})
		assert.Contains(t, s.Info().Settings, Setting{"data_checksums", scalar[string](t, conn, "SHOW data_checksums")})
		assert.Equal(t, scalar[string](t, conn, "SHOW server_version"), s.Info().Version)
		assert.Equal(t, s.Info().Source != URL, s.Owned())
	})
}

func TestContainerAndLocalHaveTheSameSettings(t *testing.T) {
	container, local := keptServer(t, Container).Info(), keptServer(t, Local).Info()
	assert.Equal(t, local.Settings, container.Settings)
	assert.Equal(t, os.Getenv(ImageVariable), container.Image)
}

func TestCancellingStopsTheStatementAndKeepsTheConnection(t *testing.T) {
	eachSource(t, func(t *testing.T, s *Server) {
		conn := connect(t, s)
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		defer cancel()
		_, err := conn.Exec(ctx, "SELECT pg_sleep(600)")
		assert.Equal(t, "57014", sqlState(err), "the server itself reports the cancellation")
		assert.False(t, Fatal(s.Explain(err)))
		assert.Equal(t, 1, scalar[int](t, conn, "SELECT 1"))
	})
}

func TestEmptyBuffers(t *testing.T) {
	eachOwnSource(t, func(t *testing.T, source Source) {
		s := keptServer(t, source)
		table := createSchema(t, s) + ".t"
		conn := connect(t, s)
		execute(t, conn, "CREATE TABLE %[1]s AS SELECT generate_series(1, 20000) n; ANALYZE %[1]s", table)
		pages := scalar[int](t, conn, "SELECT relpages FROM pg_class WHERE oid = $1::regclass", table)
		require.Positive(t, pages)
		for range 5 {
			require.Zero(t, pagesRead(t, conn, table))
			require.NoError(t, s.EmptyBuffers(t.Context()))
			require.Error(t, conn.Ping(t.Context()))
			conn = connect(t, s)
			require.Equal(t, pages, pagesRead(t, conn, table))
		}
		assert.Equal(t, 20000, scalar[int](t, conn, "SELECT count(*) FROM "+table))
	})
}

func pagesRead(t *testing.T, conn *pgx.Conn, table string) int {
	t.Helper()
	type explained struct {
		Plan struct {
			Read int `json:"Shared Read Blocks"`
		}
	}
	return scalar[[]explained](t, conn, "EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) TABLE "+table)[0].Plan.Read
}

func BenchmarkEmptyBuffers(b *testing.B) {
	for _, source := range []Source{Local, Container} {
		b.Run("source="+string(source), func(b *testing.B) {
			s := keptServer(b, source)
			for b.Loop() {
				require.NoError(b, s.EmptyBuffers(b.Context()))
			}
		})
	}
}

func TestCopyIntoANewTableSkipsTheLog(t *testing.T) {
	s := anyKeptServer(t)
	table, conn := createSchema(t, s)+".t", connect(t, s)
	before := scalar[string](t, conn, "SELECT pg_current_wal_insert_lsn()::text")
	execute(t, conn, "BEGIN; CREATE TABLE %[1]s (n int); COPY %[1]s FROM PROGRAM 'i=0; while [ $((i+=1)) -le 100000 ]; do echo $i; done' (FREEZE); COMMIT", table)
	logged := scalar[int](t, conn, "SELECT (pg_current_wal_insert_lsn() - $1::pg_lsn)::int", before)
	assert.Less(t, logged, scalar[int](t, conn, "SELECT pg_relation_size($1)", table)/10)
}

func TestFreeDiskBytes(t *testing.T) {
	eachSource(t, func(t *testing.T, s *Server) {
		free, known := s.FreeDiskBytes()
		assert.Equal(t, s.Owned(), known)
		assert.Equal(t, s.Owned(), free > 1<<20)
	})
}

func TestCheckLocks(t *testing.T) {
	require.NoError(t, anyKeptServer(t).CheckLocks(100_000))

	stock := &Server{lockTable: lockTable{perSession: 64, sessions: 100}}
	require.NoError(t, stock.CheckLocks(6400))
	assert.ErrorContains(t, stock.CheckLocks(15_001), "max_locks_per_transaction of at least 151 (it is 64)")
}

func TestOwnServersNeedThePassword(t *testing.T) {
	eachOwnSource(t, func(t *testing.T, source Source) {
		config := keptServer(t, source).config.Copy()
		config.Password = "postgres"
		_, err := pgx.ConnectConfig(t.Context(), config)
		assert.Equal(t, "28P01", sqlState(err))
	})
}

func TestLocalServerIsPrivate(t *testing.T) {
	s := keptServer(t, Local)
	info, err := os.Stat(s.config.Host)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o700), info.Mode().Perm())
	assert.NoFileExists(t, filepath.Join(s.config.Host, "password"))
	assert.Empty(t, scalar[string](t, connect(t, s), "SHOW listen_addresses"))
}

func TestContainerIsPublishedOnLoopbackOnly(t *testing.T) {
	found, err := keptServer(t, Container).instance.host.(*box).container.Inspect(t.Context())
	require.NoError(t, err)
	var addresses []string
	for _, bindings := range found.NetworkSettings.Ports {
		for _, binding := range bindings {
			addresses = append(addresses, binding.HostIP.String())
		}
	}
	assert.Equal(t, []string{"127.0.0.1"}, addresses)
}

func TestParallelHashJoinFitsAContainersSharedMemory(t *testing.T) {
	s := keptServer(t, Container)
	table, conn := createSchema(t, s)+".t", connect(t, s)
	// The hash table takes about 100 MB, and Docker's default is 64.
	execute(t, conn, "CREATE TABLE %[1]s AS SELECT n, repeat('x', 1000) pad FROM generate_series(1, 100000) n; ANALYZE %[1]s", table)
	execute(t, conn, "SET max_parallel_workers_per_gather = 2; SET parallel_setup_cost = 0; SET work_mem = '256MB'; SET enable_mergejoin = off")
	query := "SELECT count(*) FROM " + table + " a JOIN " + table + " b USING (n) WHERE a.pad >= b.pad"
	require.Regexp(t, `"Hash Join"\s+Parent Relationship: "Outer"\s+Parallel Aware: true`, scalar[string](t, conn, "EXPLAIN (FORMAT YAML) "+query))
	assert.Equal(t, 100000, scalar[int](t, conn, query))
}

func TestCloseRemovesEverythingAndSparesOtherRuns(t *testing.T) {
	eachOwnSource(t, func(t *testing.T, source Source) {
		other := connect(t, keptServer(t, source))
		s := start(t, string(source))
		trace := traceOf(t.Context(), s)
		require.True(t, trace.remains(t))
		execute(t, connect(t, s), "BEGIN; CREATE TABLE public.t ()")

		require.NoError(t, s.Close())
		assert.False(t, trace.remains(t))
		require.NoError(t, s.Close())
		_, err := s.Connect(t.Context())
		require.ErrorIs(t, err, errClosed)
		require.ErrorIs(t, s.EmptyBuffers(t.Context()), errClosed)
		execute(t, other, "CHECKPOINT")
	})
}

func TestDockerStopEndsTheContainer(t *testing.T) {
	need(t, Container)
	s := start(t, string(Container))
	conn := connect(t, s)
	grace := 600 // seconds; the test must not pass by the engine's SIGKILL
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	_, err := testEngine().ContainerStop(ctx, traceOf(ctx, s).Container, client.ContainerStopOptions{Timeout: &grace})
	require.NoError(t, err)
	assert.ErrorContains(t, s.Explain(conn.Ping(ctx)), "server died")
}
