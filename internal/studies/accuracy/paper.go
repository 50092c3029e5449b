package accuracy

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

// classicLimit ends a classic join that pairs too many rows, as one on objects can.
const classicLimit = 10 * time.Second

// OwnTerms returns the errors of the paper's formulas where its assumptions hold:
// on its three layouts, with no index, and with hash joins that do not fit in
// memory.
func OwnTerms(ctx context.Context, dataset Dataset) (text string, err error) {
	config := dataset.Config
	config.Layouts = []string{layouts.Vertical().Name, layouts.Binary().Name, layouts.Horizontal().Name}
	config.Options.Indexes, config.Session.WorkMem = layouts.NoIndexes, "64kB"
	config.LeavePlanning, config.ColdCache = false, false
	err = with(config, func(run *harness.Run) error {
		measured, failures := run.All(ctx, harness.Effort{})
		if run.Stopped() != nil {
			return failures
		}
		database, err := run.Database(ctx, run.Targets()[0])
		if err != nil {
			return err
		}
		joins, err := twoWayJoins(ctx, run, database)
		text = ownTermsTable(dataset.Name, measured, database.Placement.Dictionary.Name) + "\n" + joins
		return errors.Join(failures, err)
	})
	return text, err
}

func ownTermsTable(name string, measured *results.Results, dictionary string) string {
	t := NewTable(fmt.Sprintf("The paper on its own terms: %s, `-indexes none -work-mem 64kB`", name),
		"layout", "paper, delayed", "paper, classic", "model")
	delayed := func(m *results.Measurement) (float64, float64) {
		return m.Prediction.PaperPages, pagesWithout(dictionary, m.Execution.Operators)
	}
	classic := func(m *results.Measurement) (float64, float64) {
		return m.Prediction.PaperClassicPages, pagesWithout(dictionary, m.Execution.Operators)
	}
	for i, layout := range measured.Layouts {
		one := measured.Layouts[i : i+1]
		t.Row(layout.Name, errorsOf(one, delayed).String(), errorsOf(one, classic).String(), errorsOf(one, modelPages).String())
	}
	return t.String()
}

// pagesWithout returns the pages of an executed plan without those of a table's
// scans, or of the joins with them.
func pagesWithout(table string, nodes []results.Operator) float64 {
	var inputs [][]results.Operator
	for i, node := range nodes {
		if node.Depth == nodes[0].Depth+1 {
			end := slices.IndexFunc(nodes[i+1:], func(later results.Operator) bool { return later.Depth <= node.Depth })
			if end < 0 {
				end = len(nodes) - i - 1
			}
			inputs = append(inputs, nodes[i:i+1+end])
		}
	}
	own, below, joinsTable := nodes[0].Actual.Pages, 0.0, nodes[0].Table == table
	for _, input := range inputs {
		own -= input[0].Actual.Pages
		below += pagesWithout(table, input)
		joinsTable = joinsTable || input[len(input)-1].Table == table && len(input) <= 2 // perhaps under a Hash
	}
	if joinsTable {
		return below
	}
	return own + below
}

// twoWayJoins runs each query that is one join of a table with itself both ways,
// which are the cases that the paper has formulas for.
func twoWayJoins(ctx context.Context, run *harness.Run, database *harness.Database) (string, error) {
	t := NewTable("Classic against delayed joins on vertical, in pages", "query", "classic, paper", "classic, measured", "delayed, paper", "delayed, measured")
	cases, err := run.Cases(ctx)
	if err != nil {
		return "", err
	}
	for _, c := range cases {
		if c.Target != run.Targets()[0] || c.Result().Execution == nil {
			continue
		}
		rewriting, err := database.Rewriter.Plan(ctx, c.Query.Query)
		if err != nil {
			return "", err
		}
		join := selfJoin(rewriting.Statement.Query, database.Placement.Dictionary.Table)
		if join == nil {
			continue
		}
		cells, paper := []string{c.Query.Name}, database.Model().Paper(delayedJoin(join))
		for i, statement := range []*plan.Statement{classicJoin(join), delayedJoin(join)} {
			pages, err := pagesOf(ctx, database, statement)
			if err != nil {
				return "", err
			}
			cells = append(cells, fmt.Sprintf("%.0f", []float64{paper.Classic, paper.Delayed}[i]), pages)
		}
		t.Row(cells...)
	}
	return t.String(), nil
}

// selfJoin returns the join of a query that hashes two scans and otherwise only
// reads the dictionary, or nil.
func selfJoin(q plan.Query, dictionary *plan.Table) *plan.Join {
	scans := 0
	plan.WalkScans(q, func(scan *plan.Scan) {
		if scan.Table != dictionary {
			scans++
		}
	})
	steps := plan.Steps(plan.Selects(q)[0].From)
	if scans != 2 || len(steps) < 2 || steps[1].Method != plan.Hash || steps[1].Outer || len(steps[1].On) == 0 {
		return nil
	}
	for _, step := range steps[:2] {
		if scan, ok := step.Right.(*plan.Scan); !ok || scan.Table == dictionary {
			return nil
		}
	}
	return steps[1]
}

// delayedJoin selects and then joins, as the rewriter does.
func delayedJoin(join *plan.Join) *plan.Statement {
	return &plan.Statement{Query: &plan.Select{From: join}, Pinned: true}
}

// classicJoin joins the whole tables and then selects.
func classicJoin(join *plan.Join) *plan.Statement {
	left, right := *join.Left.(*plan.Scan), *join.Right.(*plan.Scan)
	matches := plan.Output{Name: "matches", Expr: plan.And(slices.Concat(left.Where, right.Where)...)}
	left.Where, right.Where = nil, nil
	pairs := &plan.Derived{Alias: "pairs", Query: &plan.Select{
		Columns: []plan.Output{matches}, From: &plan.Join{Left: &left, Right: &right, On: join.On}, Fenced: true,
	}}
	return &plan.Statement{Query: &plan.Select{From: pairs, Where: []plan.Expr{plan.Column{Alias: pairs.Alias, Name: matches.Name}}}, Pinned: true}
}

func pagesOf(ctx context.Context, database *harness.Database, statement *plan.Statement) (string, error) {
	query, err := database.Store.Prepare(ctx, statement)
	if err != nil {
		return "", err
	}
	limited, cancel := context.WithTimeout(ctx, classicLimit)
	defer cancel()
	explanation, err := query.Explain(limited)
	switch {
	case err == nil:
		return fmt.Sprint(explanation.Pages), nil
	case ctx.Err() == nil && limited.Err() != nil:
		return "timed out", nil
	}
	return "", err
}
