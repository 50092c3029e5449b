package harness

import (
	"os"
	"runtime/debug"
)

// gcPercent is low because graphs are large and, having few pointers, cheap to
// collect.
const gcPercent = 25

// TuneCollector sets the process's garbage collector for large graphs, unless the
// user has set GOGC.
func TuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
}
