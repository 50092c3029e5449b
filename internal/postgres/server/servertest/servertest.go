// Package servertest gives the tests of a package one real PostgreSQL to share.
// It comes from wherever LAYOUTBENCH_POSTGRES says, so a test keeps to schemas
// of its own. Without a server, tests fail rather than skip.
package servertest

import (
	"context"
	"fmt"
	"os"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
)

var (
	once     sync.Once
	shared   *server.Server
	errStart error
)

// Shared returns the process's server, which the first call starts. The
// package's TestMain must call [Main].
func Shared(tb testing.TB) *server.Server {
	tb.Helper()
	once.Do(func() { shared, errStart = server.Start(context.Background(), server.Options{}) })
	if errStart != nil {
		tb.Fatal(errStart)
	}
	return shared
}

// Connect returns a connection to the shared server that lasts for the test.
func Connect(tb testing.TB) *pgx.Conn {
	tb.Helper()
	conn, err := Shared(tb).Connect(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// Main runs the tests, closes the server if one was started, and exits.
func Main(m *testing.M) {
	code := m.Run()
	if shared != nil {
		if err := shared.Close(); err != nil {
			fmt.Fprintln(os.Stderr, err)
			code = max(code, 1)
		}
	}
	os.Exit(code)
}
