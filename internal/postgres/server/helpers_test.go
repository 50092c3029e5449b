//go:build linux

package server

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/require"
)

// patience bounds waits for things that normally take under a second.
const (
	patience = time.Minute
	tick     = 10 * time.Millisecond
)

// kept holds one server for each source, for the tests that do it no harm.
var kept = map[Source]func() (*Server, error){}

func TestMain(m *testing.M) {
	if source := os.Getenv(childVariable); source != "" {
		runChild(source)
	}
	var started []*Server
	for _, source := range []Source{Local, Container} {
		kept[source] = sync.OnceValues(func() (*Server, error) {
			s, err := Start(context.Background(), Options{Source: string(source)})
			if err == nil {
				started = append(started, s)
			}
			return s, err
		})
	}
	code := m.Run()
	for _, s := range started {
		if err := s.Close(); err != nil {
			fmt.Fprintln(os.Stderr, err)
			code = 1
		}
	}
	os.Exit(code)
}

var hasBinaries = sync.OnceValue(func() bool {
	_, err := findBinaries(context.Background())
	return err == nil
})

var testEngine = sync.OnceValue(func() *docker {
	if os.Getenv(ImageVariable) == "" {
		return nil
	}
	engine, err := openDocker(context.Background(), func(string) {})
	if err != nil || !engine.hasImage(context.Background()) {
		return nil
	}
	return engine
})

func need(tb testing.TB, source Source) {
	tb.Helper()
	if source == Local && !hasBinaries() {
		tb.Skip("skipped: this test needs PostgreSQL's binaries")
	}
	if source == Container && testEngine() == nil {
		tb.Skipf("skipped: %s names no image that Docker has", ImageVariable)
	}
}

func eachOwnSource(t *testing.T, test func(*testing.T, Source)) {
	for _, source := range []Source{Local, Container} {
		t.Run(string(source), func(t *testing.T) {
			need(t, source)
			test(t, source)
		})
	}
}

func eachSource(t *testing.T, test func(*testing.T, *Server)) {
	eachOwnSource(t, func(t *testing.T, source Source) { test(t, keptServer(t, source)) })
	t.Run(string(URL), func(t *testing.T) { test(t, start(t, newUserDatabase(t, anyKeptServer(t), "").url)) })
}

func keptServer(tb testing.TB, source Source) *Server {
	tb.Helper()
	need(tb, source)
	s, err := kept[source]()
	require.NoError(tb, err)
	return s
}

func anyKeptServer(t *testing.T) *Server {
	t.Helper()
	if !hasBinaries() && testEngine() != nil {
		return keptServer(t, Container)
	}
	return keptServer(t, Local)
}

func start(t *testing.T, source string) *Server {
	t.Helper()
	s, err := Start(t.Context(), Options{Source: source, Notice: func(line string) { t.Log(line) }})
	require.NoError(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// startWith starts a local server that is set up as a user's may be.
func startWith(t *testing.T, settings ...Setting) *Server {
	t.Helper()
	need(t, Local)
	ours := serverSettings
	defer func() { serverSettings = ours }()
	serverSettings = slices.Concat(ours, settings)
	return start(t, "local")
}

func connect(t *testing.T, s *Server) *pgx.Conn {
	t.Helper()
	conn, err := s.Connect(t.Context())
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func execute(t *testing.T, conn *pgx.Conn, format string, arguments ...any) {
	t.Helper()
	_, err := conn.Exec(t.Context(), fmt.Sprintf(format, arguments...))
	require.NoError(t, err)
}

func scalar[T any](t *testing.T, conn *pgx.Conn, query string, arguments ...any) T {
	t.Helper()
	var value T
	require.NoError(t, conn.QueryRow(t.Context(), query, arguments...).Scan(&value))
	return value
}

func sqlState(err error) string {
	if reported, ok := errors.AsType[*pgconn.PgError](err); ok {
		return reported.Code
	}
	return ""
}

func createSchema(t *testing.T, s *Server) string {
	t.Helper()
	name, err := s.CreateSchema(t.Context(), "test")
	require.NoError(t, err)
	return name
}

func schemaExists(t *testing.T, conn *pgx.Conn, name string) bool {
	t.Helper()
	return scalar[bool](t, conn, "SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = $1)", name)
}

// userDatabase is a database as a user would name it by URL, with a role that
// has no right but CREATE on it.
type userDatabase struct {
	name     string // of the role too
	password string
	url      string
}

func newUserDatabase(t *testing.T, host *Server, options string) userDatabase {
	t.Helper()
	db := userDatabase{name: "user_" + strings.ToLower(rand.Text()), password: rand.Text()}
	admin := connect(t, host)
	execute(t, admin, "CREATE ROLE %s LOGIN PASSWORD '%s'", db.name, db.password)
	execute(t, admin, "CREATE DATABASE %s %s", db.name, options)
	execute(t, admin, "GRANT CREATE ON DATABASE %[1]s TO %[1]s", db.name)
	db.url = fmt.Sprintf("postgres://%[1]s:%[2]s@/%[1]s?sslmode=disable&host=%[3]s&port=%[4]d",
		db.name, db.password, url.QueryEscape(host.config.Host), host.config.Port)
	return db
}

// session is the user's own connection, without our settings or locks.
func (db userDatabase) session(t *testing.T) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), db.url)
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}
