package translate

import (
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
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

	// The estimates cover all the times, loops, that the relation runs.
	sample estimate.Sample
	loops  float64
	time   float64
	// joint is the sample of its join with rows that it was not built for.
	joint *estimate.Sample
}

// A binding says where a variable's term is. It never changes.
type binding struct {
	scalar.Value
	// facets are those that lie beside an id, and so need no dictionary.
	facets [value.FacetCount]plan.Expr
	domain goal.Domain
	// node says that the term is a subject or an object of the graph.
	node bool
	// same is an outer binding that this one is known to equal.
	same *binding
	// row is the subject-table row that has the term as its subject.
	row *subjectRow
	// computed says that SQL is too costly to repeat.
	computed bool
	// pooled says that SQL is a column with the objects of many predicates.
	pooled bool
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
	return &binding{Value: scalar.Value{Types: types, Form: scalar.FormID, SQL: sql}, domain: goal.OfTypes(types)}
}

func valueBinding(v scalar.Value) *binding {
	v.Stored = nil
	return &binding{Value: v, domain: goal.OfTypes(v.Types)}
}

func (c *compiler) termID(id graph.ID) plan.TermID {
	return plan.TermID{ID: id, Term: c.store.Summary.Graph.Dictionary().Term(id)}
}

func (c *compiler) termIDs(ids []graph.ID) []plan.Expr {
	exprs := make([]plan.Expr, len(ids))
	for i, id := range ids {
		exprs[i] = c.termID(id)
	}
	return exprs
}

func (c *compiler) constant(id graph.ID) *binding {
	return idBinding(c.termID(id), c.store.Summary.Dictionary.TypeOf(id))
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

func (r *relation) clone() *relation {
	cloned := *r
	cloned.where, cloned.vars, cloned.decoded = slices.Clip(r.where), maps.Clone(r.vars), maps.Clone(r.decoded)
	return &cloned
}

func (r *relation) rows() float64 { return r.sample.Rows() }

// restrict keeps the rows that meet a condition.
func (r *relation) restrict(condition plan.Expr) {
	if condition == plan.Bool(false) || condition == (plan.Null{Type: plan.Boolean}) {
		*r = *nothing()
		return
	}
	if !r.empty() {
		r.where = append(r.where, plan.Conjuncts(condition)...)
	}
}

// nothing returns the relation without rows.
func nothing() *relation { return &relation{vars: bindings{}, where: []plan.Expr{plan.Bool(false)}} }

func (r *relation) empty() bool { return len(r.where) > 0 && r.where[0] == plan.Bool(false) }

// selection returns the relation as a select of some columns.
func (r *relation) selection(columns []plan.Output) *plan.Select {
	return &plan.Select{Columns: columns, From: r.from, Where: r.where, Matched: r.rows(), Rows: r.rows()}
}

// domains returns what is known of the variables that are always bound.
func (b bindings) domains() goal.Domains {
	domains := goal.Domains{}
	for v, known := range b {
		if !known.Nullable {
			domains[v] = known.domain
		}
	}
	return domains
}
