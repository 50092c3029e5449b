package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
)

const (
	// batchLocks bounds the locks of one transaction. PostgreSQL's default lock
	// table has room for 6,400.
	batchLocks      = 200
	mostConnections = 16
	// batchCells is how many values make a table worth a connection of its own.
	batchCells = 100_000
	// Making a table, a column or an index entry takes about as long as copying so
	// many values.
	tableCells, columnCells, entryCells = 2000, 100, 6
)

// Load makes a schema and fills it with the tables of a placement, indexed,
// vacuumed and analysed. If it fails it leaves no table behind. Progress may be nil.
func Load(ctx context.Context, srv *server.Server, layout *placement.Placement, options Options, progress Progress) (*Store, error) {
	s := &Store{host: hostOf(srv), options: options, tables: layout.Schema()}
	if layout.Open && s.shards() > 0 {
		return nil, errors.New("-sql general is not supported on a Citus cluster")
	}
	relations := 0
	for _, t := range layout.Tables {
		relations += 1 + len(t.Indexes)
		if sampleNeeded(t) > largestSample {
			s.sampled = append(s.sampled, t.Name)
		}
	}
	if err := srv.CheckLocks(relations); err != nil {
		return nil, err
	}
	library, err := s.host.functions(ctx)
	if err != nil {
		return nil, s.host.explain(ctx, err)
	}
	if s.schema, err = s.host.newSchema(ctx); err != nil {
		return nil, s.host.explain(ctx, err)
	}
	s.path = sqlprint.SearchPath(s.schema, library)

	l := loader{rows: rowWriter{graph: layout.Summary.Graph, contents: layout.Contents()}, summary: layout.Summary}
	tasks := l.tasks(layout.Tables)
	if shards := s.shards(); shards > 0 {
		tasks, s.sampled = l.clusterTasks(layout, shards), sampledShards(s.tables, shards)
	}
	if err := s.perform(ctx, tasks, progress); err != nil {
		err = s.host.explain(ctx, fmt.Errorf("loading: %w", err))
		if _, lost := errors.AsType[*server.LostError](err); lost || ctx.Err() != nil {
			return nil, err // closing the server drops the schema
		}
		return nil, errors.Join(err, srv.DropSchema(ctx, s.schema))
	}
	return s, nil
}

// A loader divides a load into tasks.
type loader struct {
	rows    rowWriter
	summary *profile.Summary
}

func (l loader) tasks(tables []*placement.Table) []*task {
	// Inheritance orders the making of tables, so those come first, on their own.
	var first []*task
	related := slices.DeleteFunc(slices.Clone(tables), func(t *placement.Table) bool { return !inHierarchy(t) })
	if len(related) > 0 {
		first = append(first, &task{work: createTables(related)})
	}

	var fills, rest []*task
	for _, batch := range batches(largestFirst(tables)) {
		fill := &task{cost: cellsOf(batch...)}
		if slices.ContainsFunc(batch, inHierarchy) {
			fill.after = first
		}
		large := len(batch) == 1 && fill.cost >= batchCells
		fill.work = l.fill(batch, !large)
		fills = append(fills, fill)
		if large {
			rest = append(rest, indexTasks(batch[0], fill)...)
		}
	}
	// A parent's statistics cover its descendants' rows.
	parents := slices.DeleteFunc(slices.Clone(related), func(t *placement.Table) bool { return !isParent(t) })
	for _, batch := range batches(parents) {
		work := func(ctx context.Context, conn *connection) error { return analyse(ctx, conn, batch) }
		rest = append(rest, &task{work: work, cost: cellsOf(batch...), after: fills})
	}
	return slices.Concat(first, fills, rest)
}

func inHierarchy(t *placement.Table) bool { return len(t.Parents) > 0 || isParent(t) }

func isParent(t *placement.Table) bool { return len(t.Descendants) > 0 }

func createTables(tables []*placement.Table) work {
	return func(ctx context.Context, conn *connection) error {
		for _, batch := range batches(tables) {
			var statements []string
			for _, t := range batch {
				statements = append(statements, sqlprint.CreateTable(t.Table))
			}
			if err := conn.run(ctx, statements...); err != nil {
				return err
			}
		}
		return nil
	}
}

