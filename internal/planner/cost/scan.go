package cost

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A reading is the runs of a scan on one table.
type reading struct {
	table
	scan *plan.Scan
	runs float64
	// rows are those that one whole run gives, and depth the share of a run that
	// takes place before enough of them have been found.
	rows, depth float64
}

// scan adds the cost of a scan, table by table.
func (p *predictor) scan(scan *plan.Scan, d demand) {
	if scan.Skipped {
		d.runs = 0
	}
	tables, total := p.scanned(scan), 0
	for _, t := range tables {
		total += t.Rows
	}
	operator := Operator{Alias: scan.Alias, Table: scan.Table.Name, Loops: d.runs}
	for _, t := range tables {
		rows := perRun(scan.Rows, scan.Loops) * float64(t.Rows) / float64(max(1, total))
		part := d.next(rows)
		r := reading{table: t, scan: scan, runs: part.runs, rows: rows, depth: part.depth(rows)}
		path, sorted := p.inOrder[scan]
		if !sorted {
			path = t.choosePath(scan)
		}
		pages, time, activity := 0.0, 0.0, indexing
		if len(path.lookups) == 0 {
			pages, time = p.readWhole(r)
			activity = scanning
		} else {
			pages, time = p.readByIndex(r, path)
			operator.Index = path.lookups[0].index.Name
			for _, l := range path.lookups {
				operator.Indexes = append(operator.Indexes, l.index.Name)
			}
		}
		if t.Shape == placement.TermRows {
			activity = decoding
			p.counts.termsRead += max(r.runs, r.runs*r.rows*r.depth)
		} else {
			p.counts.add(r, path)
		}
		given := r.runs * r.rows * r.depth
		pages += p.readLongValues(r, given)
		p.spend(activity, time+pages*PageTime)
		p.spend(starting, OpenTime) // whether or not the scan then runs
		operator.Rows += given
		operator.Pages += pages
	}
	p.record(operator)
}

// rowTime returns the time to take a row apart as far as the scan needs, and to
// test it.
func (r reading) rowTime() float64 {
	last := 0
	if len(r.scan.Columns) > 0 {
		last = r.position(r.scan.Columns[len(r.scan.Columns)-1])
	}
	return float64(last)*ColumnTime + ExprTime(r.scan.Where[:min(1, len(r.scan.Where))])
}

func (p *predictor) readWhole(r reading) (pages, time float64) {
	perRun := max(min(1, r.Pages), r.Pages*r.depth)
	p.touch(file{table: r.table}, r.Pages, perRun*min(1, r.runs))
	return r.runs * perRun, r.runs * (StartTime + float64(r.Rows)*r.depth*(HeapRowTime+r.rowTime()))
}

// meeting returns the rows of one run that meet some keys.
func (r reading) meeting(keys []plan.Key) float64 {
	if len(keys) == len(r.scan.Where) && slices.Equal(columnsOf(keys), columnsOf(r.scan.Keys)) {
		return r.rows
	}
	rows := float64(r.Rows)
	for _, key := range keys {
		rows *= key.Share
	}
	return rows
}

func columnsOf(keys []plan.Key) []string {
	var columns []string
	for _, key := range keys {
		columns = append(columns, key.Column)
	}
	slices.Sort(columns)
	return columns
}

func (p *predictor) readByIndex(r reading, path path) (pages, time float64) {
	found, least := 0.0, r.rows
	if !path.intersect {
		least /= float64(len(path.lookups))
	}
	for _, l := range path.lookups {
		tree, descents, entries := r.tree(l.index), l.descents(), max(least, r.meeting(l.bounds))
		if !path.bitmap { // a bitmap is complete before its first row is given
			descents, entries = max(1, descents*r.depth), entries*r.depth
		}
		// The session remembers a b-tree's meta page. GIN reads its own for the pending list.
		levels, leaves := tree.Levels, max(0, entries-descents)/tree.EntriesPerLeaf
		if l.index.Inverted {
			levels++
		}
		pages += r.runs * (descents*levels + leaves)
		time += r.runs * (descents*DescentTime + entries*path.entryTime())
		found += max(least, r.meeting(l.tests)) * r.depth
		visited := r.distinctPages(l, tree.Pages, descents+leaves)
		p.touch(file{table: r.table, index: l.index}, tree.Pages, visited+min(1, r.runs)*levels)
	}
	if path.intersect {
		found = max(least, r.meeting(path.tests())) * r.depth
	}
	if path.indexOnly {
		// The scan keeps its page of the visibility map pinned from run to run.
		mapPages := min(1, r.runs*found)
		p.touch(file{table: r.table, visibility: true}, geometry.VisibilityPages(r.Pages), mapPages)
		return pages + mapPages, time
	}
	heap := r.heapPages(path, found)
	p.touch(file{table: r.table}, r.Pages, r.distinctPages(path.lookups[0], r.Pages, heap))
	if path.bitmap {
		time += r.runs * BitmapTime
	}
	return pages + r.runs*heap, time + r.runs*found*(FetchTime+r.rowTime())
}

