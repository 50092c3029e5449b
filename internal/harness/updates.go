package harness

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/postgres/update"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const updateSeed = 1

// Updates measures changes to a run's layouts. It reads the data afresh and has
// a load of its own, of one layout at a time, so the run's stores never change.
type Updates struct {
	run *Run

	reasoning reasoning // of base
	base      *update.Base
	histories map[drawing]*update.History

	target   *Target // of database
	open     bool
	database *update.Database
	checks   update.Checks
	scripts  map[update.Op]*update.Script // verified
}

type reasoning struct {
	level   reason.Level
	atQuery bool
}

func reasoningOf(t *Target) reasoning { return reasoning{t.Design.Reasoning, t.Design.AtQuery} }

type drawing struct {
	op     update.Op
	shapes update.Shapes
}

// An UpdateSample is the mean of some transactions of one kind.
type UpdateSample struct {
	Time             time.Duration
	Statements, Rows float64
}

// Updates returns a measurer of changes, which the caller must close.
func (r *Run) Updates() *Updates { return &Updates{run: r} }

// Sample commits changes of one kind for as long as more reports true, which it
// must at first. Their effect is verified before they are first timed, and the sample is
// recorded. A change of shape gets an open store whatever the run's SQL is. The error may be an
// [*update.RefusedError].
func (u *Updates) Sample(ctx context.Context, t *Target, op update.Op, more func() bool) (UpdateSample, error) {
	if err := u.run.Start(ctx); err != nil {
		return UpdateSample{}, err
	}
	result := t.result.Update(string(op))
	if result == nil {
		result = &results.Update{Op: string(op), General: t.Design.Open || op.Reshapes()}
		t.result.Updates = append(t.result.Updates, result)
	}
	script, err := u.script(ctx, t, op, result.General)
	if err == nil {
		var mean time.Duration
		if mean, err = script.Sample(ctx, more); err == nil {
			result.Times = append(result.Times, mean)
			result.Statements, result.Rows = script.MeanWork()
			return UpdateSample{Time: mean, Statements: result.Statements, Rows: result.Rows}, nil
		}
	}
	if u.run.stopIfFatal(ctx, err) {
		return UpdateSample{}, u.run.stopped
	}
	result.Times, result.Failure, result.Refused = nil, err.Error(), holds[*update.RefusedError](err)
	if !result.Refused {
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

func (u *Updates) script(ctx context.Context, t *Target, op update.Op, open bool) (*update.Script, error) {
	if u.target == t && u.scripts[op] != nil {
		return u.scripts[op], nil
	}
	r := u.run
	defer r.progress.Begin(fmt.Sprintf("checking %s on %s", op, t.Name)).End()
	history, err := u.history(ctx, reasoningOf(t), drawing{op, update.Shapes(open)})
	if err != nil {
		return nil, err
	}
	if err := u.load(ctx, t, open); err != nil {
		return nil, err
	}
	script, err := u.database.Prepare(ctx, history)
	if err != nil {
		return nil, err
	}
	unchecked, err := script.Verify(ctx, u.checks)
	if err != nil {
		return nil, err
	}
	r.noticeUnchecked(unchecked)
	u.scripts[op] = script
	return script, nil
}

func (r *Run) noticeUnchecked(names []string) {
	if len(names) > 0 {
		r.Notice("refused or uncheckable, and so not asked after updates: " + strings.Join(slices.Compact(names), ", "))
	}
}

func (u *Updates) history(ctx context.Context, how reasoning, d drawing) (history *update.History, err error) {
	if u.base == nil || u.reasoning != how {
		if err := u.Close(ctx); err != nil {
			return nil, err
		}
		u.base, u.reasoning, u.histories = nil, how, map[drawing]*update.History{}
		if u.base, err = u.run.newBase(ctx, how); err != nil {
			return nil, err
		}
	}
	if u.histories[d] == nil {
		u.histories[d], err = update.Draw(ctx, u.base, d.shapes, d.op, updateSeed)
	}
	return u.histories[d], err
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

// checksOn has every instance of some queries planned once, for the graph as it was loaded.
func (r *Run) checksOn(database *update.Database, queries []*Query) update.Checks {
	checks := update.Checks{Timeout: max(r.config.QueryTimeout, leastReferenceTime), LeavePlanning: r.config.LeavePlanning}
	var plans []func(context.Context) (*planner.Rewriting, error)
	loaded := database.Planner(r.planning())
	for _, q := range queries {
		rewriter := r.rewriterOf(q, loaded)
		for n, entry := range q.Instances {
			var planned *planner.Rewriting
			checks.Workload = append(checks.Workload, entry)
			plans = append(plans, func(ctx context.Context) (_ *planner.Rewriting, err error) {
				if planned == nil {
					planned, _, err = rewriter.rewrite(ctx, n)
				}
				return planned, err
			})
		}
	}
	checks.Rewrite = func(ctx context.Context, n int) (*planner.Rewriting, error) { return plans[n](ctx) }
	return checks
}

func (u *Updates) load(ctx context.Context, t *Target, open bool) (err error) {
	if u.target == t && u.open == open {
		return nil
	}
	if err := u.Close(ctx); err != nil {
		return err
	}
	if u.database, err = u.run.loadToChange(ctx, t, u.base, open); err != nil {
		return err
	}
	u.target, u.open, u.scripts = t, open, map[update.Op]*update.Script{}
	if u.checks = u.run.checksOn(u.database, u.run.inputs.queries); !open {
		u.checks.Rewrite = nil // fitted statements need not survive a change
	}
	return nil
}

func (r *Run) loadToChange(ctx context.Context, t *Target, base *update.Base, open bool) (*update.Database, error) {
	design := t.Design.Design
	design.Open = open
	return update.Load(ctx, r.server, base, design, r.config.Session)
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
