// Package virtuoso runs a private Virtuoso server: a real SPARQL service for
// tests, and a baseline for speed. N-Triples files go in; the URL of a service on
// loopback comes out. It knows nothing of queries or layouts.
package virtuoso

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/sync/errgroup"
)

const (
	serverProgram = "virtuoso-t"
	clientProgram = "isql-vt"

	// dataGraph keeps the data apart from the graphs that Virtuoso has of its own.
	dataGraph = "urn:layoutbench:data"
)

// ErrNotInstalled is the error of [Start] where Virtuoso's programs are missing.
var ErrNotInstalled = errors.New(serverProgram + " and " + clientProgram + " are not on PATH; Debian has them in virtuoso-opensource-7-bin")

// supervisor runs "$@" until its own standard input closes, which the kernel
// sees to however this process ends. Then it removes the folder.
const supervisor = `trap '' INT HUP TERM PIPE
exec 3<&0
"$@" </dev/null 3<&- &
server=$!
(read -r _ <&3; kill -KILL "$server") >/dev/null 2>&1 &
listener=$!
wait "$server"
kill -KILL "$listener" 2>/dev/null
cd / && rm -rf "$0"
`

// A Server is a running Virtuoso with its own temporary database.
type Server struct {
	folder                  string
	sqlAddress, httpAddress string
	password                string

	lifeline io.Closer
	exited   chan struct{}
	log      []string // its last lines; to be read once exited is closed
}

// Start starts an empty server. The context limits only the start-up.
func Start(ctx context.Context, options Options) (*Server, error) {
	for _, program := range []string{serverProgram, clientProgram} {
		if _, err := exec.LookPath(program); err != nil {
			return nil, ErrNotInstalled
		}
	}
	folder, err := os.MkdirTemp("", "layoutbench-virtuoso-")
	if err == nil {
		folder, err = filepath.Abs(folder)
	}
	if err != nil {
		return nil, fmt.Errorf("starting Virtuoso: %w", err)
	}
	s := &Server{folder: folder, password: "dba", exited: make(chan struct{})}
	online, err := s.launch(options)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("starting Virtuoso: %w", err), os.RemoveAll(folder))
	}
	select {
	case <-online:
		err = s.replacePassword(ctx)
	case <-s.exited:
		err = fmt.Errorf("it ended:\n%s", strings.Join(s.log, "\n"))
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("starting Virtuoso: %w", err), s.Stop())
	}
	return s, nil
}

func (s *Server) launch(options Options) (online <-chan struct{}, err error) {
	if s.sqlAddress, s.httpAddress, err = freeAddresses(); err != nil {
		return nil, err
	}
	settings := options.settings(s.sqlAddress, s.httpAddress)
	if err := os.WriteFile(filepath.Join(s.folder, "virtuoso.ini"), []byte(settings), 0o600); err != nil {
		return nil, err
	}
	cmd := exec.Command("/bin/sh", "-c", supervisor, s.folder, serverProgram, "+foreground")
	cmd.Dir = s.folder
	if s.lifeline, err = cmd.StdinPipe(); err != nil {
		return nil, err
	}
	output, err := cmd.StderrPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	ready := make(chan struct{}, 1)
	go func() {
		s.follow(output, ready)
		_ = cmd.Wait() // the log says more than the status
		close(s.exited)
	}()
	return ready, nil
}

// follow goes by the server's own word that it holds its ports: a probe might
// reach another program that took one first.
func (s *Server) follow(output io.Reader, online chan<- struct{}) {
	const linesKept = 10
	for lines := bufio.NewScanner(output); lines.Scan(); {
		s.log = append(s.log[max(0, len(s.log)-linesKept):], lines.Text())
		if online != nil && strings.Contains(lines.Text(), " Server online at "+s.sqlAddress) {
			online <- struct{}{}
			online = nil
		}
	}
	_, _ = io.Copy(io.Discard, output) // after an overlong line
}

func freeAddresses() (first, second string, err error) {
	var addresses [2]string
	for i := range addresses {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return "", "", err
		}
		defer listener.Close() // only at the end, so that the ports differ
		addresses[i] = listener.Addr().String()
	}
	return addresses[0], addresses[1], nil
}

// replacePassword shuts out the machine's other users, who know the default.
func (s *Server) replacePassword(ctx context.Context) error {
	password := "p" + rand.Text()
	if _, err := s.run(ctx, fmt.Sprintf("user_change_password('dba', '%s', '%s');", s.password, password)); err != nil {
		return err
	}
	s.password = password
	return nil
}

// run sends SQL through Virtuoso's client, whose exit status ignores errors.
func (s *Server) run(ctx context.Context, statements string) (string, error) {
	cmd := exec.CommandContext(ctx, clientProgram, s.sqlAddress, "dba", s.password, "VERBOSE=OFF", "BANNER=OFF", "PROMPT=OFF")
	cmd.Stdin = strings.NewReader(statements + "\n")
	output, err := cmd.CombinedOutput()
	text := strings.TrimSpace(string(output))
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("%s: %w: %s", clientProgram, err, text)
	case strings.Contains(text, "*** Error"):
		return "", errors.New(text)
	}
	return text, nil
}

// BulkLoad adds N-Triples files to the default graph of [Server.URL], with one of
// Virtuoso's bulk loaders for each, and ends with the checkpoint that writes them out.
func (s *Server) BulkLoad(ctx context.Context, ntriplesFiles ...string) error {
	if err := s.bulkLoad(ctx, ntriplesFiles); err != nil {
		return fmt.Errorf("loading %s into Virtuoso: %w", strings.Join(ntriplesFiles, ", "), err)
	}
	return nil
}

func (s *Server) bulkLoad(ctx context.Context, files []string) error {
	register := "delete from DB.DBA.LOAD_LIST;"
	for _, file := range files {
		link, err := s.link(file)
		if err != nil {
			return err
		}
		register += fmt.Sprintf("\nld_add('./%s', '%s');", link, dataGraph)
	}
	if _, err := s.run(ctx, register); err != nil {
		return err
	}
	var loaders errgroup.Group
	for range files {
		loaders.Go(func() error {
			_, err := s.run(ctx, "rdf_loader_run();")
			return err
		})
	}
	if err := loaders.Wait(); err != nil {
		return err
	}
	outcome, err := s.run(ctx, `checkpoint;
select distinct coalesce(ll_error, case ll_state when 2 then 'loaded' else 'not loaded' end) from DB.DBA.LOAD_LIST;`)
	if err == nil && outcome != "loaded" {
		err = errors.New(outcome)
	}
	return err
}

// link puts a file where the server may read it, under a name that is safe in SQL.
func (s *Server) link(file string) (string, error) {
	target, err := filepath.Abs(file)
	if err != nil {
		return "", err
	}
	if _, err := os.Stat(target); err != nil {
		return "", err
	}
	link := "load" + rand.Text() + ".nt"
	return link, os.Symlink(target, filepath.Join(s.folder, link))
}

// URL returns the address of the SPARQL service.
func (s *Server) URL() string {
	return "http://" + s.httpAddress + "/sparql?default-graph-uri=" + url.QueryEscape(dataGraph)
}

// Stop ends the server and removes its database. It may be called again.
func (s *Server) Stop() error {
	_ = s.lifeline.Close() // closed already if the server has ended
	<-s.exited
	return os.RemoveAll(s.folder)
}
