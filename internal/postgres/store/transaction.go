package store

import (
	"context"
	"errors"
	"strconv"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
)

// Extend runs a script, in one transaction, that adds objects to the store's schema.
func (s *Store) Extend(ctx context.Context, script string) error {
	session, err := s.open(ctx)
	if err == nil {
		s.extended = true
		err = session.run(ctx, script)
	}
	return s.host.explain(ctx, err)
}

// An Array is an argument in PostgreSQL's binary format.
type Array []byte

// IDs returns an integer[].
func IDs(ids []graph.ID) Array {
	var out copyStream
	out.beginArray(len(ids))
	for _, id := range ids {
		out.integer(uint32(id))
	}
	return out.buf[len(null):]
}

// Terms returns a text[].
func Terms(terms []graph.Term) Array {
	const dimensions, hasNulls, textOID, firstIndex = 1, 0, 25, 1
	var out copyStream
	for _, n := range [...]uint32{dimensions, hasNulls, textOID, uint32(len(terms)), firstIndex} {
		out.word(n)
	}
	for _, term := range terms {
		out.bytes(string(term))
	}
	return out.buf
}

// A Call is a statement with its arguments. Any columns that it gives are integers.
type Call struct {
	SQL       string
	Arguments []Array
}

// A Writer commits transactions on a store. It lasts as long as the store's session,
// which a cancelled statement or a restart of the server may end.
type Writer struct {
	store      *Store
	session    *session
	statements map[string]*pgconn.StatementDescription // by text
}

// NewWriter returns a writer on the store's session.
func (s *Store) NewWriter(ctx context.Context) (*Writer, error) {
	session, err := s.open(ctx)
	if err != nil {
		return nil, s.host.explain(ctx, err)
	}
	return &Writer{store: s, session: session, statements: map[string]*pgconn.StatementDescription{}}, nil
}

// Vacuum frees the dead rows of the store's tables.
func (w *Writer) Vacuum(ctx context.Context) error {
	return w.store.host.explain(ctx, w.session.run(ctx, sqlprint.Vacuum(w.store.tables)))
}

// Commit sends some calls and commits them, in one round trip once their statements have
// been prepared by an earlier Commit. It returns the numbers in their rows.
func (w *Writer) Commit(ctx context.Context, calls ...Call) (numbers []int, err error) {
	if w.session != w.store.session {
		return nil, errors.New("the session of the writer has ended")
	}
	var batch pgconn.Batch
	for _, call := range calls {
		statement, err := w.prepare(ctx, call.SQL)
		if err != nil {
			return nil, w.store.host.explain(ctx, err)
		}
		arguments := make([][]byte, len(call.Arguments))
		for i, argument := range call.Arguments {
			arguments[i] = argument
		}
		batch.ExecStatement(statement, arguments, []int16{1}, nil)
	}
	results, err := w.session.PgConn().ExecBatch(ctx, &batch).ReadAll()
	if err != nil {
		return nil, w.store.host.explain(ctx, err)
	}
	for _, result := range results {
		for _, row := range result.Rows {
			for _, cell := range row {
				n, err := strconv.Atoi(string(cell))
				if err != nil {
					return nil, err
				}
				numbers = append(numbers, n)
			}
		}
	}
	return numbers, nil
}

func (w *Writer) prepare(ctx context.Context, sql string) (statement *pgconn.StatementDescription, err error) {
	if statement = w.statements[sql]; statement == nil {
		w.store.prepared++
		statement, err = w.session.PgConn().Prepare(ctx, "write_"+strconv.Itoa(w.store.prepared), sql, nil)
		w.statements[sql] = statement
	}
	return statement, err
}
