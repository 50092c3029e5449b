package distribute

import (
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// A survey says what a part of a plan holds, at any depth.
type survey struct {
	columns []plan.Column   // those read, in order of first use
	defined map[string]bool // the aliases of its sources

	sharded, recursive, outerJoins, unions bool
	// subqueries stand in expressions, and derived ones in FROM.
	subqueries, derived bool
	// stored says that it reads a table or a stage, and library that it calls a
	// function of ours.
	stored, library bool
}

func newSurvey() *survey { return &survey{defined: map[string]bool{}} }

func surveyOf(q plan.Query) *survey { return newSurvey().query(q) }

func surveyExprs(exprs ...plan.Expr) *survey { return newSurvey().exprs(exprs) }

// hard reports whether the part cannot simply be left to one node. Citus takes a
// recursion only in a stage that reads no shard.
func (s *survey) hard() bool { return s.sharded || s.recursive }

// correlated reports whether the part reads a source outside it.
func (s *survey) correlated() bool { return !s.readsOnly(nil) }

// readsOnly reports whether every outside source that the part reads has one of
// some aliases.
func (s *survey) readsOnly(aliases map[string]bool) bool {
	return !slices.ContainsFunc(s.columns, func(c plan.Column) bool { return !s.defined[c.Alias] && !aliases[c.Alias] })
}

func (s *survey) query(q plan.Query) *survey {
	switch q.(type) {
	case *plan.Recursive:
		s.recursive = true
	case *plan.Union:
		s.unions = true
	}
	for _, selection := range plan.Selects(q) {
		s.steps(plan.Steps(selection.From)).exprs(selection.Exprs())
	}
	return s
}

func (s *survey) steps(steps []*plan.Join) *survey {
	for _, step := range steps {
		s.source(step.Right).exprs(step.On)
		s.outerJoins = s.outerJoins || step.Outer
	}
	return s
}

func (s *survey) source(source plan.Source) *survey {
	s.defined[plan.AliasOf(source)] = true
	switch source := source.(type) {
	case *plan.Work:
		s.stored = true
	case *plan.Scan:
		s.stored = true
		s.sharded = s.sharded || source.Table.ShardKey != ""
		s.exprs(source.Where)
	case *plan.Derived:
		s.derived = true
		s.query(source.Query)
	case *plan.Unnest:
		for _, array := range source.Arrays {
			s.exprs([]plan.Expr{array.Expr})
		}
	}
	return s
}

func (s *survey) exprs(exprs []plan.Expr) *survey {
	for _, e := range exprs {
		plan.WalkExpr(e, func(e plan.Expr) {
			s.library = s.library || callsLibrary(e)
			if column, ok := e.(plan.Column); ok && !slices.Contains(s.columns, column) {
				s.columns = append(s.columns, column)
			} else if subquery := plan.Subquery(e); subquery != nil {
				s.subqueries = true
				s.query(subquery)
			}
		})
	}
	return s
}

// nestsUnions reports whether a query is a union with another inside, in which
// Citus may lose track of the shard key.
func nestsUnions(q plan.Query) bool {
	union, ok := q.(*plan.Union)
	return ok && slices.ContainsFunc(union.Branches, func(s *plan.Select) bool { return surveyOf(s).unions })
}

// awkward reports whether some condition must be kept away from shards: one with a
// subquery, or one that reads no column, which hides its join from Citus.
func awkward(conditions ...plan.Expr) bool {
	return slices.ContainsFunc(conditions, func(condition plan.Expr) bool {
		seen := surveyExprs(condition)
		return seen.subqueries || len(seen.columns) == 0
	})
}

// holds reports whether one of a select's own expressions, or a part of one, passes a test.
func holds(s *plan.Select, test func(plan.Expr) bool) bool {
	found := false
	for _, e := range s.Exprs() {
		found = found || plan.ContainsExpr(e, test)
	}
	return found
}

// callsLibrary knows the calls that must not run on the coordinator: an exception block
// there sends a savepoint to every worker, which fails while a stage is being sent.
func callsLibrary(e plan.Expr) bool {
	call, ok := e.(*plan.Call)
	return ok && strings.HasPrefix(call.Name, "rdf_")
}

func isWindow(e plan.Expr) bool {
	switch e.(type) {
	case plan.RowNumber, *plan.Rank:
		return true
	}
	return false
}

// summarises reports whether a select's rows depend on which rows it sees together,
// beyond DISTINCT.
func summarises(s *plan.Select) bool { return s.Grouped || s.Limit != nil || s.Offset > 0 }

// rowByRow reports whether each row that a select gives comes from one row of its
// sources, and its columns may be worked out wherever they are used.
func rowByRow(s *plan.Select) bool {
	return !s.Distinct && !s.Fenced && !summarises(s) && len(s.OrderBy) == 0 && !holds(s, isWindow)
}

// splittable reports whether a query is a select, or the UNION ALL of selects,
// that go row by row.
func splittable(q plan.Query) bool {
	switch q := q.(type) {
	case *plan.Select:
		return rowByRow(q)
	case *plan.Union:
		return !q.Distinct && !slices.ContainsFunc(q.Branches, func(s *plan.Select) bool { return !rowByRow(s) })
	}
	return false
}
