package pricing

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/estimate"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
)

// How the executor holds rows, in bytes.
const (
	rowHeader    = 16 // of a row in memory or in a temporary file
	hashOverhead = 24 // a link, a hash and a bucket
	sortOverhead = 24 + 16
	groupBytes   = 24 + 16
	idBytes      = 4
	// hashMemory is hash_mem_multiplier: a hash table may take so many work_mems.
	hashMemory = 2
)

// rowsOf returns the rows that a source gives over so many runs.
func rowsOf(source plan.Source, runs float64) float64 {
	switch source := source.(type) {
	case *plan.Scan:
		return perRun(source.Rows, source.Loops) * runs
	case *plan.Join:
		return source.Rows
	case *plan.Derived:
		return plan.RowsOf(source.Query, runs)
	}
	return runs
}

func (p *predictor) source(source plan.Source, d demand) {
	switch source := source.(type) {
	case *plan.Scan:
		p.scan(source, d)
	case *plan.Derived:
		p.query(source.Query, d)
	case *plan.Unnest:
		for _, array := range source.Arrays {
			p.evaluate([]plan.Expr{array.Expr}, d.planned, d.whole())
		}
		p.spend(computing, d.runs*estimate.UnnestTime)
	case *plan.Join:
		if source.Method == plan.Probe {
			p.probe(source, d)
		} else {
			p.hashJoin(source, d)
		}
		if scan, ok := source.Right.(*plan.Scan); !ok || scan.Table != p.store.Dictionary.Table {
			p.counts.joins++
		}
		p.evaluate(source.On, source.Rows, d)
	}
}

// runsOf returns the runs that the estimates of a probed source cover. A filter
// between two joins makes them fewer than the rows on its left.
func runsOf(source plan.Source, otherwise float64) float64 {
	switch source := source.(type) {
	case *plan.Scan:
		return source.Loops
	case *plan.Join:
		return runsOf(source.Left, otherwise)
	case *plan.Derived:
		if selects := plan.Selects(source.Query); len(selects) > 0 {
			return runsOf(selects[0].From, otherwise)
		}
	}
	return otherwise
}

func (p *predictor) probe(join *plan.Join, d demand) {
	rows := rowsOf(join.Left, d.planned)
	left := d.through(rows, join.Rows)
	p.source(join.Left, left)
	planned := runsOf(join.Right, rows)
	p.source(join.Right, demand{planned: planned, runs: planned * left.share(rows), wanted: d.wanted})
	p.spend(joining, estimate.PassTime(join.Rows*d.share(join.Rows)))
}

// hashJoin takes the smaller side to be the one in the hash table, unless that
// would hold up the first of a few wanted rows until earlier joins have ended. The
// other side is read only as far as rows are wanted, and stops at its first row if
// the hash table is empty.
func (p *predictor) hashJoin(join *plan.Join, d demand) {
	built, streamed := join.Right, join.Left
	_, afterJoins := join.Left.(*plan.Join)
	hurried := afterJoins && perRun(join.Rows, d.planned) > d.wanted
	if !hurried && rowsOf(streamed, d.planned) < rowsOf(built, d.planned) {
		built, streamed = streamed, built
	}
	builtRows, streamedRows := rowsOf(built, d.planned), rowsOf(streamed, d.planned)
	build, stream := d.whole(), d.through(streamedRows, join.Rows)
	if builtRows == 0 && (!join.Outer || built == join.Left) {
		stream.wanted = 1
	}
	if built == join.Left {
		p.source(built, build)
		p.source(streamed, stream)
	} else {
		p.source(streamed, stream)
		p.source(built, build)
	}
	builtRows, streamedRows = builtRows*build.share(0), streamedRows*stream.share(streamedRows)
	p.spend(joining, d.runs*(estimate.HashTime+estimate.HashRowsTime(perRun(builtRows, d.runs), perRun(streamedRows, d.runs))))
	p.spend(joining, estimate.PassTime(join.Rows*d.share(join.Rows)))
	if !slices.ContainsFunc(join.On, isEquality) { // nothing to hash on: every pair is tried
		p.spend(joining, perRun(builtRows, d.runs)*streamedRows*(estimate.RowTime+timeOf(join.On)))
		return
	}
	p.spillJoin(builtRows, bytesOf(built), streamedRows*(rowHeader+idBytes+bytesOf(streamed)), d.runs)
}

