//go:build linux

package server

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/containerd/errdefs"
	"github.com/moby/moby/api/types/container"
	"github.com/moby/moby/client"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoServerOutlivesItsRun(t *testing.T) {
	group := func(signal syscall.Signal) func(*child) error {
		return func(c *child) error { return syscall.Kill(-c.cmd.Process.Pid, signal) }
	}
	order := func(line string) func(*child) error {
		return func(c *child) error { _, err := io.WriteString(c.stdin, line); return err }
	}
	eachOwnSource(t, func(t *testing.T, source Source) {
		for _, fault := range []struct {
			name  string
			cause func(*child) error
			sign  string
		}{
			{"Ctrl-C", group(syscall.SIGINT), "signal: interrupt"},
			{"kill -9", group(syscall.SIGKILL), "signal: killed"},
			{"panic", order("panic\n"), "panic: on purpose"},
			{"timeout", order("hang\n"), "test timed out"},
		} {
			t.Run(fault.name, func(t *testing.T) {
				t.Parallel()
				c := startChild(t, string(source))
				require.True(t, c.remains(t))
				require.NoError(t, fault.cause(c))
				require.Contains(t, fmt.Sprint(c.cmd.Wait(), &c.stderr), fault.sign)
				require.Eventually(t, func() bool { return !c.remains(t) }, patience, tick)
			})
		}
	})
}

func TestKillDuringStartLeavesNothing(t *testing.T) {
	t.Run("local", func(t *testing.T) {
		need(t, Local)
		root := openFolder(t)
		t.Setenv("TMPDIR", root)
		matches := func(pattern string) int { return len(must(filepath.Glob(filepath.Join(root, pattern)))) }
		c := spawn(t, "local")
		require.Eventually(t, func() bool { return matches("*/data") > 0 }, patience, time.Millisecond)
		c.kill()
		require.Eventually(t, func() bool { return matches("*") == 0 }, patience, tick)
	})
	t.Run("container", func(t *testing.T) {
		need(t, Container)
		c := spawn(t, "container")
		filters := client.Filters{}.Add("label", fmt.Sprintf("%s=%d", containerLabel, c.cmd.Process.Pid))
		containers := func(all bool) int {
			return len(must(testEngine().ContainerList(t.Context(), client.ContainerListOptions{All: all, Filters: filters})).Items)
		}
		require.Eventually(t, func() bool { return containers(false) > 0 }, patience, tick)
		c.kill()
		require.Eventually(t, func() bool { return containers(true) == 0 }, patience, tick)
	})
}

func TestNextRunClearsOnlyDeadRunsFolders(t *testing.T) {
	need(t, Local)
	root := openFolder(t)
	t.Setenv("TMPDIR", root)
	users := filepath.Join(root, folderPrefix+"notes")
	require.NoError(t, os.MkdirAll(filepath.Join(users, "data"), 0o700))
	require.NoError(t, os.Symlink(users, filepath.Join(root, folderPrefix+"1")))
	live, dead := start(t, "local"), startChild(t, "local")

	// As in a power cut, the supervisor gets no chance to tidy up.
	require.NoError(t, syscall.Kill(dead.Supervisor, syscall.SIGKILL))
	dead.kill()
	require.Eventually(t, func() bool { return !running(dead.Postmaster) }, patience, tick)
	require.DirExists(t, dead.Folder)

	start(t, "local")
	assert.NoDirExists(t, dead.Folder)
	assert.DirExists(t, filepath.Join(users, "data"))
	createSchema(t, live)
}

func TestNextRunClearsOnlyDeadRunsContainers(t *testing.T) {
	live, engine := keptServer(t, Container), testEngine()
	create := func(labels map[string]string, run bool) string {
		config := &container.Config{Image: engine.image, Cmd: []string{"sh", "-c", ":"}, Labels: labels}
		id := must(engine.ContainerCreate(t.Context(), client.ContainerCreateOptions{Config: config})).ID
		if run {
			stopped := engine.ContainerWait(t.Context(), id, client.ContainerWaitOptions{Condition: container.WaitConditionNextExit})
			must(engine.ContainerStart(t.Context(), id, client.ContainerStartOptions{}))
			select {
			case <-stopped.Result:
			case err := <-stopped.Error:
				t.Error(err)
			}
		}
		return id
	}
	ours := map[string]string{containerLabel: "0"}
	dead, starting, users := create(ours, true), create(ours, false), create(nil, true)
	defer func() {
		for _, id := range []string{dead, starting, users} {
			assert.NoError(t, engine.removeContainer(t.Context(), id))
		}
	}()

	start(t, "container")
	for id, wantGone := range map[string]bool{dead: true, starting: false, users: false} {
		_, err := engine.ContainerInspect(t.Context(), id, client.ContainerInspectOptions{})
		assert.Equal(t, wantGone, errdefs.IsNotFound(err))
	}
	createSchema(t, live)
	assert.True(t, abandoned(container.StateCreated, time.Hour))
	assert.False(t, abandoned(container.StateRunning, time.Hour))
}

