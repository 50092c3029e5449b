// Package mine stands for a user's module, with data, queries and a layout of
// its own.
package mine

import (
	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/layouts"
)

var mine = []layouts.Layout{{Name: "types-apart", Map: func(*graph.Profile, layouts.Options) layouts.Mapping {
	return layouts.Mapping{TripleTables: []layouts.TripleTable{{Property: graph.RDFType}, {Name: "rest"}}}
}}}
