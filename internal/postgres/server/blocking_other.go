//go:build !unix

package server

import "net"

// blocking leaves the connection with Go's poller.
func blocking(conn net.Conn) (net.Conn, error) { return conn, nil }
