package translate

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

func (c *compiler) orderBy(r *relation, keys []algebra.OrderKey) *relation {
	vars := make([]algebra.Var, len(keys))
	for i, key := range keys {
		r, vars[i] = c.inVariable(r, key.Expr)
	}
	r.order = nil
	for i, key := range keys {
		for _, e := range c.scalars(r).SortKeys(c.value(r, vars[i])) {
			r.order = append(r.order, plan.SortKey{Expr: e, Descending: key.Descending})
		}
	}
	return r
}

// slice cuts the rows before their ids are decoded, and keeps their order.
func (c *compiler) slice(r *relation, offset, limit int64) *relation {
	if r.empty() {
		return r
	}
	sliced, inner := c.wrap(r)
	inner.OrderBy, inner.Offset = r.order, offset
	rows := max(0, r.rows()-float64(offset)*r.loops)
	if limit != algebra.NoLimit {
		inner.Limit, rows = &limit, min(rows, float64(limit)*r.loops)
	}
	return sliced.resample(r.sample.Scaled(rows))
}

func (c *compiler) distinct(p *algebra.Distinct, e env) *relation {
	if p.Reduced {
		return c.pattern(p.Input, e)
	}
	if project, ok := p.Input.(*algebra.Project); ok {
		if order, ok := project.Input.(*algebra.OrderBy); ok && sortsByColumns(order.Keys, project.Vars) {
			unsorted := &algebra.Distinct{Input: &algebra.Project{Input: order.Input, Vars: project.Vars}}
			r := c.orderBy(c.pattern(unsorted, e), order.Keys)
			r.vars = r.vars.only(project.Vars)
			return r
		}
	}
	r := c.pattern(p.Input, e)
	vars := r.vars.names()
	if len(r.order) > 0 && !r.empty() && len(vars) > 0 {
		return c.firstOfEach(r, e)
	}
	return c.gatherDistinct([]*relation{r}, vars, e)
}

func sortsByColumns(keys []algebra.OrderKey, columns []algebra.Var) bool {
	return !slices.ContainsFunc(keys, func(key algebra.OrderKey) bool {
		return scalar.Volatile(key.Expr) || !within(mentioned(key.Expr), columns)
	})
}

// firstOfEach keeps each distinct row where it first stands in the order.
func (c *compiler) firstOfEach(r *relation, e env) *relation {
	r.order = []plan.SortKey{{Expr: &plan.Rank{OrderBy: r.order}}}
	ranked, _ := c.wrap(r)
	g := c.groupBy(ranked, ranked.vars.names(), e)
	g.order = []plan.SortKey{{Expr: g.sub.add("rank", plan.Func("min", ranked.order[0].Expr))}}
	return g.finish(ranked, true)
}

// A grouping is the relation of a grouped select, while its columns are added.
type grouping struct {
	*relation
	sub  *subquery
	keys []plan.Expr
}

func (c *compiler) groupBy(input *relation, keys []algebra.Var, e env) *grouping {
	g := &grouping{relation: &relation{vars: bindings{}, loops: e.sample.Rows()}, sub: c.newSubquery(1)}
	for _, v := range keys {
		if key := c.value(input, v).Key(); key.Types != 0 && g.vars[v] == nil {
			g.keys = append(g.keys, key.SQL)
			g.bind(v, key)
			g.vars[v].domain, g.vars[v].node = input.vars[v].domain, input.vars[v].node
		}
	}
	g.sample = input.sample.Project(slices.Concat(e.sample.Vars(), keys)).Distinct(e.sample)
	if len(keys) == 0 {
		g.sample = e.sample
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
	query.Grouped, query.GroupBy, query.Rows = true, g.keys, g.rows()
	if keyed && len(g.keys) == 0 {
		query.GroupBy = []plan.Expr{plan.Bool(true)}
	}
	g.from, g.time = &plan.Derived{Query: query, Alias: g.sub.alias}, input.time+estimate.DistinctTime(input.rows())
	return g.relation
}

func (c *compiler) group(p *algebra.Group, e env) *relation {
	e = e.alone()
	input := c.pattern(p.Input, e)
	aggregates := slices.Clone(p.Aggregates)
	for i, aggregate := range aggregates {
		if aggregate.Arg != nil {
			input, aggregates[i].Arg = c.inVariable(input, aggregate.Arg)
		}
	}
	for _, b := range input.vars {
		// SQL gives an aggregate of outer columns to the outer query, and knows a
		// grouped expression only by its text.
		if _, isColumn := b.SQL.(plan.Column); !isColumn || len(e.outer) > 0 {
			input, _ = c.wrap(input)
			break
		}
	}
	g := c.groupBy(input, p.Keys, e)
	for _, aggregate := range aggregates {
		g.bind(aggregate.Var, c.aggregate(input, aggregate))
	}
	return g.finish(input, len(p.Keys) > 0)
}

func (c *compiler) aggregate(input *relation, aggregate algebra.Aggregate) scalar.Value {
	wholeRows := aggregate.Arg == nil && aggregate.Distinct
	aggregate.Distinct = aggregate.Distinct && !wholeRows
	result, err := c.scalars(input).Aggregate(aggregate)
	c.fail(err)
	if wholeRows {
		row := &plan.Row{Fields: []plan.Expr{plan.Bool(true)}}
		for _, v := range input.vars.names() {
			if !v.Hidden() {
				row.Fields = append(row.Fields, c.value(input, v).Key().SQL)
			}
		}
		result.SQL = &plan.Call{Name: "count", Distinct: true, Args: []plan.Expr{row}}
	}
	return result
}
