package server

import (
	"io"
	"os"
	"syscall"
	"unsafe"
)

// readHolding reads without telling Go's scheduler, which after 20 µs would hand the
// processor to another thread and have to get it back. The scheduler's signal interrupts
// the read, and that counts as a wait that has timed out.
func readHolding(file *os.File, p []byte) (int, error) {
	raw, err := file.SyscallConn()
	if err != nil || len(p) == 0 {
		return 0, err
	}
	var n uintptr
	var errno syscall.Errno
	err = raw.Read(func(fd uintptr) bool {
		n, _, errno = syscall.RawSyscall(syscall.SYS_READ, fd, uintptr(unsafe.Pointer(&p[0])), uintptr(len(p)))
		return true
	})
	switch {
	case err != nil:
		return 0, err
	case errno == syscall.EINTR:
		return 0, syscall.EAGAIN
	case errno != 0:
		return 0, errno
	case n == 0:
		return 0, io.EOF
	}
	return int(n), nil
}
