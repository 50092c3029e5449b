package update

import (
	"context"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/layouts"
)

// A Database is a load of its own, made to be changed.
type Database struct {
	base     *Base
	design   placement.Design
	mappings map[placement.Part]layouts.Mapping
	router   *router
	store    *store.Store
}

// Load lays a base out and loads it.
func Load(ctx context.Context, srv *server.Server, base *Base, design placement.Design, options store.Options) (*Database, error) {
	db := &Database{base: base, design: design, mappings: map[placement.Part]layouts.Mapping{}}
	design.Layout.Map = db.recording(placement.DataPart, design.Layout)
	design.OntologyLayout.Map = db.recording(placement.OntologyPart, design.OntologyLayout)
	placed, err := placement.New(base.input(), design)
	if err != nil {
		return nil, err
	}
	db.router = newRouter(placed, base)
	if db.store, err = store.Load(ctx, srv, placed, options, nil); err != nil {
		return nil, err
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
	// Statements and Rows are the means, over the transactions, of the statements
	// run and the rows written or removed.
	Statements, Rows float64

	db       *Database
	history  *History
	writer   *store.Writer
	do, undo []*store.Transaction
	done     int
	undoing  bool
}

// Prepare writes nothing yet. The history must be of the database's base, and
// must not grow afterwards. The error may be a [*RefusedError].
func (db *Database) Prepare(ctx context.Context, h *History) (*Script, error) {
	return db.prepare(ctx, h, db.store, h.steps)
}

func (db *Database) prepare(ctx context.Context, h *History, connection *store.Store, steps []step) (*Script, error) {
	writer, err := connection.NewWriter(ctx, h.stored)
	if err != nil {
		return nil, err
	}
	s := &Script{db: db, history: h, writer: writer}
	statements, rows := 0, 0
	for _, step := range steps {
		writes, inverse, err := db.router.writes(step)
		if err != nil {
			return nil, err
		}
		do, err := writer.Prepare(ctx, writes)
		if err != nil {
			return nil, err
		}
		undo, err := writer.Prepare(ctx, inverse)
		if err != nil {
			return nil, err
		}
		s.do, s.undo = append(s.do, do), append(s.undo, undo)
		for _, write := range writes {
			statements, rows = statements+1, rows+write.Rows
		}
	}
	count := float64(max(1, len(steps)))
	s.Statements, s.Rows = float64(statements)/count, float64(rows)/count
	return s, nil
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

func (s *Script) next(ctx context.Context) error {
	s.done++
	return s.do[s.done-1].Commit(ctx)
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
	for ; s.done > 0; s.done-- {
		if err := s.undo[s.done-1].Commit(ctx); err != nil {
			return err
		}
	}
	return nil
}
