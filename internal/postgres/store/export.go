package store

import (
	"context"
	"io"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
)

// CopyOut writes a table's own rows in COPY's text format, in their order on disk.
func (s *Store) CopyOut(ctx context.Context, t *plan.Table, w io.Writer) error {
	session, err := s.open(ctx)
	if err == nil {
		_, err = session.PgConn().CopyTo(ctx, w, "COPY "+sqlprint.Name(t.Name)+" TO STDOUT")
	}
	return s.host.explain(ctx, err)
}

// PrepareCall prepares a query that needs no settings, such as the call of a function that has its
// own. Its parameters and its columns are all text.
func (s *Store) PrepareCall(ctx context.Context, sql string, arguments []graph.Term) (*Query, error) {
	s.prepared++
	q := s.newQuery(&plan.Statement{Query: &plan.Select{}, Arguments: arguments})
	q.name, q.sql = "query_"+strconv.Itoa(s.prepared), sql
	if err := q.ready(ctx); err != nil {
		return nil, s.host.explain(ctx, err)
	}
	return q, nil
}
