package harness

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/postgres/update"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
)

const updateSeed = 1

// Updates measures changes to a run's layouts. It reads the data afresh and has
// a load of its own, of one layout at a time, so the run's stores never change.
type Updates struct {
	run *Run

	reasoning reasoning // of base
	base      *update.Base
	histories map[update.Op]*update.History

	target   *Target // of database
	database *update.Database
	scripts  map[update.Op]*update.Script // verified
}

type reasoning struct {
	level   reason.Level
	atQuery bool
}

// An UpdateSample is the mean of some transactions of one kind.
type UpdateSample struct {
	Time             time.Duration
	Statements, Rows float64
}

// Updates returns a measurer of changes, which the caller must close.
func (r *Run) Updates() *Updates { return &Updates{run: r} }

// Sample commits changes of one kind for as long as more reports true, which it
// must at first. Their effect is verified before they are first timed. The error
// may be an [*update.RefusedError].
func (u *Updates) Sample(ctx context.Context, t *Target, op update.Op, more func() bool) (UpdateSample, error) {
	if err := u.run.Start(ctx); err != nil {
		return UpdateSample{}, err
	}
	script, err := u.script(ctx, t, op)
	if err == nil {
		var mean time.Duration
		if mean, err = script.Sample(ctx, more); err == nil {
			statements, rows := script.MeanWork()
			return UpdateSample{Time: mean, Statements: statements, Rows: rows}, nil
		}
	}
	if u.run.stopIfFatal(ctx, err) {
		return UpdateSample{}, u.run.stopped
	}
	if !holds[*update.RefusedError](err) {
		_ = u.Close(ctx) // it may be half changed; at the latest, it goes with the server
	}
	return UpdateSample{}, fmt.Errorf("%s on %s: %w", op, t.Name, err)
}

// Time is [Updates.Sample] for a length of time.
func (u *Updates) Time(ctx context.Context, t *Target, op update.Op, length time.Duration) (UpdateSample, error) {
	return u.Sample(ctx, t, op, lasting(length))
}

// lasting returns a function that reports true at its first call, and for some
// time after it.
func lasting(duration time.Duration) func() bool {
	var start time.Time
	return func() bool {
		if start.IsZero() {
			start = time.Now()
			return true
		}
		return time.Since(start) < duration
	}
}

func (u *Updates) script(ctx context.Context, t *Target, op update.Op) (*update.Script, error) {
	if u.target == t && u.scripts[op] != nil {
		return u.scripts[op], nil
	}
	r := u.run
	defer r.progress.Begin(fmt.Sprintf("checking %s on %s", op, t.Name)).End()
	history, err := u.history(ctx, reasoning{t.Design.Reasoning, t.Design.AtQuery}, op)
	if err != nil {
		return nil, err
	}
	if err := u.load(ctx, t); err != nil {
		return nil, err
	}
	script, err := u.database.Prepare(ctx, history)
	if err != nil {
		return nil, err
	}
	unchecked, err := script.Verify(ctx, r.updateChecks(r.instances()))
	if err != nil {
		return nil, err
	}
	if len(unchecked) > 0 {
		r.Notice("refused or uncheckable, and so not asked after updates: " + strings.Join(slices.Compact(unchecked), ", "))
	}
	u.scripts[op] = script
	return script, nil
}

func (u *Updates) history(ctx context.Context, how reasoning, op update.Op) (history *update.History, err error) {
	if u.base == nil || u.reasoning != how {
		if err := u.Close(ctx); err != nil {
			return nil, err
		}
		u.base, u.reasoning, u.histories = nil, how, map[update.Op]*update.History{}
		if u.base, err = u.run.newBase(ctx, how); err != nil {
			return nil, err
		}
	}
	if u.histories[op] == nil {
		u.histories[op], err = update.Draw(ctx, u.base, update.LoadedShapes, op, updateSeed)
	}
	return u.histories[op], err
}

// newBase reads the data afresh, since changes add terms to its dictionary.
func (r *Run) newBase(ctx context.Context, how reasoning) (*update.Base, error) {
	r.releaseGraphs()
	dataset, err := r.readDataset(ctx)
	if err != nil {
		return nil, err
	}
	all, ontology := dataset.Merged()
	return update.NewBase(ctx, all, ontology, how.level, how.atQuery)
}

func (r *Run) updateChecks(workload []sparql.Entry) update.Checks {
	return update.Checks{Workload: workload, Timeout: max(r.config.QueryTimeout, leastReferenceTime), LeavePlanning: r.config.LeavePlanning}
}

func (u *Updates) load(ctx context.Context, t *Target) (err error) {
	if u.target == t {
		return nil
	}
	if err := u.Close(ctx); err != nil {
		return err
	}
	if u.database, err = update.Load(ctx, u.run.server, u.base, t.Design.Design, u.run.config.Session); err != nil {
		return err
	}
	u.target, u.scripts = t, map[update.Op]*update.Script{}
	return nil
}

// Close drops the load that was last changed.
func (u *Updates) Close(ctx context.Context) error {
	database := u.database
	u.target, u.database, u.scripts = nil, nil, nil
	if database != nil && u.run.stopped == nil {
		return database.Drop(ctx)
	}
	return nil
}