func TestNextRunClearsOnlyDeadRunsSchemas(t *testing.T) {
	db := newUserDatabase(t, anyKeptServer(t), "")
	user := db.session(t)
	execute(t, user, "CREATE SCHEMA mine; CREATE TABLE mine.t AS SELECT 7 n")
	live, dead := startChild(t, db.url), startChild(t, db.url)

	dead.kill()
	run, _ := runOf(dead.Schema)
	for deadline := time.Now().Add(patience); scalar[int](t, user, "SELECT count(*) FROM pg_stat_activity WHERE application_name = $1", run.applicationName()) > 0; {
		require.True(t, time.Now().Before(deadline), "the dead run's query must stop by itself")
		time.Sleep(tick)
	}
	require.True(t, schemaExists(t, user, dead.Schema))

	require.NoError(t, start(t, db.url).Close())
	assert.False(t, schemaExists(t, user, dead.Schema))
	assert.Equal(t, 1, scalar[int](t, user, "TABLE "+live.Schema+".t"))
	assert.Equal(t, 7, scalar[int](t, user, "TABLE mine.t"))
}

func TestServerDeathIsNamed(t *testing.T) {
	eachOwnSource(t, func(t *testing.T, source Source) {
		s := start(t, string(source))
		byURL := start(t, newUserDatabase(t, s, "").url)
		conn, urlConn := connect(t, s), connect(t, byURL)

		// The kernel does the same to a backend when memory runs out.
		_, cause := conn.Exec(t.Context(), fmt.Sprintf("COPY (SELECT) TO PROGRAM 'kill -9 %d'", conn.PgConn().PID()))
		err := s.Explain(cause)
		require.ErrorContains(t, err, "server died")
		require.ErrorContains(t, err, "terminated by signal 9")
		require.ErrorIs(t, err, cause)
		assert.True(t, Fatal(err))
		assert.Equal(t, err, s.Explain(err))

		_, err = s.Connect(t.Context())
		require.ErrorContains(t, err, "server died")
		require.ErrorContains(t, s.Explain(conn.Ping(t.Context())), "server died")
		require.ErrorContains(t, s.EmptyBuffers(t.Context()), "server died")
		require.ErrorContains(t, byURL.Explain(urlConn.Ping(t.Context())), "server died")
		require.ErrorContains(t, byURL.Close(), "the next run will")
		require.NoError(t, s.Close())
	})
}

func TestOtherErrorsAreNotDeaths(t *testing.T) {
	s := anyKeptServer(t)
	conn := connect(t, s)
	require.NoError(t, s.Explain(nil))
	_, err := conn.Exec(t.Context(), "SELECT 1/0")
	require.Error(t, err)
	assert.Same(t, err, s.Explain(err))

	_, err = conn.Exec(t.Context(), "SELECT pg_terminate_backend(pg_backend_pid())")
	lost, ok := errors.AsType[*LostError](s.Explain(err))
	require.True(t, ok)
	assert.False(t, lost.Died)
}

// smallDiskVariable names the folder on which a child may mount a small disk.
const smallDiskVariable = "LAYOUTBENCH_TEST_DISK"

func TestFullDiskIsNamed(t *testing.T) {
	need(t, Local)
	disk := os.Getenv(smallDiskVariable)
	if disk == "" {
		rerunWithOwnMounts(t)
		return
	}
	t.Setenv("TMPDIR", disk)
	mount := func(t *testing.T, size string) {
		require.NoError(t, syscall.Mount("tmpfs", disk, "tmpfs", 0, "size="+size))
	}
	t.Run("at the start", func(t *testing.T) {
		mount(t, "4m")
		assert.Contains(t, refusal(t, "local"), "the disk is full")
		assertEmpty(t, disk)
	})
	t.Run("not for shared memory", func(t *testing.T) {
		require.NoError(t, syscall.Mount("tmpfs", "/dev/shm", "tmpfs", 0, "size=4m"))
		mount(t, "128m")
		s := start(t, "local")
		_, err := connect(t, s).Exec(t.Context(), `
			CREATE TABLE public.t AS SELECT generate_series(1, 300000) n; ANALYZE public.t;
			SET max_parallel_workers_per_gather = 2; SET min_parallel_table_scan_size = 0; SET parallel_setup_cost = 0;
			SELECT count(*) FROM public.t a JOIN public.t b USING (n)`)
		require.Equal(t, diskFullState, sqlState(err))
		assert.Same(t, err, s.Explain(err))
	})
	for name, statement := range map[string]string{
		"a table": "CREATE TABLE public.t AS SELECT repeat('x', 1000) FROM generate_series(1, 200000)",
		"the log": "SELECT pg_logical_emit_message(false, 'x', repeat('x', 1000000)) FROM generate_series(1, 200)",
	} {
		t.Run(name, func(t *testing.T) {
			mount(t, "64m")
			s := start(t, "local")
			free, _ := s.FreeDiskBytes()
			assert.Less(t, free, int64(64<<20))
			_, err := connect(t, s).Exec(t.Context(), statement)
			require.ErrorContains(t, s.Explain(err), "the disk is full")
			assert.True(t, Fatal(s.Explain(err)))
			require.NoError(t, s.Close())
			assertEmpty(t, disk)
		})
	}
}

// rerunWithOwnMounts runs the test in a child whose mounts vanish with it.
func rerunWithOwnMounts(t *testing.T) {
	cmd := exec.Command(must(os.Executable()), "-test.v", "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), smallDiskVariable+"="+openFolder(t))
	cmd.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS}
	output, err := cmd.CombinedOutput()
	if errors.Is(err, syscall.EPERM) {
		t.Skip("skipped: this test needs the right to mount a small disk")
	}
	require.NoError(t, err, string(output))
	require.Contains(t, string(output), "--- PASS: "+t.Name())
}
