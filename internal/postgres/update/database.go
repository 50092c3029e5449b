package update

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/postgres/writer"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/layouts"
)

// A Database is a load of its own, made to be changed.
type Database struct {
	base     *Base
	design   placement.Design
	mappings map[placement.Part]layouts.Mapping
	placed   *placement.Placement
	implied  graph.Hierarchy
	store    *store.Store
}

// Load lays a base out, and loads it with the function that writes to it. The error may be
// a [*RefusedError].
func Load(ctx context.Context, srv *server.Server, base *Base, design placement.Design, options store.Options) (db *Database, err error) {
	db = &Database{base: base, design: design, mappings: map[placement.Part]layouts.Mapping{}}
	design.Layout.Map = db.recording(placement.DataPart, design.Layout)
	design.OntologyLayout.Map = db.recording(placement.OntologyPart, design.OntologyLayout)
	if db.placed, err = placement.New(base.input(), design); err != nil {
		return nil, err
	}
	script := writer.Script
	if _, cluster := srv.Cluster(); cluster && (design.Open || len(db.placed.JoinTables()) > 0) {
		return nil, refuse(OnCluster, "join tables and changes of shape need a single server")
	} else if cluster {
		script = writer.ClusterScript
	}
	db.implied = graph.NewHierarchy(db.placed.Implied)
	if db.store, err = store.Load(ctx, srv, db.placed, options, nil); err != nil {
		return nil, err
	}
	if err := db.store.Extend(ctx, script(db.placed)); err != nil {
		return nil, errors.Join(fmt.Errorf("creating the function that writes: %w", err), db.Drop(ctx))
	}
	return db, nil
}

func (db *Database) recording(part placement.Part, layout layouts.Layout) func(*graph.Profile, layouts.Options) layouts.Mapping {
	return func(p *graph.Profile, o layouts.Options) layouts.Mapping {
		db.mappings[part] = layout.Map(p, o)
		return db.mappings[part]
	}
}

// Drop removes the database's tables.
func (db *Database) Drop(ctx context.Context) error { return db.store.Drop(ctx) }

// A Script is a history as transactions on one database. Sample, Verify and Warm
// leave the database with the triples that it was loaded with, unless they fail.
type Script struct {
	db       *Database
	history  *History
	writer   *store.Writer
	do, undo []transaction
	work     []Work // of each of do, when it was last committed
	done     int
	undoing  bool
}

// Prepare writes nothing yet. The history must be of the database's base, and must not
// grow afterwards. Only an open store takes a history of any shape.
func (db *Database) Prepare(ctx context.Context, h *History) (*Script, error) {
	return db.prepare(ctx, h, db.store, h.steps)
}

func (db *Database) prepare(ctx context.Context, h *History, connection *store.Store, steps []step) (*Script, error) {
	if h.shapes == AnyShape && !db.placed.Open {
		return nil, errors.New("a store that is fitted to its graph cannot take changes of any shape")
	}
	w, err := connection.NewWriter(ctx)
	if err != nil {
		return nil, err
	}
	s := &Script{db: db, history: h, writer: w, work: make([]Work, len(steps))}
	// An open store is measured as it is deployed, with nobody to tell it where a triple lies.
	var placer *writer.Placer
	if !db.placed.Open {
		placer = writer.NewPlacer(db.placed, db.base.terms)
	}
	for _, step := range steps {
		step = db.stored(step, db.base.terms)
		s.do, s.undo = append(s.do, step.transaction(db.base.terms, placer)), append(s.undo, db.inverse(step, placer))
	}
	return s, nil
}

// MeanWork returns the statements and the rows of a transaction, once all have been committed.
func (s *Script) MeanWork() (statements, rows float64) {
	for _, work := range s.work {
		statements, rows = statements+float64(work.Statements), rows+float64(work.Rows)
	}
	return statements / float64(len(s.work)), rows / float64(len(s.work))
}

// Sample commits the transactions in turn for as long as more reports true,
// which it must at first, and returns their mean time. After the last it takes
// them all back, untimed, and starts again. The history must not be empty.
func (s *Script) Sample(ctx context.Context, more func() bool) (time.Duration, error) {
	if err := s.writer.Vacuum(ctx); err != nil {
		return 0, err
	}
	if err := s.Finish(ctx); err != nil { // plans the statements, which VACUUM has made stale
		return 0, err
	}
	var total, count time.Duration
	for ; more(); count++ {
		if s.done == len(s.do) {
			if err := s.rewind(ctx); err != nil {
				return 0, err
			}
		}
		start := time.Now()
		if err := s.next(ctx); err != nil {
			return 0, err
		}
		total += time.Since(start)
	}
	return total / count, s.rewind(ctx)
}

func (s *Script) next(ctx context.Context) (err error) {
	s.done++
	s.work[s.done-1], err = s.do[s.done-1].commit(ctx, s.writer)
	return err
}

func (s *Script) previous(ctx context.Context) error {
	s.done--
	_, err := s.undo[s.done].commit(ctx, s.writer)
	return err
}

// Finish commits the changes that are not in force.
func (s *Script) Finish(ctx context.Context) error {
	for s.done < len(s.do) {
		if err := s.next(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *Script) rewind(ctx context.Context) error {
	for s.done > 0 {
		if err := s.previous(ctx); err != nil {
			return err
		}
	}
	return nil
}
