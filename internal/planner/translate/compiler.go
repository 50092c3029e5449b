package translate

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A compiler builds the plan of one query.
type compiler struct {
	*Rewriter
	ctx       context.Context
	base      string
	goals     *goal.Builder
	estimator *estimate.Estimator
	built     tally // in the plan being built
	effort    int   // of the joins and scans built, kept or not
	err       error // the first refusal
}

// A tally counts the parts of a plan. Whoever drops a plan puts the count back.
type tally struct{ aliases, recursions int }

// Nested patterns multiply the plans to try. After some effort the search turns
// greedy, and after much more the rest of the query gets the first plan found.
const (
	joinEffort         = 10 // beside 1 for a scan
	effortBeforeGreedy = 15_000
	effortBeforeFirst  = 50_000
)

func (c *compiler) thorough() bool  { return c.effort < effortBeforeGreedy }
func (c *compiler) searching() bool { return c.effort < effortBeforeFirst }

func (c *compiler) alias(prefix string) string {
	c.built.aliases++
	return prefix + strconv.Itoa(c.built.aliases)
}

func (c *compiler) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// cancelled reports whether the caller has stopped waiting, which refuses the query.
func (c *compiler) cancelled() bool {
	c.fail(c.ctx.Err())
	return c.ctx.Err() != nil
}

// An env is what the rest of the statement knows while a pattern is compiled.
type env struct {
	// outer are the variables that EXISTS puts into its pattern.
	outer bindings
	// keys are ids that the pattern's solutions will be joined with, so it may
	// leave out the solutions that have others. A pattern that uses one refers to
	// the outer row.
	keys bindings
	// domains likewise bound the solutions that matter.
	domains goal.Domains
	// sample stands for the outer rows, for each of which the pattern runs.
	sample estimate.Sample
	// unneeded is the share of the pattern's solutions that nothing will read.
	unneeded float64
}

func topEnv() env { return env{sample: estimate.One()} }

// alone returns the env of a pattern that must give all its solutions.
func (e env) alone() env {
	if len(e.outer) > 0 {
		return env{outer: e.outer, sample: e.sample.Project(e.outer.names())}
	}
	return env{sample: estimate.One().Scaled(e.sample.Rows())}
}

// only returns the env of a pattern that hides all but some variables.
func (e env) only(vars []algebra.Var) env {
	domains := maps.Clone(e.domains)
	maps.DeleteFunc(domains, func(v algebra.Var, _ goal.Domain) bool { return !slices.Contains(vars, v) })
	return env{outer: e.outer.only(vars), keys: e.keys.only(vars), domains: domains, sample: e.sample, unneeded: e.unneeded}
}

// start returns the relation of one solution that binds what EXISTS put in.
func (e env) start() *relation {
	r := &relation{vars: bindings{}, sample: e.sample, loops: e.sample.Rows()}
	maps.Copy(r.vars, e.outer)
	return r
}

// keyed returns the relation of one solution that binds the keys, so that whatever
// is joined to it must agree with them.
func (e env) keyed() *relation { return env{outer: e.keys, sample: e.sample}.start() }

// pattern compiles a pattern to a relation that the caller may change.
func (c *compiler) pattern(p algebra.Pattern, e env) *relation {
	r := c.operator(p, e)
	for v, b := range e.outer {
		if r.vars[v] == nil {
			r.vars[v] = b
		}
	}
	return r
}

func (c *compiler) operator(p algebra.Pattern, e env) *relation {
	switch p := p.(type) {
	case *algebra.LeftJoin:
		return c.optional(c.pattern(p.Left, e), p, e)
	case *algebra.Union:
		return c.union(p, e)
	case *algebra.Minus:
		return c.minus(c.pattern(p.Left, e), p.Right, e)
	case *algebra.Extend:
		return c.extend(c.pattern(p.Input, e), p.Var, p.Expr)
	case *algebra.Group:
		return c.group(p, e)
	case *algebra.OrderBy:
		return c.orderBy(c.pattern(p.Input, e), p.Keys)
	case *algebra.Project:
		r := c.pattern(p.Input, e.only(p.Vars))
		r.vars = r.vars.only(p.Vars)
		return r
	case *algebra.Distinct:
		return c.distinct(p, e)
	case *algebra.Slice:
		return c.slice(c.firstSolutions(p.Input, e.alone(), p.Offset, p.Limit), p.Offset, p.Limit)
	}
	return c.block(p, e)
}

func (c *compiler) union(p *algebra.Union, e env) *relation {
	var branches []*relation
	var collect func(algebra.Pattern)
	collect = func(p algebra.Pattern) {
		if union, ok := p.(*algebra.Union); ok {
			collect(union.Left)
			collect(union.Right)
		} else {
			branches = append(branches, c.pattern(p, e))
		}
	}
	collect(p)
	return c.gather(branches, append(algebra.InScope(p), e.outer.names()...), false)
}
