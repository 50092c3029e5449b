package estimate

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/geometry"
	"github.com/layoutbench/layoutbench/internal/plan"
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
	best := Access{Pages: pages, Time: StartTime + pages*PageTime + float64(t.Rows)*HeapRowTime}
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
	access.Time = descents*DescentTime + entries*IndexRowTime
	if !access.IndexOnly {
		access.Pages += heapPages(t, index, entries)
		access.Time += entries * FetchTime
	}
	access.Time += access.Pages * PageTime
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
