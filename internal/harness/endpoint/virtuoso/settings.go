package virtuoso

import (
	"cmp"
	"fmt"
	"runtime"
)

// Options adjust a server. The zero value suits some tens of millions of triples.
type Options struct {
	Buffers int // pages of 8 KiB to cache; by default 2 GiB of them
	MaxRows int // of one answer; by default the most that Virtuoso sends
}

const (
	defaultBuffers = 262_144

	// mostRows is where Virtuoso cuts an answer whatever its settings. Only with
	// the limit set does it say so in a header.
	mostRows = 1 << 20
)

// settings follows OpenLink's advice for RDF: three quarters of the buffers may
// be dirty, a query may use every core, and nothing runs in the background.
// Like a PostgreSQL of ours, it never waits for the disk.
func (o Options) settings(sqlAddress, httpAddress string) string {
	buffers, cores := cmp.Or(o.Buffers, defaultBuffers), runtime.NumCPU()
	return fmt.Sprintf(`[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
MaxCheckpointRemap = %d
TempStorage = TempDatabase

[TempDatabase]
DatabaseFile = virtuoso-temp.db
TransactionFile = virtuoso-temp.trx

[Parameters]
ServerPort = %s
DisableUnixSocket = 1
DirsAllowed = .
CaseMode = 2
CheckpointInterval = 0
CheckpointSyncMode = 0
SchedulerInterval = 0
NumberOfBuffers = %d
MaxDirtyBuffers = %d
MaxQueryMem = 2G
ThreadsPerQuery = %d
AsyncQueueMaxThreads = %d

[HTTPServer]
ServerPort = %s
ServerRoot = www
ServerThreads = 10
MaxKeepAlives = 10
KeepAliveTimeout = 600
Charset = UTF-8

[SPARQL]
ResultSetMaxRows = %d
`, buffers/4, sqlAddress, buffers, buffers*3/4, cores, cores*3/2, httpAddress, cmp.Or(o.MaxRows, mostRows))
}
