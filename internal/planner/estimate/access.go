package estimate

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
)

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
		time += accessTime(t, scan.Keys, columns, rows)
	}
	return time * scan.Loops
}

// accessTime returns the time of the quickest way to read some columns of the rows of a table
// that meet some keys.
func accessTime(t *plan.Table, keys []plan.Key, columns []string, rows float64) float64 {
	best := StartTime + geometry.HeapPages(t)*PageTime + float64(t.Rows)*HeapRowTime
	for i := range t.Indexes {
		index := &t.Indexes[i]
		for used := 1; used <= len(index.Columns); used++ { // a long list on a later column is sooner left to a filter
			best = min(best, indexTime(t, index, index.Columns[:used], keys, columns, rows))
		}
	}
	return best
}

// indexTime returns the time to search by the first columns of an index, which is
// infinite if the keys do not allow that.
func indexTime(t *plan.Table, index *plan.Index, searched []string, keys []plan.Key, columns []string, rows float64) float64 {
	used, descents, entries := 0, 1.0, float64(t.Rows)
	for _, column := range searched {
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
	if used < len(searched) {
		return math.Inf(1)
	}
	if used == len(keys) || entries < rows {
		entries = rows
	}
	tree := geometry.IndexTree(t, index)
	time := descents*(DescentTime+tree.Levels*PageTime) + entries*(IndexRowTime+PageTime/tree.EntriesPerLeaf)
	if !index.Covers(columns) {
		time += heapPages(t, index, entries)*PageTime + entries*FetchTime
	}
	return time
}

// heapPages returns the pages that hold so many rows found through an index.
func heapPages(t *plan.Table, index *plan.Index, rows float64) float64 {
	if len(t.Order) > 0 && index.Columns[0] == t.Order[0] {
		return min(rows, 1+rows/geometry.RowsPerPage(t))
	}
	pages := max(1, geometry.HeapPages(t))
	return pages * (1 - math.Pow(1-1/pages, rows)) // Cardenas's formula
}
