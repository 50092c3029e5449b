// Package results is the content of results.json: what a run measured, and what
// it takes to repeat it. The harness fills it in; the report and the regression
// gate read it. It knows nothing of how anything is measured.
//
// A duration is a whole number of nanoseconds, a share lies between 0 and 1, and
// a field that is absent was not measured.
package results

import (
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/metrics"
)

// Format is the version of the file. It grows when a field goes or changes its
// meaning, and not when one is added.
const Format = 1

// Results are those of one run.
type Results struct {
	Format   int       `json:"format"`
	Started  time.Time `json:"started,omitzero"`
	Versions Versions  `json:"versions,omitzero"`
	Data     Data      `json:"data"`
	Options  Options   `json:"options"`
	// Server is zero if the run needed none.
	Server Server `json:"server,omitzero"`
	// Structure describes the data as given, without the ontology.
	Structure metrics.Structure `json:"structure,omitzero"`
	Queries   []Query           `json:"queries"`
	// Layouts are in the order asked for, with the SPARQL services last.
	Layouts []*Layout `json:"layouts"`
	Advice  *Advice   `json:"advice,omitempty"`
	// Tailoring describes the designed layout, if the run has one.
	Tailoring *Tailoring `json:"tailoring,omitempty"`
	// TimeScale turns the cost model's times into this machine's: the median ratio
	// of measured to predicted time.
	TimeScale float64 `json:"time_scale,omitempty"`
	// TurnSpread says how steady the machine was: how many times as long a query took
	// in its slow turns as in its quick ones. It is the median over queries and layouts.
	TurnSpread float64 `json:"turn_spread,omitempty"`
	// Notices are the warnings that the run printed.
	Notices []string `json:"notices,omitempty"`
	// Stopped says why the run ended early. What it holds is still valid.
	Stopped string `json:"stopped,omitempty"`
}

// Versions describe the program and the machine.
type Versions struct {
	Layoutbench string `json:"layoutbench"`
	Go          string `json:"go,omitempty"`
	Platform    string `json:"platform,omitempty"` // such as linux/amd64
	CPU         string `json:"cpu,omitempty"`
	Cores       int    `json:"cores,omitempty"`
}

// Data identifies what was loaded.
type Data struct {
	// Sources and Ontology are as the user gave them.
	Sources  []string `json:"sources"`
	Ontology []string `json:"ontology,omitempty"`
	// Digest covers the triples of the data and the ontology, in any order.
	Digest string `json:"digest"`
	// Triples and OntologyTriples count distinct triples as given.
	Triples         int `json:"triples"`
	OntologyTriples int `json:"ontology_triples"`
}

// Options are the run's flags, with defaults filled in. A preset overrides some
// of them: see each layout's [Design].
type Options struct {
	Queries         []string      `json:"queries,omitempty"`
	Answers         string        `json:"answers,omitempty"`
	Instances       int           `json:"instances,omitempty"` // absent unless values were drawn, from the data or a log
	Reasoning       string        `json:"reasoning"`
	Inference       string        `json:"inference"`
	Indexes         string        `json:"indexes"`
	Literals        string        `json:"literals"`
	Multivalued     string        `json:"multivalued"`
	Architecture    int           `json:"architecture"`
	OntologyLayout  string        `json:"ontology_layout"`
	SQL             string        `json:"sql,omitempty"` // GeneralSQL, or absent for fitted
	Timing          Timing        `json:"timing,omitempty"`
	Cache           string        `json:"cache"`
	Planner         string        `json:"planner"`
	WorkMem         string        `json:"work_mem,omitempty"`
	ParallelWorkers int           `json:"parallel_workers"`
	QueryTimeout    time.Duration `json:"query_timeout_ns"`
	Graphs          string        `json:"graphs,omitempty"` // empty if named graphs are merged
	DefaultGraph    string        `json:"default_graph,omitempty"`
	SkipBadLines    bool          `json:"skip_bad_lines,omitempty"`
	// Clients and Writes are absent unless a mix was run.
	Clients []int   `json:"clients,omitempty"`
	Writes  float64 `json:"writes,omitempty"`
}

// GeneralSQL is the mode whose statements are right for any graph that the store may come to hold.
const GeneralSQL = "general"

// A Timing says what a query's time covers.
type Timing string

// The timings.
const (
	// Prepared is one execution of a statement that is planned already.
	Prepared Timing = "prepared"
	// EndToEnd runs from the SPARQL text to the last decoded row.
	EndToEnd Timing = "end-to-end"
)

// Other returns the timing that this is not. Files of earlier versions name none, and mean Prepared.
func (t Timing) Other() Timing {
	if t == EndToEnd {
		return Prepared
	}
	return EndToEnd
}

// Server describes the PostgreSQL that was measured.
type Server struct {
	Source        string    `json:"source"` // container, local or url
	Image         string    `json:"image,omitempty"`
	Version       string    `json:"version"`
	VersionNumber int       `json:"version_number"` // such as 150004
	Settings      []Setting `json:"settings"`
	// Cluster is zero for one server.
	Cluster Cluster `json:"cluster,omitzero"`
}

// A Setting is a PostgreSQL parameter.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Query is one query of the workload.
type Query struct {
	Name   string  `json:"name"`
	SPARQL string  `json:"sparql"`
	Weight float64 `json:"weight"` // 1 unless -weights, a file or a log gives another
	// Template is there if the query has placeholders, and they have values.
	Template *Template `json:"template,omitempty"`
}

// Advice is the cost model's ranking, made without the measurements.
type Advice struct {
	// Layout is the pick, and CloseTo those that the model cannot tell from it.
	Layout  string   `json:"layout"`
	CloseTo []string `json:"close_to,omitempty"`
	// Ranking has the best layout first.
	Ranking []Ranked `json:"ranking"`
	// Outcome is there once queries have been timed on the pick.
	Outcome *Outcome `json:"outcome,omitempty"`
	// Explanation is the text that describes a designed layout, where nothing is measured.
	Explanation string `json:"-"`
}

// Ranked is what the model predicts for one layout.
type Ranked struct {
	Layout string `json:"layout"`
	// RelativeTime is the workload's time as a multiple of the pick's.
	RelativeTime float64  `json:"relative_time"`
	Pages        float64  `json:"pages"`
	DiskBytes    int64    `json:"disk_bytes"`
	Reasons      []string `json:"reasons,omitempty"`
}

// An Outcome says how the advice fared.
type Outcome struct {
	Fastest string `json:"fastest"`
	// Slowdown is the pick's workload time as a multiple of the fastest layout's.
	Slowdown float64 `json:"slowdown"`
}

// Layout returns the layout with a name, or nil.
func (r *Results) Layout(name string) *Layout {
	if i := slices.IndexFunc(r.Layouts, func(l *Layout) bool { return l.Name == name }); i >= 0 {
		return r.Layouts[i]
	}
	return nil
}
