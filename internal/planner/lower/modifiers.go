package lower

import (
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func (l *lowerer) orderBy(r *relation, keys []logical.SortKey) *relation {
	for _, key := range keys {
		r = l.settled(r, key.Var)
	}
	r.order = nil
	for _, key := range keys {
		for _, e := range l.scalars(r).SortKeys(l.value(r, key.Var)) {
			r.order = append(r.order, plan.SortKey{Expr: e, Descending: key.Descending})
		}
	}
	return r
}

// slice cuts the rows before their ids are decoded, and keeps their order.
func (l *lowerer) slice(r *relation, offset, limit int64) *relation {
	if r.empty() {
		return r
	}
	sliced, inner := l.wrap(r)
	if inner.OrderBy, inner.Offset = r.order, offset; limit != algebra.NoLimit {
		inner.Limit = &limit
	}
	return sliced
}

func (l *lowerer) distinct(r *relation, n *logical.Distinct, e env) *relation {
	if len(r.order) > 0 && len(r.vars) > 0 {
		return l.firstOfEach(r, n.Rows)
	}
	return l.gatherDistinct([]*relation{r}, r.vars.names(), e)
}

// firstOfEach keeps each distinct row where it first stands in the order.
func (l *lowerer) firstOfEach(r *relation, rows float64) *relation {
	r.order = []plan.SortKey{{Expr: &plan.Rank{OrderBy: r.order}}}
	ranked, _ := l.wrap(r)
	g := l.groupBy(ranked, ranked.vars.names(), rows)
	g.order = []plan.SortKey{{Expr: g.sub.add("rank", plan.Func("min", ranked.order[0].Expr))}}
	return g.finish(ranked, true)
}

// A grouping is the relation of a grouped select, while its columns are added.
type grouping struct {
	*relation
	sub  *subquery
	keys []plan.Expr
}

func (l *lowerer) groupBy(input *relation, keys []algebra.Var, rows float64) *grouping {
	g := &grouping{relation: &relation{vars: bindings{}, rows: rows}, sub: l.newSubquery(1)}
	for _, v := range keys {
		if key := l.value(input, v).Key(); key.Types != 0 && g.vars[v] == nil {
			g.keys = append(g.keys, key.SQL)
			g.bind(v, key)
		}
	}
	return g
}

func (g *grouping) bind(v algebra.Var, result scalar.Value) {
	if result.Types != 0 {
		column := g.sub.add(string(v), result.SQL)
		g.vars[v] = valueBinding(scalar.Value{Types: result.Types, Nullable: result.Nullable, Form: result.Form, SQL: column})
	}
}

// finish closes the select. With keys, no rows make no group, even if every key is unbound.
func (g *grouping) finish(input *relation, keyed bool) *relation {
	query := input.selection(g.sub.columns[0])
	query.Grouped, query.GroupBy, query.Rows = true, g.keys, g.rows
	if keyed && len(g.keys) == 0 {
		query.GroupBy = []plan.Expr{plan.Bool(true)}
	}
	g.from = &plan.Derived{Query: query, Alias: g.sub.alias}
	return g.relation
}

func (l *lowerer) group(input *relation, n *logical.Group, e env) *relation {
	if input.empty() && len(n.Keys) > 0 { // it has lost its variables, on which a join may count
		return input
	}
	for _, aggregate := range n.Aggregates {
		if aggregate.Arg != nil {
			input = l.settled(input, aggregate.Arg)
		}
	}
	for _, b := range input.vars {
		// SQL gives an aggregate of outer columns to the outer query, and knows a
		// grouped expression only by its text.
		if _, isColumn := b.SQL.(plan.Column); !isColumn || len(e.outer) > 0 {
			input, _ = l.wrap(input)
			break
		}
	}
	g := l.groupBy(input, n.Keys, n.Rows)
	for _, aggregate := range n.Aggregates {
		g.bind(aggregate.Var, l.aggregate(input, aggregate))
	}
	return g.finish(input, len(n.Keys) > 0)
}

func (l *lowerer) aggregate(input *relation, aggregate algebra.Aggregate) scalar.Value {
	wholeRows := aggregate.Arg == nil && aggregate.Distinct
	aggregate.Distinct = aggregate.Distinct && !wholeRows
	result, err := l.scalars(input).Aggregate(aggregate)
	l.fail(err)
	if wholeRows {
		row := &plan.Row{Fields: []plan.Expr{plan.Bool(true)}}
		for _, v := range input.vars.names() {
			if !v.Hidden() {
				row.Fields = append(row.Fields, l.value(input, v).Key().SQL)
			}
		}
		result.SQL = &plan.Call{Name: "count", Distinct: true, Args: []plan.Expr{row}}
	}
	return result
}
