package source

import (
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/memory"
)

const (
	// graphBytesPerTriple is what any run needs beyond its reading: the triple in two
	// orders, a copy that is being sorted, and one that is dealt out to tables.
	graphBytesPerTriple = 48
	// firstForecast is the heap's growth at which a reading's end is first
	// forecast. Less than that says little about a large file.
	firstForecast = 256 << 20
)

// A RoomError says that the data will not fit in memory and scratch files.
type RoomError struct {
	Needed, Memory float64
	// Disk is what is free in Folder, which is empty if there can be no scratch files.
	Disk   float64
	Folder string
}

func (e *RoomError) Error() string {
	if e.Folder == "" {
		return fmt.Sprintf("the data needs about %.1f GB of memory or more, and %.1f GB are available: use less data or a larger machine",
			e.Needed/1e9, e.Memory/1e9)
	}
	return fmt.Sprintf("the data needs about %.1f GB or more beside its stores, and there are %.1f GB of memory for it (-memory) "+
		"and %.1f GB of disk in %s (TMPDIR): free some disk or use less data", e.Needed/1e9, e.Memory/1e9, e.Disk/1e9, e.Folder)
}

// A forecast tells early whether a reading will run out of room.
type forecast struct {
	room       RoomError // all 0 if unknown
	start      float64   // the heap before the reading
	nextGrowth float64
}

func newForecast() *forecast {
	f := &forecast{room: RoomError{Memory: float64(memory.Available())}, start: heapBytes(), nextGrowth: firstForecast}
	if limit := memory.Limit(); limit > 0 && !memory.InMemory(memory.Folder()) {
		inFiles := memory.InFiles() // an earlier reading's, which are about to go
		f.room = RoomError{Memory: float64(memory.ArrayRoom(limit)), Disk: float64(memory.FreeDisk() + inFiles), Folder: memory.Folder()}
	}
	return f
}

// fromTriples adds what the graphs will need to what a whole reading holds.
func (f *forecast) fromTriples(lists [][]graph.Triple) error {
	triples := 0
	for _, list := range lists {
		triples += len(list)
	}
	return f.check(heapBytes() - f.start + float64(triples)*graphBytesPerTriple)
}

// fromFiles scales up the memory that the part read so far holds, each time that
// it has doubled.
func (f *forecast) fromFiles(read, total int64) error {
	if f.room.Memory == 0 || read == 0 || heapBytes()-f.start < f.nextGrowth {
		return nil
	}
	f.nextGrowth *= 2
	runtime.GC()
	return f.check((heapBytes() - f.start) * float64(total) / float64(read))
}

func (f *forecast) check(needed float64) error {
	if lack := f.room; lack.Memory > 0 && needed > lack.Memory+lack.Disk {
		lack.Needed = needed
		return &lack
	}
	return nil
}

// RoomForTriples returns about how many more triples the machine has memory for, whatever
// the run's limit.
func RoomForTriples() float64 {
	const tripleBytes = 12
	if available := memory.Available(); available > 0 {
		return float64(available) / (tripleBytes + graphBytesPerTriple)
	}
	return math.Inf(1)
}

// heapBytes includes the arrays in scratch files.
func heapBytes() float64 { return float64(memory.HeapBytes()) }

// RoughTriples guesses the number of triples without reading any. It is 0 for a decoder or a pipe.
func (s *Source) RoughTriples() (triples float64) {
	const bytesPerTriple, compression = 100, 10
	if s.generator != nil {
		return s.generator.size
	}
	for _, name := range s.spec.Data {
		name, _ = filepath.EvalSymlinks(name)
		// The reading reports what cannot be read.
		_ = filepath.Walk(name, func(path string, info fs.FileInfo, err error) error {
			if err == nil && info.Mode().IsRegular() {
				size := float64(info.Size())
				if slices.Contains([]string{".gz", ".tgz", ".bz2", ".xz", ".zst", ".zip"}, filepath.Ext(path)) {
					size *= compression
				}
				triples += size / bytesPerTriple
			}
			return nil
		})
	}
	return triples
}
