package harness

import (
	"context"
	"time"

	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Measure checks the answer unless that has been done, and then records the
// pages that the query touches and those that the models predict, once.
func (c *Case) Measure(ctx context.Context) error {
	if c.result == nil {
		_ = c.Check(ctx) // failure gives the same error
	} else if c.dropped && c.failure() == nil {
		_ = c.checkAgain(ctx)
	}
	if c.run.stopIfFatal(ctx, nil) {
		return c.run.stopped
	}
	if err := c.failure(); err != nil || c.Target.IsService() || c.result.Execution != nil {
		return err
	}
	var predictions []cost.Prediction
	for _, i := range c.instances {
		if err := i.explain(ctx); err != nil {
			return i.settle(ctx, err)
		}
		predictions = append(predictions, i.predicted)
	}
	if c.prediction = new(meanPrediction(predictions)); c.Query.isTemplate() {
		c.result.SetWork(c.outcomes())
	}
	return nil
}

func (i *instance) explain(ctx context.Context) error {
	config, explain := i.run.config, i.prepared.Explain
	if config.ColdCache {
		explain = i.prepared.ExplainCold
	}
	// The query has run within its limit; this may run it twice, and restart the server.
	limit := 3*config.QueryTimeout + time.Minute
	limited, cancel := context.WithTimeoutCause(ctx, limit, &timeoutError{who: "explaining the query", limit: limit})
	defer cancel()
	explanation, err := explain(limited)
	if err == nil {
		i.outcome.Execution = &results.Execution{
			Pages: pagesUnder(config, explanation.Pages, explanation.PagesRead), Planning: explanation.Planning, Plan: explanation.Text,
			HandledRows: explanation.Root.HandledRows(), Operators: flatten(nil, explanation.Root, 0, config),
		}
		i.predict()
		i.pairOperators()
	}
	return err
}

func flatten(list []results.Operator, operator store.Operator, depth int, config Config) []results.Operator {
	list = append(list, results.Operator{
		Depth: depth, Node: operator.Node, Table: operator.Table, Alias: operator.Alias, Index: operator.Index, Loops: operator.Loops,
		PlannedRows: operator.Planned,
		Actual:      results.Work{Rows: operator.Rows, Pages: float64(pagesUnder(config, operator.Pages, operator.PagesRead))},
	})
	for _, child := range operator.Children {
		list = flatten(list, child, depth+1, config)
	}
	return list
}
