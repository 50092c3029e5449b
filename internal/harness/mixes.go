package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/mix"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// burstLength is about how long one target's clients run before the next has its turn:
// long beside the time that they take to start and to end.
const burstLength = 100 * time.Millisecond

// mostBursts bounds those of a sample. Up to it, package turns gives each a turn of its own.
const mostBursts = 10

// mostClients keeps their threads well below the 10,000 at which Go gives up.
const mostClients = 1000

// A Mix is the weighted workload on one target, from some clients at once.
type Mix struct {
	Target  *Target
	Clients int
	// Samples are all that have been taken.
	Samples []results.MixSample
}

func (m *Mix) String() string {
	return fmt.Sprintf("the mix on %s with -clients %d", m.Target, m.Clients)
}

// A Mixer measures mixes.
type Mixer struct {
	run *Run
	// room is how many connections the mixes may have at once.
	room    int
	changes map[reasoning]*changes
}

// Mixer starts the run, and refuses flags under which no mix can run.
func (r *Run) Mixer(ctx context.Context) (*Mixer, error) {
	m := &Mixer{run: r, changes: map[reasoning]*changes{}}
	if r.config.ColdCache {
		return nil, errors.New("-cache cold restarts the server before each execution, so it cannot serve a mix")
	}
	err := r.reachServer(ctx)
	if err == nil && r.server != nil {
		m.room, err = r.roomForClients(ctx)
	}
	if err != nil {
		return nil, err
	}
	_, err = r.Cases(ctx)
	return m, err
}

// connectionsOf returns how many a mix on a layout takes. With writes it has a load of its own.
func (r *Run) connectionsOf(clients int) int {
	if r.config.Writes > 0 {
		return clients + 1
	}
	return clients
}

// roomForClients returns the connections that are free once each layout has its own.
func (r *Run) roomForClients(ctx context.Context) (int, error) {
	room, err := store.RoomOn(ctx, r.server)
	if err != nil {
		return 0, err
	}
	for _, t := range r.Stored() {
		if t.database == nil {
			room.Free--
		}
	}
	most := slices.Max(r.config.ClientCounts())
	if lacking := r.connectionsOf(most) - room.Free; lacking > 0 {
		return 0, fmt.Errorf("-clients asks for %d, and the server has room for %d: this needs %s of at least %d (it is %d)",
			most, max(0, most-lacking), room.Setting, room.Limit+lacking, room.Limit)
	}
	return room.Free, nil
}

// Mixes returns one for each target that can take the run's share of writes.
func (m *Mixer) Mixes(clients int) (mixes []*Mix) {
	for _, t := range m.run.targets {
		if t.IsService() && m.run.config.Writes > 0 {
			m.run.Notice(t.Name + " is left out of the mix: -writes needs updates, and a service is only read")
			continue
		}
		mixes = append(mixes, &Mix{Target: t, Clients: clients})
	}
	return mixes
}

// Time checks the answers of some mixes with the same number of clients, and then times
// them in turns. It records the figures, and returns a series of mean latencies for each.
func (m *Mixer) Time(ctx context.Context, mixes []*Mix, pace turns.Pace) []turns.Series {
	if m.run.grouping.base != nil {
		return m.timeByGroup(ctx, mixes, pace)
	}
	return m.timeTogether(ctx, mixes, pace)
}

func (m *Mixer) timeTogether(ctx context.Context, mixes []*Mix, pace turns.Pace) []turns.Series {
	r := m.run
	r.results.Options.Clients, r.results.Options.Writes = r.config.ClientCounts(), r.config.Writes
	entrants := m.check(ctx, mixes)
	layouts, atOnce := 0, max(1, m.room/r.connectionsOf(mixes[0].Clients))
	var group []*entrant
	for _, e := range entrants {
		if e.err != nil {
			continue
		}
		if !e.Target.IsService() && layouts == atOnce {
			r.Notice(fmt.Sprintf("with %d clients the server has connections for only %d of the layouts at a time, so not all take turns", e.Clients, atOnce))
			m.timeInTurns(ctx, group, pace)
			group, layouts = nil, 0
		}
		if group = append(group, e); !e.Target.IsService() {
			layouts++
		}
	}
	m.timeInTurns(ctx, group, pace)
	series := make([]turns.Series, len(entrants))
	for i, e := range entrants {
		series[i] = m.record(ctx, e)
	}
	return series
}

// An entrant is a mix while it is measured.
type entrant struct {
	*Mix
	cases  []*Case // those in the mix
	driver *mix.Driver
	err    error
}

