package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A Write is one statement that changes a table. With Values alone it inserts a
// row, with a Key alone it deletes, and with both it updates.
type Write struct {
	Table       *placement.Table
	Values, Key []Cell
	// Rows is how many rows it must affect.
	Rows int
}

// A Cell is what a column holds of some triples, and NULL of none. Only an array
// holds more than one.
type Cell struct {
	Column  int
	Triples []graph.Triple
}

// A Writer prepares transactions on a store. They last as long as the store's
// session, which a cancelled statement or a restart of the server may end.
type Writer struct {
	store      *Store
	session    *session
	rows       rowWriter
	statements map[string]*pgconn.StatementDescription // by text
	tables     []*plan.Table                           // that they change
}

// A Transaction is some prepared statements with their parameters.
type Transaction struct {
	writer *Writer
	calls  []call
}

type call struct {
	statement  *pgconn.StatementDescription
	parameters [][]byte
	rows       int64
}

// NewWriter returns a writer of triples whose terms are in g's dictionary.
func (s *Store) NewWriter(ctx context.Context, g *graph.Graph) (*Writer, error) {
	session, err := s.open(ctx)
	if err != nil {
		return nil, s.host.explain(ctx, err)
	}
	return &Writer{store: s, session: session, rows: rowWriter{graph: g}, statements: map[string]*pgconn.StatementDescription{}}, nil
}

// Prepare makes one transaction of some writes.
func (w *Writer) Prepare(ctx context.Context, writes []Write) (*Transaction, error) {
	t := &Transaction{writer: w}
	for _, write := range writes {
		statement, err := w.prepare(ctx, write)
		if err != nil {
			return nil, w.store.host.explain(ctx, err)
		}
		c := call{statement: statement, rows: int64(write.Rows)}
		for _, cell := range slices.Concat(write.Values, write.Key) {
			c.parameters = append(c.parameters, w.encode(&write.Table.Fields[cell.Column], cell.Triples))
		}
		t.calls = append(t.calls, c)
	}
	return t, nil
}

func (w *Writer) prepare(ctx context.Context, write Write) (*pgconn.StatementDescription, error) {
	sql := write.sql()
	if statement := w.statements[sql]; statement != nil {
		return statement, nil
	}
	w.store.prepared++
	statement, err := w.session.PgConn().Prepare(ctx, "write_"+strconv.Itoa(w.store.prepared), sql, nil)
	if err != nil {
		return nil, err
	}
	w.statements[sql] = statement
	if !slices.Contains(w.tables, write.Table.Table) {
		w.tables = append(w.tables, write.Table.Table)
	}
	return statement, nil
}

func (w Write) sql() string {
	names := func(cells []Cell) (names []string) {
		for _, cell := range cells {
			names = append(names, w.Table.Columns[cell.Column].Name)
		}
		return names
	}
	switch {
	case len(w.Key) == 0:
		return sqlprint.Insert(w.Table.Table, names(w.Values))
	case len(w.Values) == 0:
		return sqlprint.Delete(w.Table.Table, names(w.Key))
	}
	return sqlprint.Update(w.Table.Table, names(w.Values), names(w.Key))
}

// encode gives a parameter the bytes that a load would copy, or nil for NULL.
func (w *Writer) encode(field *placement.Field, triples []graph.Triple) []byte {
	var out copyStream
	switch {
	case len(triples) == 0:
		return nil
	case field.Kind == placement.ArrayField:
		out.beginArray(len(triples))
		for _, t := range triples {
			out.integer(uint32(t.O))
		}
	default:
		w.rows.cell(&out, field, triples[0])
	}
	if string(out.buf) == null {
		return nil
	}
	return out.buf[len(null):]
}

// Vacuum frees the dead rows of the tables that the writer's transactions change.
func (w *Writer) Vacuum(ctx context.Context) error {
	if len(w.tables) == 0 {
		return nil
	}
	return w.store.host.explain(ctx, w.session.run(ctx, sqlprint.Vacuum(w.tables)))
}

// Commit sends the statements and commits them, in one round trip. It fails,
// after the commit, if one affected other rows than it must.
func (t *Transaction) Commit(ctx context.Context) error {
	w := t.writer
	if w.session != w.store.session {
		return errors.New("the session on which the transaction was prepared has ended")
	}
	var batch pgconn.Batch
	binaryFormat := []int16{1}
	for _, c := range t.calls {
		batch.ExecStatement(c.statement, c.parameters, binaryFormat, nil)
	}
	results, err := w.session.PgConn().ExecBatch(ctx, &batch).ReadAll()
	if err != nil {
		return w.store.host.explain(ctx, err)
	}
	if len(results) != len(t.calls) {
		return fmt.Errorf("%d statements gave %d results", len(t.calls), len(results))
	}
	for i, c := range t.calls {
		if affected := results[i].CommandTag.RowsAffected(); affected != c.rows {
			return fmt.Errorf("%s affected %d rows, not %d", c.statement.SQL, affected, c.rows)
		}
	}
	return nil
}
