package store

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
)

// An Explanation says what one execution of a query did.
type Explanation struct {
	// Pages are the shared and temporary buffers touched, and PagesRead those of
	// them that were not in PostgreSQL's cache. Planning's are left out.
	Pages, PagesRead int64
	// Planning is how long PostgreSQL takes to plan the query.
	Planning time.Duration
	Root     Operator
	// Text is the plan without costs or times.
	Text string
}

// An Operator is a node of an executed plan.
type Operator struct {
	Node                string // such as "Index Scan"
	Table, Alias, Index string // where it has them
	// Rows, Pages and PagesRead are over all Loops, and the pages include those of
	// the Children. PostgreSQL rounds rows per loop, so Rows may be off by half of Loops.
	Rows float64
	// Removed are the rows that its conditions rejected, rounded likewise.
	Removed float64
	// Planned is what PostgreSQL expected of one loop.
	Planned          float64
	Loops            int64
	Pages, PagesRead int64
	Children         []Operator
}

// HandledRows sums the rows that an operator and those below it gave or rejected.
// Each loop counts as one row at least, so that rounding hides no probe.
func (o Operator) HandledRows() int64 {
	rows := max(o.Loops, int64(math.Round(o.Rows+o.Removed)))
	for _, child := range o.Children {
		rows += child.HandledRows()
	}
	return rows
}

// Explain executes the query with the session's caches warm, so that no page of
// the catalogue is counted. That takes two executions if it has not run before.
func (q *Query) Explain(ctx context.Context) (*Explanation, error) {
	if err := q.ready(ctx); err != nil {
		return nil, q.store.host.explain(ctx, err)
	}
	if q.opening != nil {
		return q.explainOnCluster(ctx)
	}
	warm := q.warm
	report, err := q.analyse(ctx)
	// Planning touches pages only if the caches have been flushed since.
	if err == nil && (!warm || report.Planning.touched() > 0) {
		report, err = q.analyse(ctx)
	}
	return q.describe(ctx, report, err)
}

// ExplainCold executes the query once, after [Query.Cool].
func (q *Query) ExplainCold(ctx context.Context) (*Explanation, error) {
	if err := q.Cool(ctx); err != nil {
		return nil, err
	}
	report, err := q.analyse(ctx)
	return q.describe(ctx, report, err)
}

func (q *Query) analyse(ctx context.Context) (*report, error) {
	lines, err := q.session.lines(ctx, "EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) "+sqlprint.Execute(q.name, q.arguments))
	if err != nil {
		return nil, err
	}
	q.warm = true
	var reports [1]report
	if err := json.Unmarshal([]byte(strings.Join(lines, "\n")), &reports); err != nil {
		return nil, fmt.Errorf("reading the output of EXPLAIN: %w", err)
	}
	return &reports[0], nil
}

// planAfresh returns the lines of a new plan. Only a prepared statement gets one that is
// for any arguments.
func (q *Query) planAfresh(ctx context.Context) ([]string, error) {
	const explain, name = "EXPLAIN (COSTS OFF, SUMMARY) ", "explained"
	if len(q.arguments) == 0 {
		return q.session.lines(ctx, explain+q.sql)
	}
	if _, err := q.prepareAs(ctx, q.session, name); err != nil {
		return nil, err
	}
	lines, err := q.session.lines(ctx, explain+sqlprint.Execute(name, q.arguments))
	return lines, cmp.Or(err, q.session.PgConn().Deallocate(context.WithoutCancel(ctx), name))
}

// describe plans the statement afresh, for the plan's text and the time it takes.
func (q *Query) describe(ctx context.Context, report *report, err error) (*Explanation, error) {
	var lines []string
	if err == nil {
		lines, err = q.planAfresh(ctx)
	}
	if err != nil {
		return nil, q.store.host.explain(ctx, err)
	}
	// From 18 on, PostgreSQL says this of every nested loop that a pinned statement forces.
	lines = slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "Disabled: true" })
	text, summary, _ := strings.Cut(strings.Join(lines, "\n"), "\nPlanning Time: ")
	planning, err := time.ParseDuration(strings.ReplaceAll(summary, " ", ""))
	if err != nil {
		return nil, fmt.Errorf("reading the planning time that EXPLAIN gives: %w", err)
	}
	root := report.Plan.operator()
	return &Explanation{Pages: root.Pages, PagesRead: root.PagesRead, Planning: planning, Root: root, Text: text}, nil
}

// lines returns the rows of a statement with one column.
func (c *connection) lines(ctx context.Context, statement string) ([]string, error) {
	var lines []string
	result := c.PgConn().ExecParams(ctx, statement, nil, nil, nil, nil)
	for result.NextRow() {
		lines = append(lines, string(result.Values()[0]))
	}
	_, err := result.Close()
	return lines, err
}

// A report is the output of EXPLAIN.
type report struct {
	Plan     node
	Planning buffers
}

type node struct {
	buffers
	Type  string  `json:"Node Type"`
	Table string  `json:"Relation Name"`
	Alias string  `json:"Alias"`
	Index string  `json:"Index Name"`
	Rows  float64 `json:"Actual Rows"`
	Loops int64   `json:"Actual Loops"`
	Plans []node

	Planned float64 `json:"Plan Rows"`

	Filtered     float64 `json:"Rows Removed by Filter"`
	JoinFiltered float64 `json:"Rows Removed by Join Filter"`
	Rechecked    float64 `json:"Rows Removed by Index Recheck"`
}

func (n *node) removed() float64 {
	return (n.Filtered + n.JoinFiltered + n.Rechecked) * float64(n.Loops)
}

type buffers struct {
	SharedHit   int64 `json:"Shared Hit Blocks"`
	SharedRead  int64 `json:"Shared Read Blocks"`
	TempRead    int64 `json:"Temp Read Blocks"`
	TempWritten int64 `json:"Temp Written Blocks"`
}

func (b buffers) touched() int64 { return b.SharedHit + b.SharedRead + b.TempRead + b.TempWritten }

func (n *node) operator() Operator {
	operator := Operator{
		Node: n.Type, Table: n.Table, Alias: n.Alias, Index: n.Index,
		Rows: n.Rows * float64(n.Loops), Removed: n.removed(), Planned: n.Planned, Loops: n.Loops, Pages: n.touched(), PagesRead: n.SharedRead + n.TempRead,
	}
	for i := range n.Plans {
		operator.Children = append(operator.Children, n.Plans[i].operator())
	}
	return operator
}
