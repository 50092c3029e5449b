package order

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// assumedRounds is how many rounds a recursion is taken to run if its step is more
// than the estimator can follow.
const assumedRounds = 3

// closure plans a walk from an end that is known, and the cheaper if both are. If
// none is, it starts everywhere.
func (o *optimiser) closure(n *logical.Closure, e env) *candidate {
	e = env{keys: e.keys, sample: e.sample}
	var best *candidate
	for _, ends := range []logical.Ends{n.Ends, n.Reversed()} {
		// A path of length zero between variables matches only the graph's nodes.
		key, keyed := e.keys[ends.From.Var]
		if known := ends.From.Var == "" || keyed && (key.node || !n.Zero); known && (best == nil || o.thorough()) {
			if c := o.walk(n, ends, true, e); best == nil || c.time < best.time {
				best = c
			}
		}
	}
	if best == nil {
		return o.walk(n, n.Ends, false, e)
	}
	return best
}

func (o *optimiser) walk(n *logical.Closure, ends logical.Ends, anchored bool, e env) *candidate {
	w, own := &logical.Walk{Ends: ends}, env{sample: e.sample}
	origin := pathNode
	if anchored && ends.From.Var != "" {
		w.Keys, origin = append(w.Keys, ends.From.Var), e.keys[ends.From.Var]
	} else if !anchored && e.keys.has(ends.From.Var) { // of no use, so it narrows nothing
		own.sample = e.sample.With(ends.From.Var, "")
	}
	start, origins := own.start(), own.start()
	if anchored {
		start.vars[ends.Previous], start.sample = origin, e.sample.With(ends.Previous, ends.From.Var)
		if id, ok := ends.From.Constant(); ok {
			start.sample = start.sample.Project(e.sample.Vars()).Join(estimate.Constant(ends.Previous, id))
		}
		origins.sample = start.sample
	} else if n.Zero {
		origins = new(*o.plan(n.Nodes, own))
		origins.sample = origins.sample.With(ends.Previous, ends.From.Var)
	}
	c, seeds := &candidate{}, []estimate.Sample(nil)
	if n.Zero {
		w.Origins, c.time, seeds = origins.node, origins.time, append(seeds, origins.sample.With(ends.Next, ends.Previous))
	}
	if !n.Zero || !n.Many {
		first := o.block(start, n.Step, own)
		w.First, c.time, seeds = first.node, c.time+first.time, append(seeds, first.sample)
	}
	kept := append(e.sample.Vars(), ends.Previous)
	if ends.Shared != "" && !slices.Contains(kept, ends.Shared) {
		kept = append(kept, ends.Shared)
	}
	c.sample = estimate.Union(seeds...).Project(append(kept, ends.Next))
	if n.Many {
		if !anchored && !n.Zero {
			origins.sample = c.sample.Project(kept).Distinct(e.sample)
		}
		o.recurse(c, w, n, origins.sample.Project(kept), e)
	}
	w.Reached = c.sample.Rows()
	c.time += cost.DistinctTime(w.Reached)
	return o.arrive(c, w, e)
}

// pathNode is a term that a path has reached.
var pathNode = variable{types: value.Any, id: true, node: true}

// recurse plans the step for all the terms that are reached, and leaves those in c.
func (o *optimiser) recurse(c *candidate, w *logical.Walk, n *logical.Closure, origins estimate.Sample, e env) {
	rounds := float64(assumedRounds)
	if chains, ok := chainsOf(n.Step); ok && o.searching() {
		c.sample, rounds = o.estimator.Walk(origins, estimate.Step{Previous: w.Previous, Next: w.Next, Chains: chains}, n.Zero)
	} else {
		c.sample = c.sample.Scaled(assumedRounds * c.sample.Rows())
	}
	w.Rounds = e.sample.Rows() * max(2, rounds)
	each := env{sample: estimate.One().Scaled(w.Rounds)}
	work := &candidate{vars: variables{w.Previous: pathNode}, sample: c.sample.With(w.Previous, w.Next).Project([]algebra.Var{w.Previous})}
	if w.Shared != "" {
		work.vars[w.Shared], work.sample = pathNode, c.sample.With(w.Previous, w.Next).Project([]algebra.Var{w.Previous, w.Shared})
	}
	step := o.block(work.as(&logical.Start{}, each), n.Step, each)
	w.Step, c.time = step.node, c.time+step.time+cost.DistinctTime(step.rows())
}

// chainsOf returns a node as alternative chains of patterns, if it is no more than that.
func chainsOf(n logical.Node) (chains [][]estimate.Pattern, ok bool) {
	const maxChains = 64
	switch n := n.(type) {
	case *logical.Empty:
		return nil, true
	case *logical.Read:
		return [][]estimate.Pattern{patternsOf(n.Matches)}, true
	case *logical.Union:
		for _, branch := range n.Branches {
			more, ok := chainsOf(branch)
			if chains = append(chains, more...); !ok {
				return nil, false
			}
		}
		return chains, true
	case *logical.Block:
		chains = [][]estimate.Pattern{nil}
		for _, input := range n.Inputs {
			tails, ok := chainsOf(input)
			if !ok || len(chains)*len(tails) > maxChains {
				return nil, false
			}
			var longer [][]estimate.Pattern
			for _, chain := range chains {
				for _, tail := range tails {
					longer = append(longer, slices.Concat(chain, tail))
				}
			}
			chains = longer
		}
		return chains, true
	}
	return nil, false
}

// arrive binds the closure's own variables, and tests the far end if it is known.
func (o *optimiser) arrive(c *candidate, w *logical.Walk, e env) *candidate {
	c.vars = variables{}
	for _, v := range w.Vars() {
		c.vars[v] = pathNode
	}
	if w.From.Var != "" && !w.Anchored() {
		c.sample = c.sample.With(w.From.Var, w.Previous)
	}
	id, toConstant := w.To.Constant()
	switch keyed := e.keys.has(w.To.Var); {
	case toConstant:
		c.sample = c.sample.Join(estimate.Constant(w.Next, id))
	case w.To.Var == w.From.Var:
		c.sample = o.estimator.Filter(c.sample, logical.Call(algebra.SameTerm, w.Next, w.Previous))
	case keyed:
		w.Keys = append(w.Keys, w.To.Var)
		c.sample = o.estimator.Filter(c.sample, logical.Call(algebra.SameTerm, w.Next, w.To.Var))
	default:
		c.sample = c.sample.With(w.To.Var, w.Next)
	}
	c.sample = c.sample.Project(slices.DeleteFunc(c.sample.Vars(), func(v algebra.Var) bool { return v == w.Previous || v == w.Next }))
	return c.as(w, e)
}
