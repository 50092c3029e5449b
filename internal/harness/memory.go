package harness

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
)

const (
	// gcPercent is low because graphs are large and, having few pointers, cheap to
	// collect.
	gcPercent = 25
	// leastMemory is what a run takes for all that does not grow with the data.
	leastMemory memory.Size = 64e6
	// storeBytesPerTriple is about what the largest layouts take, indexes and entailed triples included.
	storeBytesPerTriple = 200
)

// TuneCollector sets the process's garbage collector for large graphs, unless the
// user has set GOGC.
func TuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
}

// limitMemory holds the whole process to -memory.
func (r *Run) limitMemory() error {
	switch limit := r.config.Memory; {
	case limit == 0:
	case !memory.Spills:
		return errors.New("-memory needs Linux, where it can map scratch files")
	case limit < leastMemory:
		return fmt.Errorf("-memory is %s: want at least %s", limit, leastMemory)
	case memory.InMemory(memory.Folder()):
		return fmt.Errorf("-memory: scratch files would go to %s, which lies in memory itself: set TMPDIR to a folder on a disk", memory.Folder())
	}
	memory.SetLimit(cmp.Or(int64(r.config.Memory), memory.DefaultLimit()))
	return nil
}

// noteScratchFiles tells the user once the data has outgrown the limit.
func (r *Run) noteScratchFiles() {
	if memory.InFiles() > 0 {
		r.Notice(fmt.Sprintf("to keep within %s of memory (-memory), the graph lies partly in scratch files in %s", memory.Size(memory.Limit()), memory.Folder()))
	}
}

// chooseBuffers settles the shared_buffers that a server of ours is to have.
func (r *Run) chooseBuffers() (err error) {
	const least = 1 << 20
	text := r.config.SharedBuffers
	if text == "" {
		r.buffers = server.SuitableBuffers(int64(min(r.source.RoughTriples()*float64(r.config.Scale)*storeBytesPerTriple, 1<<60)))
		return nil
	}
	if r.buffers, err = parseWorkMem(text); err != nil || r.buffers < least || text[len(text)-1] != 'B' {
		return fmt.Errorf("-shared-buffers is %q: want a size of 1MB or more, such as 128MB or 8GB", text)
	}
	return nil
}

// readBuffers takes the shared_buffers that the server has.
func (r *Run) readBuffers() error {
	const page = 8 << 10
	for _, setting := range r.results.Server.Settings {
		has, err := parseWorkMem(setting.Value)
		if setting.Name != "shared_buffers" || err != nil {
			continue
		}
		if r.config.SharedBuffers != "" && has/page != r.buffers/page {
			return fmt.Errorf("-shared-buffers is for a server that layoutbench starts, and this one has %s: change its own setting, or set %s to %s or %s",
				setting.Value, server.SourceVariable, server.Local, server.Container)
		}
		r.buffers = has
	}
	return nil
}
