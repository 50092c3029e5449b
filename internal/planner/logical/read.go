package logical

import (
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/goal"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/catalog"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// A Read answers matches with one scan of each table that can hold them: a single
// match, or several on the same row of subject tables. Or it reads a join table.
type Read struct {
	Estimate
	Matches []*goal.Match
	// Joined is set in place of Matches, for a join table.
	Joined *Joined
	// Filters are decided by the scans, without the dictionary.
	Filters []algebra.Expr
	// Optionals are groups of further matches, each of which binds its objects in
	// the rows that have them all.
	Optionals [][]*goal.Match
	// Distinct says that the scans can give a solution more than once.
	Distinct bool
	Scans    []*Scan
	// Overflow is set where the scans are of an open store's subject tables. It gives the
	// same solutions, from triple tables, for the subjects that have no row.
	Overflow Node

	// Keys are the variables whose ids an outer row supplies, and Runs the expected
	// work of each scan. The order pass fills both in.
	Keys []algebra.Var
	Runs []Run
	// Gate, if set, is a part of Overflow that is read first, once. If it has no row, the
	// rest is not run.
	Gate *Read
}

// Joined says what a [Read] asks of a join table.
type Joined struct {
	Table *placement.Table
	// Columns are by the table's variable.
	Columns []JoinedColumn
	// Fixed are variables that have one term in all rows.
	Fixed []goal.Arg
}

// A JoinedColumn is the arg that a column stands for, if any.
type JoinedColumn struct {
	goal.Arg
	// Optional says that the variable is unbound where the column is NULL.
	Optional bool
}

// Used reports whether the column stands for an arg.
func (c JoinedColumn) Used() bool { return c.Var != "" || c.IDs != nil }

// vars returns the variables that are optional, or those that are not. j may be nil.
func (j *Joined) vars(optional bool) (vars []algebra.Var) {
	if j == nil {
		return nil
	}
	for _, c := range j.Columns {
		if c.Var != "" && c.Optional == optional {
			vars = append(vars, c.Var)
		}
	}
	for _, arg := range j.Fixed {
		if !optional {
			vars = append(vars, arg.Var)
		}
	}
	return vars
}

// A Run is the expected work of a [Scan], over all loops.
type Run struct {
	Keys []plan.Key
	// Scanned are the table's rows that pass, and Rows those after unpivoting.
	Scanned, Rows float64
	// Skipped says that the scan is to run only if its table has any match, and is
	// expected not to.
	Skipped bool
}

// A Scan is one table of a [Read]. In its expressions the table has no alias, each
// unnest has its own, and a key is a [KeyColumn].
type Scan struct {
	Table     *placement.Table
	Inherited bool
	// Spare says that it is needed only for triples that an open store may gain.
	Spare bool
	// Route, if set, asks the meta tables whether the table need be read.
	Route plan.Expr
	// Holdings say, by match, where its triples lie.
	Holdings [][]Holding
	// Unnests unpivot the row.
	Unnests []*plan.Unnest
	Where   []plan.Expr
	Columns map[algebra.Var]Column
	// Keyed has the further conditions for each variable that can be a key.
	Keyed map[algebra.Var][]plan.Expr
}

// A Holding is the triples of one match that lie in one place.
type Holding struct {
	Place  *placement.Place
	Shares []*catalog.Share
}

// A Column says where a scan has a variable's id.
type Column struct {
	ID       plan.Expr
	Types    value.Types
	Nullable bool
	// Node says that the term is a subject or an object of the graph.
	Node bool
	// Facets are those that lie beside the id, and so need no dictionary.
	Facets [value.FacetCount]plan.Expr
}

// KeyAlias marks the columns of the outer row.
const KeyAlias = "key"

// KeyColumn stands for the id that an outer row has for a variable.
func KeyColumn(v algebra.Var) plan.Column { return plan.Column{Alias: KeyAlias, Name: string(v)} }

// Required returns the variables that every solution of the read binds.
func (r *Read) Required() []algebra.Var { return append(varsOf(r.Matches), r.Joined.vars(false)...) }

func varsOf(matches []*goal.Match) []algebra.Var {
	var vars []algebra.Var
	for _, m := range matches {
		vars = append(vars, m.Vars()...)
	}
	return vars
}

// Conditions returns what the scan tests if it has some keys: on the table's rows,
// and after unpivoting them.
func (s *Scan) Conditions(keys []algebra.Var) (onTable, after []plan.Expr) {
	var keyed []plan.Expr
	for _, v := range keys {
		keyed = append(keyed, s.Keyed[v]...)
	}
	for _, condition := range slices.Concat(keyed, s.Where) {
		switch {
		case implied(condition, keyed):
		case len(s.Unnests) > 0 && readsUnnest(condition):
			after = append(after, condition)
		default:
			onTable = append(onTable, condition)
		}
	}
	return onTable, after
}

// implied reports whether a condition only asks for a value that others compare.
func implied(condition plan.Expr, others []plan.Expr) bool {
	test, ok := condition.(*plan.NullTest)
	return ok && test.Not && slices.ContainsFunc(others, func(other plan.Expr) bool {
		comparison, ok := other.(*plan.Binary)
		return ok && comparison.Left == test.Operand
	})
}

func readsUnnest(condition plan.Expr) bool {
	return plan.ContainsExpr(condition, func(e plan.Expr) bool {
		column, ok := e.(plan.Column)
		return ok && column.Alias != "" && column.Alias != KeyAlias
	})
}

// Source returns the scan for some keys as a source with a run's estimates, and the
// conditions that remain after unpivoting.
func (s *Scan) Source(keys []algebra.Var, run Run, loops float64) (source plan.Source, after []plan.Expr) {
	scan := &plan.Scan{Table: s.Table.Table, Inherited: s.Inherited, Keys: run.Keys, Loops: loops, Rows: run.Scanned, Skipped: run.Skipped}
	scan.Where, after = s.Conditions(keys)
	source = scan
	for _, unnest := range s.Unnests {
		source = &plan.Join{Left: source, Right: unnest, Method: plan.Probe, Input: run.Scanned, Rows: run.Rows}
	}
	return source, after
}
