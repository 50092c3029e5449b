//go:build linux

package server

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// administer connects to a user's database as the superuser.
func administer(t *testing.T, host *Server, db userDatabase, parameters ...Setting) *pgx.Conn {
	t.Helper()
	config := host.config.Copy()
	config.Database = db.name
	for _, parameter := range parameters {
		config.RuntimeParams[parameter.Name] = parameter.Value
	}
	conn, err := pgx.ConnectConfig(t.Context(), config)
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// warnings returns what a run on a database is told.
func warnings(t *testing.T, db userDatabase) string {
	t.Helper()
	var lines []string
	s, err := Start(t.Context(), Options{Source: db.url, Notice: func(line string) { lines = append(lines, line) }})
	require.NoError(t, err)
	createSchema(t, s)
	require.NoError(t, s.Close())
	return strings.Join(lines, "\n")
}

const ourSchemas = "SELECT count(*) FROM pg_namespace WHERE nspname LIKE 'layoutbench%'"

func TestPublicationsThatWouldTakeOurTablesAreRefused(t *testing.T) {
	host := anyKeptServer(t)
	db := newUserDatabase(t, host, "")
	admin := administer(t, host, db)
	execute(t, admin, `CREATE TABLE public.orders (n int); CREATE PUBLICATION chosen FOR TABLE public.orders;
		CREATE PUBLICATION by_schema FOR TABLES IN SCHEMA public`)
	assert.Empty(t, warnings(t, db))

	execute(t, admin, `CREATE PUBLICATION "100%% of it" FOR ALL TABLES`)
	assert.Contains(t, refusal(t, db.url), `the publication "100% of it" is FOR ALL TABLES`)
	assert.Empty(t, warnings(t, newUserDatabase(t, host, "")), "the remedy that the message gives")

	execute(t, admin, `DROP PUBLICATION "100%% of it";
		CREATE FUNCTION public.publish() RETURNS event_trigger SECURITY DEFINER LANGUAGE plpgsql AS $$ BEGIN
			EXECUTE 'ALTER PUBLICATION chosen ADD TABLE ' || (SELECT object_identity FROM pg_event_trigger_ddl_commands());
		END $$;
		CREATE EVENT TRIGGER publish ON ddl_command_end WHEN TAG IN ('CREATE TABLE') EXECUTE FUNCTION public.publish()`)
	assert.Contains(t, refusal(t, db.url), "an event trigger adds new tables to the publication chosen")
	assert.Zero(t, scalar[int](t, admin, ourSchemas))
	assert.Equal(t, 1, scalar[int](t, admin, "SELECT count(*) FROM pg_publication_rel"))
}

func TestEventTriggersAndDefaultPrivilegesAreNamed(t *testing.T) {
	host := anyKeptServer(t)
	db := newUserDatabase(t, host, "")
	admin := administer(t, host, db)
	execute(t, admin, `CREATE FUNCTION public.audit() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END';
		CREATE EVENT TRIGGER audit ON ddl_command_start EXECUTE FUNCTION public.audit();
		ALTER DEFAULT PRIVILEGES FOR ROLE %s GRANT SELECT ON TABLES TO PUBLIC, pg_monitor`, db.name)
	told := warnings(t, db)
	assert.Contains(t, told, "warning: the event trigger audit may run")
	assert.Contains(t, told, "warning: default privileges give PUBLIC and pg_monitor rights")
	assert.Zero(t, scalar[int](t, admin, ourSchemas))

	execute(t, admin, `CREATE OR REPLACE FUNCTION public.audit() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'frozen'; END $$`)
	assert.Contains(t, refusal(t, db.url), "event triggers: ERROR: frozen")

	execute(t, admin, `ALTER EVENT TRIGGER audit DISABLE;
		ALTER DEFAULT PRIVILEGES FOR ROLE %[1]s REVOKE SELECT ON TABLES FROM PUBLIC, pg_monitor;
		ALTER DEFAULT PRIVILEGES FOR ROLE %[1]s IN SCHEMA public GRANT SELECT ON TABLES TO PUBLIC;
		ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO PUBLIC`, db.name)
	assert.Empty(t, warnings(t, db))
}

func TestReplicationIsRefusedOrNamed(t *testing.T) {
	host := startWith(t, Setting{"wal_level", "logical"}, Setting{"max_wal_senders", "2"}, Setting{"archive_mode", "on"})
	db, other := newUserDatabase(t, host, ""), newUserDatabase(t, host, "")
	admin := administer(t, host, db)
	execute(t, admin, "SELECT pg_create_logical_replication_slot('orders', 'pgoutput'), pg_create_physical_replication_slot('east', true)")
	administer(t, host, db, Setting{"replication", "true"}, Setting{"application_name", "west"})
	assert.Contains(t, warnings(t, db), "write-ahead log to the archive and the slot east and the slot orders and the standby west:")

	t.Run("another plugin", func(t *testing.T) {
		_, err := admin.Exec(t.Context(), "SELECT pg_create_logical_replication_slot('feed', 'test_decoding')")
		if sqlState(err) == "58P01" {
			t.Skip("skipped: this test needs PostgreSQL's contrib modules")
		}
		require.NoError(t, err)
		assert.Contains(t, refusal(t, db.url), "the logical replication slot feed (test_decoding)")
		assert.Contains(t, warnings(t, other), "the slot feed")
	})

	require.NoError(t, os.WriteFile(filepath.Join(traceOf(t.Context(), host).Folder, "data", "standby.signal"), nil, 0o666))
	require.NoError(t, host.EmptyBuffers(t.Context()))
	assert.Contains(t, refusal(t, other.url), "the server is a standby")
}
