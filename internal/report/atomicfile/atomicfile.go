// Package atomicfile replaces files whole or not at all. A path and the means to
// write its content go in; it knows nothing of what the files hold.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	draftPrefix = ".layoutbench-draft-"
	// abandonedAfter is how long a draft may lie unchanged before its writer is
	// taken for dead.
	abandonedAfter = time.Hour
)

// Write makes the file's folder if need be, and replaces the file with what
// content writes. If that fails, the file stays as it was.
func Write(path string, content func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf("%s%016x", draftPrefix, rand.Uint64()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	defer os.Remove(name) // gone already if all went well
	buffered := bufio.NewWriterSize(draft, 64<<10)
	if err := content(buffered); err != nil {
		draft.Close()
		return fmt.Errorf("writing %s: %w", path, err)
	}
	if err = errors.Join(buffered.Flush(), draft.Close()); err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// WriteString is [Write] for content that is at hand.
func WriteString(path, content string) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}

// Sweep removes the drafts that killed processes left in a folder.
func Sweep(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), draftPrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}
