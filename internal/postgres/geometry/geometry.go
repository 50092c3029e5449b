// Package geometry works out from PostgreSQL's page format how large a table and
// its indexes are. A table's description goes in and pages come out; no server
// is asked.
package geometry

import (
	"math"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// The page format, in bytes.
const (
	PageSize    = 8192
	pageHeader  = 24
	linePointer = 4
	tupleHeader = 23
	arrayHeader = 20
	maxAlign    = 8

	// Longer rows are compressed or moved out of line until they are this short.
	toastThreshold = 2032
)

func align(bytes float64) float64 { return math.Ceil(bytes/maxAlign) * maxAlign }

// meanAligned returns the mean aligned length of tuples whose lengths vary in
// steps of some bytes, or are all the same if that is 0.
func meanAligned(bytes, step float64) float64 {
	if step == 0 {
		return align(bytes)
	}
	return bytes + (maxAlign-step)/2
}

// varies reports whether the values of a type differ in length.
func varies(t plan.Type) bool { return t == plan.Text || t == plan.Numeric || t == plan.IntegerArray }

// ValueBytes returns the mean bytes of a value that is not NULL.
func ValueBytes(column *plan.TableColumn) float64 {
	const longestShortValue = 126
	switch column.Type {
	case plan.Boolean:
		return 1
	case plan.Integer, plan.Real:
		return 4
	case plan.BigInt, plan.Double, plan.Timestamp:
		return 8
	}
	width := column.Width
	if column.Type == plan.IntegerArray {
		width += arrayHeader - 4
	}
	if width > longestShortValue {
		return width + 4
	}
	return width + 1
}

// RowsPerPage returns how many of a table's rows fill a page, on average.
func RowsPerPage(t *plan.Table) float64 {
	header, data, step := float64(tupleHeader), 0.0, 0.0
	for i := range t.Columns {
		column := &t.Columns[i]
		data += ValueBytes(column) * float64(column.Filled) / float64(max(t.Rows, 1))
		if column.Filled < t.Rows {
			header = tupleHeader + math.Ceil(float64(len(t.Columns))/8)
		}
		switch {
		case varies(column.Type):
			step = 1
		case column.Filled < t.Rows && step == 0:
			step = 4
		}
	}
	rows := (PageSize - pageHeader) / (min(align(header)+meanAligned(data, step), toastThreshold) + linePointer)
	if step == 0 {
		return math.Floor(rows)
	}
	return max(rows-0.5, PageSize/(toastThreshold+linePointer)) // half a row's room is left over
}

// HeapPages returns the pages of a table's own rows.
func HeapPages(t *plan.Table) float64 { return math.Ceil(float64(t.Rows) / RowsPerPage(t)) }

// VisibilityPages returns the size of the visibility map of a heap, which has two
// bits for each page.
func VisibilityPages(heapPages float64) float64 {
	return math.Ceil(heapPages / (4 * (PageSize - pageHeader)))
}

// MapPages returns the size of a vacuumed heap's visibility map and free-space
// map. The second is a tree of three levels with a byte for each page.
func MapPages(heapPages float64) float64 {
	const pagesPerLeaf, upperLevels = 4069, 2
	if heapPages == 0 {
		return 0
	}
	return VisibilityPages(heapPages) + upperLevels + math.Ceil(heapPages/pagesPerLeaf)
}
