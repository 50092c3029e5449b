package cost

// What PostgreSQL spends on one unit of each kind of work with warm buffers, in
// nanoseconds. BenchmarkUnit in internal/studies/accuracy measures them on synthetic
// tables. Only their ratios carry over to other machines.
const (
	StatementTime = 24000 // a round trip, and a snapshot
	OpenTime      = 1200  // lock a table, and set up and close its scan
	PageTime      = 106   // pin and lock a page
	ReadTime      = 2100  // bring a page in from the operating system's cache
	SpillTime     = 13400 // write or read a temporary page, with its rows

	StartTime     = 1550 // begin a sequential scan, which asks for the file's size
	HeapRowTime   = 21   // one of its rows
	DescentTime   = 320  // find a key in an index, without the pages
	IndexRowTime  = 34   // an entry of an index scan
	FetchTime     = 24   // the row of such an entry
	BitmapTime    = 2150 // make and free a bitmap
	BitmapRowTime = 9    // add an entry to it

	HashTime  = 1200 // make and free a hash table
	BuildTime = 72   // put a row in it
	ByteTime  = 0.66 // and for each of its bytes
	ProbeTime = 14   // look a row up in it
	MissTime  = 20   // more for either, in a table too large for the processor's cache
	RowTime   = 19   // pass a row on
	GroupTime = 112  // find a row's group, or make it
	SortTime  = 5.5  // one comparison of a sort

	OperatorTime  = 2.8 // compare two ids
	ColumnTime    = 1.1 // step over a column
	CallTime      = 49  // a function on text
	ProcedureTime = 160 // a function in PL/pgSQL
	MatchTime     = 660 // a regular expression
	UnnestTime    = 335 // begin to unnest

	SendRowTime   = 20 // a row of the answer
	SendValueTime = 45 // one of its terms
)

// cachedRows is how many rows of ids make a hash table of 1 MB, which is taken to
// fit the processor's cache.
const cachedRows = 1 << 20 / 48

// hashRowsTime returns the time to put rows in a hash table, and to look others up.
func hashRowsTime(built, probing float64) float64 {
	misses := max(0, 1-cachedRows/max(1, built))
	return built*BuildTime + probing*ProbeTime + (built+probing)*misses*MissTime
}

// PassTime returns the time to pass rows through one more step.
func PassTime(rows float64) float64 { return rows * RowTime }

// DistinctTime returns the time to find the distinct ones of some rows.
func DistinctTime(rows float64) float64 { return rows * GroupTime }
