package results

import "time"

// A Status says how a query did on a layout.
type Status string

// The statuses.
const (
	// Right is the answer that is due at the layout's own reasoning level.
	Right Status = "right"
	Wrong Status = "wrong"
	// Incomplete lacks only rows, where inference at query time has declared an
	// axiom beyond it or a service has said that it cut the answer short.
	Incomplete Status = "incomplete"
	// Refused needs a feature that is not supported, or cannot be checked.
	Refused  Status = "refused"
	Failed   Status = "failed"
	TimedOut Status = "timed out"
)

// Answered reports whether an answer came and was checked, so that its rows,
// digest and scores mean something.
func (s Status) Answered() bool { return s == Right || s == Wrong || s == Incomplete }

// A Measurement is one query on one layout.
type Measurement struct {
	Query  string `json:"query"`
	Status Status `json:"status"`
	// Detail explains any status but Right.
	Detail string `json:"detail,omitempty"`
	// UnsupportedAxioms are those that the query needs and inference at query time
	// cannot express.
	UnsupportedAxioms []string `json:"beyond,omitempty"`

	Rows int `json:"rows"`
	// Digest covers the rows, in any order. Where SPARQL allows several right
	// answers, as with LIMIT, they all have the same digest.
	Digest string `json:"digest,omitempty"`
	// Completeness and Soundness are scored against all that the ontology entails,
	// so a Right answer at a lower reasoning level may be less than complete.
	Completeness float64 `json:"completeness"`
	Soundness    float64 `json:"soundness"`

	// Times has, for each sample, the first decile of its executions' times, and Means
	// their mean. Options.Timing says what they cover. The samples of a query span the
	// same stretch of time on all layouts. A layout's Wrong answer is not timed.
	Times []time.Duration `json:"decile_ns,omitempty"`
	Means []time.Duration `json:"time_ns,omitempty"`
	// Prepared and EndToEnd are the time under each timing: the median of Times for
	// the run's own, and one short sample for the other. A service has only EndToEnd.
	Prepared time.Duration `json:"prepared_ns,omitempty"`
	EndToEnd time.Duration `json:"end_to_end_ns,omitempty"`
	// SuspectPlan says that the query took far longer than [Results.ExpectedTime].
	SuspectPlan bool `json:"suspect_plan,omitempty"`
	// Rewriting is the time from the parsed query to its plan.
	Rewriting time.Duration `json:"rewriting_ns,omitempty"`
	// Execution is absent for a service, and for an answer that is not timed.
	Execution *Execution `json:"execution,omitempty"`
	// Prediction and SQL are there once the query has been rewritten.
	Prediction *Prediction `json:"prediction,omitempty"`
	SQL        string      `json:"sql,omitempty"`

	// Instances are a template's, in the order of its values, as far as they were tried.
	// The figures above are then means, and the SQL and the plan are those of the first
	// instance that has the worst status.
	Instances []Instance `json:"instances,omitempty"`
}

// DropTimes forgets the times of a query that has gone wrong since they were taken.
func (m *Measurement) DropTimes() {
	m.Times, m.Means, m.Prepared, m.EndToEnd = nil, nil, 0, 0
	for i := range m.Instances {
		m.Instances[i].Time = 0
	}
}

// An Execution is what PostgreSQL did for a query.
type Execution struct {
	// Pages are the buffers touched or, with a cold cache, read.
	Pages int64 `json:"pages"`
	// HandledRows sums the rows that each operator gave or filtered out. It is at
	// least 1, and absent from the files of earlier versions.
	HandledRows int64         `json:"handled_rows,omitempty"`
	Planning    time.Duration `json:"planning_ns,omitempty"`
	// Plan is the text of EXPLAIN, without costs or times.
	Plan string `json:"plan"`
	// Operators are the plan's nodes, each before its inputs.
	Operators []Operator `json:"operators,omitempty"`
}

// A Prediction is what the cost models expect of a query.
type Prediction struct {
	// Pages is our model's figure for Execution.Pages.
	Pages float64 `json:"pages"`
	// Time is on the machine that the model's units were measured on.
	Time time.Duration `json:"time_ns,omitempty"`
	// PaperPages follows the paper's formulas with delayed joins, and
	// PaperClassicPages with classic ones.
	PaperPages        float64 `json:"paper_pages"`
	PaperClassicPages float64 `json:"paper_classic_pages"`
}

// An Operator is a node of an executed plan.
type Operator struct {
	Depth int    `json:"depth"` // 0 for the root
	Node  string `json:"node"`  // such as "Index Scan"
	Table string `json:"table,omitempty"`
	Alias string `json:"alias,omitempty"`
	Index string `json:"index,omitempty"`
	Loops int64  `json:"loops"`
	// PlannedRows is what PostgreSQL expected of one loop, and sizes a hash table by.
	PlannedRows float64 `json:"planned_rows,omitempty"`
	// Actual is over all loops, and its pages include those of the inputs.
	Actual Work `json:"actual"`
	// Predicted is there for the nodes that the model has a term for.
	Predicted *Work `json:"predicted,omitempty"`
}

// Work is the rows that an operator gives and the pages that it takes.
type Work struct {
	Rows  float64 `json:"rows"`
	Pages float64 `json:"pages"`
}
