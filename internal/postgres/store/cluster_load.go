package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// clusterTasks divides a load through a coordinator into tasks. Citus makes tables
// under locks that span the cluster, so one connection makes them all. Rows cannot
// be copied frozen, and VACUUM marks them visible to all only once no transaction
// that began before them is open, so it comes last.
func (l loader) clusterTasks(layout *placement.Placement, shards int) []*task {
	tables, schema, settings := layout.Tables, layout.Schema(), sqlprint.ShardSettings(shards)
	create := &task{work: func(ctx context.Context, conn *connection) error {
		for _, batch := range batches(tables) {
			statements := []string{server.AwaitTurn, settings}
			for _, t := range batch {
				statements = append(statements, sqlprint.CreateOnCluster(t.Table, schema)...)
			}
			if err := conn.run(ctx, statements...); err != nil {
				return err
			}
		}
		return nil
	}}
	var fills, analyses []*task
	for _, batch := range batches(largestFirst(tables)) {
		fills = append(fills, &task{work: l.fillShards(batch, settings), cost: cellsOf(batch...), after: []*task{create}})
	}
	for _, batch := range batches(largestFirst(tables)) {
		work := func(ctx context.Context, conn *connection) error { return analyseShards(ctx, conn, batch, shards) }
		analyses = append(analyses, &task{work: work, cost: cellsOf(batch...), after: fills})
	}
	return slices.Concat([]*task{create}, fills, analyses)
}

func (l loader) fillShards(tables []*placement.Table, settings string) work {
	return func(ctx context.Context, conn *connection) error {
		copies, indexes := []string{settings}, []string{}
		for _, t := range tables {
			copies = append(copies, sqlprint.Copy(t.Table))
			for _, index := range t.Indexes {
				indexes = append(indexes, sqlprint.CreateIndex(t.Table, index))
			}
		}
		err := conn.copyIn(ctx, copies, func(out *copyStream) {
			for _, t := range tables {
				l.rows.write(out, t)
			}
		})
		if err != nil {
			return err
		}
		return conn.runEach(ctx, indexes)
	}
}

// shardSampleNeeded returns the size of sample that takes in a shard or a copy. Subjects
// differ in their rows, so a shard may have more than its share.
func shardSampleNeeded(t *plan.Table, shards int) int {
	const allowance = 1.5
	if t.ShardKey == "" {
		return t.Rows
	}
	return min(t.Rows, int(allowance*float64(t.Rows)/float64(shards)))
}

// sampledShards names the tables whose shards or copies ANALYZE cannot read whole.
func sampledShards(tables []*plan.Table, shards int) (names []string) {
	for _, t := range tables {
		if shardSampleNeeded(t, shards) > largestSample {
			names = append(names, t.Name)
		}
	}
	return names
}

// analyseShards is [analyse] on every worker.
func analyseShards(ctx context.Context, conn *connection, tables []*placement.Table, shards int) error {
	var before, after []string
	analyses := make([]sqlprint.Analysis, len(tables))
	for i, t := range tables {
		analyses[i].Table = t.Table
		if t.Rows > usualSample && shardSampleNeeded(t.Table, shards) <= largestSample {
			widen, undo := sqlprint.WidenShardSamples(t.Table, min(highestTarget, (t.Rows+rowsPerUnit-1)/rowsPerUnit))
			before, after = append(before, widen...), append(after, undo...)
			analyses[i].Columns = columnsButSpellings(t)
		}
	}
	for _, statement := range slices.Concat(before, []string{sqlprint.VacuumAnalyze(analyses)}, after) {
		failures, err := conn.lines(ctx, statement)
		if err != nil {
			return err
		}
		if len(failures) > 0 {
			return fmt.Errorf("gathering statistics on a worker: %s", strings.Join(failures, "; "))
		}
	}
	return nil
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
