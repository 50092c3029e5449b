package memory

import (
	"errors"
	"os"
	"runtime"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Spills says whether this platform has scratch files.
const Spills = true

// mapFile returns size bytes of zeros that a new scratch file backs.
//
// The file is mapped over an untouched object of Go's own heap. A string or a slice
// that points anywhere into it therefore keeps it mapped, whoever holds it, and the
// finalizer puts plain memory back before the runtime can reuse the addresses. A mapping
// outside the heap would need an owner, and a graph.Term has none.
func mapFile(size int64) (unsafe.Pointer, error) {
	page := uintptr(os.Getpagesize())
	length := (uintptr(size) + page - 1) &^ (page - 1)
	file, err := createFile(int64(length))
	if err != nil {
		return nil, err
	}
	defer file.Close() // the mapping keeps it
	object := untouched(int(length + page))
	offset := -uintptr(unsafe.Pointer(object)) & (page - 1)
	const readWrite = unix.PROT_READ | unix.PROT_WRITE
	restore := func(object *byte) {
		start := unsafe.Add(unsafe.Pointer(object), offset)
		if _, err := unix.MmapPtr(-1, 0, start, length, readWrite, unix.MAP_FIXED|unix.MAP_PRIVATE|unix.MAP_ANONYMOUS|unix.MAP_NORESERVE); err != nil {
			panic("memory: cannot give a scratch file's addresses back to the heap: " + err.Error())
		}
	}
	start, err := unix.MmapPtr(int(file.Fd()), 0, unsafe.Add(unsafe.Pointer(object), offset), length, readWrite, unix.MAP_FIXED|unix.MAP_SHARED)
	if err != nil {
		restore(object) // a failed mapping may have left a hole
		return nil, err
	}
	// Not AddCleanup, which runs when the object may already have been reused.
	runtime.SetFinalizer(object, func(object *byte) {
		restore(object)
		release(size)
	})
	return start, nil
}

// untouched allocates without clearing, which make would do, and so take the memory.
func untouched(size int) *byte {
	var b strings.Builder
	b.Grow(size)
	b.WriteByte(0)
	return unsafe.StringData(b.String())
}

// createFile returns a file without a name, so that it goes with the process however
// that ends. Its blocks are reserved, since a write to a mapping cannot report a full disk.
func createFile(size int64) (*os.File, error) {
	file, err := os.OpenFile(Folder(), os.O_RDWR|unix.O_TMPFILE, 0o600)
	if err != nil { // not every file system can
		if file, err = os.CreateTemp(Folder(), "layoutbench-scratch-"); err != nil {
			return nil, errors.Unwrap(err)
		}
		_ = os.Remove(file.Name())
	}
	for err = unix.EINTR; errors.Is(err, unix.EINTR); {
		err = unix.Fallocate(int(file.Fd()), 0, 0, size)
	}
	if errors.Is(err, unix.EOPNOTSUPP) {
		err = writeZeros(file, size)
	}
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return file, nil
}

func writeZeros(file *os.File, size int64) (err error) {
	zeros := make([]byte, smallestFile)
	for ; size > 0 && err == nil; size -= smallestFile {
		_, err = file.Write(zeros)
	}
	return err
}

// Folder returns where scratch files go: TMPDIR, or else /tmp, or /var/tmp if that lies in memory.
func Folder() string {
	const lasting = "/var/tmp"
	if os.Getenv("TMPDIR") == "" && InMemory(os.TempDir()) && unix.Access(lasting, unix.W_OK) == nil {
		return lasting
	}
	return os.TempDir()
}

// InMemory reports whether a folder's files take memory themselves.
func InMemory(folder string) bool {
	var stat unix.Statfs_t
	return unix.Statfs(folder, &stat) == nil && stat.Type == unix.TMPFS_MAGIC
}

// FreeDisk returns the bytes that are free for scratch files.
func FreeDisk() int64 {
	var stat unix.Statfs_t
	if unix.Statfs(Folder(), &stat) != nil {
		return 0
	}
	return int64(stat.Bavail) * int64(stat.Bsize) //nolint:unconvert // the types differ by platform
}
