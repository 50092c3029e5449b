package store

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
)

const (
	// longestIdle is how long a connection may wait and still be trusted: a
	// network may drop a silent one.
	longestIdle  = 30 * time.Second
	closeTimeout = time.Second
)

// hosts maps each *server.Server to its *host.
var hosts sync.Map

// A host is what the stores on one server share. Connecting takes longer than
// loading a small graph, so connections and empty schemas are used again. The
// server ends the former and drops the latter when it closes.
type host struct {
	server   *server.Server
	restarts atomic.Int64

	mu      sync.Mutex
	idle    []*connection
	schemas []string // empty ones

	libraryMu sync.Mutex
	library   string // the schema of the SPARQL functions, once made
}

type connection struct {
	*pgx.Conn
	version  int   // of the server, as in server_version_num
	restarts int64 // of the server, when it was opened
	released time.Time
}

func hostOf(srv *server.Server) *host {
	h, _ := hosts.LoadOrStore(srv, &host{server: srv})
	return h.(*host)
}

func (h *host) usable(conn *connection) bool {
	return conn.restarts == h.restarts.Load() && !conn.IsClosed()
}

func (h *host) acquire(ctx context.Context) (*connection, error) {
	for {
		conn, ok := pop(&h.mu, &h.idle)
		if !ok {
			break
		}
		if h.usable(conn) && time.Since(conn.released) < longestIdle {
			return conn, nil
		}
		conn.discard()
	}
	return h.connect(ctx, h.server.Connect)
}

func (h *host) connect(ctx context.Context, open func(context.Context) (*pgx.Conn, error)) (*connection, error) {
	restarts := h.restarts.Load()
	conn, err := open(ctx)
	if err != nil {
		return nil, err
	}
	return &connection{Conn: conn, version: h.server.Info().VersionNumber, restarts: restarts}, nil
}

// release keeps a connection for later. DISCARD ALL would not do: it gives up
// the advisory lock that shows the run to be alive.
func (h *host) release(ctx context.Context, conn *connection) {
	if !h.usable(conn) || conn.run(ctx, "DEALLOCATE ALL", "RESET ALL") != nil {
		conn.discard()
		return
	}
	conn.released = time.Now()
	h.mu.Lock()
	defer h.mu.Unlock()
	h.idle = append(h.idle, conn)
}

func (h *host) newSchema(ctx context.Context) (string, error) {
	if schema, ok := pop(&h.mu, &h.schemas); ok {
		return schema, nil
	}
	return h.server.CreateSchema(ctx, "store")
}

func (h *host) recycle(schema string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.schemas = append(h.schemas, schema)
}

func pop[T any](mu *sync.Mutex, stack *[]T) (top T, ok bool) {
	mu.Lock()
	defer mu.Unlock()
	if n := len(*stack); n > 0 {
		top, *stack = (*stack)[n-1], (*stack)[:n-1]
		return top, true
	}
	return top, false
}

// emptyBuffers restarts the server, and so ends every connection to it.
func (h *host) emptyBuffers(ctx context.Context) error {
	if h.server.Owned() {
		h.restarts.Add(1)
	}
	return h.server.EmptyBuffers(ctx)
}

// explain names the cause of a failed call: the context's end, or what the
// server knows.
func (h *host) explain(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("cancelled on the server: %w", context.Cause(ctx))
	}
	return h.server.Explain(err)
}

// run sends statements in one round trip, as one transaction.
func (c *connection) run(ctx context.Context, statements ...string) error {
	if len(statements) == 0 {
		return nil
	}
	return c.PgConn().Exec(ctx, strings.Join(statements, ";\n")).Close()
}

func (c *connection) discard() {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	_ = c.PgConn().Conn().SetDeadline(time.Now().Add(closeTimeout))
	_ = c.Close(ctx)
}
