package harness

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/layoutbench/layoutbench/internal/harness/mix"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
)

// changes are those that a mix's clients share out, under one way of reasoning.
type changes struct {
	base *update.Base
	// none and all keep the right answers before and after them.
	none, all *update.History
}

func (m *Mixer) changesFor(ctx context.Context, t *Target) (*changes, error) {
	how := reasoningOf(t)
	if m.changes[how] == nil {
		defer m.run.progress.Begin("drawing updates").End()
		base, err := m.run.newBase(ctx, how)
		if err != nil {
			return nil, err
		}
		all, err := update.DrawIndependent(ctx, base, update.Shapes(t.Design.Open), slices.Max(m.run.config.ClientCounts()), updateSeed)
		if err != nil {
			return nil, fmt.Errorf("-writes: %w", err)
		}
		m.changes[how] = &changes{base: base, none: update.NewHistory(base, update.LoadedShapes), all: all}
	}
	return m.changes[how], nil
}

// A stage is the store that an entrant's clients ask, and their connections.
type stage struct {
	*entrant
	run *Run

	// These are nil for a service.
	store      *store.Store
	planner    *planner.Planner
	statements [][]*plan.Statement // by query and instance

	// These are nil without writes.
	changes  *changes
	database *update.Database
	checks   update.Checks

	clients []*client
}

// load finds the store. A mix with writes gets a fresh one, which is checked.
func (s *stage) load(ctx context.Context, m *Mixer) (err error) {
	switch r := s.run; {
	case s.Target.IsService():
		return nil
	case r.config.Writes == 0:
		s.store, s.planner = s.Target.database.Store, s.Target.database.Rewriter
	default:
		if s.changes, err = m.changesFor(ctx, s.Target); err != nil {
			return err
		}
		if s.database, err = r.loadToChange(ctx, s.Target, s.changes.base, s.Target.Design.Open); err != nil {
			return err
		}
		s.store, s.planner = s.database.Store(), s.database.Planner(r.planning())
		queries := make([]*Query, len(s.cases))
		for n, c := range s.cases {
			queries[n] = c.Query
		}
		s.checks = r.checksOn(s.database, queries)
		if err := s.check(ctx, s.changes.none); err != nil {
			return err
		}
	}
	s.statements = make([][]*plan.Statement, len(s.cases))
	for n, c := range s.cases {
		rewriter := s.run.rewriterOf(c.Query, s.planner)
		for _, i := range c.instances {
			rewriting := i.rewriting
			if s.database != nil {
				if rewriting, _, err = rewriter.rewrite(ctx, i.number-1); err != nil {
					return err
				}
			}
			s.statements[n] = append(s.statements[n], rewriting.Statement)
		}
	}
	return nil
}

// check holds the statements that the clients run against the graph after a history.
func (s *stage) check(ctx context.Context, h *update.History) error {
	unchecked, err := s.database.Check(ctx, h, s.checks)
	if err == nil && len(unchecked) > 0 {
		return fmt.Errorf("%s cannot be checked after the updates: give it weight 0", unchecked[0])
	}
	return err
}

// connect opens and warms up each client.
func (s *stage) connect(ctx context.Context) error {
	var functions []mix.Client
	for number := range s.Clients {
		c := &client{stage: s, watchdog: newWatchdog(ctx, s.run.config.QueryTimeout)}
		s.clients, functions = append(s.clients, c), append(functions, c.do)
		if err := c.open(ctx, number); err != nil {
			return err
		}
	}
	var warming errgroup.Group
	for _, c := range s.clients {
		warming.Go(c.warm)
	}
	s.driver = mix.New(s.workload(s.run.config.Writes), functions)
	return warming.Wait()
}

// verify has the clients commit the changes that are not in force, and checks the store.
func (s *stage) verify(ctx context.Context) error {
	if s.database == nil {
		return nil
	}
	defer s.run.progress.Begin("checking " + s.Target.Name + " after the updates").End()
	for _, c := range s.clients {
		if err := c.script.Finish(ctx); err != nil {
			return err
		}
	}
	return s.check(ctx, s.changes.all)
}

func (s *stage) close(ctx context.Context) {
	for _, c := range s.clients {
		c.close()
	}
	if s.database != nil && s.run.stopped == nil {
		_ = s.database.Drop(ctx) // at the latest, it goes with the server
	}
}
