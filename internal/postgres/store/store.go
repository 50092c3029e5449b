// Package store loads tables into PostgreSQL and runs statements on them.
//
// In go a server and a graph's placement; out comes a [Store], on which
// relational plans are prepared, run and explained. The package knows no layout
// and no SPARQL.
package store

import (
	"context"
	"fmt"
	"strconv"

	"github.com/jackc/pgx/v5"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
)

// Options tune a store. The zero value holds the defaults.
type Options struct {
	// WorkMem is work_mem for queries, such as "64kB". Empty keeps the session's.
	WorkMem string
	// ParallelWorkers is how many workers a query may use beside its own process.
	ParallelWorkers int
}

// A Store is a set of loaded tables in a schema of their own. It holds no part
// of the graph. It and its queries are for one goroutine at a time.
type Store struct {
	host    *host
	options Options
	schema  string
	path    string // the command that brings the schema into view
	tables  []*plan.Table
	sampled []string

	session  *session // opened on first use
	prepared int      // statements named so far
	dropped  bool
	extended bool // the schema has more than the tables
	isClient bool // see [Store.Client]
}

// A session is the connection on which a store's queries run.
type session struct {
	*connection
	settings string // the planner settings in force
}

// Schema returns the name of the store's schema.
func (s *Store) Schema() string { return s.schema }

// SampledTables names the tables that are too large for ANALYZE to read whole.
// Their statistics, and so the plans that read them, may differ between loads.
func (s *Store) SampledTables() []string { return s.sampled }

// open returns the store's session, which it replaces if it has ended.
func (s *Store) open(ctx context.Context) (*session, error) {
	if s.dropped {
		return nil, fmt.Errorf("the store in schema %s has been dropped", s.schema)
	}
	if s.session != nil {
		if s.host.usable(s.session.connection) {
			return s.session, nil
		}
		s.session.discard()
		s.session = nil
	}
	acquire := s.host.acquire
	if s.isClient {
		acquire = s.host.connectClient
	}
	conn, err := acquire(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.configure(ctx, conn); err != nil {
		conn.discard()
		return nil, err
	}
	s.session = &session{connection: conn}
	return s.session, nil
}

func (s *Store) configure(ctx context.Context, conn *connection) error {
	if err := conn.run(ctx, s.path); err != nil {
		return err
	}
	return applyOptions(ctx, conn, s.options)
}

func applyOptions(ctx context.Context, conn *connection, options Options) error {
	if options == (Options{}) {
		return nil
	}
	_, err := conn.Exec(ctx, `
		SELECT set_config('work_mem', coalesce(nullif($1, ''), current_setting('work_mem')), false),
		       set_config('max_parallel_workers_per_gather', $2, false)`,
		pgx.QueryExecModeExec, options.WorkMem, strconv.Itoa(options.ParallelWorkers))
	return err
}

// CheckOptions asks the server whether it accepts some options, and returns the
// bytes of work_mem that queries have under them.
func CheckOptions(ctx context.Context, srv *server.Server, options Options) (workMem int64, err error) {
	conn, err := hostOf(srv).acquire(ctx)
	if err != nil {
		return 0, err
	}
	defer conn.discard()
	if err = applyOptions(ctx, conn, options); err == nil {
		err = conn.QueryRow(ctx, "SELECT pg_size_bytes(current_setting('work_mem'))").Scan(&workMem)
	}
	return workMem, srv.Explain(err)
}

// DiskBytes returns the size of the store's files: tables with their free-space
// and visibility maps, values stored out of line, and indexes.
func (s *Store) DiskBytes(ctx context.Context) (bytes int64, err error) {
	if s.shards() > 0 {
		return s.clusterDiskBytes(ctx)
	}
	session, err := s.open(ctx)
	if err == nil {
		err = session.QueryRow(ctx, `
			SELECT coalesce(sum(pg_total_relation_size(oid)), 0)::bigint FROM pg_class
			WHERE relnamespace = to_regnamespace($1) AND relkind = 'r'`,
			pgx.QueryExecModeExec, s.schema).Scan(&bytes)
	}
	return bytes, s.host.explain(ctx, err)
}

// Drop removes the store's tables. Later calls do nothing.
func (s *Store) Drop(ctx context.Context) error {
	if s.dropped {
		return nil
	}
	emptied := s.emptySchema(ctx)
	s.dropped = true
	if s.session != nil {
		s.host.release(ctx, s.session.connection)
		s.session = nil
	}
	if emptied {
		s.host.recycle(s.schema)
		return nil
	}
	return s.host.server.DropSchema(ctx, s.schema)
}

// emptySchema drops a few tables in one statement, which spares the next small
// store the making of a schema. It reports whether it did.
func (s *Store) emptySchema(ctx context.Context) bool {
	if s.extended || locksOf(s.tables...) > batchLocks {
		return false
	}
	statements := []string{sqlprint.DropTables(s.tables)}
	if s.shards() > 0 {
		statements = []string{server.AwaitTurn, statements[0]}
	}
	session, err := s.open(ctx)
	return err == nil && session.run(ctx, statements...) == nil
}
