// Package distribute fits a relational plan to a Citus cluster.
//
// In goes a statement that was planned for one server, over tables that are
// sharded by subject or replicated. Out comes one with the same rows and the same
// order of joins, cut into stages of the two kinds that Citus runs well:
//
//   - joins of sharded tables on their shard key, and of those with replicated
//     rows, which each worker runs on its own shard;
//   - any SQL over replicated rows alone, which one node runs.
//
// The rows of a stage are replicated for those that follow. So before a join off
// the shard key one side becomes a stage, and Citus never repartitions. The
// package knows no SPARQL and no layout, and talks to no server.
package distribute

import (
	"slices"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// The columns that the package adds. No table's or variable's name has a space.
const (
	keyColumn     = "shard key"
	numberColumn  = "row number"
	presentColumn = "row present"
	fenceColumn   = "probe fence"
)

// nowFunction reads a clock, and each worker has its own.
const nowFunction = "rdf_now"

// A distributor collects the stages of one statement.
type distributor struct {
	pinned bool
	stages []plan.Stage
	names  int // aliases and columns handed out
}

// Statement returns a statement for a cluster. It leaves s as it is.
func Statement(s *plan.Statement) *plan.Statement {
	d := &distributor{pinned: s.Pinned}
	query := (&plan.Copier{Step: d.withoutInheritance}).Query(s.Query)
	if surveyOf(query).sharded {
		query = d.last(d.place(d.withOneClock(query)).query)
	}
	return &plan.Statement{Query: query, Pinned: s.Pinned, Stages: d.stages}
}

// last returns the query that ends the statement. Citus examines that one as if it
// read shards, and may refuse its outer joins or take its subqueries apart, so one that
// reads none becomes a stage. A stage from one node is read back in its order.
func (d *distributor) last(q plan.Query) plan.Query {
	if seen := surveyOf(q); seen.sharded || !seen.outerJoins && !seen.subqueries && !seen.derived {
		return d.verbatim(q)
	}
	rows := d.staged(plan.EachSelect(q, func(s *plan.Select) {
		s.Columns = slices.Clone(s.Columns)
		for i := range s.Columns { // an answer may have a name twice
			s.Columns[i].Name = "column" + strconv.Itoa(i+1)
		}
	}))
	for i, name := range plan.QueryColumns(q) {
		rows.Columns[i].Name = name
	}
	return rows
}

// verbatim returns a query whose joins Citus passes to the workers as they are
// written. Inner joins of bare tables it would put in an order of its own, so those
// get a function of one row as a further source.
func (d *distributor) verbatim(q plan.Query) plan.Query {
	s, ok := q.(*plan.Select)
	if !ok || !d.pinned || !surveyOf(s).sharded {
		return q
	}
	steps := plan.Steps(s.From)
	if len(steps) <= 2 || slices.ContainsFunc(steps, func(step *plan.Join) bool {
		_, isScan := step.Right.(*plan.Scan)
		return !isScan || step.Outer || step.Method != plan.Hash
	}) {
		return q
	}
	extended := *s
	extended.From = &plan.Join{Left: s.From, Right: d.oneRow()}
	return &extended
}

// oneRow returns a source with one row, which has a keyColumn.
func (d *distributor) oneRow() *plan.Unnest {
	return &plan.Unnest{Alias: d.fresh("x"), Arrays: []plan.Output{{Name: keyColumn, Expr: &plan.Array{Elements: []plan.Expr{plan.Number("0")}}}}}
}

func (d *distributor) fresh(prefix string) string {
	d.names++
	return prefix + strconv.Itoa(d.names)
}

// stage makes a stage of a query that Citus can run, and returns its name.
func (d *distributor) stage(q plan.Query) string {
	if seen := surveyOf(q); seen.library && seen.derived && !seen.stored { // reading a stage moves it to a worker
		always := &plan.Exists{Query: d.staged(&plan.Select{})}
		q = plan.EachSelect(q, func(s *plan.Select) { s.Where = append(slices.Clip(s.Where), always) })
	}
	name := "_stage" + strconv.Itoa(len(d.stages)+1)
	if _, ok := q.(*plan.Values); ok { // its columns are named by its reader
		q = reading(&plan.Derived{Query: q, Alias: d.fresh("x")}, plan.QueryColumns(q))
	}
	q = plan.EachSelect(q, func(s *plan.Select) {
		s.Fenced = false
		if len(s.Columns) == 0 {
			s.Columns = []plan.Output{{Name: presentColumn, Expr: plan.Bool(true)}}
		}
	})
	d.stages = append(d.stages, plan.Stage{Name: name, Query: d.verbatim(q)})
	return name
}

// staged makes a stage of a query that Citus can run, and returns a select of its rows.
func (d *distributor) staged(q plan.Query) *plan.Select {
	return reading(&plan.Work{Name: d.stage(q), Alias: d.fresh("x")}, plan.QueryColumns(q))
}

// withoutInheritance reads a table and its descendants as a union, for Citus has
// no inheritance.
func (d *distributor) withoutInheritance(step *plan.Join) {
	scan, ok := step.Right.(*plan.Scan)
	if !ok || !scan.Inherited || len(scan.Table.Descendants) == 0 {
		return
	}
	union := &plan.Union{Rows: scan.Rows}
	for _, table := range append([]*plan.Table{scan.Table}, scan.Table.Descendants...) {
		branch := *scan
		branch.Table, branch.Alias, branch.Inherited = table, d.fresh("x"), false
		branch.Where = realiased(scan.Alias, branch.Alias).Exprs(scan.Where)
		union.Branches = append(union.Branches, reading(&branch, scan.Outputs))
	}
	step.Right = &plan.Derived{Query: union, Alias: scan.Alias}
}

// withOneClock has the time read once, in a stage.
func (d *distributor) withOneClock(q plan.Query) plan.Query {
	var clock *plan.Select
	return (&plan.Copier{Replace: func(e plan.Expr) plan.Expr {
		if call, ok := e.(*plan.Call); !ok || call.Name != nowFunction {
			return nil
		}
		if clock == nil {
			clock = d.staged(&plan.Select{Columns: []plan.Output{{Name: "now", Expr: e}}})
		}
		return &plan.Scalar{Query: clock}
	}}).Query(q)
}

// gathered returns a query in which a stage stands for each scan of a sharded
// table. That is right for any query, but ships every row that a scan might read.
func (d *distributor) gathered(q plan.Query) plan.Query {
	return (&plan.Copier{Step: func(step *plan.Join) {
		scan, ok := step.Right.(*plan.Scan)
		if !ok || scan.Table.ShardKey == "" {
			return
		}
		conditions := scan.Where
		scan.Where = nil
		for _, condition := range conditions {
			if seen := surveyExprs(condition); !seen.subqueries && seen.readsOnly(map[string]bool{scan.Alias: true}) {
				scan.Where = append(scan.Where, condition)
			} else {
				step.On = append(step.On, condition)
			}
		}
		step.Right, step.Method = &plan.Work{Name: d.stage(reading(scan, scan.Columns)), Alias: scan.Alias}, plan.Hash
	}}).Query(q)
}
