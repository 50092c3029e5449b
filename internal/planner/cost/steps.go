package cost

import (
	"math"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// The functions here price single steps, in nanoseconds, for the search of a plan.
// They run the code by which [Model.Predict] prices the finished statement.

// SourceTime returns the time of so many runs of a scan, with any joins after it.
func (m *Model) SourceTime(source plan.Source, loops float64) float64 {
	p := predictor{Model: m}
	p.source(source, demand{planned: loops, runs: loops}.whole())
	return p.spent()
}

// HashJoinTime returns the time of a hash join of rows of two ids, without that of
// its inputs.
func (m *Model) HashJoinTime(join HashJoin) float64 {
	p := predictor{Model: m}
	p.hashRows(join, 2*idBytes, 2*idBytes)
	return p.spent()
}

// A Decoding asks the dictionary for a facet of an id in some rows.
type Decoding struct {
	ID    plan.Expr
	Facet value.Facet
	Alias string // of the dictionary
	// From is the source of the rows, if it is known.
	From plan.Source
	// Rows are over all Loops, and Unread is the share of them that will not be read.
	Rows, Loops, Unread float64
}

// LookUp returns the scan that finds each row's term by the dictionary's index.
func (m *Model) LookUp(d Decoding) *plan.Scan {
	scan := m.dictionary(d, d.Rows, d.Rows)
	scan.Where = []plan.Expr{d.condition()}
	scan.Keys = []plan.Key{{Column: placement.IDColumn, Kind: plan.KeyOuter, Share: 1 / float64(max(1, scan.Table.Rows))}}
	return scan
}

// Decode returns the quicker way to join the dictionary, as a join without its left
// side, and the time that it takes.
func (m *Model) Decode(d Decoding) (*plan.Join, float64) {
	probe := &plan.Join{Right: m.LookUp(d), Method: plan.Probe, Input: d.Rows, Rows: d.Rows}
	probeTime := m.SourceTime(probe, d.Loops)
	if distinct, known := m.distinctIDs(d); known && distinct*fewestRepeats <= d.Rows {
		each := d
		each.Rows = distinct
		probe.Right, probe.Memoized = m.LookUp(each), true
		probeTime = m.SourceTime(probe, d.Loops)
	}
	terms := float64(m.store.Dictionary.Rows)
	hash := &plan.Join{Right: m.dictionary(d, 1, terms), On: []plan.Expr{d.condition()}, Input: d.Rows, Rows: d.Rows}
	hash.Hashing = Hashing(d.Rows, terms, d.Loops, d.Unread)
	if hashTime := m.SourceTime(hash, d.Loops) / (1 - d.Unread); hashTime < probeTime {
		return hash, hashTime
	}
	return probe, probeTime
}

// fewestRepeats is how often an id must come for PostgreSQL to be sure to cache its look-up.
const fewestRepeats = 10

// distinctIDs returns the number of different ids in a column of one whole table. Only
// there does PostgreSQL know it too, and cache the probes.
func (m *Model) distinctIDs(d Decoding) (distinct float64, known bool) {
	scan, isScan := d.From.(*plan.Scan)
	column, isColumn := d.ID.(plan.Column)
	if !isScan || !isColumn || column.Alias != scan.Alias || scan.Inherited || scan.Loops != 1 || 2*scan.Rows < float64(scan.Table.Rows) {
		return 0, false
	}
	return m.table(scan.Table).Spreads[column.Name].Distinct, true
}

// Hashing chooses the side to hash, if the right one is the same in every loop. That
// is the smaller, unless the table can be kept for further loops or the first rows
// must not wait for the left side's last.
func Hashing(left, right, loops, unread float64) plan.Hashing {
	const roundingError = 1e-6
	once := math.Abs(loops-1) > roundingError
	return plan.Hashing{Once: once, Early: unread > 0, BuildLeft: !once && unread == 0 && left < right}
}

func (d Decoding) condition() plan.Expr {
	return plan.Eq(plan.Column{Alias: d.Alias, Name: placement.IDColumn}, d.ID)
}

func (m *Model) dictionary(d Decoding, loops, rows float64) *plan.Scan {
	return &plan.Scan{Table: m.store.Dictionary.Table, Alias: d.Alias, Columns: []string{placement.IDColumn, d.Facet.Column()}, Loops: loops, Rows: rows}
}