func isEquality(e plan.Expr) bool {
	binary, ok := e.(*plan.Binary)
	return ok && binary.Op == plan.Equal
}

// semiJoin reads a subquery once for all of so many outer rows.
func (p *predictor) semiJoin(s *plan.Select, outer float64, d demand) {
	p.selection(s, d.whole())
	rows := s.Rows * d.share(0)
	p.counts.joins++
	p.spend(joining, estimate.HashJoinTime(outer, rows, 0))
	p.spillJoin(rows, bytesOf(s.From), outer*(rowHeader+2*idBytes), d.runs)
}

// spillJoin adds the temporary pages of a hybrid hash join. All batches but the
// first are written, each to a file for either side, and read back.
func (p *predictor) spillJoin(built, width, streamedBytes, runs float64) {
	needed := perRun(built, runs) * (rowHeader + hashOverhead + width)
	batches := math.Exp2(math.Ceil(math.Log2(needed / float64(hashMemory*p.options.WorkMem))))
	if batches > 1 {
		bytes := (built*(rowHeader+idBytes+width) + streamedBytes) * (1 - 1/batches)
		p.spill(bytes/geometry.PageSize + runs*(batches-1))
	}
}

// group adds the cost of hashing rows into groups. The rows of the groups that do
// not fit are set aside.
func (p *predictor) group(rows, groups, width, runs float64) {
	p.spend(sorting, estimate.DistinctTime(rows))
	needed := perRun(groups, runs) * (rowHeader + groupBytes + width)
	if fitting := float64(hashMemory*p.options.WorkMem) / needed; fitting < 1 {
		p.spill(rows * (1 - fitting) * (rowHeader + width) / geometry.PageSize)
	}
}

// sort adds the cost of sorting rows, of which each run keeps the first few. A
// merge reads as many sorted runs as work_mem has buffers for, and six at least.
func (p *predictor) sort(rows, kept, width, runs float64) {
	const tapeBytes, fewestTapes = 34 * geometry.PageSize, 6
	held, memory := min(kept, perRun(rows, runs)), float64(p.options.WorkMem)
	p.spend(sorting, rows*math.Log2(2+held)*estimate.SortTime)
	if sorted := held * (rowHeader + sortOverhead + width) / memory; sorted > 1 {
		passes := math.Ceil(math.Log(sorted) / math.Log(max(fewestTapes, memory/tapeBytes)))
		p.spill(passes * rows * (rowHeader + width) / geometry.PageSize)
	}
}

// spill adds temporary pages, each written once and read once.
func (p *predictor) spill(pages float64) {
	p.Pages += 2 * pages
	p.ColdPages += pages
	p.recordedCold += pages
	p.spend(spilling, 2*pages*estimate.SpillTime)
}

// bytesOf returns the width of the rows that a source gives.
func bytesOf(source plan.Source) float64 {
	bytes := 0.0
	for _, step := range plan.Steps(source) {
		switch source := step.Right.(type) {
		case *plan.Scan:
			for _, name := range source.Outputs {
				bytes += geometry.ValueBytes(source.Table.Column(name))
			}
		case *plan.Derived:
			if selects := plan.Selects(source.Query); len(selects) > 0 {
				bytes += widthOf(selects[0].Columns)
			}
		default:
			bytes += idBytes
		}
	}
	return bytes
}

// widthOf returns the width of a select's rows, taking each value for an id.
func widthOf(columns []plan.Output) float64 { return float64(len(columns)) * idBytes }
