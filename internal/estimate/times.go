package estimate

import "math"

// What PostgreSQL spends on one unit of each kind of work with warm buffers, in
// nanoseconds.
const (
	StatementTime = 30000 // a round trip, and a snapshot
	OpenTime      = 3000  // lock a table, and set up and close its scan
	StartTime     = 300   // begin one run of a scan
	PageTime      = 100   // pin and lock a page
	CompareTime   = 15    // one step of a search in an index
	HeapRowTime   = 45    // a row of a sequential scan
	IndexRowTime  = 60    // an entry of an index scan
	FetchTime     = 60    // the row of such an entry
	OperatorTime  = 8     // a comparison, or a column to step over
	CallTime      = 100   // a function on text or numbers
	ColumnTime    = 3     // step over a column
	BitmapTime    = 1000  // make and free a bitmap
	UnnestTime    = 500   // begin to unnest
	BuildTime     = 110   // put a row in a hash table
	ProbeTime     = 50    // look a row up in it
	RowTime       = 30    // pass a row on
	SortTime      = 30    // one comparison of a sort
	SendTime      = 150   // one value of the answer
	SpillTime     = 4000  // write or read a temporary page
	ReadTime      = 5000  // bring a page in from the operating system's cache
)

// HashJoinTime returns the time of a hash join, without that of its inputs.
func HashJoinTime(left, right, result float64) float64 {
	return min(left, right)*BuildTime + max(left, right)*ProbeTime + result*RowTime
}

// PassTime returns the time to pass rows through one more step.
func PassTime(rows float64) float64 { return rows * RowTime }

// DistinctTime returns the time to find the distinct ones of some rows.
func DistinctTime(rows float64) float64 { return rows * BuildTime }

// DescentTime returns the time to find one key among an index's entries, without
// that of its pages.
func DescentTime(entries float64) float64 { return StartTime + math.Log2(1+entries)*CompareTime }
