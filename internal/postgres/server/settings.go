package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"
)

const (
	oldestVersion = 15
	// cancelGrace is how long a cancelled statement may take to stop before
	// its connection is given up.
	cancelGrace = 15 * time.Second
)

// Setting is a PostgreSQL parameter and its value as SHOW prints it.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Info describes a server well enough to repeat a run. It holds no secret, and
// nothing that differs between two runs on equal servers.
type Info struct {
	Source        Source
	Image         string    // of a container
	Version       string    // as the server spells it, such as "15.4 (Debian 15.4-1)"
	VersionNumber int       // such as 150004
	Settings      []Setting // sorted by name
	Cluster       Cluster   // zero unless the server coordinates one
}

// initdbArguments make the same cluster in a container and from local binaries.
var initdbArguments = []string{"--encoding=UTF8", "--locale=C", "--no-sync"}

// serverSettings are those of a server of ours. docs/postgres.md gives the reasons.
var serverSettings = []Setting{
	{"autovacuum", "off"},
	{"checkpoint_timeout", "1d"},
	{"fsync", "off"},
	{"full_page_writes", "off"},
	{"huge_pages", "off"},
	{"max_connections", "100"},
	{"max_locks_per_transaction", "1024"},
	{"max_logical_replication_workers", "0"},
	{"max_parallel_maintenance_workers", "2"},
	{"max_wal_senders", "0"},
	{"max_wal_size", "4GB"},
	{"restart_after_crash", "off"},
	{"wal_init_zero", "off"},
	{"wal_level", "minimal"},
}

// quietLog keeps the log to what explains a server's death.
var quietLog = []Setting{
	{"log_checkpoints", "off"},
	{"log_min_error_statement", "panic"},
}

// measuredSettings are the session settings that bear on plans and times.
var measuredSettings = []Setting{
	{"effective_cache_size", "4GB"},
	{"jit", "off"},
	{"maintenance_work_mem", "256MB"},
	{"max_parallel_workers_per_gather", "0"},
	{"random_page_cost", "1.1"},
	{"synchronize_seqscans", "off"},
	{"synchronous_commit", "off"},
	{"work_mem", "64MB"},
}

// neutralSettings undo what a user's server, database or role may have set, so
// that statements and values mean the same everywhere.
var neutralSettings = []Setting{
	{"DateStyle", "ISO, MDY"},
	{"IntervalStyle", "postgres"},
	{"TimeZone", "UTC"},
	{"array_nulls", "on"},
	{"bytea_output", "hex"},
	{"client_encoding", "UTF8"},
	{"default_transaction_isolation", "read committed"},
	{"extra_float_digits", "3"},
	{"idle_in_transaction_session_timeout", "0"},
	{"lock_timeout", "0"},
	{"search_path", ""},
	{"standard_conforming_strings", "on"},
	{"statement_timeout", "0"},
	{"transform_null_equals", "off"},
}

// optionalSettings are missing from some versions or platforms.
var optionalSettings = []Setting{
	{"client_connection_check_interval", "1s"}, // a dead run's query stops too
	{"idle_session_timeout", "0"},
	{"transaction_timeout", "0"},
}

// serverArguments returns the settings as arguments of the postgres program.
func serverArguments(buffers int64, extra ...Setting) []string {
	var arguments []string
	for _, setting := range slices.Concat(serverSettings, quietLog, []Setting{buffersSetting(buffers)}, extra) {
		arguments = append(arguments, "-c", setting.Name+"="+setting.Value)
	}
	return arguments
}

// configureSession sends the settings at start-up, where they outrank the
// role's and the database's and are what RESET returns to.
func configureSession(config *pgx.ConnConfig, run runID) {
	config.RuntimeParams["application_name"] = run.applicationName()
	for _, setting := range slices.Concat(measuredSettings, neutralSettings) {
		// The server ignores case, so the URL's spelling would compete with ours.
		maps.DeleteFunc(config.RuntimeParams, func(name, _ string) bool { return strings.EqualFold(name, setting.Name) })
		config.RuntimeParams[setting.Name] = setting.Value
	}
	config.BuildContextWatcherHandler = func(conn *pgconn.PgConn) ctxwatch.Handler {
		return &pgconn.CancelRequestContextWatcherHandler{Conn: conn, DeadlineDelay: cancelGrace}
	}
}

// facts are what decides whether a server will serve.
type facts struct {
	version       string
	versionNumber int
	database      string
	encoding      string
	role          string
	mayCreate     bool
	readOnly      bool
	standby       bool
}

