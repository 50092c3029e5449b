package translate

import (
	"fmt"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// expectedRounds is how many rounds a recursion is taken to run, for lack of a
// better figure.
const expectedRounds = 3

// mostRecursions bounds the recursive CTEs of a statement. Each has its step
// twice, so nested ones double, and PostgreSQL soon needs gigabytes to plan them.
const mostRecursions = 255

// A walk is a closure, turned so that it starts from the end that is known.
type walk struct {
	goal.Closure
	step func(from, to goal.Slot) (goal.Conjunction, bool)
	// node is the hidden variable of the terms reached, and previous of those
	// that a further step starts from.
	node, previous algebra.Var
	// origin is the known start, or nil if the walk starts everywhere.
	origin *binding
	// starts bounds the starts that matter.
	starts goal.Domain
	env    env
}

func (c *compiler) closureOperand(closure *goal.Closure, domains goal.Domains) operand {
	return operand{vars: closure.Vars(), seeded: true, build: func(e env) *relation {
		if c.built.recursions++; c.built.recursions > mostRecursions {
			c.fail(&algebra.UnsupportedError{Feature: fmt.Sprintf(
				"a query whose nested paths and transitive properties unfold into more than %d recursions", mostRecursions)})
		}
		if c.err != nil {
			return nothing()
		}
		w := c.newWalk(closure, domains, e)
		return c.arrive(w, c.reach(w), e)
	}}
}

func (c *compiler) newWalk(closure *goal.Closure, domains goal.Domains, e env) walk {
	known := func(end goal.Slot) *binding {
		if id, ok := end.Constant(); ok {
			return c.constant(id).with(func(b *binding) { b.node = c.goals.IsNode(id) })
		}
		// A path of length zero between variables matches only the graph's nodes.
		if key := e.keys[end.Var]; key != nil && (key.node || !closure.Zero) {
			return key
		}
		return nil
	}
	previous, node := c.goals.Ends(closure)
	w := walk{Closure: *closure, node: node.Var, previous: previous.Var, origin: known(closure.From), env: env{keys: bindings{}, sample: e.sample}}
	w.step = func(from, to goal.Slot) (goal.Conjunction, bool) { return c.goals.Step(closure, from, to) }
	_, toConstant := closure.To.Constant()
	end := known(closure.To)
	fewerEnds := w.origin == nil && closure.Zero && domains.Of(closure.To.Var).Enumerated() && !domains.Of(closure.From.Var).Enumerated()
	if fewerEnds || end != nil && (w.origin == nil || toConstant && closure.Zero && !end.node) {
		w.From, w.To, w.origin = closure.To, closure.From, end
		w.step = func(from, to goal.Slot) (goal.Conjunction, bool) { return c.goals.Step(closure, to, from) }
	}
	w.starts = domains.Of(w.From.Var)
	if w.origin != nil && w.From.Var != "" {
		w.env.keys[w.From.Var] = w.origin
	}
	return w
}

// columns returns the variables that tell the walk's rows apart.
func (w walk) columns() []algebra.Var {
	if w.origin == nil {
		return []algebra.Var{w.From.Var, w.node}
	}
	return []algebra.Var{w.node}
}

// stepFrom joins one step of a walk to a relation.
func (c *compiler) stepFrom(start *relation, w walk, from goal.Slot, e env) *relation {
	goals, ok := w.step(from, goal.Slot{Var: w.node})
	if !ok {
		return nothing()
	}
	return c.solve(start, problem{goals: goals}, e)
}

// reach returns the distinct terms that the walk reaches, from each start.
func (c *compiler) reach(w walk) *relation {
	firstStep := func() *relation { return c.stepFrom(w.env.keyed(), w, w.From, w.env) }
	if !w.Zero {
		return c.recurse(w, firstStep())
	}
	still := w.env.start()
	if w.origin != nil {
		still.vars[w.node] = w.origin
	} else if still = c.startingNodes(w); !still.empty() {
		still.vars[w.node] = still.vars[w.From.Var]
	}
	still.sample = still.sample.With(w.node, w.From.Var)
	if id, ok := w.From.Constant(); ok {
		still.sample = w.env.sample.Join(estimate.Constant(w.node, id))
	}
	if w.Many {
		return c.recurse(w, still)
	}
	return c.gather([]*relation{still, firstStep()}, w.columns(), true)
}

func (c *compiler) startingNodes(w walk) *relation {
	goals, ok := c.goals.Nodes(w.From, w.starts)
	if !ok {
		return nothing()
	}
	return c.solve(w.env.start(), problem{goals: goals}, w.env)
}

func (c *compiler) recurse(w walk, seed *relation) *relation {
	if seed.empty() {
		return seed
	}
	recursive := &plan.Recursive{Name: c.alias("_reach")}
	names := []string{"origin", "node"}[2-len(w.columns()):]
	selection := func(r *relation) *plan.Select {
		var columns []plan.Output
		for i, v := range w.columns() {
			columns = append(columns, plan.Output{Name: names[i], Expr: r.vars[v].SQL})
		}
		return r.selection(columns)
	}
	reading := func(source plan.Source, sample estimate.Sample) *relation {
		r := &relation{from: source, vars: bindings{}, sample: sample, loops: seed.loops}
		for i, v := range w.columns() {
			r.vars[v] = idBinding(plan.Column{Alias: plan.AliasOf(source), Name: names[i]}, value.Any)
			r.vars[v].node = seed.vars[v].node
		}
		return r
	}

	previous := goal.Slot{Var: w.previous}
	work := reading(&plan.Work{Name: recursive.Name, Alias: c.alias("w")}, seed.sample.With(previous.Var, w.node).With(w.node, ""))
	work.vars[previous.Var], work.loops = work.vars[w.node], seed.loops*expectedRounds
	delete(work.vars, w.node)
	step := c.stepFrom(work, w, previous, env{sample: estimate.One().Scaled(work.loops)})
	if step.empty() {
		return c.gather([]*relation{seed}, w.columns(), true)
	}
	recursive.Seed, recursive.Step = selection(seed), selection(step)
	reached := reading(&plan.Derived{Query: recursive, Alias: c.alias("q")}, estimate.Union(seed.sample, step.sample))
	goals, _ := w.step(previous, goal.Slot{Var: w.node})
	reached.sample = reached.sample.Scaled(c.reachedRows(goals, w.previous, w.node, seed, reached.rows()))
	recursive.Rows = reached.rows()
	reached.time = seed.time + step.time*reached.rows()/max(1, seed.rows()) + estimate.DistinctTime(reached.rows())
	return reached
}

// arrive binds the closure's own variables, and tests the far end if it is known.
func (c *compiler) arrive(w walk, r *relation, e env) *relation {
	if r.empty() {
		return r
	}
	node := r.vars[w.node].with(func(b *binding) { b.same = nil })
	if w.origin != nil && w.From.Var != "" {
		r.vars[w.From.Var] = w.origin.with(func(b *binding) { b.same, b.row = w.origin.root(), nil })
	}
	id, toConstant := w.To.Constant()
	switch {
	case toConstant:
		r.restrict(plan.Eq(node.SQL, c.termID(id)))
		r.sample = r.sample.Join(estimate.Constant(w.node, id))
	case w.To.Var == w.From.Var:
		r.restrict(plan.Eq(node.SQL, r.vars[w.From.Var].SQL))
		r.sample = c.estimator.Filter(r.sample, call(algebra.SameTerm, w.node, w.To.Var))
	case e.keys[w.To.Var] != nil: // the join tests it
		r.vars[w.To.Var], r.sample = node, c.estimator.Filter(r.sample, call(algebra.SameTerm, w.node, w.To.Var))
	default:
		r.vars[w.To.Var], r.sample = node, r.sample.With(w.To.Var, w.node)
	}
	r.vars = r.vars.only(w.Vars())
	return r
}
