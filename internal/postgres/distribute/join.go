package distribute

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// advance places the next step, or changes it into one that is nearer to that.
func (c *chain) advance() {
	if c.sharded() && c.stay() {
		return
	}
	step := c.steps[0]
	right := newSurvey().source(step.Right)
	switch _, isScan := step.Right.(*plan.Scan); {
	case surveyExprs(conditionsOf(step)...).hard() || right.hard() && surveyExprs(conditionsOf(step)...).subqueries:
		c.encloseConditions()
	case !right.hard():
		c.joinReplicated()
	case isScan:
		c.joinShards()
	case right.correlated():
		c.decorrelate()
	default:
		c.joinSubquery()
	}
}

func conditionsOf(step *plan.Join) []plan.Expr {
	if scan, ok := step.Right.(*plan.Scan); ok {
		return slices.Concat(step.On, scan.Where)
	}
	return step.On
}

// travels reports whether each worker can run a step beside a shard, as it stands.
func travels(step *plan.Join) bool {
	_, isDerived := step.Right.(*plan.Derived)
	seen := newSurvey().steps([]*plan.Join{step})
	return !isDerived && !seen.sharded && !seen.subqueries && !awkward(conditionsOf(step)...)
}

// joinReplicated places a step that reads no shard.
func (c *chain) joinReplicated() {
	step := c.steps[0]
	derived, isDerived := step.Right.(*plan.Derived)
	if c.sharded() && isDerived && !surveyOf(derived.Query).correlated() && !awkward(step.On...) {
		c.stageRight(derived.Query)
		return
	}
	if c.sharded() {
		c.cut()
	}
	c.unshardable = c.unshardable || !travels(c.steps[0])
	c.push()
}

// stageRight has the next step read a stage of a query.
func (c *chain) stageRight(q plan.Query) {
	step := c.steps[0]
	step.Rows = max(step.Rows, plan.SourceRows(step.Right, 0))
	step.Right, step.Method = &plan.Work{Name: c.stage(q), Alias: plan.AliasOf(step.Right)}, plan.Hash
}

// shipsRight reports whether the next step's side should be sent to the workers,
// and not the rows so far. Only the side that an outer join may leave out can be.
func (c *chain) shipsRight() bool {
	step := c.steps[0]
	return step.Outer || c.sharded() && !newSurvey().source(step.Right).correlated() && plan.SourceRows(step.Right, 0) < c.rows
}

// joinShards places the scan of a sharded table that is not joined on the shard key.
func (c *chain) joinShards() {
	if c.shipsRight() {
		step := c.steps[0]
		scan := step.Right.(*plan.Scan)
		rows := reading(scan, scan.Outputs)
		if step.Right = (&plan.Derived{Query: rows, Alias: scan.Alias}); !surveyOf(rows).correlated() {
			c.stageRight(rows)
		}
		return
	}
	c.replicate()
	step := c.steps[0]
	scan := step.Right.(*plan.Scan)
	key := plan.Column{Alias: scan.Alias, Name: scan.Table.ShardKey}
	c.anchor, c.equal = key, append(equatedWith(key, conditionsOf(step)), key)
	if step.Method == plan.Probe && c.pinned && c.from != nil {
		// Citus refuses OFFSET 0 here, and a volatile column keeps PostgreSQL from
		// merging the subquery just as well.
		probe := reading(scan, outputsWithKey(scan))
		probe.Columns = append(probe.Columns, plan.Output{Name: fenceColumn, Expr: plan.Func("random")})
		step.Right, step.Method = &plan.Derived{Query: probe, Alias: scan.Alias}, plan.OpenProbe
	}
	c.push()
}

// outputsWithKey puts the shard key first, where Citus looks for it in a union.
func outputsWithKey(scan *plan.Scan) []string {
	others := slices.DeleteFunc(slices.Clone(scan.Outputs), func(name string) bool { return name == scan.Table.ShardKey })
	return append([]string{scan.Table.ShardKey}, others...)
}

// joinSubquery places a subquery that reads shards and is not correlated.
func (c *chain) joinSubquery() {
	step := c.steps[0]
	derived := step.Right.(*plan.Derived)
	right := c.place(derived.Query)
	if right.keyed == nil {
		c.stageRight(right.query)
		return
	}
	var keys []plan.Expr
	for _, name := range right.keys {
		keys = append(keys, plan.Column{Alias: derived.Alias, Name: name})
	}
	key := plan.Column{Alias: derived.Alias, Name: keyColumn}
	switch {
	case !awkward(step.On...) && c.link(step.On, key, keys):
	case c.shipsRight():
		c.stageRight(right.query)
		return
	default:
		c.replicate()
		c.anchor = key
	}
	step = c.steps[0]
	if !step.Outer {
		c.equal = append(c.equal, keys...)
	}
	step.Right, step.Method = &plan.Derived{Query: right.keyed, Alias: derived.Alias}, plan.Hash
	c.push()
	_, isUnion := right.keyed.(*plan.Union)
	c.keyUnseen = isUnion && c.anchor == key
}

// showKey joins a single row on the shard key, which changes no row, if no other
// join has used it. Only from one does Citus learn that a union's branches are co-located.
// It comes straight after the union: with a replicated table on its left, Citus would
// gather every branch.
func (c *chain) showKey() {
	if !c.keyUnseen {
		return
	}
	c.keyUnseen = false
	row := c.oneRow()
	same := plan.Eq(plan.Column{Alias: row.Alias, Name: keyColumn}, c.anchor)
	steps := plan.Steps(c.from)
	union := slices.IndexFunc(steps, func(step *plan.Join) bool { return plan.AliasOf(step.Right) == c.anchor.(plan.Column).Alias })
	c.from = plan.Joined(nil, slices.Insert(steps, union+1, &plan.Join{Right: row, On: []plan.Expr{same}, Outer: true, Rows: c.rows})...)
}

// encloseConditions moves the conditions of an outer join into its right side, where
// their subqueries are in WHERE.
func (c *chain) encloseConditions() {
	step := c.steps[0]
	inner, outer := plan.AliasOf(step.Right), c.fresh("x")
	var names []string
	for _, column := range newSurvey().steps(c.steps[1:]).query(&c.rest).columns {
		if column.Alias == inner {
			names = append(names, column.Name)
		}
	}
	enclosed := reading(step.Right, names)
	enclosed.Where = step.On
	copies := realiased(inner, outer)
	step = &plan.Join{Right: &plan.Derived{Query: enclosed, Alias: outer}, Outer: step.Outer, Method: plan.Probe, Rows: step.Rows}
	c.steps, c.rest = append([]*plan.Join{step}, copies.Steps(c.steps[1:])...), *copies.Select(&c.rest)
}
