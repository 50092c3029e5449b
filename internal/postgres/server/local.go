//go:build linux || darwin || freebsd

package server

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// socketPort only names the socket file: a local server opens no TCP port.
const socketPort = 5432

// errNoLocal says why this platform has no local servers, where it has none.
var errNoLocal error

// localPrelude makes the cluster under the supervisor, so that the folder goes
// even if this process is killed during initdb.
const localPrelude = `trap 'cd /; rm -rf "$FOLDER"' EXIT
trap '' PIPE
"$INITDB" $INITDB_ARGUMENTS >/dev/null </dev/null || exit
rm password
`

// cluster is a private cluster in a temporary folder.
type cluster struct {
	folder *folder
	group  int // the process group of the supervisor and the server
	exited <-chan struct{}
}

func startLocal(ctx context.Context, opts Options) (*instance, error) {
	notice := opts.Notice
	binaries, err := findBinaries(ctx)
	if err != nil {
		return nil, fmt.Errorf("%s=%s: %w; %s", SourceVariable, Local, err, installAdvice)
	}
	owner, err := serverAccount()
	if err != nil {
		return nil, err
	}
	parent := temporaryRoot(ctx, owner, notice)
	sweepFolders(parent, owner, notice)
	notice("starting PostgreSQL from " + binaries)
	dir, err := newFolder(parent)
	if err != nil {
		return nil, fmt.Errorf("making a folder for PostgreSQL (TMPDIR says where): %w", err)
	}
	in, err := launch(binaries, dir, owner, opts.Buffers)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("starting PostgreSQL from %s: %w", binaries, err), dir.remove())
	}
	if err := in.awaitStart(ctx); err != nil {
		return nil, err
	}
	return in, nil
}

// launch starts the supervisor in the folder and does not wait for the server.
func launch(binaries string, dir *folder, owner account, buffers int64) (*instance, error) {
	password := rand.Text()
	config, err := ownConfig(dir.path, socketPort, password)
	if err != nil {
		return nil, err
	}
	if err := dir.handOver(owner, password); err != nil {
		return nil, err
	}
	in := &instance{source: Local, config: config, exited: make(chan struct{})}
	cmd := supervisorCommand(binaries, dir.path, owner, buffers)
	cmd.Stdout, cmd.Stderr = &in.log, &in.log
	if in.lifeline, err = cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	in.host = &cluster{folder: dir, group: cmd.Process.Pid, exited: in.exited}
	go func() {
		_ = cmd.Wait() // returns when the server too has let go of the log
		close(in.exited)
	}()
	return in, nil
}

func supervisorCommand(binaries, folder string, owner account, buffers int64) *exec.Cmd {
	arguments := serverArguments(buffers,
		Setting{"listen_addresses", ""},
		Setting{"port", fmt.Sprint(socketPort)},
		Setting{"unix_socket_directories", `"` + strings.ReplaceAll(folder, `"`, `""`) + `"`},
	)
	cmd := exec.Command("/bin/sh", append([]string{"-c", localPrelude + supervisor, "layoutbench", filepath.Join(binaries, "postgres")}, arguments...)...)
	cmd.Dir = folder
	cmd.Env = []string{
		"PATH=/usr/bin:/bin:" + os.Getenv("PATH"),
		"LD_LIBRARY_PATH=" + os.Getenv("LD_LIBRARY_PATH"),
		"LC_ALL=C",
		"TZ=UTC", // spares initdb its search for the time zone
		"FOLDER=" + folder,
		"PGDATA=" + filepath.Join(folder, "data"),
		"INITDB=" + filepath.Join(binaries, "initdb"),
		"INITDB_ARGUMENTS=--auth=scram-sha-256 --pwfile=password --username=" + superuser + " " + strings.Join(initdbArguments, " "),
	}
	// In a session of its own, Ctrl-C does not cut the supervisor's work short.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: owner.credential}
	return cmd
}

func (c *cluster) freeDiskBytes() (int64, bool) {
	var stat syscall.Statfs_t
	if err := syscall.Statfs(c.folder.path, &stat); err != nil {
		return 0, false
	}
	return int64(stat.Bavail) * int64(stat.Bsize), true //nolint:unconvert // the types differ by platform
}

func (c *cluster) remove() error {
	select {
	case <-c.exited:
	default:
		_ = syscall.Kill(-c.group, syscall.SIGKILL)
		select {
		case <-c.exited:
		case <-time.After(deathTimeout):
		}
	}
	return c.folder.remove()
}
