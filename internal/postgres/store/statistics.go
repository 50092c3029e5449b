package store

import (
	"context"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// ANALYZE draws a random sample of 300 rows for each unit of the highest
// statistics target, so it is repeatable only where that takes in every row.
const (
	rowsPerUnit   = 300
	usualSample   = 100 * rowsPerUnit
	highestTarget = 10_000
	largestSample = highestTarget * rowsPerUnit

	// recursiveAnalyse is the first version in which analysing a parent draws anew
	// from each descendant, unless told not to.
	recursiveAnalyse = 18_00_00

	loadSettings = "SET default_statistics_target = 100; SET client_min_messages = warning"
)

// presampled reports whether a table is analysed before it is filled, on a
// sample of ours. That is repeatable at any size, and far quicker than a sample
// of every row.
func presampled(t *placement.Table) bool {
	return t.Rows > usualSample && t.Shape != placement.TextRows && !isParent(t)
}

// analyseSample returns the statements that take in a table's sample, analyse it
// and empty the table again.
func analyseSample(t *plan.Table, samples []columnSample) []string {
	distinct := make([]int, len(samples))
	for i, sample := range samples {
		distinct[i] = sample.distinct
	}
	set, reset := sqlprint.StateDistinct(t, distinct)
	return []string{sqlprint.NoAutovacuum(t), set, sqlprint.Copy(t), sqlprint.Analyze(t), reset, sqlprint.Truncate(t)}
}

// sampleNeeded returns the size of sample that takes in all that ANALYZE reads of
// a table. A parent's is shared out by pages, and each last page may be part full.
func sampleNeeded(t *placement.Table) int {
	const mostRowsPerPage = 291
	if presampled(t) {
		return usualSample
	}
	rows := t.Rows
	for _, descendant := range t.Descendants {
		rows += descendant.Rows + 2*mostRowsPerPage
	}
	return rows
}

// analyse vacuums filled tables, and gathers the statistics that they still lack,
// from all rows if it can.
func analyse(ctx context.Context, conn *connection, tables []*placement.Table) error {
	var before, commands, after []string
	var analyses []sqlprint.Analysis
	for _, t := range tables {
		if presampled(t) {
			commands = append(commands, sqlprint.VacuumAndCount(t.Table))
			continue
		}
		analyses = append(analyses, sqlprint.Analysis{Table: t.Table, Only: isParent(t) && conn.version >= recursiveAnalyse})
		if rows := sampleNeeded(t); usualSample < rows && rows <= largestSample {
			widen, undo := sqlprint.WidenSample(t.Table, (rows+rowsPerUnit-1)/rowsPerUnit)
			before, after = append(before, widen), append(after, undo)
		}
	}
	if len(analyses) > 0 {
		commands = append(commands, sqlprint.VacuumAnalyze(analyses))
	}
	for _, command := range slices.Concat(before, commands, after) {
		if err := conn.run(ctx, command); err != nil {
			return err
		}
	}
	return nil
}