// check measures the queries that have a weight. All mixes must be the same, so a query
// that is refused anywhere is left out of all, and one that fails on a target fails its mix.
func (m *Mixer) check(ctx context.Context, mixes []*Mix) (entrants []*entrant) {
	r := m.run
	for _, one := range mixes {
		entrants = append(entrants, &entrant{Mix: one})
	}
	task := r.progress.Begin("checking the mix")
	defer task.End()
	var refused []string
	for n := range r.inputs.queries {
		rivals := Rivals(r.cases[n*len(r.targets):][:len(r.targets)])
		if rivals[0].Query.described.Weight == 0 {
			continue
		}
		task.Step(rivals.String(), int64(n), int64(len(r.inputs.queries)))
		cases, failures := make([]*Case, len(entrants)), make([]error, len(entrants))
		for i, e := range entrants {
			cases[i] = rivals[slices.Index(r.targets, e.Target)]
			failures[i] = cases[i].prove(ctx, r.config.Timing)
		}
		if slices.ContainsFunc(rivals, func(c *Case) bool {
			return c.result != nil && c.result.Status == results.Refused && (r.grouping.base != nil || slices.Contains(cases, c))
		}) {
			refused = append(refused, rivals.String())
			continue
		}
		for i, e := range entrants {
			e.cases, e.err = append(e.cases, cases[i]), cmp.Or(e.err, failures[i])
		}
	}
	if len(refused) > 0 {
		r.Notice("refused, and so left out of the mix: " + strings.Join(refused, ", "))
	}
	for _, e := range entrants {
		if e.cases == nil {
			e.err = errors.New("every query that has a weight is refused")
		}
	}
	return entrants
}

func (m *Mixer) timeInTurns(ctx context.Context, entrants []*entrant, pace turns.Pace) {
	r := m.run
	task := r.progress.Begin("timing the mix")
	defer task.End()
	bursts := min(max(1, int(pace.Length/burstLength)), mostBursts)
	stages, ops := make([]*stage, len(entrants)), make([]turns.Op, len(entrants))
	for i, e := range entrants {
		stages[i] = &stage{run: r, entrant: e}
		defer stages[i].close(ctx)
		if e.err = r.stopped; e.err == nil {
			e.err = stages[i].load(ctx, m)
			r.stopIfFatal(ctx, e.err)
		}
	}
	for i, e := range entrants { // only now, since a load makes PostgreSQL forget its plans
		if e.err = cmp.Or(e.err, r.stopped); e.err == nil {
			e.err = stages[i].connect(ctx)
		}
		taken := 0
		ops[i] = func() (time.Duration, error) {
			if e.err = cmp.Or(e.err, r.stopped); e.err == nil {
				e.err = e.burst(taken%pace.Samples, pace.Length/time.Duration(bursts), pace.Ops)
			}
			taken++
			r.stopIfFatal(ctx, e.err)
			return 0, e.err
		}
	}
	turns.Take(turns.Pace{Samples: pace.Samples, Ops: bursts}, ops, task.Set)
	for i, e := range entrants {
		if e.err == nil {
			e.err = stages[i].verify(ctx)
		}
	}
}

// burst gives each of a layout's clients a processor of Go's scheduler, and leaves one over.
// Their connections block, and the scheduler would else hand processors round at every wait.
func (e *entrant) burst(sample int, length time.Duration, queries int) error {
	if procs := runtime.GOMAXPROCS(0); !e.Target.IsService() && procs <= e.Clients {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(e.Clients + 1))
	}
	return e.driver.Burst(sample, length, queries)
}

// workload returns what the entrant's clients draw from.
func (e *entrant) workload(writes float64) mix.Workload {
	w := mix.Workload{Writes: writes, Seed: source.DrawSeed}
	for _, c := range e.cases {
		w.Queries = append(w.Queries, mix.Query{Name: c.Query.Name, Weight: c.Query.described.Weight, Instances: len(c.instances)})
	}
	return w
}

// record keeps no figure of a mix that has failed.
func (m *Mixer) record(ctx context.Context, e *entrant) (series turns.Series) {
	if e.err != nil && m.run.stopIfFatal(ctx, e.err) {
		return turns.Series{Err: m.run.stopped}
	}
	result := results.Mix{Clients: e.Clients}
	if e.err != nil {
		result.Failure, series.Err = e.err.Error(), fmt.Errorf("%s: %w", e.Mix, e.err)
	} else {
		result = e.driver.Result()
		for _, c := range e.cases {
			if c.result.Status != results.Right {
				result.Inexact = append(result.Inexact, c.Query.Name)
			}
		}
	}
	layout := e.Target.result
	layout.Mixes = append(slices.DeleteFunc(layout.Mixes, func(old *results.Mix) bool { return old.Clients == e.Clients }), &result)
	e.Samples = append(e.Samples, result.Samples...)
	for _, sample := range result.Samples {
		series.Samples = append(series.Samples, turns.Sample{Time: sample.Queries.Mean, Mean: sample.Queries.Mean, Ops: int(sample.Queries.Count)})
	}
	return series
}
