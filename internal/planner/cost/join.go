package cost

import (
	"math"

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
		p.spend(computing, d.runs*UnnestTime)
	case *plan.Join:
		if source.Method == plan.Probe {
			p.probe(source, d)
		} else {
			p.hashJoin(source, d)
		}
		if scan, ok := source.Right.(*plan.Scan); !ok || scan.Table != p.store.Dictionary.Table {
			p.counts.joins++
		}
		for _, condition := range source.On {
			tested := source.Pairs()
			if source.Method == plan.Hash && source.ReadsOnlyRight(condition) { // before the join, if that is less work
				tested = min(tested, rowsOf(source.Right, d.planned))
			}
			p.evaluate([]plan.Expr{condition}, tested, d.through(tested, source.Rows))
		}
	}
}

func (p *predictor) probe(join *plan.Join, d demand) {
	left := d.through(join.Input, join.Rows)
	p.source(join.Left, left)
	probes := join.Input
	if join.Memoized {
		p.spend(joining, DistinctTime(probes*left.share(probes)))
		probes = join.Right.(*plan.Scan).Loops
	}
	p.source(join.Right, demand{planned: probes, runs: probes * left.share(join.Input), wanted: d.wanted})
	p.spend(joining, PassTime(join.Pairs()*d.share(join.Rows)))
}

// hashJoin reads the streamed side only as far as rows are wanted, and stops at its
// first row if the hash table is empty.
func (p *predictor) hashJoin(join *plan.Join, d demand) {
	type side struct {
		plan.Source
		rows float64
		demand
	}
	left, right := &side{join.Left, join.Input, d.whole()}, &side{Source: join.Right, demand: d.whole()}
	if join.Once {
		right.demand = d.once()
	}
	right.rows = rowsOf(join.Right, right.planned)
	for _, condition := range join.On {
		right.rows = min(right.rows, RowsPassing(join, condition))
	}
	built, streamed := right, left
	if join.BuildLeft {
		built, streamed = left, right
	}
	streamed.demand = d.through(streamed.rows, join.Rows)
	if built.rows == 0 && (!join.Outer || join.BuildLeft) {
		streamed.wanted = 1
	}
	p.source(left.Source, left.demand)
	p.source(right.Source, right.demand)
	p.hashRows(HashJoin{
		Built: built.rows * built.share(0), Streamed: streamed.rows * streamed.share(streamed.rows),
		Pairs: join.Pairs() * d.share(join.Rows), Builds: built.runs,
	}, bytesOf(built.Source), bytesOf(streamed.Source))
}

// RowsPassing bounds the rows of a hash join's right side that a condition lets in. A
// comparison of a column needs a value there, which few of the dictionary's rows have.
func RowsPassing(join *plan.Join, condition plan.Expr) float64 {
	scan, isScan := join.Right.(*plan.Scan)
	if comparison, ok := condition.(*plan.Binary); ok && isScan && join.ReadsOnlyRight(condition) {
		if column, ok := comparison.Left.(plan.Column); ok && column.Alias == scan.Alias {
			return float64(scan.Table.Column(column.Name).Filled) * scan.Loops
		}
	}
	return math.Inf(1)
}

// A HashJoin is the rows that a hash join handles, over all its runs.
type HashJoin struct {
	Built, Streamed float64
	// Pairs agree on the hashed keys. Without keys, all do.
	Pairs float64
	// Builds is the number of hash tables made.
	Builds float64
}

func (p *predictor) hashRows(join HashJoin, builtWidth, streamedWidth float64) {
	p.spend(joining, join.Built*builtWidth*ByteTime)
	p.spend(joining, join.Builds*(HashTime+hashRowsTime(perRun(join.Built, join.Builds), perRun(join.Streamed, join.Builds)))+PassTime(join.Pairs))
	p.spillJoin(join.Built, builtWidth, join.Streamed*(rowHeader+idBytes+streamedWidth), join.Builds)
}

// semiJoin reads a subquery once for all of so many outer rows.
func (p *predictor) semiJoin(s *plan.Select, outer float64, d demand) {
	d = d.once()
	p.selection(s, d)
	p.counts.joins++
	p.hashRows(HashJoin{Built: s.Rows * d.runs, Streamed: outer, Builds: d.runs}, bytesOf(s.From), idBytes)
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
	p.spend(sorting, DistinctTime(rows))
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
	p.spend(sorting, rows*math.Log2(2+held)*SortTime)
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
	p.spend(spilling, 2*pages*SpillTime)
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
