package distribute

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// stay places the next step if each worker can run it on the rows that it has, and
// reports whether it did. It adds no stage.
func (c *chain) stay() bool {
	step := c.steps[0]
	if travels(step) {
		c.push()
		return true
	}
	if awkward(conditionsOf(step)...) {
		return false
	}
	// Citus may take a union that reads a stage for replicated rows, and refuse the outer join.
	if step.Outer && len(c.stages) > 0 && newSurvey().steps(plan.Steps(c.from)).unions {
		return false
	}
	switch right := step.Right.(type) {
	case *plan.Scan:
		key := plan.Column{Alias: right.Alias, Name: right.Table.ShardKey}
		keys := []plan.Expr{key}
		if !c.link(right.Where, key, keys) && !c.link(step.On, key, keys) && (step.Outer || !c.link(c.rest.Where, key, keys)) {
			return false
		}
		right.Outputs = outputsWithKey(right)
		if !step.Outer {
			c.equal = append(c.equal, key)
		}
	case *plan.Derived:
		query := c.colocated(right.Query)
		if query == nil {
			return false
		}
		step.Right, step.Method = &plan.Derived{Query: query, Alias: right.Alias}, plan.Probe
		if _, isUnion := query.(*plan.Union); isUnion {
			step.Method = plan.OpenProbe // PostgreSQL cannot merge its branches anyway
		}
		if !step.Outer {
			c.equal = append(c.equal, plan.Column{Alias: right.Alias, Name: keyColumn})
			c.equal = append(c.equal, equalOutputs(query, right.Alias)...)
		}
	default:
		return false
	}
	c.keyUnseen = false
	c.push()
	return true
}

// link looks for a condition that equates one of a source's keys with the shard key
// of the rows so far. It spells that as an equation of the two shard keys themselves,
// the only form that Citus is sure to see, and reports whether it found one.
func (c *chain) link(conditions []plan.Expr, key plan.Column, keys []plan.Expr) bool {
	for i, condition := range conditions {
		for _, own := range keys {
			if slices.ContainsFunc(equatedWith(own, []plan.Expr{condition}), func(e plan.Expr) bool { return slices.Contains(c.equal, e) }) {
				conditions[i] = plan.Eq(key, c.anchor)
				return true
			}
		}
	}
	return false
}

// equatedWith returns the columns and terms that some conditions equate with e.
func equatedWith(e plan.Expr, conditions []plan.Expr) []plan.Expr {
	var others []plan.Expr
	for _, condition := range conditions {
		test, ok := condition.(*plan.Binary)
		if !ok || test.Op != plan.Equal || test.Left != e && test.Right != e {
			continue
		}
		other := test.Left
		if other == e {
			other = test.Right
		}
		switch other.(type) {
		case plan.Column, plan.TermID:
			others = append(others, other)
		}
	}
	return others
}

// equalOutputs returns the columns of a subquery that repeat its first in every branch.
func equalOutputs(q plan.Query, alias string) []plan.Expr {
	var columns []plan.Expr
	for i, name := range plan.QueryColumns(q) {
		if !slices.ContainsFunc(plan.Selects(q), func(s *plan.Select) bool { return s.Columns[i].Expr != s.Columns[0].Expr }) {
			columns = append(columns, plan.Column{Alias: alias, Name: name})
		}
	}
	return columns
}

// colocated returns a subquery, with the shard key as a first column, if it reads
// sharded tables only at the shard key of the row that it runs for; otherwise nil.
func (c *chain) colocated(q plan.Query) plan.Query {
	_, isRecursive := q.(*plan.Recursive)
	if n := len(plan.Selects(q)); isRecursive || n == 0 || n > widestPool || nestsUnions(q) {
		return nil
	}
	stays := true
	q = plan.EachSelect(q, func(s *plan.Select) {
		inner := c.newChain(s)
		inner.anchor, inner.equal = c.anchor, slices.Clone(c.equal)
		stays = stays && newSurvey().steps(inner.steps[:min(1, len(inner.steps))]).sharded
		for stays && len(inner.steps) > 0 {
			stays = inner.stay()
		}
		own := inner.equal[len(c.equal):]
		if stays = stays && len(own) > 0 && !s.Grouped && inner.finishesOnWorkers(); stays {
			*s = *withKey(inner.selection(), own[0])
		}
	})
	if !stays {
		return nil
	}
	return q
}

// colocatedTest returns an EXISTS or NOT EXISTS that each worker can decide for the
// rows that it has, or nil if the condition is no such test.
func (c *chain) colocatedTest(condition plan.Expr) plan.Expr {
	switch test := condition.(type) {
	case *plan.Negation:
		if operand := c.colocatedTest(test.Operand); operand != nil {
			return plan.Not(operand)
		}
	case *plan.Exists:
		// Citus may take a union for rows that are not sharded, and then refuse the test.
		if !c.sharded() || newSurvey().steps(plan.Steps(c.from)).unions {
			return nil
		}
		if query := c.colocated(test.Query); query != nil {
			return &plan.Exists{Query: query}
		}
	}
	return nil
}
