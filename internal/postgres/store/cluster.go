package store

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// rollbackTimeout bounds the end of a transaction whose query has been cancelled.
const rollbackTimeout = 15 * time.Second

// shards returns the number of shards of a sharded table, or 0 on one server. With
// one on each worker, a query has one process there, as it has on one server.
func (s *Store) shards() int {
	cluster, _ := s.host.server.Cluster()
	return cluster.Workers
}

func (s *Store) steered(statement *plan.Statement) *plan.Statement {
	if s.shards() == 0 {
		return steer.Statement(statement)
	}
	return steer.OnCluster(statement)
}

// Script returns a statement as the store runs it, ready for psql.
func (s *Store) Script(statement *plan.Statement) string {
	if s.shards() == 0 {
		return sqlprint.Script(s.steered(statement))
	}
	return sqlprint.ClusterScript(s.steered(statement))
}

// SchemaScript returns a script that creates the store's tables and indexes.
func (s *Store) SchemaScript() string {
	if s.shards() == 0 {
		return sqlprint.Schema(s.tables)
	}
	return sqlprint.ClusterSchema(s.tables, s.shards())
}

// distribute has the query run on a cluster, under the same settings on every node.
func (q *Query) distribute(statement *plan.Statement) {
	q.opening = append(sqlprint.ClusterBegin(statement), sqlprint.OnWorkers(q.store.path))
	for _, setting := range server.WorkerSettings() {
		switch options := q.store.options; {
		case setting.Name == "work_mem" && options.WorkMem != "":
			setting.Value = options.WorkMem
		case setting.Name == "max_parallel_workers_per_gather":
			setting.Value = strconv.Itoa(options.ParallelWorkers)
		}
		q.opening = append(q.opening, sqlprint.SetLocal(setting.Name, setting.Value))
	}
}

// transact has one execution take place in the transaction that a cluster needs, if
// there is one, with some further commands at its start.
func (q *Query) transact(ctx context.Context, execute func() error, commands ...string) error {
	if q.opening == nil {
		return execute()
	}
	err := q.session.runEach(ctx, slices.Concat(q.opening, commands))
	if err == nil {
		err = execute()
	}
	if reported, ok := errors.AsType[*pgconn.PgError](err); ok && refusedByCitus(reported) {
		err = &algebra.UnsupportedError{Feature: "on a Citus cluster, SQL of this shape (" + reported.Message + ")"}
	}
	if err == nil {
		return q.session.run(ctx, "COMMIT")
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), rollbackTimeout)
	defer cancel()
	if q.session.run(ctx, "ROLLBACK") != nil {
		q.session.discard()
	}
	return err
}

// refusedByCitus knows that Citus reports some of its limits as internal errors.
func refusedByCitus(err *pgconn.PgError) bool {
	const notSupported, internal = "0A000", "XX000"
	return err.Code == notSupported || err.Code == internal && strings.Contains(err.Message, "supported")
}

// runEach is [connection.run] with a message for each statement: of some, Citus
// sends its workers the whole text that they came in.
func (c *connection) runEach(ctx context.Context, statements []string) error {
	if len(statements) == 0 {
		return nil
	}
	var batch pgconn.Batch
	for _, statement := range statements {
		batch.ExecParams(statement, nil, nil, nil, nil)
	}
	return c.PgConn().ExecBatch(ctx, &batch).Close()
}

// clusterDiskBytes sums the sizes of every shard, and of every copy of a replicated table.
func (s *Store) clusterDiskBytes(ctx context.Context) (bytes int64, err error) {
	session, err := s.open(ctx)
	if err == nil {
		err = session.QueryRow(ctx, `
			SELECT coalesce(sum(citus_total_relation_size(logicalrelid)), 0)::bigint
			FROM pg_dist_partition JOIN pg_class ON pg_class.oid = logicalrelid WHERE relnamespace = to_regnamespace($1)`,
			pgx.QueryExecModeExec, s.schema).Scan(&bytes)
	}
	return bytes, s.host.explain(ctx, err)
}
