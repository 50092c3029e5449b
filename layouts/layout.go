package layouts

import "github.com/layoutbench/layoutbench/graph"

// A Layout is a named way to lay a graph out in tables.
type Layout struct {
	Name string
	// Map must give the same mapping for the same arguments.
	Map func(*graph.Profile, Options) Mapping
}

// All returns the built-in layouts.
func All() []Layout {
	return []Layout{Vertical(), Binary(), BinaryNoISA(), BinaryISA(), Horizontal(), Hybrid(), Routed(), Emergent()}
}

// Options are the user's choices that bear on a mapping. The zero value holds
// the defaults.
type Options struct {
	Indexes Indexes
	// InlineLiterals asks for literals in the rows, beside their ids.
	InlineLiterals bool
	// Arrays asks for multi-valued properties in array columns.
	Arrays bool
}

// Indexes says how fully tables are indexed.
type Indexes uint8

// The index levels. A layout need not test for NoIndexes: under it, the indexes
// that a mapping lists are not built.
const (
	// FullIndexes are those that a DBA would build for an unknown workload. An
	// index on a table too small to gain from it is not built.
	FullIndexes Indexes = iota
	// PaperIndexes are those of the paper that describes the layout.
	PaperIndexes
	NoIndexes
)
