package order

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
)

type overflowKey struct {
	node logical.Node
	keys string
}

// planOverflow plans the part of a read that has no rows today, and returns its variables.
func (o *optimiser) planOverflow(r *logical.Read, e env) variables {
	required := leftmost[*logical.Block](r.Overflow).Inputs
	planned := o.byProbes(r.Overflow, e.keys.only(r.Keys))
	if worthGating(r, e) || !isVacant(leftmost[*logical.Read](planned.node)) {
		if i := slices.IndexFunc(required, func(n logical.Node) bool { return isVacant(n.(*logical.Read)) }); i >= 0 {
			r.Gate = o.byProbes(required[i], nil).node.(*logical.Read)
		}
	}
	r.Overflow = planned.node
	return planned.vars
}

// byProbes plans a node that has no rows. No estimate can choose among its plans, so it
// gets the one that suffers least as it fills: a probe for each step.
func (o *optimiser) byProbes(n logical.Node, keys variables) *candidate {
	k := overflowKey{n, fmt.Sprint(keys.names())}
	if o.overflows[k] == nil {
		probing := *o
		probing.effort, probing.LeavePlanning = effortBeforeFirst, false
		o.overflows[k] = probing.plan(n, env{keys: keys})
	}
	return o.overflows[k]
}

func leftmost[T logical.Node](n logical.Node) T {
	for !logical.Is[T](n) {
		n = *logical.Inputs(n)[0]
	}
	return n.(T)
}

// isVacant reports whether the triple tables of a read have no triple with its property,
// or of its class.
func isVacant(r *logical.Read) bool {
	m := r.Matches[0]
	return !slices.ContainsFunc(r.Scans, func(s *logical.Scan) bool {
		return slices.ContainsFunc(s.Table.Places[0].Shares, func(share *catalog.Share) bool {
			return m.P.Admits(share.Slot.Property) && (share.Slot.Class == 0 || m.O.Admits(share.Slot.Class))
		})
	})
}

// leastGatedLoops is the number of runs from which it pays to ask once whether a spare
// table has any match.
const leastGatedLoops = 16

func worthGating(r *logical.Read, e env) bool {
	return len(r.Keys) > 0 && e.sample.Rows() >= leastGatedLoops
}
