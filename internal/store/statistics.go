package store

import (
	"context"
	"slices"

	"github.com/layoutbench/layoutbench/internal/placement"
	"github.com/layoutbench/layoutbench/internal/plan"
	"github.com/layoutbench/layoutbench/internal/sqlprint"
	"github.com/layoutbench/layoutbench/internal/value"
)

// ANALYZE draws a random sample of 300 rows for each unit of the highest
// statistics target. Only a sample that takes in every row is repeatable.
const (
	rowsPerUnit   = 300
	usualSample   = 100 * rowsPerUnit
	highestTarget = 10_000
	largestSample = highestTarget * rowsPerUnit

	loadSettings = "SET default_statistics_target = 100; SET client_min_messages = warning"
)

// sampleNeeded returns the size of sample that takes in all of a table's rows. A
// parent's is shared out by pages, and each table's last page may be part full.
func sampleNeeded(t *plan.Table) int {
	const mostRowsPerPage = 291
	rows := t.Rows
	for _, descendant := range t.Descendants {
		rows += descendant.Rows + 2*mostRowsPerPage
	}
	return rows
}

func analyse(ctx context.Context, conn *connection, tables []*placement.Table) error {
	for _, commands := range Statistics(tables) {
		if err := conn.run(ctx, commands); err != nil {
			return err
		}
	}
	return nil
}

// Statistics returns the commands, to be sent one by one, with which a load
// vacuums tables and gathers their statistics, from all rows if it can.
func Statistics(tables []*placement.Table) []string {
	if len(tables) == 0 {
		return nil
	}
	var before, after []string
	analyses := make([]sqlprint.Analysis, len(tables))
	for i, t := range tables {
		analyses[i].Table = t.Table
		if rows := sampleNeeded(t.Table); usualSample < rows && rows <= largestSample {
			widen, undo := sqlprint.WidenSample(t.Table, (rows+rowsPerUnit-1)/rowsPerUnit)
			before, after = append(before, widen), append(after, undo)
			analyses[i].Columns = columnsButSpellings(t)
		}
	}
	return slices.Concat(before, []string{sqlprint.VacuumAnalyze(analyses)}, after)
}

// columnsButSpellings leaves out the dearest columns to sort. Terms are found
// and joined by id, so plans gain little from statistics on their text.
func columnsButSpellings(t *placement.Table) []string {
	var columns []string
	for i, field := range t.Fields {
		if field.Kind != placement.FacetField || field.Facet != value.Spelling {
			columns = append(columns, t.Columns[i].Name)
		}
	}
	return columns
}
