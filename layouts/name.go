package layouts

import (
	"strings"

	"github.com/layoutbench/layoutbench/graph"
)

// LocalName returns the last part of a term, from which to name a table.
func LocalName(t graph.Term) string {
	const separators = "/#:"
	name := strings.TrimRight(t.Value(), separators)
	return name[strings.LastIndexAny(name, separators)+1:]
}
