package update

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
)

// DrawIndependent returns a history of changes of every kind that write different rows,
// so that so many clients can share them out, and commit them in any order.
func DrawIndependent(ctx context.Context, base *Base, shapes Shapes, clients int, seed uint64) (*History, error) {
	d := drawer{Base: base, random: rand.New(rand.NewPCG(seed, uint64(len(Ops()))))}
	h := NewHistory(base, shapes)
	h.independent = true
	if err := d.fill(ctx, h, max(drawnChanges, clients), Ops()...); err != nil {
		return nil, err
	}
	if h.Len() < clients {
		return nil, refuse(TooFewChanges, "%d found, for %d clients", h.Len(), clients)
	}
	return h, nil
}

// checkIndependent refuses a step that edits a subject which an earlier one does, or that
// needs a term which an earlier one brings.
func (h *History) checkIndependent(s step) error {
	for _, e := range s.edits {
		edited := slices.ContainsFunc(h.steps, func(earlier step) bool {
			return slices.ContainsFunc(earlier.edits, func(other edit) bool { return other.Subject == e.Subject })
		})
		if edited || slices.ContainsFunc(e.After, func(t graph.Triple) bool { return h.added[t.P] || h.added[t.O] }) {
			return refuse(TooFewChanges, "two change %s", h.base.terms.Term(e.Subject))
		}
	}
	return nil
}

// Store returns the database's tables.
func (db *Database) Store() *store.Store { return db.store }

// Planner returns a planner for the graph as it was loaded.
func (db *Database) Planner(options planner.Options) *planner.Planner {
	return planner.New(db.placed, db.withRules(options))
}

func (db *Database) withRules(options planner.Options) planner.Options {
	if db.base.infers() {
		options.Rules = &db.base.axioms.Rules
	}
	return options
}

// Share prepares one client's part of an independent history on its connection. Clients
// are counted from 0.
func (db *Database) Share(ctx context.Context, h *History, connection *store.Store, client, clients int) (*Script, error) {
	var steps []step
	for i := client; i < len(h.steps); i += clients {
		steps = append(steps, h.steps[i])
	}
	return db.prepare(ctx, h, connection, steps)
}

// Step commits one transaction: each change in turn, then the inverse of each, and so on.
func (s *Script) Step(ctx context.Context) error {
	if s.undoing = s.done == len(s.do) || s.undoing && s.done > 0; !s.undoing {
		return s.next(ctx)
	}
	return s.previous(ctx)
}

// Warm commits each transaction and its inverse, which has PostgreSQL plan them.
func (s *Script) Warm(ctx context.Context) error {
	if err := s.Finish(ctx); err != nil {
		return err
	}
	return s.rewind(ctx)
}
