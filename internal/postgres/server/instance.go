package server

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

const (
	superuser = "layoutbench"
	database  = "postgres"

	startTimeout = 2 * time.Minute
	stopTimeout  = 30 * time.Second
	pollInterval = 5 * time.Millisecond
)

// supervisor is the shell script under which every server of ours runs.
//
//go:embed supervise.sh
var supervisor string

var errExited = errors.New("the server exited")

// host is where a server of ours runs: a folder or a container.
type host interface {
	freeDiskBytes() (int64, bool)
	// remove ends whatever still runs and deletes the data.
	remove() error
}

// instance is a server of ours, seen through its supervisor.
type instance struct {
	source   Source
	image    string
	host     host
	config   *pgx.ConnConfig
	lifeline io.WriteCloser // the supervisor's standard input
	log      logTail
	exited   chan struct{} // closed once the supervisor has ended and the log is whole
}

// ownConfig returns the way to a server of ours. The PG* variables describe
// some other server, so all that they could set is overridden.
func ownConfig(address string, port uint16, password string) (*pgx.ConnConfig, error) {
	config, err := pgx.ParseConfig("host=127.0.0.1 port=5432 connect_timeout=0 sslmode=disable sslrootcert='' sslnegotiation=postgres " +
		"channel_binding=disable require_auth='' target_session_attrs=any")
	if err != nil {
		return nil, fmt.Errorf("a PG* environment variable is unusable: %w", err)
	}
	config.Host, config.Port = address, port
	config.User, config.Password, config.Database = superuser, password, database
	config.RuntimeParams = map[string]string{}
	config.DialFunc = new(net.Dialer).DialContext
	config.ConnectTimeout = time.Minute
	return config, nil
}

// awaitStart waits for a new server, and removes one that does not come up.
func (in *instance) awaitStart(ctx context.Context) error {
	err := in.awaitReady(ctx)
	if err == nil {
		return nil
	}
	if in.log.mentionsFullDisk() {
		err = &DiskFullError{Log: in.log.String(), Err: err}
	} else {
		err = fmt.Errorf("%w%s", err, quoteLog(in.log.String()))
	}
	return errors.Join(fmt.Errorf("PostgreSQL (%s) did not start: %w", in.source, err), in.stop())
}

// awaitReady returns once a login succeeds. Nothing less proves readiness: an
// image's first, temporary server logs the same lines as the real one, and
// Docker accepts connections before anything listens behind it.
func (in *instance) awaitReady(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for began := time.Now(); ; {
		conn, err := pgx.ConnectConfig(ctx, in.config)
		if err == nil {
			return conn.Close(ctx)
		}
		select {
		case <-in.exited:
			return errExited
		case <-ctx.Done():
			return fmt.Errorf("%w (last attempt: %s)", context.Cause(ctx), strings.Join(strings.Fields(err.Error()), " "))
		case <-time.After(max(pollInterval, time.Since(began)/20)):
		}
	}
}

// restart replaces the server process. The container stays, and so its port.
func (in *instance) restart(ctx context.Context) error {
	witness, err := pgx.ConnectConfig(ctx, in.config)
	if err != nil {
		return err
	}
	defer witness.Close(ctx)
	if _, err := io.WriteString(in.lifeline, "\n"); err != nil {
		return err
	}
	// From here on the restart is seen through, so that Connect works after it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), startTimeout)
	defer cancel()
	// The old server ends the witness only after it has stopped taking logins.
	if _, _ = witness.WaitForNotification(ctx); ctx.Err() != nil {
		return errors.New("the server did not shut down")
	}
	return in.awaitReady(ctx)
}

// hasExited reports whether the server is gone, or goes within the time.
func (in *instance) hasExited(within time.Duration) bool {
	select {
	case <-in.exited:
		return true
	case <-time.After(within):
		return false
	}
}

// stop ends the server the way that this process's death would.
func (in *instance) stop() error {
	_ = in.lifeline.Close()
	in.hasExited(stopTimeout)
	if err := in.host.remove(); err != nil {
		return fmt.Errorf("removing PostgreSQL (%s): %w", in.source, err)
	}
	return nil
}
