package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	diskFullState = "53100"
	// deathTimeout is how long a server gets to answer, or to finish dying.
	deathTimeout = 5 * time.Second
)

// LostError says that a connection broke.
type LostError struct {
	Died bool   // the server no longer answers
	Log  string // its last log lines, if it is ours and died
	// Workers are the addresses of a cluster's workers that no longer answer.
	Workers []string
	Err     error
}

func (e *LostError) Error() string {
	if len(e.Workers) > 0 {
		return fmt.Sprintf("the Citus worker at %s died or can no longer be reached: %v", strings.Join(e.Workers, " and at "), e.Err)
	}
	if e.Died {
		return fmt.Sprintf("the PostgreSQL server died or can no longer be reached: %v%s", e.Err, quoteLog(e.Log))
	}
	return fmt.Sprintf("the connection to PostgreSQL was lost (the server restarted or ended the session): %v", e.Err)
}

func (e *LostError) Unwrap() error { return e.Err }

// DiskFullError says that there was no room left to write.
type DiskFullError struct {
	Log string // the server's last log lines, if it is ours and died of it
	Err error
}

func (e *DiskFullError) Error() string {
	return fmt.Sprintf("the disk is full: %v%s", e.Err, quoteLog(e.Log))
}

func (e *DiskFullError) Unwrap() error { return e.Err }

// Fatal reports whether err holds a [LostError] or a [DiskFullError], after
// which a run should keep what it has and stop.
func Fatal(err error) bool {
	_, lost := errors.AsType[*LostError](err)
	_, full := errors.AsType[*DiskFullError](err)
	return lost || full
}

// Explain takes the error of a database call and wraps it in a [LostError] or a
// [DiskFullError] where that is the cause. Any other error, and nil, is
// returned as it is.
func (s *Server) Explain(err error) error {
	switch {
	case err == nil || Fatal(err) || s.closed.Load():
		return err
	case fullDisk(err):
		return &DiskFullError{Err: err}
	}
	switch lost := s.workerLost(err); {
	case lost != nil:
		return lost
	case !brokenConnection(err):
		return err
	case s.Owned() && crashed(err) && s.instance.hasExited(deathTimeout):
		// Until the postmaster has noticed the crash it still takes logins, so it is not asked.
	case s.answers():
		return &LostError{Err: err}
	case !s.Owned():
		return &LostError{Died: true, Err: err}
	}
	s.instance.hasExited(deathTimeout) // its last words are still to come
	if s.instance.log.mentionsFullDisk() {
		return &DiskFullError{Log: s.instance.log.String(), Err: err}
	}
	return &LostError{Died: true, Log: s.instance.log.String(), Err: err}
}

func fullDisk(err error) bool {
	if reported, ok := errors.AsType[*pgconn.PgError](err); ok {
		// A full /dev/shm has the same state, and its own message says what it is.
		return reported.Code == diskFullState && reported.Routine != "dsm_impl_posix"
	}
	return errors.Is(err, syscall.ENOSPC)
}

func brokenConnection(err error) bool {
	if reported, ok := errors.AsType[*pgconn.PgError](err); ok {
		// 57P0x is a shutdown or a crash. Class 08 is a broken connection, also
		// from a coordinator to a worker, but 08P01 is a client's mistake.
		return reported.SeverityUnlocalized == "PANIC" || strings.HasPrefix(reported.Code, "57P0") || strings.HasPrefix(reported.Code, "080")
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return false
	}
	_, network := errors.AsType[*net.OpError](err)
	return network || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, pgconn.ErrConnClosed) || errors.Is(err, syscall.EPIPE) || errors.Is(err, errExited)
}

// crashed reports whether a backend went without the farewell of an orderly end.
func crashed(err error) bool {
	if reported, ok := errors.AsType[*pgconn.PgError](err); ok {
		return reported.SeverityUnlocalized == "PANIC"
	}
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, syscall.ECONNRESET)
}

// answers reports whether the server still takes a login.
func (s *Server) answers() bool {
	s.restarting.RLock()
	defer s.restarting.RUnlock()
	ctx, cancel := context.WithTimeout(context.Background(), deathTimeout)
	defer cancel()
	conn, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		return false
	}
	defer conn.Close(ctx)
	return conn.Ping(ctx) == nil
}
