package rdfio

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"
)

// The limit on what a file may unpack to. Deflate gets a little over 1,000 to 1
// out of repeated text, and so does a zip bomb at the least.
const (
	freeExpansion = 64 << 20
	maxExpansion  = 500
)

var errExpansion = fmt.Errorf("the file unpacks to more than the limit of %d MiB plus %d times its size, as a zip bomb does; if you trust it, unpack it first",
	freeExpansion>>20, maxExpansion)

// A volume counts the bytes that are read of a file, and all that come of them,
// in every layer of packing.
type volume struct {
	size     int64 // 0 if unknown
	read     atomic.Int64
	expanded int64
	// limited is set by an archive or by xz. Files that have only another compression are
	// read however far they expand, as programs rely on that.
	limited bool
}

// bytesRead does not count twice what the members of a zip archive share.
func (v *volume) bytesRead() int64 {
	if v.size == 0 {
		return v.read.Load()
	}
	return min(v.read.Load(), v.size)
}

// limit puts the limit on expansion in force.
func (v *volume) limit() {
	if v != nil {
		v.limited = true
	}
}

// expand counts unpacked bytes. A nil volume has no limit.
func (v *volume) expand(n int) error {
	if v == nil {
		return nil
	}
	if v.expanded += int64(n); v.limited && v.expanded > freeExpansion+maxExpansion*v.bytesRead() {
		return errExpansion
	}
	return nil
}

// A meter counts the bytes that are read, and ends the reading with its context.
type meter struct {
	ctx    context.Context
	in     io.Reader
	volume *volume // nil for a member, whose archive is counted
}

func (m meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.in.Read(p)
	if m.volume != nil {
		m.volume.read.Add(int64(n))
	}
	return n, err
}

// A meteredFile is a meter for reading out of order.
type meteredFile struct {
	in     io.ReaderAt
	volume *volume
}

func (m meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.in.ReadAt(p, offset)
	m.volume.read.Add(int64(n))
	return n, err
}
