package store

import (
	"context"
	"fmt"

	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
)

// functions returns the schema of the SQL functions that rewritten queries call.
// The first call on a server makes it.
func (h *host) functions(ctx context.Context) (string, error) {
	h.libraryMu.Lock()
	defer h.libraryMu.Unlock()
	if h.library != "" {
		return h.library, nil
	}
	schema, err := h.server.CreateSchema(ctx, "functions")
	if err != nil {
		return "", err
	}
	conn, err := h.acquire(ctx)
	if err != nil {
		return "", err
	}
	defer h.release(ctx, conn)
	if err := conn.run(ctx, sqlprint.SearchPath(schema), scalar.Library()); err != nil {
		return "", fmt.Errorf("creating the SPARQL functions: %w", err)
	}
	h.library = schema
	return schema, nil
}

// Warm does what only the first load on a server has to, so that no timed load
// pays for it.
func Warm(ctx context.Context, srv *server.Server) error {
	h := hostOf(srv)
	_, err := h.functions(ctx)
	return h.explain(ctx, err)
}
