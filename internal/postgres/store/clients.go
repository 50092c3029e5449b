package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/layoutbench/layoutbench/internal/postgres/server"
)

// Client returns the same tables with a blocking connection of their own, for another
// goroutine. End it with [Store.Disconnect], and not with [Store.Drop].
func (s *Store) Client() *Store {
	return &Store{host: s.host, options: s.options, schema: s.schema, path: s.path, tables: s.tables, isClient: true}
}

// Disconnect ends a client's connection.
func (s *Store) Disconnect() {
	if s.session != nil {
		s.session.discard()
		s.session = nil
	}
}

// connectClient takes the place of an idle connection, if there is one. A closed
// connection keeps its slot until its process has ended, so a full server is asked again.
func (h *host) connectClient(ctx context.Context) (*connection, error) {
	const tooManyConnections, tries, pause = "53300", 40, 50 * time.Millisecond
	if idle, ok := pop(&h.mu, &h.idle); ok {
		idle.discard()
	}
	for try := 1; ; try++ {
		conn, err := h.connect(ctx, h.server.ConnectBlocking)
		if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || refusal.Code != tooManyConnections || try == tries {
			return conn, err
		}
		time.Sleep(pause)
	}
}

// A Room is how many more connections a server will take.
type Room struct {
	Free int
	// Setting is the limit that binds first, and Limit its value.
	Setting string
	Limit   int
}

// Superusers may use the reserved slots, and are exempt from the limits of roles and
// databases. Other roles are not shown the type of another's backend.
const roomQuery = `
	WITH sessions AS (SELECT datid, usesysid FROM pg_stat_activity WHERE datid IS NOT NULL AND usesysid IS NOT NULL),
	     me AS (SELECT oid, rolsuper, rolconnlimit FROM pg_roles WHERE rolname = session_user)
	SELECT setting, most, most - taken FROM (
		SELECT 'max_connections', current_setting('max_connections')::int, (SELECT count(*) FROM sessions) +
		       CASE WHEN rolsuper THEN 0
		            ELSE current_setting('superuser_reserved_connections')::int + coalesce(current_setting('reserved_connections', true)::int, 0) END
		FROM me
		UNION ALL
		SELECT 'the role''s CONNECTION LIMIT', rolconnlimit, (SELECT count(*) FROM sessions WHERE usesysid = me.oid)
		FROM me WHERE rolconnlimit >= 0 AND NOT rolsuper
		UNION ALL
		SELECT 'the database''s CONNECTION LIMIT', datconnlimit, (SELECT count(*) FROM sessions WHERE datid = d.oid)
		FROM me, pg_database d WHERE datname = current_database() AND datconnlimit >= 0 AND NOT rolsuper
	) AS limits (setting, most, taken) ORDER BY 3 LIMIT 1`

// RoomOn asks a server for its room. Connections that wait to be used again count as free.
func RoomOn(ctx context.Context, srv *server.Server) (room Room, err error) {
	h := hostOf(srv)
	conn, err := h.acquire(ctx)
	if err != nil {
		return room, err
	}
	err = conn.QueryRow(ctx, roomQuery, pgx.QueryExecModeExec).Scan(&room.Setting, &room.Limit, &room.Free)
	h.release(ctx, conn)
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, idle := range h.idle {
		if h.usable(idle) {
			room.Free++
		}
	}
	return room, srv.Explain(err)
}
