package source

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

const (
	// graphBytesPerTriple is what any run needs beyond its reading: the triple in two
	// orders, a copy that is being sorted, and one that is dealt out to tables.
	graphBytesPerTriple = 48
	// firstForecast is the heap's growth at which a reading's end is first
	// forecast. Less than that says little about a large file.
	firstForecast = 256 << 20
)

// A MemoryError says that the data will not fit in memory.
type MemoryError struct{ Needed, Available float64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the data needs about %.1f GB of memory or more, and %.1f GB are available: use less data or a larger machine",
		e.Needed/1e9, e.Available/1e9)
}

// A forecast tells early whether a reading will run out of memory.
type forecast struct {
	available  float64 // 0 if unknown
	start      float64 // the heap before the reading
	nextGrowth float64
}

func newForecast() *forecast {
	return &forecast{available: availableMemory(), start: heapBytes(), nextGrowth: firstForecast}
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
	if f.available == 0 || read == 0 || heapBytes()-f.start < f.nextGrowth {
		return nil
	}
	f.nextGrowth *= 2
	runtime.GC()
	return f.check((heapBytes() - f.start) * float64(total) / float64(read))
}

func (f *forecast) check(needed float64) error {
	if f.available > 0 && needed > f.available {
		return &MemoryError{Needed: needed, Available: f.available}
	}
	return nil
}

// RoomForTriples returns about how many more triples a run has memory for.
func RoomForTriples() float64 {
	const tripleBytes = 12
	if available := availableMemory(); available > 0 {
		return available / (tripleBytes + graphBytesPerTriple)
	}
	return math.Inf(1)
}

func heapBytes() float64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}

var freeKilobytes = regexp.MustCompile(`(?m)^(?:MemAvailable|SwapFree):\s+(\d+) kB`)

// availableMemory returns the bytes that this process could take, within its
// container's limit, or 0 where the system does not say.
func availableMemory() float64 {
	info, _ := os.ReadFile("/proc/meminfo")
	available := 0.0
	for _, match := range freeKilobytes.FindAllSubmatch(info, -1) {
		kilobytes, _ := strconv.ParseFloat(string(match[1]), 64)
		available += kilobytes * 1024
	}
	text, _ := os.ReadFile("/sys/fs/cgroup/memory.max")
	if limit, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
		return min(available, limit)
	}
	return available
}
