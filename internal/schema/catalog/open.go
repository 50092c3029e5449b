package catalog

import (
	"math"

	"github.com/layoutbench/layoutbench/graph"
)

// Unnamed stands, in a [Slot] of an open set, for every property or class that has no
// slot of its own there.
const Unnamed graph.ID = math.MaxUint32

// IsOpen reports whether the store may gain and lose any triples. Nothing is then
// guaranteed of where triples lead, and there are no Links.
func (c *Catalog) IsOpen() bool { return len(c.Open) > 0 }

// IsNode reports whether a term is sure to be a subject or an object.
func (c *Catalog) IsNode(id graph.ID) bool { return !c.IsOpen() && c.Links().Nodes[id] }
