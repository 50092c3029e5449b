package geometry

import (
	"math"
	"math/bits"
)

// HashTree returns the shape of a freshly built hash index, as a tree of one level.
func HashTree(entries int) Tree {
	const (
		entriesPerBucket = 307 // 75% of a page, at 20 bytes each
		// Buckets come in powers of two up to wholeDoubling, and then in quarters of one.
		wholeDoubling = 512
		otherPages    = 2 // the meta page and a bitmap
	)
	buckets := max(2, entries/entriesPerBucket)
	step := 1 << bits.Len(uint(buckets-1))
	if step > wholeDoubling {
		step /= 8
	}
	pages := math.Ceil(float64(buckets)/float64(step)) * float64(step)
	return Tree{Entries: float64(entries), EntriesPerLeaf: entriesPerBucket, Levels: 1, Pages: pages + otherPages}
}
