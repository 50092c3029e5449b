package steer

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// A chain is the joins of a select, while they are steered from left to right.
type chain struct {
	*steering
	view
	// done are the steps so far, and hints the conditions that they have been given.
	done  []*plan.Join
	hints []plan.Expr
	// rest is the select with the steps that are still to come.
	rest    *plan.Select
	pending []*plan.Join
}

func (t *steering) joins(s *plan.Select) *chain {
	c := &chain{steering: t, view: view{bounded: true}, rest: s, pending: plan.Steps(s.From)}
	for len(c.pending) > 0 {
		switch step := c.pending[0]; {
		case len(c.done) == 0:
			c.view = t.source(step.Right)
		case step.Method == plan.Hash:
			c.hashJoin()
		default:
			c.probe(step)
		}
		step := c.pending[0]
		step.On = t.exprs(step.On, &c.view)
		c.done, c.pending = append(c.done, step), c.pending[1:]
	}
	return c
}

// source fences a subquery, so that PostgreSQL moves no join or condition across.
func (t *steering) source(source plan.Source) view {
	switch source := source.(type) {
	case *plan.Scan:
		v := view{bounded: true, large: source.Rows >= manyRows*max(1, source.Loops)}
		source.Where = t.exprs(withoutUnwantedKeys(source), &v)
		return v
	case *plan.Derived:
		source.Fenced = true
		return t.query(source.Query)
	case *plan.Unnest:
		var v view
		for i, array := range source.Arrays {
			source.Arrays[i].Expr = t.expr(array.Expr, &v)
		}
		return v
	}
	return view{} // PostgreSQL takes the rows of each round to be ten times the seed's
}

// withoutUnwantedKeys returns a scan's conditions with each list hidden that the plan
// does not search an index for. From version 17, PostgreSQL would otherwise do so.
func withoutUnwantedKeys(scan *plan.Scan) []plan.Expr {
	return plan.MapExprs(scan.Where, func(condition plan.Expr) plan.Expr {
		if list, ok := condition.(*plan.In); ok {
			column, isColumn := list.Operand.(plan.Column)
			if isColumn && len(scan.Keys) > 0 && !slices.ContainsFunc(scan.Keys, func(key plan.Key) bool { return key.Column == column.Name }) {
				return plan.Func("COALESCE", list, plan.Bool(false))
			}
		}
		return condition
	})
}

func (c *chain) probe(step *plan.Join) {
	c.repeat(c.source(step.Right))
	c.memoizes = c.memoizes || step.Memoized
	scan, isScan := step.Right.(*plan.Scan)
	// PostgreSQL multiplies by the mean rows of a key, and by one at least for each table.
	fewPerKey := isScan && !scan.Inherited && slices.ContainsFunc(scan.Keys, func(key plan.Key) bool {
		return key.Kind == plan.KeyOuter && key.Column == scan.Table.Columns[0].Name
	})
	c.discouraged, c.bounded, c.large = true, c.bounded && fewPerKey, c.large && len(step.On) == 0
	if isScan {
		step.Right = asSubquery(scan)
	}
}

// asSubquery returns a source as a fenced subquery with the same alias and columns.
func asSubquery(source plan.Source) *plan.Derived {
	alias := plan.AliasOf(source)
	query := &plan.Select{From: source}
	for _, name := range plan.ColumnsOf(source) {
		query.Columns = append(query.Columns, plan.Output{Name: name, Expr: plan.Column{Alias: alias, Name: name}})
	}
	return &plan.Derived{Query: query, Alias: alias, Fenced: true}
}

// Hashing manyRows in place of half as many is a loss worth preventing.
const manyRows = 10_000

func outweighs(rows, fewer float64) bool { return rows >= manyRows && rows >= 2*fewer }

