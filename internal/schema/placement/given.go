package placement

import (
	"fmt"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/layouts"
)

// AsGiven places a graph with nothing inferred. The graph's own hierarchies guide
// the layout.
func AsGiven(g *graph.Graph, layout layouts.Layout, options layouts.Options) (*Placement, error) {
	if layout.Map == nil {
		return nil, fmt.Errorf("layout %q has no Map function", layout.Name)
	}
	axioms := reason.Extract(g, reason.None)
	return New(
		Input{Summary: profile.New(g, nil), Classes: axioms.Classes, Properties: axioms.Properties, Functional: axioms.Functional},
		Design{Layout: layout, Options: options},
	)
}
