//go:build !linux

package memory

import (
	"errors"
	"os"
	"unsafe"
)

// Spills says whether this platform has scratch files.
const Spills = false

func mapFile(int64) (unsafe.Pointer, error) { return nil, errors.ErrUnsupported }

// Folder returns where scratch files would go.
func Folder() string { return os.TempDir() }

// InMemory reports whether a folder's files take memory themselves.
func InMemory(string) bool { return false }

// FreeDisk returns the bytes that are free for scratch files.
func FreeDisk() int64 { return 0 }
