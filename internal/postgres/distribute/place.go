package distribute

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// widestPool bounds a union that the workers run: the printer fences a wider one,
// and Citus would then run each part on its own.
const widestPool = 64

// A placed query is one that Citus can run.
type placed struct {
	query plan.Query
	// keyed is set if the workers can go on with the rows where they are. It is
	// the query with the shard key as a further, first column.
	keyed plan.Query
	// keys name the query's own columns that equal the shard key.
	keys []string
}

// place fits a query that is not correlated, and adds the stages that it needs.
func (d *distributor) place(q plan.Query) placed {
	if !surveyOf(q).hard() {
		return placed{query: q}
	}
	switch q := q.(type) {
	case *plan.Union:
		return d.placeUnion(q)
	case *plan.Recursive:
		seed := q.Seed
		if surveyOf(seed).sharded {
			seed = d.staged(d.place(seed).query)
		}
		return placed{query: d.gathered(&plan.Recursive{Name: q.Name, Seed: seed, Step: q.Step, Rows: q.Rows})}
	}
	return d.placeSelect(q.(*plan.Select))
}

func (d *distributor) placeSelect(s *plan.Select) placed {
	c := d.newChain(s)
	for len(c.steps) > 0 {
		c.advance()
	}
	c.resolveSubqueries()
	if c.sharded() && (!c.finishesOnWorkers() || s.Distinct && len(s.Columns) == 0) {
		c.cut()
	}
	c.showKey()
	query := c.selection()
	if !c.sharded() {
		return placed{query: query}
	}
	if !rowByRow(query) {
		query.Grouped = len(query.GroupBy) > 0 // Citus takes GROUP BY () for grouping sets
		return placed{query: query}
	}
	result := placed{query: query, keyed: withKey(query, c.anchor)}
	for _, column := range query.Columns {
		if slices.Contains(c.equal, column.Expr) {
			result.keys = append(result.keys, column.Name)
		}
	}
	return result
}

func withKey(s *plan.Select, key plan.Expr) *plan.Select {
	keyed := *s
	keyed.Columns = slices.Concat([]plan.Output{{Name: keyColumn, Expr: key}}, s.Columns)
	return &keyed
}

// finishesOnWorkers reports whether the select's own clauses can be left to Citus,
// which has each worker do its share and the coordinator combine them.
func (c *chain) finishesOnWorkers() bool {
	s := &c.rest
	if awkward(s.Where...) || surveyOf(s).subqueries || holds(s, isWindow) {
		return false
	}
	if !s.Grouped {
		return true
	}
	return holds(s, isAggregate) && !holds(s, needsAllRows) && !slices.ContainsFunc(s.GroupBy, func(e plan.Expr) bool {
		_, isColumn := e.(plan.Column)
		return !isColumn
	})
}

// isAggregate knows the aggregates whose results over shards combine.
func isAggregate(e plan.Expr) bool {
	call, ok := e.(*plan.Call)
	return ok && slices.Contains([]string{"count", "sum", "min", "max", "bool_and", "bool_or"}, call.Name)
}

func needsAllRows(e plan.Expr) bool {
	call, ok := e.(*plan.Call)
	if callsLibrary(e) { // of an aggregate, it would run on the coordinator
		return holds(&plan.Select{Where: call.Args}, isAggregate)
	}
	return ok && (call.Distinct || len(call.OrderBy) > 0 || call.Name == "array_agg" || call.Name == "string_agg")
}

// placeUnion pools the branches that the workers can run, for a stage costs a round
// of messages however few its rows.
func (d *distributor) placeUnion(u *plan.Union) placed {
	var pooled, others []*plan.Select
	names, keys := plan.QueryColumns(u), plan.QueryColumns(u)
	for _, branch := range u.Branches {
		switch p := d.place(branch); {
		case p.keyed != nil && !surveyOf(p.keyed).unions: // see nestsUnions
			pooled = append(pooled, p.keyed.(*plan.Select))
			keys = slices.DeleteFunc(keys, func(name string) bool { return !slices.Contains(p.keys, name) })
		case surveyOf(p.query).hard():
			others = append(others, d.staged(p.query))
		default:
			others = append(others, p.query.(*plan.Select))
		}
	}
	for pool := range slices.Chunk(pooled, widestPool) {
		var keyed plan.Query = pool[0]
		if len(pool) > 1 {
			keyed = &plan.Union{Branches: pool, Rows: u.Rows}
		}
		rows := reading(&plan.Derived{Query: keyed, Alias: d.fresh("x")}, names)
		rows.Distinct = u.Distinct && len(names) > 0
		if len(pool) == len(u.Branches) && !u.Distinct {
			return placed{query: rows, keyed: keyed, keys: keys}
		}
		if len(pool) == len(u.Branches) && rows.Distinct {
			return placed{query: rows}
		}
		others = append(others, d.staged(rows))
	}
	if len(others) == 1 {
		others[0].Distinct = u.Distinct
		return placed{query: others[0]}
	}
	return placed{query: &plan.Union{Branches: others, Distinct: u.Distinct, Rows: u.Rows}}
}
