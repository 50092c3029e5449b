package store

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
)

// shardNumber ends the name of a shard, and differs from load to load.
var shardNumber = regexp.MustCompile(`_\d+$`)

// A clusterReport is the output of EXPLAIN on a coordinator or a worker.
type clusterReport struct {
	Plan         clusterNode
	Milliseconds float64 `json:"Planning Time"`
}

type clusterNode struct {
	node
	Plans       []clusterNode
	Distributed *struct {
		Subplans []struct{ PlannedStmt []clusterReport }
		Job      struct {
			Count int `json:"Task Count"`
			Tasks []clusterTask
		}
	} `json:"Distributed Query"`
}

type clusterTask struct {
	Node    string
	Reports [][]clusterReport `json:"Remote Plan"`
}

// explainOnCluster is [Query.Explain] for a cluster. It explains the statement's
// text, because for EXECUTE Citus asks its workers for no buffers. The first
// execution warms the workers' caches.
func (q *Query) explainOnCluster(ctx context.Context) (*Explanation, error) {
	var lines []string
	err := q.transact(ctx, func() (err error) {
		for range 2 {
			if lines, err = q.session.lines(ctx, "EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, COSTS OFF, FORMAT JSON) "+q.sql); err != nil {
				break
			}
		}
		return err
	}, sqlprint.SetLocal("citus.explain_all_tasks", "on"))
	if err != nil {
		return nil, q.store.host.explain(ctx, err)
	}
	var reports [1]clusterReport
	if err := json.Unmarshal([]byte(strings.Join(lines, "\n")), &reports); err != nil {
		return nil, fmt.Errorf("reading the output of EXPLAIN: %w", err)
	}
	root, err := reports[0].Plan.onCoordinator()
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	outline(&text, root, 0)
	return &Explanation{
		Pages: root.Pages, PagesRead: root.PagesRead, Root: root, Text: strings.TrimSuffix(text.String(), "\n"),
		Planning: time.Duration(reports[0].Milliseconds * float64(time.Millisecond)),
	}, nil
}

// onCoordinator returns an operator with the pages of all the tasks below it. The
// coordinator's own shared buffers are those of its catalogue, and are left out.
func (n *clusterNode) onCoordinator() (Operator, error) {
	operator := Operator{Node: n.Type, Rows: n.Rows * float64(n.Loops), Removed: n.removed(), Loops: n.Loops}
	inputs, spilled := n.Plans, n.buffers
	if n.Distributed != nil {
		operator.Node = "Gather from Workers"
		for _, subplan := range n.Distributed.Subplans {
			for _, report := range subplan.PlannedStmt {
				inputs = append(inputs, report.Plan)
			}
		}
	}
	for i := range inputs {
		child, err := inputs[i].onCoordinator()
		if err != nil {
			return Operator{}, err
		}
		if i >= len(n.Plans) {
			child = Operator{Node: "Stage", Rows: child.Rows, Loops: 1, Pages: child.Pages, PagesRead: child.PagesRead, Children: []Operator{child}}
		}
		spilled.TempRead, spilled.TempWritten = spilled.TempRead-inputs[i].TempRead, spilled.TempWritten-inputs[i].TempWritten
		operator.adopt(child)
	}
	operator.Pages += max(0, spilled.TempRead+spilled.TempWritten)
	operator.PagesRead += max(0, spilled.TempRead)
	if n.Distributed == nil {
		return operator, nil
	}
	return operator, operator.adoptTasks(n.Distributed.Job.Tasks, n.Distributed.Job.Count)
}

func (o *Operator) adopt(child Operator) {
	o.Children, o.Pages, o.PagesRead = append(o.Children, child), o.Pages+child.Pages, o.PagesRead+child.PagesRead
}

func (o *Operator) adoptTasks(tasks []clusterTask, count int) error {
	if len(tasks) != count {
		return fmt.Errorf("EXPLAIN shows %d of %d tasks, so pages cannot be summed", len(tasks), count)
	}
	slices.SortStableFunc(tasks, func(a, b clusterTask) int { return cmp.Compare(a.Node, b.Node) }) // they come slowest first
	for _, task := range tasks {
		for _, report := range slices.Concat(task.Reports...) {
			root := report.Plan.onWorker()
			o.adopt(Operator{Node: "Task", Rows: root.Rows, Loops: 1, Pages: root.Pages, PagesRead: root.PagesRead, Children: []Operator{root}})
		}
	}
	return nil
}

func (n *clusterNode) onWorker() Operator {
	operator := n.operator()
	operator.Table, operator.Index = shardNumber.ReplaceAllString(n.Table, ""), shardNumber.ReplaceAllString(n.Index, "")
	for i := range n.Plans {
		operator.Children = append(operator.Children, n.Plans[i].onWorker())
	}
	return operator
}

// outline writes the plan that ran. EXPLAIN without ANALYZE would show another, made
// without the sizes of the stages.
func outline(text *strings.Builder, o Operator, depth int) {
	text.WriteString(strings.Repeat("  ", depth) + o.Node)
	if o.Index != "" {
		text.WriteString(" using " + o.Index)
	}
	if o.Table != "" {
		text.WriteString(" on " + o.Table + " " + o.Alias)
	}
	text.WriteString("\n")
	for _, child := range o.Children {
		outline(text, child, depth+1)
	}
}
