// Package geometry works out from PostgreSQL's page format how large a table and
// its indexes are. A table's description goes in and pages come out; no server
// is asked.
package geometry

import (
	"math"

	"github.com/layoutbench/layoutbench/internal/plan"
)

// The page format, in bytes.
const (
	PageSize     = 8192
	pageHeader   = 24
	linePointer  = 4
	tupleHeader  = 23
	indexHeader  = 8
	btreeSpecial = 16
	arrayHeader  = 20
	maxAlign     = 8

	// Longer rows are compressed or moved out of line until they are this short.
	toastThreshold = 2032
	leafFill       = 0.9
	innerFill      = 0.7
)

func align(bytes float64) float64 { return math.Ceil(bytes/maxAlign) * maxAlign }

// valueBytes returns the mean bytes of a value that is not NULL.
func valueBytes(column *plan.TableColumn) float64 {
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
		width += arrayHeader
	}
	if width > longestShortValue {
		return width + 4
	}
	return width + 1
}

// RowsPerPage returns how many of a table's rows fill a page.
func RowsPerPage(t *plan.Table) float64 {
	header, data := float64(tupleHeader), 0.0
	for i := range t.Columns {
		column := &t.Columns[i]
		if column.Filled < t.Rows {
			header = tupleHeader + math.Ceil(float64(len(t.Columns))/8)
		}
		data += valueBytes(column) * float64(column.Filled) / float64(max(t.Rows, 1))
	}
	return math.Floor((PageSize - pageHeader) / (min(align(header)+align(data), toastThreshold) + linePointer))
}

// HeapPages returns the pages of a table's own rows.
func HeapPages(t *plan.Table) float64 { return math.Ceil(float64(t.Rows) / RowsPerPage(t)) }

// A Tree is the shape of a b-tree.
type Tree struct {
	Entries, EntriesPerLeaf float64
	// Levels counts the pages from the root to a leaf, both included.
	Levels float64
	Pages  float64
}

// IndexTree returns the shape of a freshly built index.
func IndexTree(t *plan.Table, index *plan.Index) Tree {
	bytes := float64(indexHeader)
	for _, name := range index.Columns {
		bytes += valueBytes(t.Column(name))
	}
	perPage := (PageSize - pageHeader - btreeSpecial) / (align(bytes) + linePointer)
	tree := Tree{Entries: float64(t.Rows), EntriesPerLeaf: math.Floor(perPage * leafFill), Levels: 1}
	if index.Partial {
		tree.Entries = float64(t.Column(index.Columns[0]).Filled)
	}
	pages := max(1, math.Ceil(tree.Entries/tree.EntriesPerLeaf))
	tree.Pages = 1 + pages // with the meta page
	for pages > 1 {
		pages = math.Ceil(pages / (perPage * innerFill))
		tree.Levels++
		tree.Pages += pages
	}
	return tree
}