// fill makes and fills tables in one round trip, and vacuums them in another.
// VACUUM cannot run beside an index build, so a large table has it first, and
// its indexes are then built side by side.
func (l loader) fill(tables []*placement.Table, withIndexes bool) work {
	return func(ctx context.Context, conn *connection) error {
		var statements []string
		samples := map[*placement.Table][]columnSample{}
		for _, t := range tables {
			begin := sqlprint.CreateTable
			if inHierarchy(t) {
				begin = sqlprint.Truncate
			}
			statements = append(statements, begin(t.Table))
			if presampled(t) {
				samples[t] = l.sample(t, usualSample)
				statements = append(statements, analyseSample(t.Table, samples[t])...)
			}
			statements = append(statements, sqlprint.CopyFrozen(t.Table))
			if withIndexes {
				for _, index := range t.Indexes {
					statements = append(statements, sqlprint.CreateIndex(t.Table, index))
				}
			}
		}
		err := conn.copyIn(ctx, statements, func(out *copyStream) {
			for _, t := range tables {
				if samples[t] != nil {
					l.rows.writeSample(out, t, samples[t])
				}
				l.rows.write(out, t)
			}
		})
		if err != nil {
			return err
		}
		return analyse(ctx, conn, slices.DeleteFunc(slices.Clone(tables), isParent))
	}
}

func indexTasks(t *placement.Table, fill *task) []*task {
	var tasks []*task
	for _, index := range t.Indexes {
		work := func(ctx context.Context, conn *connection) error {
			return conn.run(ctx, LargeIndex(t.Table, index)...)
		}
		tasks = append(tasks, &task{work: work, cost: entryCells * t.Rows, after: []*task{fill}})
	}
	return tasks
}

// LargeIndex returns the statements, for one transaction, with which a load builds
// an index of a large table. A b-tree gets the least memory that sorts it with one
// merge: runs that fit the processor's cache are far quicker than one long sort.
func LargeIndex(t *plan.Table, index plan.Index) []string {
	if index.Inverted {
		return []string{sqlprint.CreateIndex(t, index)}
	}
	const entryBytes, bytesPerMergedRun, leastBytes = 64, 272 << 10, 4 << 20
	bytes := max(leastBytes, math.Sqrt(float64(t.Rows)*entryBytes*bytesPerMergedRun))
	return []string{sqlprint.SetLocal("maintenance_work_mem", fmt.Sprintf("%.0fkB", bytes/1024)), sqlprint.CreateIndex(t, index)}
}

func largestFirst(tables []*placement.Table) []*placement.Table {
	return slices.SortedStableFunc(slices.Values(tables), func(a, b *placement.Table) int {
		return cmp.Compare(cellsOf(b), cellsOf(a))
	})
}

// batches cuts a list of tables into runs that each make one transaction.
func batches(tables []*placement.Table) [][]*placement.Table {
	var all [][]*placement.Table
	locks, cells := 0, 0
	for _, t := range tables {
		locks, cells = locks+locksOf(t.Table), cells+cellsOf(t)
		if len(all) == 0 || locks > batchLocks || cells > batchCells {
			all = append(all, nil)
			locks, cells = locksOf(t.Table), cellsOf(t)
		}
		all[len(all)-1] = append(all[len(all)-1], t)
	}
	return all
}

// cellsOf measures the work of filling tables.
func cellsOf(tables ...*placement.Table) int {
	cells := 0
	for _, t := range tables {
		cells += tableCells + (columnCells+t.Rows)*len(t.Columns)
	}
	return cells
}

// locksOf counts the locks that making or dropping tables takes.
func locksOf(tables ...*plan.Table) int {
	const perTable = 5 // itself, two row types, and a TOAST table with its index
	locks := 0
	for _, t := range tables {
		locks += perTable + len(t.Indexes) + len(t.Parents)
	}
	return locks
}

// connectionsFor gives one more than there are cores, so that a last long task
// does not run alone.
func connectionsFor(tasks []*task) int {
	return min(runtime.GOMAXPROCS(0)+1, mostConnections, len(tasks))
}
