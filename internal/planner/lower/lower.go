// Package lower is the planner's last pass. It writes an ordered tree as one
// relational statement: joins are on ids, and the dictionary is joined where an
// expression or the answer needs a term.
//
// It searches nothing, and knows nothing of how PostgreSQL is kept to the plan.
package lower

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/dictionary"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A lowerer writes the statement of one query.
type lowerer struct {
	model      *cost.Model
	terms      *dictionary.Dictionary
	base       string
	aliases    int
	absent     []graph.Term             // the constants that an open store may lack
	parameters map[plan.Expr]graph.Term // by the look-up of its id
	err        error                    // the first refusal
}

// Query returns the select of an ordered query, or refuses an expression by name. Each
// column is a term in N-Triples spelling, or NULL.
func Query(q *logical.Query, terms *dictionary.Dictionary, model *cost.Model) (*plan.Select, error) {
	l := &lowerer{model: model, terms: terms, base: q.Base, parameters: map[plan.Expr]graph.Term{}}
	query := l.form(q, l.node(q.Root, env{}))
	if l.err != nil {
		return nil, l.err
	}
	if terms.IsOpen() {
		query = l.lookUpConstants(query)
	}
	plan.Trim(query)
	return query, nil
}

func (l *lowerer) alias(prefix string) string {
	l.aliases++
	return prefix + strconv.Itoa(l.aliases)
}

func (l *lowerer) fresh() algebra.Var { return algebra.Var(l.alias(".v")) }

func (l *lowerer) fail(err error) { l.err = cmp.Or(l.err, err) }

// An env is what the rest of the statement offers a node.
type env struct {
	// outer are the variables that EXISTS puts into its pattern.
	outer bindings
	// keys are the ids of the rows for each of which the node runs. The order pass has
	// said which of them it uses.
	keys bindings
	// start, if set, is the rows with which the node's chain of joins begins.
	start *relation
}

// node returns a relation that the caller may change.
func (l *lowerer) node(n logical.Node, e env) *relation {
	r := l.operator(n, e).estimated(*n.Estimated())
	for v, b := range e.outer {
		if r.vars[v] == nil {
			r.vars[v] = b
		}
	}
	return r
}

func (l *lowerer) operator(n logical.Node, e env) *relation {
	switch n := n.(type) {
	case *logical.Start:
		if e.start != nil {
			return e.start
		}
		return &relation{vars: bindings{}}
	case *logical.Read:
		return l.read(n, e)
	case *logical.Values:
		return l.values(n, e)
	case *logical.Walk:
		return l.walk(n, e)
	case *logical.Union:
		return l.union(n, e)
	case *logical.Group:
		return l.group(l.node(n.Input, env{outer: e.outer}), n, e)
	case *logical.Slice:
		return l.slice(l.node(n.Input, env{outer: e.outer}), n.Offset, n.Limit)
	case *logical.Project:
		r := l.node(n.Input, env{outer: e.outer.only(n.Vars), keys: e.keys})
		r.vars = r.vars.only(n.Vars)
		return r
	case *logical.Empty:
		return nothing()
	}
	r := l.node(*logical.Inputs(n)[0], e)
	if r.empty() {
		return r
	}
	return l.apply(n, r, env{outer: e.outer, keys: e.keys})
}

// apply applies an operator to the relation of its first input.
func (l *lowerer) apply(n logical.Node, r *relation, e env) *relation {
	switch n := n.(type) {
	case *logical.Join:
		return l.join(r, n, e)
	case *logical.Filter:
		return l.filter(r, n)
	case *logical.Extend:
		return l.extend(r, n.Var, n.Expr)
	case *logical.Decode:
		l.value(r, n.Var).Term()
		return r
	case *logical.OrderBy:
		return l.orderBy(r, n.Keys)
	}
	return l.distinct(r, n.(*logical.Distinct), e)
}

func (l *lowerer) union(n *logical.Union, e env) *relation {
	if n.Distinct {
		e.outer = nil
	}
	branches := make([]*relation, len(n.Branches))
	for i, branch := range n.Branches {
		branches[i] = l.node(branch, e)
	}
	if n.Distinct {
		return l.gatherDistinct(branches, n.Vars, e)
	}
	return l.gather(branches, slices.Concat(n.Vars, e.outer.names()), false)
}
