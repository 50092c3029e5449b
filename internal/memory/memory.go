// Package memory keeps the process's large arrays within a limit.
//
// A length goes in, and out comes an ordinary slice: on the heap while there is
// room, and otherwise backed by a scratch file, whose pages the kernel may write
// out and drop. Nobody frees either kind; both last as long as anything points
// into them. The package knows nothing of what the arrays hold.
package memory

import (
	"context"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const (
	// smallestFile is the size below which an array is not worth a file.
	smallestFile = 64 << 10
	// mostFiles stays well under Linux's usual limit of 65,530 mappings.
	mostFiles = 30_000
)

// budget is the whole process's, as its memory is.
var budget struct {
	sync.Mutex
	limit    int64 // 0 for none
	files    int
	inFiles  int64
	watchers map[*context.CancelCauseFunc]bool
}

// SetLimit sets the bytes of anonymous memory that the process is to stay
// within, or no limit for 0. It returns the limit before.
func SetLimit(bytes int64) (previous int64) {
	budget.Lock()
	defer budget.Unlock()
	previous, budget.limit = budget.limit, bytes
	tellCollector()
	return previous
}

// Limit returns what [SetLimit] has set.
func Limit() int64 {
	budget.Lock()
	defer budget.Unlock()
	return budget.limit
}

// runtimeLimit is what GOMEMLIMIT asked for.
var runtimeLimit = debug.SetMemoryLimit(-1)

// tellCollector leaves the garbage collector the limit, and on top of it the arrays in
// files, which it counts as heap. A tenth is kept for what the runtime does not count,
// and for a collection that ends late.
func tellCollector() {
	if budget.limit == 0 {
		debug.SetMemoryLimit(runtimeLimit)
	} else {
		debug.SetMemoryLimit(budget.limit/10*9 + budget.inFiles)
	}
}

// DefaultLimit returns GOMEMLIMIT if that is set, and otherwise half of the memory
// that is free, since PostgreSQL needs some too. It is 0 where scratch files cannot be had.
func DefaultLimit() int64 {
	switch {
	case !Spills:
		return 0
	case runtimeLimit != math.MaxInt64 && os.Getenv("GOMEMLIMIT") != "":
		return runtimeLimit
	}
	return Available() / 2
}

// InFiles returns the bytes that lie in scratch files.
func InFiles() int64 {
	budget.Lock()
	defer budget.Unlock()
	return budget.inFiles
}

// HeapBytes returns the size of the heap's objects, dead or alive, those in files included.
func HeapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// ArrayRoom returns how much of a limit large arrays may take. The rest is for all
// that has pointers, and for garbage.
func ArrayRoom(limit int64) int64 { return limit / 4 }

// reserve reports whether an array belongs in a file, and if so counts it as there.
func reserve(size int64) bool {
	budget.Lock()
	defer budget.Unlock()
	if !Spills || budget.limit == 0 || budget.files >= mostFiles {
		return false
	}
	room := ArrayRoom(budget.limit)
	if size <= budget.limit/128 { // most of these are buffers that will soon be garbage
		room *= 2
	}
	if HeapBytes()-budget.inFiles+size <= room {
		return false
	}
	budget.files++
	budget.inFiles += size
	tellCollector()
	return true
}

func release(size int64) {
	budget.Lock()
	defer budget.Unlock()
	budget.files--
	budget.inFiles -= size
	tellCollector()
}

// Watch returns a context that ends, with the cause, if a scratch file cannot be made.
// That array then lies on the heap, so that its maker need not handle an error.
func Watch(ctx context.Context) (watched context.Context, stop func()) {
	watched, cancel := context.WithCancelCause(ctx)
	budget.Lock()
	defer budget.Unlock()
	if budget.watchers == nil {
		budget.watchers = map[*context.CancelCauseFunc]bool{}
	}
	budget.watchers[&cancel] = true
	return watched, func() {
		budget.Lock()
		defer budget.Unlock()
		delete(budget.watchers, &cancel)
		cancel(nil)
	}
}

func fail(err error) {
	budget.Lock()
	defer budget.Unlock()
	for cancel := range budget.watchers {
		(*cancel)(err)
	}
}
