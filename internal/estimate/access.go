package estimate

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/geometry"
	"github.com/layoutbench/layoutbench/internal/plan"
)

// What PostgreSQL's executor spends on one unit of each kind of work with warm
// buffers, in nanoseconds. Only the ratios matter.
const (
	pageTime      = 200 // pin and search a page
	scanStartTime = 300
	heapRowTime   = 60
	indexRowTime  = 70
	hashBuildTime = 110
	hashProbeTime = 50
	rowTime       = 30 // pass a row on
)

// An Access is a way to run a scan once, with what that costs.
type Access struct {
	Index     *plan.Index // nil for a sequential scan
	IndexOnly bool
	Pages     float64 // touched
	Time      float64
}

// ScanTime returns the time of all the runs of a scan.
func ScanTime(scan *plan.Scan, columns []string) float64 {
	tables := []*plan.Table{scan.Table}
	if scan.Inherited {
		tables = append(tables, scan.Table.Descendants...)
	}
	total, time := 0, 0.0
	for _, t := range tables {
		total += t.Rows
	}
	for _, t := range tables {
		rows := scan.Rows / max(scan.Loops, 1) * float64(t.Rows) / float64(max(total, 1))
		time += BestAccess(t, scan.Keys, columns, rows).Time
	}
	return time * scan.Loops
}

// BestAccess returns the quickest way to read some columns of the rows of a table
// that meet some keys.
func BestAccess(t *plan.Table, keys []plan.Key, columns []string, rows float64) Access {
	pages := geometry.HeapPages(t)
	best := Access{Pages: pages, Time: scanStartTime + pages*pageTime + float64(t.Rows)*heapRowTime}
	for i := range t.Indexes {
		if access, usable := indexAccess(t, &t.Indexes[i], keys, columns, rows); usable && access.Time < best.Time {
			best = access
		}
	}
	return best
}

func indexAccess(t *plan.Table, index *plan.Index, keys []plan.Key, columns []string, rows float64) (Access, bool) {
	used, descents, entries := 0, 1.0, float64(t.Rows)
	for _, column := range index.Columns {
		i := slices.IndexFunc(keys, func(key plan.Key) bool { return key.Column == column })
		if i < 0 {
			break
		}
		used++
		descents *= float64(max(1, keys[i].Values))
		entries *= keys[i].Share
		if keys[i].Kind == plan.KeyRange {
			break
		}
	}
	if used == 0 {
		return Access{}, false
	}
	if used == len(keys) || entries < rows {
		entries = rows
	}
	tree := geometry.IndexTree(t, index)
	access := Access{Index: index, IndexOnly: index.Covers(columns), Pages: descents*tree.Levels + entries/tree.EntriesPerLeaf}
	access.Time = descents*scanStartTime + entries*indexRowTime
	if !access.IndexOnly {
		access.Pages += heapPages(t, index, entries)
		access.Time += entries * heapRowTime
	}
	access.Time += access.Pages * pageTime
	return access, true
}

// heapPages returns the pages that hold so many rows found through an index.
func heapPages(t *plan.Table, index *plan.Index, rows float64) float64 {
	if len(t.Order) > 0 && index.Columns[0] == t.Order[0] {
		return min(rows, 1+rows/geometry.RowsPerPage(t))
	}
	pages := max(1, geometry.HeapPages(t))
	return pages * (1 - math.Pow(1-1/pages, rows)) // Cardenas's formula
}

// HashJoinTime returns the time of a hash join, without that of its inputs.
func HashJoinTime(left, right, result float64) float64 {
	return min(left, right)*hashBuildTime + max(left, right)*hashProbeTime + result*rowTime
}

// PassTime returns the time to pass rows through one more step.
func PassTime(rows float64) float64 { return rows * rowTime }

// DistinctTime returns the time to find the distinct ones of some rows.
func DistinctTime(rows float64) float64 { return rows * hashBuildTime }
