package lower

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A relation is a select that is still being built: its sources and conditions,
// and where in them each variable is.
type relation struct {
	from  plan.Source
	where []plan.Expr
	vars  bindings
	// decoded holds the alias of the dictionary that was joined on each id.
	decoded map[plan.Expr]string
	order   []plan.SortKey
	// solution numbers the rows, once BNODE has needed that.
	solution plan.Expr

	// The estimated rows cover all the times, loops, that the relation runs. A share
	// of them may stay unread.
	rows, loops, unread float64
}

// A binding says where a variable's term is. It never changes.
type binding struct {
	scalar.Value
	// facets are those that lie beside an id, and so need no dictionary.
	facets [value.FacetCount]plan.Expr
	// same is an outer binding that this one is known to equal.
	same *binding
	// computed says that SQL is too costly to repeat.
	computed bool
}

// bindings hold the variables that may be bound.
type bindings map[algebra.Var]*binding

func (b bindings) names() []algebra.Var { return slices.Sorted(maps.Keys(b)) }

func (b bindings) only(vars []algebra.Var) bindings {
	kept := bindings{}
	for _, v := range vars {
		if b[v] != nil {
			kept[v] = b[v]
		}
	}
	return kept
}

func idBinding(sql plan.Expr, types value.Types) *binding {
	return &binding{Value: scalar.Value{Types: types, Form: scalar.FormID, SQL: sql}}
}

func valueBinding(v scalar.Value) *binding {
	v.Stored = nil
	return &binding{Value: v}
}

func (l *lowerer) termID(id graph.ID) plan.TermID {
	return plan.TermID{ID: id, Term: l.terms.Term(id)}
}

func (l *lowerer) constant(id graph.ID) *binding {
	return idBinding(l.termID(id), l.terms.TypeOf(id))
}

// isKey reports whether the binding is an id that is never NULL.
func (b *binding) isKey() bool { return b != nil && b.Form == scalar.FormID && !b.Nullable }

// root returns the outermost binding that b is known to equal.
func (b *binding) root() *binding {
	if b.same != nil {
		return b.same
	}
	return b
}

// with returns a changed copy of the binding.
func (b *binding) with(change func(*binding)) *binding {
	changed := *b
	change(&changed)
	return &changed
}

// estimated gives a relation the estimates of its node, and so too the subquery that
// it merely reads.
func (r *relation) estimated(e logical.Estimate) *relation {
	if r.empty() {
		return r
	}
	r.rows, r.loops, r.unread = e.Rows, e.Loops, e.Unread
	if derived, ok := r.from.(*plan.Derived); ok && len(r.where) == 0 {
		switch query := derived.Query.(type) {
		case *plan.Select:
			query.Rows = e.Rows
		case *plan.Union:
			query.Rows = e.Rows
		case *plan.Recursive:
			query.Rows = e.Rows
		}
	}
	return r
}

// restrict keeps the rows that meet a condition.
func (r *relation) restrict(condition plan.Expr) {
	if neverHolds(condition) {
		*r = *nothing()
		return
	}
	if !r.empty() {
		r.where = append(r.where, plan.Conjuncts(condition)...)
	}
}

func neverHolds(condition plan.Expr) bool {
	return condition == plan.Bool(false) || condition == (plan.Null{Type: plan.Boolean})
}

// nothing returns the relation without rows.
func nothing() *relation { return &relation{vars: bindings{}, where: []plan.Expr{plan.Bool(false)}} }

func (r *relation) empty() bool { return len(r.where) > 0 && r.where[0] == plan.Bool(false) }

// selection returns the relation as a select of some columns.
func (r *relation) selection(columns []plan.Output) *plan.Select {
	return &plan.Select{Columns: columns, From: r.from, Where: r.where, Matched: r.rows, Rows: r.rows}
}
