package harness

import (
	"io"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/planner/designer"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

// A Config describes a run. Start from [DefaultConfig]. docs/running.md has the
// flag that sets each field.
type Config struct {
	Source source.Spec
	// Answers is a folder of expected results.
	Answers string
	// Instances is how many rows of values to draw for a template, or to keep from a log.
	Instances int
	// Weights are by query name, in place of those that files and logs give, or else 1.
	Weights map[string]float64

	// Layouts names layouts and presets, or is "all".
	Layouts []string
	// DiskBudget is the most that the tailored layout may take; the zero value is vertical's size.
	DiskBudget designer.Budget
	// Design is a design.json that the tailored layout takes in place of a search.
	Design string
	// Own are the user's layouts, which "all" includes.
	Own []layouts.Layout
	// Endpoints are SPARQL services, each as name=URL.
	Endpoints []string

	// Reasoning is nil for OWL with an ontology, and none without.
	Reasoning      *reason.Level
	InferAtQuery   bool
	Options        layouts.Options
	Architecture   int
	OntologyLayout string
	// GeneralSQL makes open stores, whose statements are right for any graph that they may come to hold.
	GeneralSQL bool

	Timing    results.Timing
	ColdCache bool
	// LeavePlanning lets PostgreSQL order the joins.
	LeavePlanning bool
	Session       store.Options
	QueryTimeout  time.Duration
	// SharedBuffers is that of a server of ours; empty suits the data and the machine.
	SharedBuffers string
	// Memory limits the whole process; 0 follows the machine.
	Memory memory.Size
	// Scale is how many times as large the data is that the advice and the design are for.
	Scale int

	// Clients are the numbers of clients to run the mix with; see [Config.ClientCounts].
	Clients []int
	// Writes is the share of the mix's operations that are updates.
	Writes float64

	// Out is the folder for files; empty writes none.
	Out string
	// Saturated adds the saturated graph to an export.
	Saturated bool
	// Baseline is an earlier results.json, which is never written over. Pages, rows
	// handled and sizes may exceed its own by the share Tolerance.
	Baseline  string
	Tolerance float64
	// Record is where to write a new baseline.
	Record string

	// Server, if set, is used and left running. Otherwise the run has its own.
	Server *server.Server
	// Progress, if set, receives notices and progress.
	Progress io.Writer
}

// ClientCounts returns the numbers of clients that were asked for, or else the default.
func (c Config) ClientCounts() []int {
	if c.Clients == nil {
		return []int{1, 4}
	}
	return c.Clients
}

// DefaultConfig returns what a run does without flags.
func DefaultConfig() Config {
	return Config{
		Source:         source.Spec{Data: []string{"lubm:1"}},
		Instances:      16,
		Layouts:        []string{allLayouts},
		Timing:         results.Prepared,
		Architecture:   1,
		Scale:          1,
		OntologyLayout: layouts.Vertical().Name,
		QueryTimeout:   time.Minute,
		Tolerance:      0.05,
	}
}