// hashJoin steers the next step. A hash table that PostgreSQL expects to be too small
// grows at little cost, while one too large is cleared, or split into batches, whatever
// comes. So the side to be hashed is made to look like one row, unless its estimate is
// sound and little hangs on the choice. A CTE makes it look free as well.
func (c *chain) hashJoin() {
	step := c.pending[0]
	step.Left = plan.Joined(nil, c.done...)
	left, right := c.view, c.source(step.Right)
	built, streamed := &right, &left
	rightRows := plan.SourceRows(step.Right, 1)
	matters := step.Once || step.Early || outweighs(step.Input, rightRows)
	if step.BuildLeft {
		built, streamed, matters = &left, &right, outweighs(rightRows, step.Input)
	}
	hinted, kept := matters || !built.bounded || built.late, built.late || matters && (!streamed.large || step.BuildLeft && c.limited)
	// Both sides may look like one row, and one that is known to be unique would tip the balance.
	if first, isScan := step.Left.(*plan.Scan); isScan && kept && !step.BuildLeft {
		c.done[0].Right = asSubquery(first)
	}
	c.placeConditions(step, rightRows)
	switch {
	case !hinted:
	case step.BuildLeft:
		if c.expectOneRow(); kept {
			c.enclose(true)
			step = c.pending[0]
		}
	default:
		step.Right = c.asOneRow(step.Right, kept, step.Outer)
	}
	if step.Left = plan.Joined(nil, c.done...); kept {
		step.On = opaque(step.On, step)
	}
	if !slices.ContainsFunc(step.On, step.Equates) {
		step.On = append(step.On, sameBucket(anchor(c.done[0].Right), anchor(step.Right)))
	}
	c.view = view{bounded: hinted && streamed.bounded && (!step.Outer || left.bounded), discouraged: left.discouraged || right.discouraged, late: streamed.late}
	c.swamped = left.swamped || right.swamped
}

// hideOrders keeps an index's order from counting for the hash joins so far. Among plans
// that seem to cost the same PostgreSQL prefers a sorted one, which a nested loop can give.
func (c *chain) hideOrders() {
	for _, step := range c.done[min(1, len(c.done)):] {
		if step.Method == plan.Hash {
			step.On = opaque(step.On, step)
		}
	}
}

// opaque returns a join's conditions with the columns that it equates made expressions, of
// which PostgreSQL knows no order and no key.
func opaque(conditions []plan.Expr, join *plan.Join) []plan.Expr {
	return plan.MapExprs(conditions, func(condition plan.Expr) plan.Expr {
		if !join.Equates(condition) {
			return condition
		}
		return plan.MapOperands(condition, func(key plan.Expr) plan.Expr {
			if _, isColumn := key.(plan.Column); isColumn {
				return plan.Func("COALESCE", key)
			}
			return key
		})
	})
}

// placeConditions has each condition on the right side of a hash join tested before the
// join, unless it is costly and fewer rows find a partner.
func (c *chain) placeConditions(step *plan.Join, rightRows float64) {
	var on []plan.Expr
	for _, condition := range step.On {
		switch scan, isScan := step.Right.(*plan.Scan); {
		case !step.ReadsOnlyRight(condition):
			on = append(on, condition)
		case callsFunction(condition) && step.Pairs() < rightRows:
			on = append(on, afterJoin(condition, anchor(c.done[0].Right)))
		case isScan && !hasSubquery(condition):
			scan.Where = append(scan.Where, condition)
		default:
			on = append(on, condition)
		}
	}
	step.On = on
}

func hasSubquery(e plan.Expr) bool {
	return plan.ContainsExpr(e, func(e plan.Expr) bool { return plan.Subquery(e) != nil })
}

func callsFunction(e plan.Expr) bool {
	return plan.ContainsExpr(e, func(e plan.Expr) bool {
		_, isCall := e.(*plan.Call)
		return isCall
	})
}

// afterJoin ties a condition on one side of a join to a column of the other, or
// PostgreSQL would test all of that side's rows.
func afterJoin(condition, other plan.Expr) plan.Expr {
	return plan.If(&plan.Binary{Left: plan.Func("num_nulls", other), Op: plan.GreaterOrEqual, Right: plan.Number("0")}, condition)
}

// sameBucket returns a condition that always holds, and makes a join of all pairs a hash
// join. As a nested loop it would run one side again for each row of the other, wherever
// PostgreSQL expects just one.
func sameBucket(a, b plan.Expr) plan.Expr {
	zero := func(column plan.Expr) plan.Expr {
		return &plan.Binary{Left: plan.Number("0"), Op: plan.Multiply, Right: plan.Func("num_nulls", column)}
	}
	return plan.Eq(zero(a), zero(b))
}
