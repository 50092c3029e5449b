// Package harness carries out a run: it reads the inputs, loads each layout,
// checks every answer, measures, and keeps the results.
//
// A [Config] goes in and results come out, either all at once from [Run.All] or
// step by step, as tests and benchmarks ask. Each step does whatever it depends
// on, once. The package wires the stages and holds no logic of theirs, and it
// knows nothing of package testing.
package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/harness/progress"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/growth"
)

const closeTimeout = 5 * time.Minute

// A Run is one comparison. It is for one goroutine at a time.
type Run struct {
	config   Config
	source   *source.Source
	level    reason.Level // of everything but presets
	targets  []*Target
	progress *progress.Reporter
	results  results.Results

	inputs  *inputs          // nil until the queries are read
	read    bool             // all inputs have been
	graphs  *pipeline.Graphs // nil while nothing needs them
	server  *server.Server   // nil until it is started
	workMem int64            // in bytes, as the server has it
	buffers int64            // its shared_buffers, likewise
	growth  *growth.Terms    // nil until -scale needs it
	oracle  oracle
	cases   []*Case
	spreads []float64 // of the turns of each case that was timed
	stopped error

	freeDisk func() (bytes int64, known bool) // the server's
	grouping grouping
}

// New checks a config. It reads no data and starts nothing.
func New(config Config) (*Run, error) {
	if err := config.check(); err != nil {
		return nil, err
	}
	r := &Run{config: config, progress: progress.New(cmp.Or(config.Progress, io.Discard))}
	var err error
	if r.source, err = source.Open(config.Source); err != nil {
		return nil, err
	}
	if err := cmp.Or(r.limitMemory(), r.chooseBuffers()); err != nil {
		return nil, err
	}
	if config.Reasoning != nil {
		r.level = *config.Reasoning
	} else if r.source.HasOntology() {
		r.level = reason.OWL
	}
	if r.targets, err = targetsOf(config, r.level); err != nil {
		return nil, err
	}
	if err := r.readDesign(); err != nil {
		return nil, err
	}
	r.beginResults()
	return r, nil
}

func (c Config) check() error {
	switch {
	case c.Architecture < 1 || c.Architecture > 3:
		return fmt.Errorf("-architecture is %d: want 1, 2 or 3", c.Architecture)
	case c.Instances < 1 || c.Instances > mostInstances:
		return fmt.Errorf("-instances is %d: want 1 to %d", c.Instances, mostInstances)
	case len(c.ClientCounts()) == 0 || slices.Min(c.ClientCounts()) < 1 || slices.Max(c.ClientCounts()) > mostClients:
		return fmt.Errorf("-clients is %v: want numbers from 1 to %d", c.Clients, mostClients)
	case c.Writes >= 1:
		return fmt.Errorf("-writes is %s: want less than 100%%, since a mix has queries; BenchmarkUpdate times updates alone", (*share)(&c.Writes))
	case c.Scale < 1:
		return fmt.Errorf("-scale is %d: want a whole number of 1 or more", c.Scale)
	case c.QueryTimeout <= 0:
		return fmt.Errorf("-query-timeout is %s: want a time above zero", c.QueryTimeout)
	case c.Session.ParallelWorkers < 0:
		return fmt.Errorf("-parallel-workers is %d: want 0 or more", c.Session.ParallelWorkers)
	}
	if info, err := os.Stat(c.Answers); c.Answers != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("-answers: %s is not a folder", c.Answers)
	}
	return nil
}

// Config returns the run's config.
func (r *Run) Config() Config { return r.config }

// Targets returns the layouts, presets and services, in the results' order.
func (r *Run) Targets() []*Target { return r.targets }

// Stored returns the targets that are loaded, which services are not.
func (r *Run) Stored() []*Target {
	return slices.DeleteFunc(slices.Clone(r.targets), (*Target).IsService)
}

// Progress returns the reporter of the run's notices and progress.
func (r *Run) Progress() *progress.Reporter { return r.progress }

// Notice tells the user something, once, and keeps it in the results.
func (r *Run) Notice(text string) {
	if text != "" && !slices.Contains(r.results.Notices, text) {
		r.results.Notices = append(r.results.Notices, text)
		r.progress.Notice(text)
	}
}

// Stopped returns what ended the run early, or nil: bad input, the loss of the
// server, a full disk or the end of a context. Every later step fails with it.
func (r *Run) Stopped() error { return r.stopped }

// stop ends the run if err is not nil, and returns it.
func (r *Run) stop(ctx context.Context, err error) error {
	if err != nil && r.stopped == nil {
		r.stopped = cmp.Or(context.Cause(ctx), err)
	}
	return r.stopped
}

// stopIfFatal ends the run if nothing could succeed after err, and reports
// whether it has ended.
func (r *Run) stopIfFatal(ctx context.Context, err error) bool {
	if ctx.Err() != nil || server.Fatal(err) {
		_ = r.stop(ctx, cmp.Or(err, ctx.Err()))
	}
	return r.stopped != nil
}

// Start reaches the server, if a target needs one, reads the inputs and designs.
func (r *Run) Start(ctx context.Context) error {
	if err := r.reachServer(ctx); err != nil {
		return err
	}
	return r.Tailor(ctx)
}

func (r *Run) reachServer(ctx context.Context) error {
	if r.stopped == nil && r.server == nil && !r.targets[0].IsService() {
		if err := r.readQueries(ctx); err != nil { // quick, and the likeliest to fail
			return r.stop(ctx, err)
		}
		if err := r.startServer(ctx); err != nil {
			return r.stop(ctx, err)
		}
	}
	return r.stopped
}

func (r *Run) startServer(ctx context.Context) (err error) {
	defer r.progress.Begin("starting PostgreSQL").End()
	if r.server = r.config.Server; r.server == nil {
		if r.server, err = server.Start(ctx, server.Options{Buffers: r.buffers, Notice: r.progress.Notice}); err != nil {
			return err
		}
	}
	r.results.Server, r.freeDisk = describeServer(r.server.Info()), r.server.FreeDiskBytes
	r.progress.Notice(fmt.Sprintf("PostgreSQL %s, %s", r.results.Server.Version, r.results.Server.Source))
	r.announceCluster()
	if err := r.readBuffers(); err != nil {
		return err
	}
	if r.config.ColdCache {
		if !r.server.Owned() {
			return fmt.Errorf("-cache cold: %w", r.server.EmptyBuffers(ctx))
		}
		r.Notice("-cache cold empties PostgreSQL's buffers, but not the operating system's file cache or the disk's")
	}
	if r.config.Session.ParallelWorkers > 0 {
		r.Notice("with parallel workers, page counts vary from run to run")
	}
	if r.workMem, err = store.CheckOptions(ctx, r.server, r.config.Session); err != nil {
		return fmt.Errorf("-work-mem or -parallel-workers: %w", err)
	}
	if r.config.Clients != nil { // now, and not after the benchmarks that come before the mix
		if _, err := r.roomForClients(ctx); err != nil {
			return err
		}
	}
	return store.Warm(ctx, r.server)
}

// Close stops the run's own server, or drops its stores from one that it was given.
func (r *Run) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	var errs []error
	for _, t := range r.targets {
		if t.IsService() {
			t.service.Close()
		} else if t.database != nil && r.config.Server != nil {
			errs = append(errs, t.database.Store.Drop(ctx))
		}
	}
	if r.server != nil && r.config.Server == nil {
		errs = append(errs, r.server.Close())
	}
	return errors.Join(errs...)
}
