package order

import (
	"cmp"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A candidate is one way to get some solutions. Once [candidate.as] has given it a
// node it never changes, so a step works on a copy.
type candidate struct {
	node logical.Node
	vars variables
	// The sample and the time, in nanoseconds, cover all the times that it runs.
	sample estimate.Sample
	time   float64
	// sourceless says that it is one row of constants, to which the next input is
	// joined for nothing.
	sourceless bool
}

// as gives the candidate its node, and the node its estimates.
func (c *candidate) as(n logical.Node, e env) *candidate {
	c.node, *n.Estimated() = n, logical.Estimate{Loops: e.sample.Rows(), Rows: c.sample.Rows(), Unread: e.unread}
	return c
}

func (c *candidate) rows() float64  { return c.node.Estimated().Rows }
func (c *candidate) loops() float64 { return c.node.Estimated().Loops }

// distinct drops the duplicates among the solutions for each outer row.
func (c *candidate) distinct(e env) *candidate {
	c.time += cost.DistinctTime(c.sample.Rows())
	c.sample, c.sourceless = c.sample.Project(slices.Concat(e.sample.Vars(), c.vars.names())).Distinct(e.sample), false
	return c
}

// A variable is what the search knows of one that may be bound. Lowering may find
// out more, but never less: what is a key here is one there.
type variable struct {
	types value.Types
	// id says that its value is an id in the dictionary.
	id, nullable bool
	// node says that the term is a subject or an object of the graph.
	node bool
	// facets are those that need no further look-up.
	facets facets
}

// facets is a set of [value.Facet].
type facets uint8

func (v variable) isKey() bool { return v.id && !v.nullable }

type variables map[algebra.Var]variable

func (vs variables) names() []algebra.Var { return slices.Sorted(maps.Keys(vs)) }

func (vs variables) has(v algebra.Var) bool {
	_, ok := vs[v]
	return ok
}

func (vs variables) only(names []algebra.Var) variables {
	kept := variables{}
	for _, name := range names {
		if v, ok := vs[name]; ok {
			kept[name] = v
		}
	}
	return kept
}

// joined returns the variables of a pair of compatible rows. If optional, the right
// row may be missing.
func (vs variables) joined(right variables, optional bool) variables {
	merged := maps.Clone(vs)
	for name, b := range right {
		b.nullable = b.nullable || optional
		switch a, shared := vs[name]; {
		case !shared || a.nullable && !b.nullable:
			merged[name] = b
		case a.nullable:
			merged[name] = a.or(b)
		case !b.nullable:
			merged[name] = variable{types: cmp.Or(a.types&b.types, a.types), id: a.id || b.id, node: a.node || b.node, facets: a.facets | b.facets}
		}
	}
	return merged
}

// or returns what is known of a variable that has its value from either of two.
func (v variable) or(other variable) variable {
	return variable{
		types: v.types | other.types, id: v.id && other.id, nullable: v.nullable || other.nullable,
		node: v.node && other.node, facets: v.facets & other.facets,
	}
}

// united returns the variables of a union's branches.
func united(branches []variables, names []algebra.Var) variables {
	all := variables{}
	for _, name := range names {
		missing := false
		for _, branch := range branches {
			v, bound := branch[name]
			if missing = missing || !bound; bound && all.has(name) {
				all[name] = all[name].or(v)
			} else if bound {
				all[name] = v
			}
		}
		if v, bound := all[name]; bound && missing {
			v.nullable = true
			all[name] = v
		}
	}
	return all
}

// An env is what the rest of the statement knows while a node runs.
type env struct {
	// outer are the variables that EXISTS puts into its pattern.
	outer variables
	// keys are ids that the node's solutions will be joined with, so it may leave out
	// the solutions that have others. A node that uses one refers to the outer row.
	keys variables
	// sample stands for the outer rows, for each of which the node runs.
	sample estimate.Sample
	// unread is the share of the node's solutions that nothing will read.
	unread float64
}

// alone returns the env of a node that must give all its solutions.
func (e env) alone() env {
	if len(e.outer) > 0 {
		return env{outer: e.outer, sample: e.sample.Project(e.outer.names())}
	}
	return env{sample: estimate.One().Scaled(e.sample.Rows())}
}

// only returns the env of a node that hides all but some variables.
func (e env) only(vars []algebra.Var) env {
	return env{outer: e.outer.only(vars), keys: e.keys.only(vars), sample: e.sample, unread: e.unread}
}

// start returns the one solution that binds what EXISTS put in.
func (e env) start() *candidate {
	c := &candidate{vars: variables{}, sample: e.sample, sourceless: true}
	maps.Copy(c.vars, e.outer)
	return c.as(&logical.Start{}, e)
}