func (f facts) refusal() error {
	switch {
	case f.versionNumber < oldestVersion*10000:
		return fmt.Errorf("the server is PostgreSQL %s: layoutbench needs %d or later", f.version, oldestVersion)
	case f.encoding != "UTF8":
		return fmt.Errorf("database %q has the encoding %s: layoutbench needs UTF8", f.database, f.encoding)
	case f.standby:
		return fmt.Errorf("the server is a standby, which is read-only: set %s to a primary", SourceVariable)
	case f.readOnly:
		return fmt.Errorf("database %q is read-only: layoutbench needs to create a schema in it", f.database)
	case !f.mayCreate:
		return fmt.Errorf("role %q may not create a schema: run GRANT CREATE ON DATABASE %s TO %s",
			f.role, pgx.Identifier{f.database}.Sanitize(), pgx.Identifier{f.role}.Sanitize())
	}
	return nil
}

// vet refuses a server that will not serve, and adds the optional settings
// that it accepts to those of every session.
func (s *Server) vet(ctx context.Context) error {
	conn, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		return fmt.Errorf("cannot reach the PostgreSQL server (%s): %w", SourceVariable, err)
	}
	defer conn.Close(ctx)
	var f facts
	err = conn.QueryRow(ctx, `
		SELECT current_setting('server_version'), current_setting('server_version_num')::int,
		       current_database(), current_setting('server_encoding'), current_user,
		       has_database_privilege(current_database(), 'CREATE'), current_setting('transaction_read_only')::bool, pg_is_in_recovery()`,
	).Scan(&f.version, &f.versionNumber, &f.database, &f.encoding, &f.role, &f.mayCreate, &f.readOnly, &f.standby)
	if err != nil {
		return fmt.Errorf("asking PostgreSQL for its version: %w", err)
	}
	if err := f.refusal(); err != nil {
		return err
	}
	s.info.Version, s.info.VersionNumber = f.version, f.versionNumber
	for _, setting := range optionalSettings {
		_, err := conn.Exec(ctx, "SELECT set_config($1, $2, false)", setting.Name, setting.Value)
		if err == nil {
			s.config.RuntimeParams[setting.Name] = setting.Value
		} else if _, refused := errors.AsType[*pgconn.PgError](err); !refused {
			return fmt.Errorf("setting %s: %w", setting.Name, err)
		}
	}
	return nil
}

// record notes the settings that we choose, those whose defaults differ between
// builds and versions, and every planner setting that a user's server has changed.
func (s *Server) record(ctx context.Context, conn *pgx.Conn) error {
	names := []string{"block_size", "data_checksums", "default_statistics_target", "io_method", "server_encoding", "shared_buffers"}
	for _, setting := range slices.Concat(serverSettings, measuredSettings) {
		names = append(names, setting.Name)
	}
	rows, _ := conn.Query(ctx, `
		SELECT name COLLATE "C", current_setting(name) FROM pg_settings
		WHERE name = ANY($1) OR (category LIKE 'Query Tuning%' AND setting <> boot_val)
		UNION ALL
		SELECT 'lc_collate', datcollate FROM pg_database WHERE datname = current_database()
		ORDER BY 1`, names)
	settings, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Setting])
	if err != nil {
		return err
	}
	s.info.Settings = settings
	return conn.QueryRow(ctx, `
		SELECT current_setting('max_locks_per_transaction')::int,
		       current_setting('max_connections')::int + current_setting('max_prepared_transactions')::int`,
	).Scan(&s.lockTable.perSession, &s.lockTable.sessions)
}

// Info describes the server.
func (s *Server) Info() Info {
	info := s.info
	info.Settings = slices.Clone(info.Settings)
	return info
}

// lockTable is the size of the server's lock table, which all sessions share.
type lockTable struct{ perSession, sessions int }

func (t lockTable) capacity() int { return t.perSession * t.sessions }

// CheckLocks refuses if one statement could not lock so many tables and
// indexes. A query locks every table it names and every index of those.
func (s *Server) CheckLocks(relations int) error {
	table := s.lockTable
	if relations <= table.capacity() {
		return nil
	}
	return fmt.Errorf("one statement may have to lock %d tables and indexes, and PostgreSQL has room for %d: "+
		"this needs a server with max_locks_per_transaction of at least %d (it is %d)",
		relations, table.capacity(), (relations+table.sessions-1)/table.sessions, table.perSession)
}
