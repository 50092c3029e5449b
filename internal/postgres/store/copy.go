package store

import (
	"context"
	"encoding/binary"
	"io"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"
)

const (
	chunkBytes = 64 << 10
	copyHeader = "PGCOPY\n\xff\r\n\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00" // no flags, no extension
	copyEnd    = "\xff\xff"
	copyDone   = "c\x00\x00\x00\x04"
	null       = "\xff\xff\xff\xff"
	int4OID    = 23
)

// copyIn sends statements, among them any number of COPY FROM STDIN, and then
// the rows of each without waiting to be asked: pgx would spend two round trips
// on every table. If a statement fails, the server skips the rows that remain.
// A batch is small enough for its replies to wait in the socket meanwhile.
func (c *connection) copyIn(ctx context.Context, statements []string, rows func(*copyStream)) error {
	socket := c.PgConn().Conn()
	stop := context.AfterFunc(ctx, func() { _ = socket.SetWriteDeadline(time.Now()) })
	out := &copyStream{socket: socket}
	if out.buf, out.err = (&pgproto3.Query{String: strings.Join(statements, ";\n")}).Encode(nil); out.err == nil {
		rows(out)
		out.flush()
	}
	if !stop() {
		return ctx.Err()
	}
	if out.err != nil {
		return out.err
	}
	return c.awaitReady(ctx)
}

// awaitReady reads replies until the server is idle, and returns its error.
func (c *connection) awaitReady(ctx context.Context) (failure error) {
	for {
		message, err := c.PgConn().ReceiveMessage(ctx)
		if err != nil {
			if failure != nil {
				return failure
			}
			return err
		}
		switch message := message.(type) {
		case *pgproto3.ErrorResponse:
			failure = pgconn.ErrorResponseToPgError(message)
		case *pgproto3.ReadyForQuery:
			return failure
		}
	}
}

// A copyStream writes rows in COPY's binary format, framed as protocol
// messages. After a failure it drops what it is given.
type copyStream struct {
	socket  io.Writer
	buf     []byte
	message int // where the length of the open message is in buf
	err     error
}

func (s *copyStream) beginTable() {
	s.openMessage()
	s.buf = append(s.buf, copyHeader...)
}

func (s *copyStream) endTable() {
	s.buf = append(s.buf, copyEnd...)
	s.closeMessage()
	s.buf = append(s.buf, copyDone...)
}

func (s *copyStream) openMessage() {
	s.message = len(s.buf) + 1
	s.buf = append(s.buf, 'd', 0, 0, 0, 0)
}

func (s *copyStream) closeMessage() {
	binary.BigEndian.PutUint32(s.buf[s.message:], uint32(len(s.buf)-s.message))
}

func (s *copyStream) flush() {
	if s.err == nil {
		_, s.err = s.socket.Write(s.buf)
	}
	s.buf = s.buf[:0]
}

func (s *copyStream) beginRow(columns int) {
	if len(s.buf) >= chunkBytes {
		s.closeMessage()
		s.flush()
		s.openMessage()
	}
	s.buf = binary.BigEndian.AppendUint16(s.buf, uint16(columns))
}

func (s *copyStream) word(n uint32) { s.buf = binary.BigEndian.AppendUint32(s.buf, n) }

func (s *copyStream) integer(n uint32) { s.buf = binary.BigEndian.AppendUint64(s.buf, 4<<32|uint64(n)) }

func (s *copyStream) null() { s.buf = append(s.buf, null...) }

func (s *copyStream) bytes(text string) {
	s.word(uint32(len(text)))
	s.buf = append(s.buf, text...)
}

// beginArray starts a list of integers, which must follow.
func (s *copyStream) beginArray(length int) {
	const headerBytes, elementBytes, dimensions, hasNulls, firstIndex = 20, 8, 1, 0, 1
	s.word(uint32(headerBytes + elementBytes*length))
	for _, n := range [...]uint32{dimensions, hasNulls, int4OID, uint32(length), firstIndex} {
		s.word(n)
	}
}
