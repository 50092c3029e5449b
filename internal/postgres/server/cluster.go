package server

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// oldestCitus is the first release whose EXPLAIN ANALYZE reports the stages of
	// a query as they ran, and does not run them again.
	oldestCitusMajor, oldestCitusMinor = 13, 2
	// rollCallTimeout is how long each worker gets to answer after a failure.
	rollCallTimeout = 3 * time.Second
)

// A Cluster is the shape of a Citus cluster.
type Cluster struct {
	Version string // of Citus, such as "13.2.0"
	// Workers are the nodes that hold shards.
	Workers int
	// Copies are the nodes that hold replicated tables, which may include the coordinator.
	Copies int
}

// Cluster describes the cluster that the server coordinates, and reports whether
// there is one. A server with Citus but no worker counts as a plain one.
func (s *Server) Cluster() (Cluster, bool) { return s.info.Cluster, s.info.Cluster.Workers > 0 }

// WorkerSettings returns the session settings that a query needs on each worker,
// which gets none of the coordinator's by itself.
func WorkerSettings() []Setting {
	needed := []string{"DateStyle", "TimeZone", "bytea_output", "extra_float_digits", "statement_timeout", "transform_null_equals"}
	return slices.Concat(measuredSettings, slices.DeleteFunc(slices.Clone(neutralSettings), func(setting Setting) bool {
		return !slices.Contains(needed, setting.Name)
	}))
}

// tablesLock is the key of an advisory lock. Citus may deadlock if one session makes
// tables while another drops some, so those of all runs take turns.
const tablesLock = "hashtext('layoutbench'), hashtext('tables')"

// AwaitTurn begins a transaction that makes or drops tables on a cluster.
const AwaitTurn = "SELECT pg_advisory_xact_lock(" + tablesLock + ")"

// keepTurn is [AwaitTurn] for the rest of a session, if there is a cluster.
func (s *Server) keepTurn(ctx context.Context, conn *pgx.Conn) (err error) {
	if _, distributed := s.Cluster(); distributed {
		_, err = conn.Exec(ctx, "SELECT pg_advisory_lock("+tablesLock+")")
	}
	return err
}

// findCluster notes the shape of the cluster, if the server belongs to one, and
// refuses one that will not serve.
func (s *Server) findCluster(ctx context.Context, conn *pgx.Conn) error {
	var installed, coordinator bool
	if err := conn.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_extension WHERE extname = 'citus')").Scan(&installed); err != nil || !installed {
		return err
	}
	var c Cluster
	var others int
	err := conn.QueryRow(ctx, `
		SELECT current_setting('citus.version'), (SELECT groupid = 0 FROM pg_dist_local_group),
		       count(*) FILTER (WHERE shouldhaveshards), count(*), count(*) FILTER (WHERE groupid <> 0)
		FROM pg_dist_node WHERE isactive AND noderole = 'primary'`,
	).Scan(&c.Version, &coordinator, &c.Workers, &c.Copies, &others)
	if err != nil {
		return fmt.Errorf("asking Citus for its workers: %w", err)
	}
	if others == 0 {
		return nil
	}
	if err := c.refusal(coordinator); err != nil {
		return err
	}
	s.info.Cluster = c
	if lost := s.lostWorkers(); len(lost) > 0 {
		return &LostError{Workers: lost, Err: errors.New("no table can be made without it")}
	}
	return nil
}

func (c Cluster) refusal(coordinator bool) error {
	var major, minor int
	_, _ = fmt.Sscanf(c.Version, "%d.%d", &major, &minor)
	switch {
	case !coordinator:
		return fmt.Errorf("the server is a Citus worker: set %s to the URL of its coordinator", SourceVariable)
	case c.Workers == 0:
		return errors.New("no node of the Citus cluster may hold shards: see shouldhaveshards in pg_dist_node")
	case major < oldestCitusMajor || major == oldestCitusMajor && minor < oldestCitusMinor:
		return fmt.Errorf("the cluster runs Citus %s: layoutbench needs %d.%d or later", c.Version, oldestCitusMajor, oldestCitusMinor)
	}
	return nil
}

// workerLost reports a failure on a cluster as the loss of the workers that no longer
// answer, or returns nil if all do. What Citus reports depends on the moment of the
// loss, so the error's own state cannot tell.
func (s *Server) workerLost(err error) error {
	const syntaxOrAccess, notSupported = "42", "0A"
	reported, ok := errors.AsType[*pgconn.PgError](err)
	if !ok || strings.HasPrefix(reported.Code, syntaxOrAccess) || strings.HasPrefix(reported.Code, notSupported) {
		return nil
	}
	if lost := s.lostWorkers(); len(lost) > 0 {
		return &LostError{Workers: lost, Err: err}
	}
	return nil
}

// lostWorkers returns the addresses of the workers that the coordinator cannot reach.
func (s *Server) lostWorkers() []string {
	if _, distributed := s.Cluster(); !distributed {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), deathTimeout+rollCallTimeout*time.Duration(s.info.Cluster.Copies))
	defer cancel()
	conn, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		return nil
	}
	defer conn.Close(ctx)
	_, _ = conn.Exec(ctx, "SELECT set_config('citus.node_connection_timeout', $1, false)", rollCallTimeout.String())
	rows, _ := conn.Query(ctx, `
		SELECT nodename || ':' || nodeport FROM pg_dist_node
		WHERE CASE WHEN isactive AND noderole = 'primary' AND groupid <> 0 THEN NOT citus_check_connection_to_node(nodename, nodeport) END
		ORDER BY nodeid`)
	lost, _ := pgx.CollectRows(rows, pgx.RowTo[string])
	return lost
}
