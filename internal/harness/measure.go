package harness

import (
	"context"
	"time"

	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Measure checks the answer unless that has been done, and then records the
// pages that the query touches and those that the models predict, once.
func (c *Case) Measure(ctx context.Context) error {
	if c.result == nil {
		_ = c.Check(ctx) // settle gives the same error
	}
	if err := c.settle(ctx, nil); err != nil || c.Target.IsService() || c.result.Execution != nil {
		return err
	}
	config, explain := c.run.config, c.prepared.Explain
	if config.ColdCache {
		explain = c.prepared.ExplainCold
	}
	// The query has run within its limit; this may run it twice, and restart the server.
	limit := 3*config.QueryTimeout + time.Minute
	limited, cancel := context.WithTimeoutCause(ctx, limit, &timeoutError{who: "explaining the query", limit: limit})
	defer cancel()
	explanation, err := explain(limited)
	if err == nil {
		c.result.Execution = &results.Execution{
			Pages: pagesUnder(config, explanation.Pages, explanation.PagesRead), Planning: explanation.Planning, Plan: explanation.Text,
			HandledRows: explanation.Root.HandledRows(), Operators: flatten(nil, explanation.Root, 0, config),
		}
		c.predict()
		c.pairOperators()
	}
	return c.settle(ctx, err)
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