func (p path) entryTime() float64 {
	if p.bitmap {
		return BitmapRowTime
	}
	return IndexRowTime
}

// heapPages returns the pages that one run touches to fetch the rows that it has
// found. A page counts again whenever the scan comes back to it.
func (r reading) heapPages(path path, found float64) float64 {
	l := path.lookups[0]
	column := l.index.Columns[0]
	// The rows come in the order of the columns that are searched, and then of the next.
	scatter := 0.0
	for i, name := range l.index.Columns[:min(len(l.index.Columns), len(l.bounds)+1)] {
		switch spread := r.Spreads[name]; {
		case i > 0 && (name == placement.SubjectColumn || i == len(l.bounds) && path.bitmap):
		case i < len(l.bounds) && l.bounds[i].Kind != plan.KeyRange:
			scatter = max(scatter, spread.Scatter)
		default:
			scatter = max(scatter, spread.RangeScatter)
		}
	}
	pages := found * scatter
	if len(r.Order) > 0 && column == r.Order[0] {
		pages = min(found, l.descents()) + max(0, found-1)/r.RowsPerPage
	}
	if len(path.lookups) > 1 { // its rows are no longer neighbours
		pages = found
	}
	if path.bitmap {
		pages = min(pages, cardenas(r.Pages, found))
	}
	return max(pages, min(1, found))
}

// distinctPages returns how many different pages of a file all the runs visit.
// Leading constants keep them in one stretch of it.
func (r reading) distinctPages(l lookup, size, perRun float64) float64 {
	if !slices.ContainsFunc(l.bounds, func(key plan.Key) bool { return key.Kind == plan.KeyOuter }) {
		return perRun * min(1, r.runs)
	}
	for _, key := range l.bounds {
		if key.Kind == plan.KeyOuter {
			break
		}
		size *= key.Share
	}
	return cardenas(max(size, perRun), perRun*r.runs)
}

// readLongValues returns the pages touched for values that lie out of line, which
// are fetched each time that a function reads them. Those that are only sent
// count in no plan.
func (p *predictor) readLongValues(r reading, given float64) float64 {
	if r.Toast.Values == 0 {
		return 0
	}
	filtered, fetches := map[plan.Column]float64{}, 0.0
	countOperands(filtered, r.scan.Where)
	for _, name := range r.scan.Columns {
		if column := (plan.Column{Alias: r.scan.Alias, Name: name}); r.Column(name).Type == plan.Text {
			fetches += given*p.operands[column] + filtered[column]*r.runs*r.depth*r.candidates()
		}
	}
	perValue := r.Toast.Index().Levels + math.Ceil(r.Toast.HeapPages()/r.Toast.Values)
	return fetches * r.Toast.Values / float64(r.Rows) * perValue
}

// candidates returns the rows of one run that its dearer conditions are tried on.
func (r reading) candidates() float64 { return max(r.rows, r.meeting(r.scan.Keys)) }

// countOperands adds how often the expressions compute with each column.
func countOperands(counts map[plan.Column]float64, exprs []plan.Expr) {
	for _, e := range exprs {
		plan.WalkExpr(e, func(e plan.Expr) {
			if _, onlyLooks := e.(*plan.NullTest); onlyLooks {
				return
			}
			for _, operand := range plan.Operands(e) {
				if column, ok := operand.(plan.Column); ok {
					counts[column]++
				}
			}
		})
	}
}

// cardenas returns how many of some pages are hit by so many random visits.
func cardenas(pages, visits float64) float64 {
	if pages <= 1 || visits <= 1 {
		return min(pages, visits)
	}
	return pages * (1 - math.Pow(1-1/pages, visits))
}

// A file is a table's rows, its visibility map or one of its indexes.
type file struct {
	table      table
	index      *plan.Index
	visibility bool
}

// touch notes that a scan visits so many different pages of a file, without regard
// to those that other scans visit.
func (p *predictor) touch(f file, size, visited float64) {
	if size > 0 && p.touched != nil {
		added := min(visited, size) * (1 - p.touched[f]/size)
		p.touched[f] += added
		p.ColdPages += added
	}
}
