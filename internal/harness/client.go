package harness

import (
	"context"
	"fmt"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/harness/mix"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A client is one connection of a mix. It changes nothing that it shares with the others.
type client struct {
	stage    *stage
	watchdog *watchdog

	service    *endpoint.Service // or else
	connection *store.Store
	prepared   [][]*store.Query // by query and instance; nil if timed end to end
	script     *update.Script   // nil without writes

	rows int // of the latest answer
}

func (c *client) open(ctx context.Context, number int) (err error) {
	s := c.stage
	if s.Target.IsService() {
		c.service = new(s.Target.service.Client())
		return nil
	}
	c.connection = s.store.Client()
	if s.run.config.Timing == results.Prepared {
		c.prepared = make([][]*store.Query, len(s.statements))
		for n, statements := range s.statements {
			for _, statement := range statements {
				prepared, err := c.connection.Prepare(ctx, statement)
				if err != nil {
					return err
				}
				c.prepared[n] = append(c.prepared[n], prepared)
			}
		}
	}
	if s.database != nil {
		c.script, err = s.database.Share(ctx, s.changes.all, c.connection, number, s.Clients)
	}
	return err
}

// warm runs each prepared statement, since PostgreSQL plans it at its first execution.
// Where nothing is prepared, one instance of each query fills the connection's caches.
func (c *client) warm() error {
	for query, one := range c.stage.cases {
		for instance := range one.instances {
			if _, err := c.do(mix.Operation{Query: query, Instance: instance}); err != nil {
				return err
			}
			if c.prepared == nil {
				break
			}
		}
	}
	if c.script == nil {
		return nil
	}
	_, err := c.watchdog.watch(nil, c.script.Warm)
	return err
}

// do fails if an answer has other rows than the one that was checked. With writes that
// cannot be known, and the store is checked afterwards.
func (c *client) do(op mix.Operation) (time.Duration, error) {
	if op.Update {
		return c.watchdog.watch(nil, c.script.Step)
	}
	i := c.stage.cases[op.Query].instances[op.Instance]
	c.rows = 0
	elapsed, err := c.watchdog.watch(c.service, func(ctx context.Context) error {
		switch {
		case c.service != nil:
			return i.excuse(c.service.Query(ctx, *i.entry, c.count))
		case c.prepared != nil:
			return c.prepared[op.Query][op.Instance].Run(ctx, c.count)
		}
		return executeText(ctx, c.stage.planner, c.connection, *i.entry, c.count)
	})
	if err == nil && c.script == nil && c.rows != i.outcome.Rows {
		err = fmt.Errorf("wrong: %d rows, and the answer that was checked had %d", c.rows, i.outcome.Rows)
	}
	if err != nil {
		return 0, fmt.Errorf("%s: %w", i.name(), err)
	}
	return elapsed, nil
}

func (c *client) count([]graph.Term) error {
	c.rows++
	return nil
}

func (c *client) close() {
	c.watchdog.close()
	if c.service != nil {
		c.service.Close()
	} else {
		c.connection.Disconnect()
	}
}
