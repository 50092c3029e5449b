package order

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func (o *optimiser) values(n *logical.Values, e env) *candidate {
	rows := o.constantRows(n)
	c := &candidate{vars: maps.Clone(rows.vars), sourceless: len(n.Solutions) == 1}
	planned := &logical.Values{Vars: n.Vars, Solutions: n.Solutions, Matched: n.Matched}
	for _, name := range n.Vars {
		if c.vars[name].isKey() && e.keys.has(name) {
			planned.Keys = append(planned.Keys, name)
		}
	}
	c.sample, c.time = e.sample.Join(rows.sample), cost.PassTime(e.sample.Rows()*float64(len(n.Solutions)))
	return c.as(planned, e)
}

// constantRows returns the variables and the sample of some values, which may be a whole
// class hierarchy and are asked for again and again.
func (o *optimiser) constantRows(n *logical.Values) *candidate {
	if known := o.constants[n]; known != nil {
		return known
	}
	c, ids := &candidate{vars: variables{}}, make([][]graph.ID, len(n.Solutions))
	for _, name := range n.Vars {
		v, matched := variable{id: true, node: true}, slices.Contains(n.Matched, name)
		for i, term := range n.Column(name) {
			id := o.terms.Lookup(term)
			if ids[i] = append(ids[i], o.terms.Refer(algebra.Example(term, o.arguments))); term == "" {
				v.nullable = true
			} else {
				v.types, v.id, v.node = v.types|scalar.Constant(term).Types, v.id && (id != 0 || matched), v.node && o.store.Summary.IsNode(id)
			}
		}
		v.node = v.node || matched && name.Hidden() // unfolding has dealt with a parameter outside the graph
		c.vars[name] = v
	}
	c.sample, o.constants[n] = estimate.Constants(n.Vars, ids), c
	return c
}

func (o *optimiser) union(n *logical.Union, e env) *candidate {
	if n.Distinct {
		e = env{keys: e.keys, sample: e.sample}
	}
	c, planned := &candidate{}, &logical.Union{Vars: n.Vars, Distinct: n.Distinct}
	var vars []variables
	var samples []estimate.Sample
	for _, branch := range n.Branches {
		found := o.plan(branch, e)
		planned.Branches, vars, samples = append(planned.Branches, found.node), append(vars, found.vars), append(samples, found.sample)
		c.time += found.time
	}
	c.vars, c.sample = united(vars, slices.Concat(n.Vars, e.outer.names())), estimate.Union(samples...)
	if c.time += cost.PassTime(c.sample.Rows()); n.Distinct {
		c.distinct(e)
	}
	return c.as(planned, e)
}

func (o *optimiser) group(n *logical.Group, e env) *candidate {
	input := o.plan(n.Input, e)
	c := (&candidate{vars: input.vars.only(n.Keys), sample: input.sample, time: input.time}).distinct(e)
	if len(n.Keys) == 0 {
		c.sample = e.sample
	}
	for name, v := range c.vars {
		v.facets = 0
		c.vars[name] = v
	}
	for _, aggregate := range n.Aggregates {
		c.vars[aggregate.Var] = variable{types: value.Any, nullable: true}
	}
	return c.as(&logical.Group{Input: input.node, Keys: n.Keys, Aggregates: n.Aggregates}, e)
}

func (o *optimiser) slice(n *logical.Slice, e env) *candidate {
	c := *o.firstSolutions(n.Input, e, n.Offset, n.Limit)
	rows := max(0, c.rows()-float64(n.Offset)*c.loops())
	if n.Limit != algebra.NoLimit {
		rows = min(rows, float64(n.Limit)*c.loops())
	}
	c.sample, c.sourceless = c.sample.Scaled(rows), false
	return c.as(&logical.Slice{Input: c.node, Offset: n.Offset, Limit: n.Limit}, e)
}

const (
	// limitSafetyFactor is how many times later than expected the first solutions may
	// come, as they do when they are bunched, with the plan still the better one.
	limitSafetyFactor = 10
	// maxUnread keeps the times of a plan finite.
	maxUnread = 1 - 1e-6
)

// firstSolutions plans a node of which only a slice will be read. If that is a small
// part, it plans again for a quick start.
func (o *optimiser) firstSolutions(n logical.Node, e env, offset, limit int64) *candidate {
	c := o.plan(n, e)
	needed := limitSafetyFactor * (float64(offset) + max(1, float64(limit))) * c.loops()
	if limit == algebra.NoLimit || logical.Any(n, blocks) || !o.searching() || c.rows() <= needed || needed == 0 {
		return c
	}
	e.unread = min(1-needed/c.rows(), maxUnread)
	quick := *o.plan(n, e)
	quick.time *= 1 - e.unread
	return &quick
}

// blocks reports whether an operator finds all its solutions before it gives the first.
func blocks(n logical.Node) bool {
	switch n.(type) {
	case *logical.Distinct, *logical.Group, *logical.OrderBy, *logical.Slice:
		return true
	}
	return false
}
