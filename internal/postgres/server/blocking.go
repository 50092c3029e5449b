//go:build unix

package server

import (
	"errors"
	"io"
	"net"
	"os"
	"sync/atomic"
	"syscall"
	"time"
)

// deadlinePoll is how long a blocked call goes without looking at its deadline.
const deadlinePoll = 100 * time.Millisecond

// A blockingConn waits in the kernel, as libpq does, and not in Go's poller.
type blockingConn struct {
	net.Conn // closed; it gives the addresses
	file     *os.File

	readDeadline, writeDeadline atomic.Pointer[time.Time]
}

// blocking takes over a connection's socket.
func blocking(conn net.Conn) (net.Conn, error) {
	socket, ok := conn.(syscall.Conn)
	if !ok {
		return conn, nil
	}
	defer conn.Close() // which takes the socket out of the poller
	raw, err := socket.SyscallConn()
	if err != nil {
		return nil, err
	}
	var fd int
	var dupErr error
	err = raw.Control(func(original uintptr) {
		syscall.ForkLock.RLock()
		defer syscall.ForkLock.RUnlock()
		if fd, dupErr = syscall.Dup(int(original)); dupErr == nil {
			syscall.CloseOnExec(fd)
		}
	})
	if err = errors.Join(err, dupErr); err != nil {
		return nil, err
	}
	poll := syscall.NsecToTimeval(int64(deadlinePoll))
	if err = errors.Join(syscall.SetNonblock(fd, false),
		syscall.SetsockoptTimeval(fd, syscall.SOL_SOCKET, syscall.SO_RCVTIMEO, &poll),
		syscall.SetsockoptTimeval(fd, syscall.SOL_SOCKET, syscall.SO_SNDTIMEO, &poll)); err != nil {
		return nil, errors.Join(err, syscall.Close(fd))
	}
	return &blockingConn{Conn: conn, file: os.NewFile(uintptr(fd), "socket")}, nil
}

func (c *blockingConn) Read(p []byte) (int, error) {
	for !passed(c.readDeadline.Load()) {
		if n, err := readHolding(c.file, p); !errors.Is(err, syscall.EAGAIN) {
			return n, c.asNetError("read", err)
		}
	}
	return 0, c.asNetError("read", os.ErrDeadlineExceeded)
}

func (c *blockingConn) Write(p []byte) (written int, err error) {
	for !passed(c.writeDeadline.Load()) {
		n, err := c.file.Write(p[written:])
		if written += n; !errors.Is(err, syscall.EAGAIN) {
			return written, c.asNetError("write", err)
		}
	}
	return written, c.asNetError("write", os.ErrDeadlineExceeded)
}

// asNetError returns the error that package net would, by which a lost server is known.
func (c *blockingConn) asNetError(op string, err error) error {
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	return &net.OpError{Op: op, Net: c.RemoteAddr().Network(), Addr: c.RemoteAddr(), Err: err}
}

func passed(deadline *time.Time) bool {
	return deadline != nil && !deadline.IsZero() && !time.Now().Before(*deadline)
}

func (c *blockingConn) Close() error { return c.file.Close() }

func (c *blockingConn) SetDeadline(t time.Time) error {
	return errors.Join(c.SetReadDeadline(t), c.SetWriteDeadline(t))
}

func (c *blockingConn) SetReadDeadline(t time.Time) error {
	c.readDeadline.Store(&t)
	return nil
}

func (c *blockingConn) SetWriteDeadline(t time.Time) error {
	c.writeDeadline.Store(&t)
	return nil
}
