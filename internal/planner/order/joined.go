package order

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/logical"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// sampleOfJoined joins the rows of a read's join table to a sample, under some filters.
func (o *optimiser) sampleOfJoined(joined *logical.Joined, columns []logical.JoinedColumn, filters []algebra.Expr, sample estimate.Sample) estimate.Sample {
	args, optional := make([]goal.Arg, len(columns)), make([]bool, len(columns))
	for i, column := range columns {
		args[i], optional[i] = column.Arg, column.Optional || !column.Used()
	}
	sample = o.estimator.MatchRows(sample, joined.Table.Join.Rows, args, optional)
	for _, arg := range joined.Fixed {
		sample = sample.Join(estimate.Constant(arg.Var, arg.IDs[0]))
	}
	for _, condition := range filters {
		sample = o.estimator.Filter(sample, condition)
	}
	return sample
}

// joinedRowsWithKey estimates the rows of a join table that meet one key alone, in one run.
func (o *optimiser) joinedRowsWithKey(r *logical.Read, key plan.Key, e env) float64 {
	table := r.Joined.Table
	v := table.Field(key.Column)
	arg := r.Joined.Columns[v.Variable].Arg
	switch {
	case v.Kind == placement.ObjectField && key.Kind == plan.KeyOuter:
		return estimate.CountRows(e.sample, table.Join.Rows, v.Variable, arg) / max(1, e.sample.Rows())
	case v.Kind == placement.ObjectField && arg.IDs != nil:
		return estimate.CountRows(estimate.One(), table.Join.Rows, v.Variable, arg)
	}
	alone := make([]logical.JoinedColumn, len(r.Joined.Columns))
	alone[v.Variable].Var = arg.Var
	filters := slices.DeleteFunc(slices.Clone(r.Filters), func(condition algebra.Expr) bool {
		return !logical.Within(logical.VarsIn(condition), []algebra.Var{arg.Var})
	})
	return o.sampleOfJoined(r.Joined, alone, filters, estimate.One()).Rows()
}
