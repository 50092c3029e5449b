package server

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
)

const (
	longestName = 63
	// markerPrefix and a schema's name make the comment that proves it ours. A
	// schema that someone has renamed in order to keep it no longer matches.
	markerPrefix = "layoutbench drops this schema once its run has ended: "
)

var (
	schemaName = regexp.MustCompile(`^layoutbench_([0-9a-f]{12})_\d+_[a-z0-9_]*$`)
	notInName  = regexp.MustCompile(`[^a-z0-9]+`)
)

// runID tells runs apart. It is in the names of a run's schemas and sessions,
// and is the key of the advisory lock that its sessions hold.
type runID int64

func newRunID() runID { return runID(rand.Int64N(1 << 48)) }

func (r runID) String() string { return fmt.Sprintf("%012x", int64(r)) }

func (r runID) applicationName() string { return "layoutbench " + r.String() }

// runOf returns the run that a schema's name points to.
func runOf(schema string) (runID, bool) {
	match := schemaName.FindStringSubmatch(schema)
	if match == nil {
		return 0, false
	}
	id, err := strconv.ParseInt(match[1], 16, 64)
	return runID(id), err == nil
}

func (s *Server) nextSchema(label string) string {
	name := fmt.Sprintf("layoutbench_%s_%d_%s", s.run, s.schemas.Add(1), notInName.ReplaceAllString(strings.ToLower(label), "_"))
	return name[:min(len(name), longestName)]
}

// CreateSchema makes an empty schema whose name is unique to the run and the
// call, needs no quoting, and ends in as much of the label as fits. Leave its
// comment alone. [Server.Close] drops it if [Server.DropSchema] has not.
func (s *Server) CreateSchema(ctx context.Context, label string) (string, error) {
	name := s.nextSchema(label)
	conn, err := s.Connect(ctx)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	// One message is one transaction: there is never a schema without its marker.
	_, err = conn.Exec(ctx, fmt.Sprintf("CREATE SCHEMA %[1]s; COMMENT ON SCHEMA %[1]s IS '%[2]s%[1]s'", name, markerPrefix))
	if err != nil {
		return "", s.Explain(fmt.Errorf("creating a schema: %w", err))
	}
	return name, nil
}

// DropSchema drops a schema made by [Server.CreateSchema], however many tables
// it has. It refuses any other schema, and one on which something outside it
// depends. A schema that is gone already is no error.
func (s *Server) DropSchema(ctx context.Context, name string) error {
	if run, ok := runOf(name); !ok || run != s.run {
		return fmt.Errorf("not dropping schema %q: this run did not make it", name)
	}
	conn, err := s.Connect(ctx)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if err := s.keepTurn(ctx, conn); err != nil {
		return s.Explain(err)
	}
	return s.Explain(dropSchema(ctx, conn, name, s.lockTable))
}

// markedSchemas returns this role's schemas that carry our marker, by run.
func markedSchemas(ctx context.Context, conn *pgx.Conn) (map[runID][]string, error) {
	rows, _ := conn.Query(ctx, `
		SELECT nspname FROM pg_namespace
		WHERE pg_get_userbyid(nspowner) = current_user AND obj_description(oid, 'pg_namespace') = $1 || nspname
		ORDER BY 1`, markerPrefix)
	names, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return nil, err
	}
	byRun := map[runID][]string{}
	for _, name := range names {
		if run, ok := runOf(name); ok {
			byRun[run] = append(byRun[run], name)
		}
	}
	return byRun, nil
}

// sweepSchemas drops the schemas of dead runs. What cannot be dropped is
// reported, and does not stop this run.
func (s *Server) sweepSchemas(ctx context.Context, notice func(string)) {
	if err := s.dropAbandoned(ctx, notice); err != nil {
		notice(fmt.Sprintf("cannot clear what an earlier run left: %v", err))
	}
}

func (s *Server) dropAbandoned(ctx context.Context, notice func(string)) error {
	conn, err := s.connect(ctx, s.config)
	if err != nil {
		return err
	}
	defer conn.Close(ctx) // releases the locks
	if err := s.keepTurn(ctx, conn); err != nil {
		return err
	}
	// Someone may be looking at the tables in an open transaction.
	if _, err := conn.Exec(ctx, "SET lock_timeout = '2s'"); err != nil {
		return err
	}
	byRun, err := markedSchemas(ctx, conn)
	failures := []error{err}
	for run, names := range byRun {
		var dead bool
		if err := conn.QueryRow(ctx, "SELECT pg_try_advisory_lock($1)", int64(run)).Scan(&dead); err != nil {
			return err
		}
		if !dead {
			continue
		}
		for _, name := range names {
			if err := dropSchema(ctx, conn, name, s.lockTable); err != nil {
				failures = append(failures, err)
			} else {
				notice("dropped schema " + name + ", left by an earlier run")
			}
		}
	}
	return errors.Join(failures...)
}

// leave clears the run from a user's server.
func (s *Server) leave(ctx context.Context) error {
	// The keeper has been idle all run, and a network may have dropped it.
	conn, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		_ = s.keeper.Close(ctx)
		return fmt.Errorf("cannot reach PostgreSQL to drop this run's schemas, so the next run will: %w", err)
	}
	defer conn.Close(ctx)
	defer s.keeper.Close(ctx)
	if lost := s.lostWorkers(); len(lost) > 0 {
		return fmt.Errorf("cannot drop this run's schemas without the Citus worker at %s, so the next run will", strings.Join(lost, " and at "))
	}
	// A session left in a query or a transaction would block the drop. Where
	// the role may not end it, lock_timeout does.
	_, _ = conn.Exec(ctx, `
		SELECT pg_terminate_backend(pid) FROM pg_stat_activity
		WHERE application_name = $1 AND usename = session_user AND pid NOT IN (pg_backend_pid(), $2)`,
		s.run.applicationName(), s.keeper.PgConn().PID())
	if err := s.keepTurn(ctx, conn); err != nil {
		return err
	}
	if _, err := conn.Exec(ctx, "SET lock_timeout = '10s'"); err != nil {
		return err
	}
	byRun, err := markedSchemas(ctx, conn)
	failures := []error{err}
	for _, name := range byRun[s.run] {
		failures = append(failures, dropSchema(ctx, conn, name, s.lockTable))
	}
	return errors.Join(failures...)
}
