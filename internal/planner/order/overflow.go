package order

import (
	"fmt"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
)

type overflowKey struct {
	node logical.Node
	keys string
}

// overflow plans the part of a read that has no rows today. No estimate can choose among
// its plans, so it gets the one that suffers least as it fills: a probe for each step.
func (o *optimiser) overflow(r *logical.Read, e env) *candidate {
	k := overflowKey{r.Overflow, fmt.Sprint(r.Keys)}
	if o.overflows[k] == nil {
		probing := *o
		probing.effort, probing.LeavePlanning = effortBeforeFirst, false
		o.overflows[k] = probing.plan(r.Overflow, env{keys: e.keys.only(r.Keys)})
	}
	return o.overflows[k]
}

// leastGatedLoops is the number of runs from which it pays to ask once whether a spare
// table has any match.
const leastGatedLoops = 4

func worthGating(r *logical.Read, e env) bool {
	return len(r.Keys) > 0 && e.sample.Rows() >= leastGatedLoops
}
