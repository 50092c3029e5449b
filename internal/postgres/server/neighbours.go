package server

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
)

// A hazard is something on a user's server that carries a run's tables beyond
// its schemas.
type hazard struct {
	query   string // for the names of such things
	message string // with a place for them
}

const ownDatabase = ": give layoutbench a database of its own on that server"

// harms are the hazards for which a database is refused.
var harms = []hazard{
	{`SELECT quote_ident(pubname) FROM pg_publication WHERE puballtables`,
		"the publication %s is FOR ALL TABLES, and its subscribers would stop for good at the first row of a table that they lack"},
	// Only pgoutput keeps to the tables of a publication.
	{`SELECT format('%I (%s)', slot_name, plugin) FROM pg_replication_slots WHERE database = current_database() AND plugin <> 'pgoutput'`,
		"the logical replication slot %s may pass every row that is loaded on to its consumer"},
}

var eventTriggers = hazard{`
	SELECT quote_ident(evtname) FROM pg_event_trigger t
	WHERE evtenabled IN ('O', 'A') AND NOT EXISTS (
		SELECT FROM pg_depend d JOIN pg_extension e ON e.oid = d.refobjid
		WHERE (d.classid, d.objid, d.deptype, e.extname) = (t.tableoid, t.oid, 'e', 'citus'))`,
	"the event trigger %s may run for each table that layoutbench makes or drops: what it writes stays, and its time counts as loading"}

// sideEffects are the hazards of which the user is warned.
var sideEffects = []hazard{
	eventTriggers,
	{`SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
	  FROM pg_default_acl, aclexplode(defaclacl)
	  WHERE pg_get_userbyid(defaclrole) = current_user AND defaclnamespace = 0 AND defaclobjtype = 'r' AND grantee <> defaclrole`,
		"default privileges give %s rights on the tables that will hold your data"},
	{`SELECT 'the slot ' || quote_ident(slot_name) FROM pg_replication_slots
	  UNION ALL
	  SELECT 'the standby ' || quote_ident(application_name) FROM pg_stat_replication
	  WHERE NOT EXISTS (SELECT FROM pg_replication_slots WHERE active_pid = pid)
	  UNION ALL
	  SELECT 'the archive' WHERE current_setting('archive_mode') <> 'off'`,
		"every load goes through the write-ahead log to %s: expect lag, and see that the log has room"},
}

// find returns the hazard's message, or nothing if the server is free of it.
func (h hazard) find(ctx context.Context, conn *pgx.Conn) (string, error) {
	rows, _ := conn.Query(ctx, h.query+" ORDER BY 1")
	names, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return "", fmt.Errorf("looking for replication, event triggers and default privileges: %w", err)
	}
	if len(names) == 0 {
		return "", nil
	}
	return fmt.Sprintf(h.message, strings.Join(names, " and ")), nil
}

// spareNeighbours refuses a database in which a run would harm its other users,
// and warns of what they may notice. It leaves nothing behind.
func (s *Server) spareNeighbours(ctx context.Context, conn *pgx.Conn, notice func(string)) error {
	for _, harm := range harms {
		if err := harm.refuse(ctx, conn); err != nil {
			return err
		}
	}
	for _, effect := range sideEffects {
		message, err := effect.find(ctx, conn)
		if err == nil && message != "" && effect == eventTriggers {
			err = s.tryEventTriggers(ctx, conn)
		}
		if err != nil {
			return err
		}
		if message != "" {
			notice("warning: " + message)
		}
	}
	return nil
}

func (h hazard) refuse(ctx context.Context, conn *pgx.Conn) error {
	message, err := h.find(ctx, conn)
	if message != "" {
		return errors.New(message + ownDatabase)
	}
	return err
}

// tryEventTriggers makes a table and takes it back, to see whether a trigger
// publishes new tables. Replication never sees a transaction that is rolled back.
func (s *Server) tryEventTriggers(ctx context.Context, conn *pgx.Conn) error {
	defer func() { _, _ = conn.Exec(ctx, "ROLLBACK") }() // or the end of the session does
	schema := s.nextSchema("trial")
	if _, err := conn.Exec(ctx, fmt.Sprintf("BEGIN; CREATE SCHEMA %[1]s; CREATE TABLE %[1]s.t (n int)", schema)); err != nil {
		return fmt.Errorf("making a table under the database's event triggers: %w", err)
	}
	return hazard{
		"SELECT quote_ident(pubname) FROM pg_publication_tables WHERE schemaname = '" + schema + "'",
		"an event trigger adds new tables to the publication %s, and its subscribers would stop for good at the first row of one",
	}.refuse(ctx, conn)
}
