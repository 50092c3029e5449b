package harness

import (
	"cmp"
	"time"

	"github.com/layoutbench/layoutbench/internal/planner"
)

// A Variation is another way to plan and run a case on the same load.
type Variation struct {
	LeavePlanning bool
	// WorkMem is work_mem in bytes; 0 keeps the run's.
	WorkMem int64
	// Timeout stands in for -query-timeout.
	Timeout time.Duration
}

// Vary returns a case that can take turns with c, which must be on a layout. It is
// checked like any other, and is no part of the run's results.
func (c *Case) Vary(how Variation) *Case {
	varied := c.run.newCase(c.Query, c.Target)
	varied.variation = how
	return varied
}

func (c *Case) timeout() time.Duration { return cmp.Or(c.variation.Timeout, c.run.config.QueryTimeout) }

// planner returns the planner of the case's layout, which has been loaded.
func (c *Case) planner() *planner.Planner {
	p := c.Target.database.Rewriter
	if c.variation == (Variation{}) {
		return p
	}
	options := c.run.planning()
	options.LeavePlanning, options.Server.WorkMem = c.variation.LeavePlanning, cmp.Or(c.variation.WorkMem, options.Server.WorkMem)
	return p.With(options)
}
