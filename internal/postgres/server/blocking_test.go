//go:build unix

package server

import (
	"bytes"
	"io"
	"net"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestABlockingConnectionKeepsDeadlinesAndLosesNoByte(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	dialled, err := net.Dial("tcp", listener.Addr().String())
	require.NoError(t, err)
	peer, err := listener.Accept()
	require.NoError(t, err)
	defer peer.Close()
	conn, err := blocking(dialled)
	require.NoError(t, err)
	defer conn.Close()

	time.AfterFunc(time.Millisecond, func() { _ = conn.SetDeadline(time.Now()) })
	_, err = conn.Read(make([]byte, 1))
	require.ErrorIs(t, err, os.ErrDeadlineExceeded)
	require.NoError(t, conn.SetDeadline(time.Time{}))

	sent, received := bytes.Repeat([]byte("0123456"), 3<<20), make(chan []byte, 1) // more than the kernel buffers
	time.AfterFunc(3*deadlinePoll, func() {
		all, _ := io.ReadAll(io.LimitReader(peer, int64(len(sent))))
		received <- all
		_ = peer.Close()
	})
	n, err := conn.Write(sent)
	require.NoError(t, err)
	assert.Equal(t, len(sent), n)
	assert.True(t, bytes.Equal(sent, <-received))
	_, err = conn.Read(make([]byte, 1))
	assert.ErrorIs(t, err, io.EOF)
}
