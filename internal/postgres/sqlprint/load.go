package sqlprint

import (
	"fmt"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// SearchPath returns the command that makes names refer to some schemas.
func SearchPath(schemas ...string) string { return "SET search_path = " + names(schemas) }

// Truncate returns the statement that empties a table but not its descendants.
func Truncate(t *plan.Table) string { return "TRUNCATE ONLY " + Name(t.Name) }

// CopyFrozen returns the statement that takes a table's rows in binary. The
// table must have been created or truncated in the same transaction.
func CopyFrozen(t *plan.Table) string {
	return "COPY " + Name(t.Name) + " FROM STDIN (FORMAT binary, FREEZE)"
}

// DropTables returns the statement that drops at least one table.
func DropTables(tables []*plan.Table) string {
	return "DROP TABLE " + joined(tables, func(t *plan.Table) string { return Name(t.Name) }, ", ")
}

// An Analysis names a table and the columns to gather statistics on; no column
// means all.
type Analysis struct {
	Table   *plan.Table
	Columns []string
	// Only leaves the descendants' own statistics alone. It needs PostgreSQL 18.
	Only bool
}

// VacuumAnalyze returns the command that vacuums and analyses at least one table.
func VacuumAnalyze(analyses []Analysis) string {
	return "VACUUM (ANALYZE) " + joined(analyses, func(a Analysis) string {
		target := Name(a.Table.Name)
		if a.Only {
			target = "ONLY " + target
		}
		if len(a.Columns) == 0 {
			return target
		}
		return target + " (" + names(a.Columns) + ")"
	}, ", ")
}

// Analyze returns the statement that gathers a table's statistics.
func Analyze(t *plan.Table) string { return "ANALYZE " + Name(t.Name) }

// VacuumAndCount returns the command that vacuums a table and counts its rows.
func VacuumAndCount(t *plan.Table) string { return "VACUUM (DISABLE_PAGE_SKIPPING) " + Name(t.Name) }

// NoAutovacuum returns the statement that keeps a server from replacing a table's
// statistics of its own accord.
func NoAutovacuum(t *plan.Table) string {
	return "ALTER TABLE " + Name(t.Name) + " SET (autovacuum_enabled = off)"
}

// StateDistinct returns the statement that tells ANALYZE how many values each
// column has, and the one that undoes it. As ANALYZE itself would, it gives a count
// above a tenth of the rows as a share of them.
func StateDistinct(t *plan.Table, counts []int) (state, undo string) {
	states, undos := make([]string, len(counts)), make([]string, len(counts))
	for i, count := range counts {
		figure := float64(count)
		if count > t.Rows/10 {
			figure /= -float64(t.Rows)
		}
		column := "ALTER " + Name(t.Columns[i].Name)
		states[i], undos[i] = fmt.Sprintf("%s SET (n_distinct = %g)", column, figure), column+" RESET (n_distinct)"
	}
	alter := "ALTER TABLE ONLY " + Name(t.Name) + " "
	return alter + strings.Join(states, ", "), alter + strings.Join(undos, ", ")
}

// WidenSample returns statements that make ANALYZE sample a table as for a
// statistics target, and the one that undoes them. The target is that of a
// throwaway expression with one value: on a real column it would lengthen the
// list of common values, which slows planning.
func WidenSample(t *plan.Table, target int) (widen, undo string) {
	name := Name(t.Name) // statistics objects have a namespace of their own
	widen = fmt.Sprintf("CREATE STATISTICS %[1]s ON (%[2]s IS NULL) FROM %[1]s; ALTER STATISTICS %[1]s SET STATISTICS %[3]d",
		name, Name(t.Columns[0].Name), target)
	return widen, "DROP STATISTICS " + name
}
