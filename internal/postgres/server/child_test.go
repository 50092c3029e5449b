//go:build linux

package server

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/containerd/errdefs"
	"github.com/moby/moby/client"
	"github.com/stretchr/testify/require"
)

// childVariable makes the test binary act as a run with the given source.
const childVariable = "LAYOUTBENCH_TEST_CHILD"

// anySource stands for none in [childVariable].
const anySource = "any"

// trace is what a run could leave behind.
type trace struct {
	Folder     string
	Postmaster int
	Supervisor int
	Container  string
	Volume     string
	Schema     string
}

func traceOf(ctx context.Context, s *Server) trace {
	var found trace
	if !s.Owned() {
		return found
	}
	switch host := s.instance.host.(type) {
	case *cluster:
		found.Folder, found.Supervisor = host.folder.path, host.group
		must(fmt.Sscan(string(must(os.ReadFile(filepath.Join(found.Folder, "data", "postmaster.pid")))), &found.Postmaster))
	case *box:
		details := must(host.container.Inspect(ctx))
		found.Container, found.Volume = details.ID, details.Mounts[0].Name
	}
	return found
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func running(pid int) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func (tr trace) remains(t *testing.T) bool {
	if tr.Container == "" {
		_, err := os.Stat(tr.Folder)
		return err == nil || running(tr.Postmaster) || running(tr.Supervisor)
	}
	_, containerErr := testEngine().ContainerInspect(t.Context(), tr.Container, client.ContainerInspectOptions{})
	_, volumeErr := testEngine().VolumeInspect(t.Context(), tr.Volume, client.VolumeInspectOptions{})
	return !errdefs.IsNotFound(containerErr) || !errdefs.IsNotFound(volumeErr)
}

// runChild starts a server and a query that never ends, prints its trace, and
// then fails in the way that its standard input names. It never calls Close.
func runChild(source string) {
	ctx := context.Background()
	s := must(Start(ctx, Options{Source: strings.TrimPrefix(source, anySource), Notice: func(line string) { fmt.Fprintln(os.Stderr, line) }}))
	found := traceOf(ctx, s)
	found.Schema = must(s.CreateSchema(ctx, "child"))
	conn := must(s.Connect(ctx))
	must(conn.Exec(ctx, "CREATE TABLE "+found.Schema+".t AS SELECT 1 n"))
	conn.PgConn().Exec(ctx, "SELECT pg_sleep(600) FROM "+found.Schema+".t")
	fmt.Printf("%s\n", must(json.Marshal(found)))

	if order, _ := bufio.NewReader(os.Stdin).ReadString('\n'); order == "hang\n" {
		everything := func(_, _ string) (bool, error) { return true, nil }
		testing.Main(everything, []testing.InternalTest{{Name: "Hang", F: func(*testing.T) { select {} }}}, nil, nil)
	}
	panic("on purpose: " + s.run.String()) // s, and so its lock, lives until here
}

// child is a run in a process, and a process group, of its own.
type child struct {
	trace
	cmd    *exec.Cmd
	stdin  io.Writer
	stdout io.Reader
	stderr bytes.Buffer
}

func spawn(t *testing.T, source string, adjust ...func(*exec.Cmd)) *child {
	t.Helper()
	if signal.Ignored(os.Interrupt) { // as in a shell's background job; the child would inherit it
		signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
	c := &child{cmd: exec.Command(must(os.Executable()), "-test.timeout=50ms")}
	c.cmd.Env = append(os.Environ(), childVariable+"="+source, reaperVariable+"=true")
	c.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	c.stdin, c.stdout, c.cmd.Stderr = must(c.cmd.StdinPipe()), must(c.cmd.StdoutPipe()), &c.stderr
	for _, change := range adjust {
		change(c.cmd)
	}
	require.NoError(t, c.cmd.Start())
	t.Cleanup(c.kill)
	return c
}

// startChild returns once the child is in the middle of its query.
func startChild(t *testing.T, source string) *child {
	t.Helper()
	return spawn(t, source).started(t)
}

func (c *child) started(t *testing.T) *child {
	t.Helper()
	if err := json.NewDecoder(c.stdout).Decode(&c.trace); err != nil {
		c.kill()
		t.Fatalf("%v: %s", err, &c.stderr)
	}
	return c
}

func (c *child) kill() {
	_ = c.cmd.Process.Kill()
	_ = c.cmd.Wait()
}
