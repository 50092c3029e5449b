package lower

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// walk returns the distinct terms that a walk reaches, from each start.
func (l *lowerer) walk(w *logical.Walk, e env) *relation {
	var origin *binding // nil if the walk starts everywhere
	if id, ok := w.From.Constant(); ok {
		origin = l.constant(id)
	} else if w.Anchored() {
		origin = l.key(w.From.Var, e)
	}
	// A walk from one start needs no column for it.
	columns := []algebra.Var{w.Next}
	if origin == nil {
		columns = []algebra.Var{w.From.Var, w.Next}
	}
	if w.Shared != "" {
		columns = slices.Insert(columns, 0, w.Shared)
	}
	var seeds []*relation
	if w.Origins != nil {
		still := l.node(w.Origins, env{})
		still.vars[w.Next] = cmp.Or(origin, still.vars[w.From.Var])
		seeds = append(seeds, still)
	}
	if w.First != nil {
		start := &relation{vars: bindings{}}
		if origin != nil {
			start.vars[w.Previous] = origin
		}
		first := l.node(w.First, env{start: start})
		if origin == nil {
			first.vars[w.From.Var] = first.vars[w.Previous]
		}
		seeds = append(seeds, first)
	}
	var reached *relation
	if w.Step != nil && !seeds[0].empty() {
		reached = l.recurse(w, seeds[0], columns)
	}
	if reached == nil {
		reached = l.gather(seeds, columns, true)
	}
	return l.arrive(w, reached.estimated(logical.Estimate{Loops: w.Loops, Rows: w.Reached}), origin, e)
}

// recurse returns nil if no step can follow the seed.
func (l *lowerer) recurse(w *logical.Walk, seed *relation, columns []algebra.Var) *relation {
	recursive := &plan.Recursive{Name: l.alias("_reach"), Rounds: w.Rounds}
	names := []string{"origin", "origin", plan.ReachedColumn}[3-len(columns):]
	if w.Shared != "" {
		names[0] = "graph"
	}
	selection := func(r *relation) *plan.Select {
		var outputs []plan.Output
		for i, v := range columns {
			outputs = append(outputs, plan.Output{Name: names[i], Expr: r.vars[v].SQL})
		}
		return r.selection(outputs)
	}
	reading := func(source plan.Source) *relation {
		r := &relation{from: source, vars: bindings{}}
		for i, v := range columns {
			r.vars[v] = idBinding(plan.Column{Alias: plan.AliasOf(source), Name: names[i]}, value.Any)
		}
		return r
	}
	work := reading(&plan.Work{Name: recursive.Name, Alias: l.alias("w")})
	work.vars[w.Previous] = work.vars[w.Next]
	delete(work.vars, w.Next)
	step := l.node(w.Step, env{start: work})
	if step.empty() {
		return nil
	}
	recursive.Seed, recursive.Step = selection(seed), selection(step)
	return reading(&plan.Derived{Query: recursive, Alias: l.alias("q")})
}

// arrive binds the closure's own variables, and tests the far end if it is known.
func (l *lowerer) arrive(w *logical.Walk, r *relation, origin *binding, e env) *relation {
	if r.empty() {
		return r
	}
	node := r.vars[w.Next].with(func(b *binding) { b.same = nil })
	if origin != nil && w.From.Var != "" {
		r.vars[w.From.Var] = origin.with(func(b *binding) { b.same = origin.root() })
	}
	var end *binding
	switch id, toConstant := w.To.Constant(); {
	case toConstant:
		end = l.constant(id)
	case w.To.Var == w.From.Var:
		end = r.vars[w.From.Var]
	case slices.Contains(w.Keys, w.To.Var):
		end = l.key(w.To.Var, e)
		r.vars[w.To.Var], node.same = node, end.root()
	default:
		r.vars[w.To.Var] = node
	}
	if r.vars = r.vars.only(w.Vars()); end != nil {
		r.restrict(plan.Eq(node.SQL, end.SQL))
	}
	return r
}
