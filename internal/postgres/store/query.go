package store

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"unsafe"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
)

// A Query is a statement prepared on a store.
//
// PostgreSQL plans it at its first execution and keeps the plan until a schema
// is made or dropped, so time only a Run that follows another. The statement's
// planner settings are in force at every execution, so it is always the same
// plan; they cost a round trip only after a statement that had other settings.
type Query struct {
	store         *Store
	name          string
	sql, settings string
	opening       []string // the commands before each execution on a cluster
	arguments     []graph.Term
	values        [][]byte // the same, as they are sent

	session   *session // on which it is prepared
	statement *pgconn.StatementDescription
	row       []graph.Term
	warm      bool // it has run on this session
}

// Prepare prepares a statement whose columns are all text.
func (s *Store) Prepare(ctx context.Context, statement *plan.Statement) (*Query, error) {
	s.prepared++
	q := s.newQuery(statement)
	q.name = "query_" + strconv.Itoa(s.prepared)
	if statement.WorkMem > 0 {
		q.settings += fmt.Sprintf(" SET work_mem = '%dkB';", statement.WorkMem>>10)
	}
	if err := q.ready(ctx); err != nil {
		return nil, s.host.explain(ctx, err)
	}
	return q, nil
}

func (s *Store) newQuery(statement *plan.Statement) *Query {
	statement = s.steered(statement)
	q := &Query{store: s, sql: sqlprint.Statement(statement), settings: sqlprint.Settings(statement), arguments: statement.Arguments}
	for _, argument := range q.arguments {
		q.values = append(q.values, []byte(argument))
	}
	if s.shards() > 0 {
		q.distribute(statement)
	}
	return q
}

// Execute runs a statement without parameters once, as [Query.Run] does, and keeps nothing of it. Its
// settings go with it in one round trip, and PostgreSQL parses and plans it afresh.
func (s *Store) Execute(ctx context.Context, statement *plan.Statement, row func([]graph.Term) error) (err error) {
	q := s.newQuery(statement)
	if q.session, err = s.open(ctx); err != nil {
		return s.host.explain(ctx, err)
	}
	q.session.settings = "" // unknown, should this fail
	text := q.settings + ";\n" + q.sql
	if q.opening != nil { // Citus may send its workers the whole text
		if text, err = q.sql, q.session.run(ctx, q.settings); err != nil {
			return s.host.explain(ctx, err)
		}
	}
	var refusal error
	err = q.transact(ctx, func() error {
		results := q.session.PgConn().Exec(ctx, text)
		for results.NextResult() {
			refusal = q.read(results.ResultReader(), row)
			_, _ = results.ResultReader().Close() // results keeps the error
		}
		return results.Close()
	})
	if err != nil {
		return s.host.explain(ctx, err)
	}
	q.session.settings = q.settings
	return refusal
}

// ready has the query prepared on a live session, and its settings in force.
func (q *Query) ready(ctx context.Context) error {
	session, err := q.store.open(ctx)
	if err != nil {
		return err
	}
	if session.settings != q.settings {
		session.settings = ""
		if err := session.run(ctx, q.settings); err != nil {
			return err
		}
		session.settings = q.settings
	}
	if q.session != session {
		if q.statement, err = q.prepareAs(ctx, session, q.name); err != nil {
			return err
		}
		q.session, q.warm = session, false
	}
	return nil
}

func (q *Query) prepareAs(ctx context.Context, on *session, name string) (*pgconn.StatementDescription, error) {
	return on.PgConn().Prepare(ctx, name, q.sql, slices.Repeat([]uint32{pgtype.TextOID}, len(q.arguments)))
}

// Run executes the query and calls row for each row, in which NULL is the empty
// Term. The slice and its terms lie in the connection's buffer and are valid
// only during the call: keep a term with strings.Clone. After row fails, the
// remaining rows are read and dropped, and Run returns its error.
//
// If the context ends, the statement is cancelled on the server and the error
// wraps the context's cause.
func (q *Query) Run(ctx context.Context, row func([]graph.Term) error) error {
	if err := q.ready(ctx); err != nil {
		return q.store.host.explain(ctx, err)
	}
	var refusal error
	err := q.transact(ctx, func() error {
		result := q.session.PgConn().ExecStatement(ctx, q.statement, q.values, nil, nil)
		refusal = q.read(result, row)
		_, err := result.Close()
		return err
	})
	if err != nil {
		return q.store.host.explain(ctx, err)
	}
	q.warm = true
	return refusal
}

// read gives a result's rows to row, until that refuses one.
func (q *Query) read(result *pgconn.ResultReader, row func([]graph.Term) error) (refusal error) {
	for refusal == nil && result.NextRow() {
		q.row = q.row[:0]
		for _, text := range result.Values() {
			q.row = append(q.row, graph.Term(unsafe.String(unsafe.SliceData(text), len(text))))
		}
		refusal = row(q.row)
	}
	return refusal
}

// Cool empties PostgreSQL's buffers and plans the query again, so that its next
// execution reads from a cold cache. It restarts the server: nothing else may be
// running on it. A server that is not ours is refused.
func (q *Query) Cool(ctx context.Context) error {
	err := q.store.host.emptyBuffers(ctx)
	if err == nil {
		err = q.ready(ctx)
	}
	if err == nil {
		err = q.session.run(ctx, "EXPLAIN (COSTS OFF) "+sqlprint.Execute(q.name, q.arguments))
	}
	return q.store.host.explain(ctx, err)
}

// Close frees the statement on the server. Dropping the store does too.
func (q *Query) Close(ctx context.Context) error {
	session := q.session
	q.session = nil
	if session == nil || session != q.store.session || !q.store.host.usable(session.connection) {
		return nil
	}
	return q.store.host.explain(ctx, session.PgConn().Deallocate(ctx, q.name))
}
