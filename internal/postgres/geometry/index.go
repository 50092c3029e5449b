package geometry

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// The format of index pages, in bytes.
const (
	indexHeader  = 8
	nullBitmap   = 8 // of an entry with a NULL, after alignment
	btreeSpecial = 16
	rowPointer   = 6
	indexRoom    = PageSize - pageHeader - btreeSpecial

	leafFill  = 0.9
	innerFill = 0.7
	// A build limits a posting list to the room that it leaves free on a leaf.
	longestPosting = 808
)

// A Tree is the shape of an index.
type Tree struct {
	Entries, EntriesPerLeaf float64
	// Levels counts the pages from the root to a leaf, both included.
	Levels float64
	Pages  float64
}

// IndexTree returns the shape of a freshly built b-tree whose keys all differ.
func IndexTree(t *plan.Table, index *plan.Index) Tree {
	entries := float64(t.Rows)
	if index.Partial {
		entries = float64(t.Column(index.Columns[0]).Filled)
	}
	keyBytes := entryBytes(t, index)
	return treeOf(entries, math.Floor(indexRoom*leafFill/(keyBytes+linePointer)), keyBytes)
}

// entryBytes returns the mean length of an entry.
func entryBytes(t *plan.Table, index *plan.Index) float64 {
	whole, bare, filled, step := float64(indexHeader), float64(indexHeader+nullBitmap), 1.0, 0.0
	for _, name := range slices.Concat(index.Columns, index.Include) {
		column := t.Column(name)
		whole += ValueBytes(column)
		if varies(column.Type) {
			step = 1
		}
		if column.Filled == t.Rows || index.Partial {
			bare += ValueBytes(column)
		} else {
			filled = min(filled, float64(column.Filled)/float64(t.Rows))
		}
	}
	return filled*meanAligned(whole, step) + (1-filled)*align(bare)
}

// Repeats say how many keys of an index stand for each number of rows.
type Repeats map[int]int

// DeduplicatedTree returns the shape of a freshly built b-tree that holds each
// key once, with a list of its rows.
func DeduplicatedTree(t *plan.Table, index *plan.Index, repeats Repeats) Tree {
	keyBytes := math.Round(entryBytes(t, index))
	longest := int((longestPosting - keyBytes) / rowPointer)
	tupleBytes := func(rows int) int {
		if rows <= 1 {
			return rows * int(keyBytes+linePointer)
		}
		return int(align(keyBytes+float64(rows*rowPointer))) + linePointer
	}
	entries, bytes := 0, 0
	for rows, keys := range repeats {
		entries += rows * keys
		bytes += keys * (rows/longest*tupleBytes(longest) + tupleBytes(rows%longest))
	}
	return treeOf(float64(entries), indexRoom*leafFill*float64(entries)/float64(max(1, bytes)), keyBytes)
}

// InvertedTree returns the shape of a freshly built GIN index on an array of ids.
// A key's rows are stored as differences, mostly of one or two bytes, and a page
// that overflows is split in half.
func InvertedTree(repeats Repeats) Tree {
	const keyBytes, listHeader, differenceBytes, fill = indexHeader + 4, 8, 1.5, 0.5
	entries, bytes := 0, 0
	for rows, keys := range repeats {
		entries += rows * keys
		bytes += keys * int(align(keyBytes+listHeader+differenceBytes*float64(rows-1))+linePointer)
	}
	if bytes <= indexRoom {
		return treeOf(float64(entries), float64(entries), keyBytes)
	}
	return treeOf(float64(entries), indexRoom*fill*float64(entries)/float64(bytes), keyBytes)
}

func treeOf(entries, perLeaf, keyBytes float64) Tree {
	tree := Tree{Entries: entries, EntriesPerLeaf: max(1, perLeaf), Levels: 1}
	pages := max(1, math.Ceil(entries/tree.EntriesPerLeaf))
	tree.Pages = 1 + pages // with the meta page
	for pages > 1 {
		pages = math.Ceil(pages / (indexRoom * innerFill / (keyBytes + linePointer)))
		tree.Levels++
		tree.Pages += pages
	}
	return tree
}
