package geometry

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// The format of values that are too long for their row, in bytes.
const (
	// LongestPlainText is the longest text that a narrow row holds as it is.
	LongestPlainText = toastThreshold - 32

	toastPointer = 18
	chunkBytes   = 1996
	chunkHeader  = 24 + 12 + linePointer
)

// A Toast is the table in which another keeps its longest values, in chunks.
type Toast struct {
	// Values lie in the table, as Chunks.
	Values, Chunks float64
	bytes          float64
}

// HasToast reports whether PostgreSQL gives a table a [Toast], even an empty one.
func HasToast(t *plan.Table) bool {
	return slices.ContainsFunc(t.Columns, func(column plan.TableColumn) bool { return varies(column.Type) })
}

// Add stores a text that is longer than [LongestPlainText] some times, and returns the bytes
// that stay in its row.
func (t *Toast) Add(text string, times float64) (kept int) {
	stored := compressedLength(text)
	if stored <= LongestPlainText {
		return stored
	}
	chunks := math.Ceil(float64(stored) / chunkBytes)
	t.Values, t.Chunks, t.bytes = t.Values+times, t.Chunks+times*chunks, t.bytes+times*(float64(stored)+chunks*chunkHeader)
	return toastPointer
}

// HeapPages returns the pages of the chunks. A page has on average room for half
// a chunk left.
func (t *Toast) HeapPages() float64 {
	return math.Ceil(t.bytes / (PageSize - pageHeader - chunkBytes/2))
}

// Index returns the shape of the index that finds the chunks.
func (t *Toast) Index() Tree {
	const keyBytes = indexHeader + 8
	return treeOf(t.Chunks, indexRoom*leafFill/(keyBytes+linePointer), keyBytes)
}

// compressedLength estimates the length of a text under pglz: a repeat within the
// last 4 kB takes two or three bytes, any other byte stays, and each of these items
// takes one more bit. A text that does not shrink by a quarter is left alone.
func compressedLength(text string) int {
	const window, shortest, longestShort, longest = 4095, 4, 17, 273
	last := map[string]int{}
	bytes, items := 0, 0
	for i := 0; i < len(text); items++ {
		length := 0
		if from, seen := last[text[i:min(i+shortest, len(text))]]; seen && i-from <= window {
			for length < longest && i+length < len(text) && text[from+length] == text[i+length] {
				length++
			}
		}
		switch {
		case length > longestShort:
			bytes += 3
		case length > 0:
			bytes += 2
		default:
			bytes, length = bytes+1, 1
		}
		for end := i + length; i < end; i++ {
			last[text[i:min(i+shortest, len(text))]] = i
		}
	}
	if bytes += items / 8; 4*bytes > 3*len(text) {
		return len(text)
	}
	return bytes
}
