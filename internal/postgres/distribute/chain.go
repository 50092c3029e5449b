package distribute

import (
	"slices"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// A chain is a select while its joins are placed, from left to right.
type chain struct {
	*distributor

	// from and where are the part that has been placed.
	from  plan.Source
	where []plan.Expr
	rows  float64
	// anchor is the shard key of from's rows, or nil if they are replicated, and
	// equal is all that is known to equal it.
	anchor plan.Expr
	equal  []plan.Expr
	// keyUnseen says that the anchor is a union's, and that nothing is joined on it yet.
	keyUnseen bool
	// unshardable says that from has SQL which Citus runs only away from shards.
	unshardable bool

	// steps and rest, which has no From, are still to be placed.
	steps []*plan.Join
	rest  plan.Select
}

func (d *distributor) newChain(s *plan.Select) *chain {
	s = new(plan.Copier).Select(s)
	c := &chain{distributor: d, steps: plan.Steps(s.From), rest: *s}
	c.rest.From = nil
	for _, step := range c.steps {
		if step.Outer {
			continue
		}
		step.On = c.postponeAwkward(step.On)
		if scan, ok := step.Right.(*plan.Scan); ok && awkward(scan.Where...) {
			scan.Where, scan.Outputs = c.postponeAwkward(scan.Where), scan.Columns
		}
	}
	return c
}

// postponeAwkward moves the awkward conditions to WHERE, and returns the others.
func (c *chain) postponeAwkward(conditions []plan.Expr) []plan.Expr {
	return slices.DeleteFunc(conditions, func(condition plan.Expr) bool {
		if !awkward(condition) {
			return false
		}
		c.rest.Where = append(c.rest.Where, condition)
		return true
	})
}

func (c *chain) sharded() bool { return c.anchor != nil }

// selection returns the select, once all its steps are placed.
func (c *chain) selection() *plan.Select {
	s := c.rest
	s.From, s.Where = c.from, slices.Concat(c.where, s.Where)
	return &s
}

// push places the next step as it stands.
func (c *chain) push() {
	step := c.steps[0]
	if c.from == nil {
		c.where = append(c.where, step.On...)
	}
	if _, isScan := step.Right.(*plan.Scan); isScan && !newSurvey().source(step.Right).correlated() {
		step.Method = plan.Hash // Citus would make a stage of a fenced probe for constants
	}
	c.from, c.steps = plan.Joined(c.from, step), c.steps[1:]
	if c.rows = step.Rows; c.rows == 0 {
		c.rows = plan.SourceRows(step.Right, 0)
	}
}

func (c *chain) aliases() map[string]bool {
	aliases := map[string]bool{}
	for _, step := range plan.Steps(c.from) {
		aliases[plan.AliasOf(step.Right)] = true
	}
	return aliases
}

// filter places the conditions of WHERE that the rows so far can decide where they are.
func (c *chain) filter() {
	aliases := c.aliases()
	c.rest.Where = slices.DeleteFunc(c.rest.Where, func(condition plan.Expr) bool {
		seen := surveyExprs(condition)
		if len(seen.columns) == 0 || !seen.readsOnly(aliases) {
			return false
		}
		if seen.hard() || seen.subqueries && c.sharded() {
			if condition = c.colocatedTest(condition); condition == nil {
				return false
			}
		} else if seen.subqueries {
			c.unshardable = true
		}
		c.where = append(c.where, condition)
		return true
	})
}

// export returns outputs, under names not yet taken, for the columns of the rows so
// far that a part reads, and what stands for each in a source with an alias.
func (c *chain) export(reader *survey, alias string, taken []string) ([]plan.Output, map[plan.Column]plan.Expr) {
	const longest = 48 // bytes; PostgreSQL cuts names at 63
	var outputs []plan.Output
	aliases, renamed := c.aliases(), map[plan.Column]plan.Expr{}
	for _, column := range reader.columns {
		if !aliases[column.Alias] {
			continue
		}
		stem := strings.ToValidUTF8(column.Name[:min(len(column.Name), longest)], "")
		name := stem
		for n := 2; slices.Contains(taken, name) || name == keyColumn; n++ {
			name = stem + "_" + strconv.Itoa(n)
		}
		taken = append(taken, name)
		outputs = append(outputs, plan.Output{Name: name, Expr: column})
		renamed[column] = plan.Column{Alias: alias, Name: name}
	}
	return outputs, renamed
}

// restart forgets the rows so far, which the remaining steps now read from elsewhere.
func (c *chain) restart(renamed map[plan.Column]plan.Expr) {
	copies := plan.Renaming(renamed)
	*c = chain{distributor: c.distributor, rows: c.rows, steps: copies.Steps(c.steps), rest: *copies.Select(&c.rest)}
}

// cut makes a stage of the rows so far, with some further columns, and goes on from it.
func (c *chain) cut(extra ...plan.Output) {
	c.filter()
	if _, staged := c.from.(*plan.Work); staged && len(c.where)+len(extra) == 0 {
		return
	}
	c.showKey()
	alias := c.fresh("x")
	columns, renamed := c.export(newSurvey().steps(c.steps).query(&c.rest), alias, nil)
	name := c.stage(&plan.Select{Columns: append(columns, extra...), From: c.from, Where: c.where, Rows: c.rows})
	c.restart(renamed)
	c.from = &plan.Work{Name: name, Alias: alias}
}

// replicate makes the rows so far fit to be joined with any shard.
func (c *chain) replicate() {
	if c.sharded() || c.unshardable {
		c.cut()
	}
}

// number makes a stage of the rows so far, and returns a column that tells them apart.
func (c *chain) number() plan.Column {
	name := c.fresh(numberColumn + " ")
	c.cut(plan.Output{Name: name, Expr: plan.RowNumber{}})
	return plan.Column{Alias: plan.AliasOf(c.from), Name: name}
}
