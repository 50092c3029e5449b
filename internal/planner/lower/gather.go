package lower

import (
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A subquery is the select list of one or more branches, while it is drawn up.
type subquery struct {
	alias   string
	columns [][]plan.Output // by branch
	taken   map[string]bool
}

func (l *lowerer) newSubquery(branches int) *subquery {
	return &subquery{alias: l.alias("q"), columns: make([][]plan.Output, branches), taken: map[string]bool{}}
}

// add appends a column, with an expression for each branch.
func (s *subquery) add(suggestion string, exprs ...plan.Expr) plan.Column {
	const longest = 48 // bytes; PostgreSQL cuts names at 63
	stem := strings.ToLower(strings.ReplaceAll(suggestion, ".", "_"))
	stem = strings.ToValidUTF8(stem[:min(len(stem), longest)], "")
	name := stem
	for n := 2; s.taken[name]; n++ {
		name = stem + "_" + strconv.Itoa(n)
	}
	s.taken[name] = true
	for i, e := range exprs {
		s.columns[i] = append(s.columns[i], plan.Output{Name: name, Expr: e})
	}
	return plan.Column{Alias: s.alias, Name: name}
}

// gather returns the relation that reads the rows of all the branches, over some
// variables, as a subquery.
func (l *lowerer) gather(branches []*relation, vars []algebra.Var, distinct bool) *relation {
	branches = slices.DeleteFunc(slices.Clone(branches), (*relation).empty)
	switch {
	case len(branches) == 0:
		return nothing()
	case len(branches) == 1 && !distinct:
		branches[0].vars, branches[0].order = branches[0].vars.only(vars), nil
		return branches[0]
	}
	gathered, _ := l.nest(branches, vars, distinct)
	return gathered
}

// wrap returns the relation that reads r as a subquery, and that subquery.
func (l *lowerer) wrap(r *relation) (*relation, *plan.Select) {
	wrapped, sub := l.nest([]*relation{r}, r.vars.names(), false)
	for _, key := range r.order {
		wrapped.order = append(wrapped.order, plan.SortKey{Expr: sub.add("key", key.Expr), Descending: key.Descending})
	}
	if r.solution != nil {
		wrapped.solution = sub.add("solution", r.solution)
	}
	inner := wrapped.from.(*plan.Derived).Query.(*plan.Select)
	inner.Columns = sub.columns[0]
	return wrapped, inner
}

// fence makes PostgreSQL work a relation's expressions out once for each row,
// however often they are used later.
func (l *lowerer) fence(r *relation) *relation {
	if r.empty() {
		return r
	}
	fenced, inner := l.wrap(r)
	inner.Fenced = true
	return fenced
}

// once makes PostgreSQL keep a relation's rows. It could otherwise run the subquery
// again for a join, and a volatile function would then give other values.
func (l *lowerer) once(r *relation) *relation {
	r = l.fence(r)
	if derived, ok := r.from.(*plan.Derived); ok {
		derived.Materialized = true
	}
	return r
}

func (l *lowerer) nest(branches []*relation, vars []algebra.Var, distinct bool) (*relation, *subquery) {
	sub := l.newSubquery(len(branches))
	nested := &relation{vars: bindings{}, loops: branches[0].loops, unread: branches[0].unread}
	for _, v := range vars {
		if nested.vars[v] != nil {
			continue
		}
		if b := l.export(sub, branches, v, distinct); b.Types != 0 {
			nested.vars[v] = b
		}
	}
	union := &plan.Union{Distinct: distinct}
	for i, branch := range branches {
		union.Branches = append(union.Branches, branch.selection(sub.columns[i]))
		nested.rows += branch.rows
	}
	var query plan.Query = union.Branches[0]
	if len(branches) > 1 {
		query = union
	}
	union.Rows = nested.rows
	if distinct {
		union.Branches[0].Distinct = len(branches) == 1
	}
	nested.from = &plan.Derived{Query: query, Alias: sub.alias}
	return nested, sub
}

// export adds the columns of one variable, and returns its binding outside.
func (l *lowerer) export(sub *subquery, branches []*relation, v algebra.Var, distinct bool) *binding {
	values := make([]scalar.Value, len(branches))
	for i, branch := range branches {
		if values[i] = l.value(branch, v); distinct {
			values[i] = values[i].Key()
		}
	}
	values = inOneForm(values)
	out := &binding{Value: scalar.Value{Form: values[0].Form}}
	exprs := make([]plan.Expr, len(branches))
	for i, branch := range branches {
		exprs[i] = values[i].SQL
		out.Nullable = out.Nullable || values[i].Nullable
		out.absorb(branch.vars[v], i == 0)
	}
	if out.Types == 0 {
		return out
	}
	out.SQL = sub.add(string(v), exprs...)
	if out.Form != scalar.FormID || distinct && exportedFacet(branches, v, value.Spelling, distinct) == nil {
		return out
	}
	for facet := range value.Facet(value.FacetCount) {
		if exprs := exportedFacet(branches, v, facet, distinct); exprs != nil {
			out.facets[facet] = sub.add(string(v)+"_"+facet.Column(), exprs...)
		}
	}
	return out
}

// absorb widens a union's binding by that of one more branch, which may be nil.
func (b *binding) absorb(branch *binding, first bool) {
	if branch == nil {
		b.same = nil
		return
	}
	if first {
		b.same = branch.root()
	} else if b.same != branch.root() {
		b.same = nil
	}
	b.Types |= branch.Types
}

// exportedFacet returns a facet's expression in each branch, or nil if some
// branch would have to look it up.
func exportedFacet(branches []*relation, v algebra.Var, facet value.Facet, distinct bool) []plan.Expr {
	exprs, needed := make([]plan.Expr, len(branches)), false
	for i, branch := range branches {
		b := branch.vars[v]
		switch {
		case b == nil || b.Types&facet.Types() == 0:
			exprs[i] = plan.Null{Type: facet.SQLType()}
			continue
		case distinct: // what the dictionary gave is cheaper to fetch again than to compare
			exprs[i] = b.facets[facet]
		default:
			exprs[i] = branch.knownFacet(b, facet)
		}
		if needed = true; exprs[i] == nil {
			return nil
		}
	}
	if !needed {
		return nil
	}
	return exprs
}

// gatherDistinct gathers the distinct solutions over some variables. If the outer
// row fixes them all, the first solution is enough.
func (l *lowerer) gatherDistinct(branches []*relation, vars []algebra.Var, e env) *relation {
	fixed := !slices.ContainsFunc(branches, func(branch *relation) bool {
		return slices.ContainsFunc(vars, func(v algebra.Var) bool {
			return !branch.empty() && (e.keys[v] == nil || branch.vars[v] == nil || branch.vars[v].same != e.keys[v].root())
		})
	})
	r := l.gather(branches, vars, !fixed)
	if fixed {
		return l.slice(r, 0, 1)
	}
	return r
}
