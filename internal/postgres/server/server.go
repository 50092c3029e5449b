// Package server provides the PostgreSQL that a run measures.
//
// In goes the value of LAYOUTBENCH_POSTGRES; out come connections, all with
// the same session settings, and schemas that belong to the run. The server is
// a container, a private cluster made from installed binaries, or the user's
// own. However the process ends, a server of ours ends with it, and the next
// run clears what is left. The package knows nothing of RDF, layouts or
// queries.
package server

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
)

// The environment variables that choose the server.
const (
	SourceVariable = "LAYOUTBENCH_POSTGRES"
	ImageVariable  = "LAYOUTBENCH_IMAGE"
)

// closeTimeout bounds the dropping of a run's schemas on a user's server.
const closeTimeout = 5 * time.Minute

var errClosed = errors.New("the PostgreSQL server has been closed")

// Options says where the server comes from.
type Options struct {
	// Source is "container", "local" or a connection string. Empty stands for
	// [SourceVariable] and, if that is unset too, for the first that works.
	Source string
	// Buffers is the shared_buffers of a server of ours, in bytes. 0 suits a small store.
	Buffers int64
	// Notice, if set, is given lines of progress meant for the user.
	Notice func(string)
}

// Server is a running PostgreSQL. It is safe for concurrent use.
type Server struct {
	config    *pgx.ConnConfig
	instance  *instance // nil on a user's server
	keeper    *pgx.Conn // shows other runs on a user's server that this one lives
	run       runID
	info      Info
	lockTable lockTable
	schemas   atomic.Int64 // how many have been named

	restarting sync.RWMutex // holds Connect back while the server is down on purpose
	closed     atomic.Bool
	closeOnce  sync.Once
	closeErr   error
}

// Start starts or reaches a server, checks that it will serve, and clears what
// dead runs left. The context bounds the start only: call [Server.Close].
func Start(ctx context.Context, opts Options) (*Server, error) {
	if opts.Source == "" {
		opts.Source = os.Getenv(SourceVariable)
	}
	if opts.Notice == nil {
		opts.Notice = func(string) {}
	}
	if opts.Buffers == 0 {
		opts.Buffers = SuitableBuffers(0)
	}
	s := &Server{run: newRunID()}
	if err := s.open(ctx, opts); err != nil {
		return nil, err
	}
	if err := s.prepare(ctx, opts.Notice); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// prepare checks the server, settles the session settings and records them.
func (s *Server) prepare(ctx context.Context, notice func(string)) error {
	configureSession(s.config, s.run)
	if err := s.vet(ctx); err != nil {
		return err
	}
	conn, err := s.Connect(ctx)
	if err != nil {
		return err
	}
	if s.Owned() {
		defer conn.Close(ctx)
	} else {
		s.keeper = conn
	}
	if err := s.record(ctx, conn); err != nil {
		return fmt.Errorf("reading PostgreSQL's settings: %w", err)
	}
	if s.Owned() {
		return nil
	}
	if err := s.findCluster(ctx, conn); err != nil {
		return err
	}
	if err := s.spareNeighbours(ctx, conn, notice); err != nil {
		return err
	}
	s.sweepSchemas(ctx, notice)
	return nil
}

// Connect opens a connection with the benchmark's session settings; the caller
// closes it. Its search_path is empty, so that a name without a schema never
// means a user's table. A cancelled context cancels the statement on the server
// (SQLSTATE 57014) and leaves the connection usable.
func (s *Server) Connect(ctx context.Context) (*pgx.Conn, error) { return s.connectWith(ctx, s.config) }

// ConnectBlocking is [Server.Connect] for a goroutine that does little but wait for
// answers, and can have a thread to itself. The kernel then wakes that thread directly,
// which is quicker than the way through Go's poller.
func (s *Server) ConnectBlocking(ctx context.Context) (*pgx.Conn, error) {
	config := s.config.Copy()
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := s.config.DialFunc(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return blocking(conn)
	}
	return s.connectWith(ctx, config)
}

func (s *Server) connectWith(ctx context.Context, config *pgx.ConnConfig) (*pgx.Conn, error) {
	conn, err := s.connect(ctx, config)
	if err != nil {
		return nil, s.Explain(fmt.Errorf("connecting to PostgreSQL: %w", err))
	}
	return conn, nil
}

func (s *Server) connect(ctx context.Context, config *pgx.ConnConfig) (*pgx.Conn, error) {
	s.restarting.RLock()
	defer s.restarting.RUnlock()
	if s.closed.Load() {
		return nil, errClosed
	}
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil || s.Owned() {
		return conn, err
	}
	// Any one connection keeps other runs from clearing this run's schemas.
	if _, err := conn.Exec(ctx, "SELECT pg_advisory_lock_shared($1)", int64(s.run)); err != nil {
		_ = conn.Close(ctx)
		return nil, err
	}
	return conn, nil
}

// Owned reports whether the server was started by this process.
func (s *Server) Owned() bool { return s.instance != nil }

// EmptyBuffers empties the shared buffers of a server of ours by restarting it,
// and refuses on a user's. Every open connection breaks, and its prepared
// statements with it: close them first and [Server.Connect] afterwards. Data
// and statistics stay, and so does the operating system's file cache.
func (s *Server) EmptyBuffers(ctx context.Context) error {
	if !s.Owned() {
		return fmt.Errorf("a cold cache needs a restart of PostgreSQL, and layoutbench never restarts your server: set %s to %s or %s",
			SourceVariable, Local, Container)
	}
	if err := s.restart(ctx); err != nil {
		return s.Explain(fmt.Errorf("restarting PostgreSQL to empty its buffers: %w", err))
	}
	return nil
}

func (s *Server) restart(ctx context.Context) error {
	s.restarting.Lock()
	defer s.restarting.Unlock()
	if s.closed.Load() {
		return errClosed
	}
	return s.instance.restart(ctx)
}

// FreeDiskBytes returns the room left for the server's data, and whether that
// is known: on a user's server it is not.
func (s *Server) FreeDiskBytes() (int64, bool) {
	if !s.Owned() || s.closed.Load() {
		return 0, false
	}
	return s.instance.host.freeDiskBytes()
}

// Close stops a server of ours and removes its data. On a user's server it
// ends the run's connections and drops its schemas. Later calls return the
// first one's result.
func (s *Server) Close() error {
	s.closeOnce.Do(func() {
		s.closed.Store(true)
		switch {
		case s.Owned():
			s.closeErr = s.instance.stop()
		case s.keeper != nil:
			ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
			defer cancel()
			s.closeErr = s.leave(ctx)
		}
	})
	return s.closeErr
}
