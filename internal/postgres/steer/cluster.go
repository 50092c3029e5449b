package steer

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/distribute"
)

// OnCluster returns a statement as a Citus cluster is to be given it. Citus refuses
// most fences and CTEs, and the stages that it is cut into have no statistics to go
// wrong by, so only the probes are fenced.
func OnCluster(s *plan.Statement) *plan.Statement {
	if s.Settings != nil {
		return s
	}
	query := (&plan.Copier{Step: withoutCTE}).Query(s.Query)
	if !s.Pinned {
		distributed := distribute.Statement(&plan.Statement{Query: query})
		distributed.Settings = defaultSettings()
		return distributed
	}
	distributed := distribute.Statement(&plan.Statement{Query: fencingTests().Query(query), Pinned: true})
	fencing := &plan.Copier{Step: steerOnCluster}
	for i, stage := range distributed.Stages {
		distributed.Stages[i].Query = fencing.Query(stage.Query)
	}
	distributed.Query = fencing.Query(distributed.Query)
	distributed.Settings = slices.DeleteFunc(slices.Clone(pinningSettings), func(s plan.Setting) bool { return s.Name == "enable_sort" })
	return distributed
}

func withoutCTE(step *plan.Join) {
	if derived, ok := step.Right.(*plan.Derived); ok {
		derived.Materialized = false
	}
}

// fencingTests returns a copier that fences each EXISTS that probes.
func fencingTests() *plan.Copier {
	copier, fenced := &plan.Copier{}, map[*plan.Exists]plan.Expr{}
	copier.Replace = func(e plan.Expr) plan.Expr {
		exists, ok := e.(*plan.Exists)
		if ok && !exists.Hashed && fenced[exists] == nil {
			fenced[exists] = &plan.Exists{Query: plan.EachSelect(copier.Query(exists.Query), func(s *plan.Select) { s.Fenced = true })}
		}
		return fenced[exists]
	}
	return copier
}

func steerOnCluster(step *plan.Join) {
	switch source := step.Right.(type) {
	case *plan.Derived:
		source.Fenced = step.Method == plan.Probe
	case *plan.Scan:
		if step.Method == plan.Probe {
			step.Right = asSubquery(source)
		} else if step.BuildLeft && source.Table.ShardKey == "" && outweighs(source.Rows, step.Input) {
			step.On = plan.MapExprs(step.On, func(condition plan.Expr) plan.Expr { return withoutStatistics(condition, source) })
		}
	}
}

// withoutStatistics adds 0 to a replicated table's id in an equation, so that PostgreSQL
// does not prefer to hash it to a stage's rows. On a sharded table that would also hide
// that two tables are co-located.
func withoutStatistics(condition plan.Expr, scan *plan.Scan) plan.Expr {
	if equation, ok := condition.(*plan.Binary); ok && equation.Op == plan.Equal {
		if id, ok := equation.Left.(plan.Column); ok && id.Alias == scan.Alias && scan.Table.Column(id.Name).Type == plan.Integer {
			return plan.Eq(&plan.Binary{Left: id, Op: plan.Add, Right: plan.Number("0")}, equation.Right)
		}
	}
	return condition
}
