package harness

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/postgres/store"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// A Database is a target loaded for queries.
type Database struct {
	Placement *placement.Placement
	Store     *store.Store
	Rewriter  *planner.Planner
}

// Model returns the cost model of the store.
func (d *Database) Model() *cost.Model { return d.Rewriter.Model() }

// Database returns the load that all of a layout's queries share. The first call
// makes it.
func (r *Run) Database(ctx context.Context, t *Target) (*Database, error) {
	if err := r.Start(ctx); err != nil {
		return nil, err
	}
	if t.database == nil && t.failure == nil {
		if err := r.openDatabase(ctx, t); err != nil {
			return nil, r.failLoad(ctx, t, err)
		}
	}
	return t.database, t.failure
}

func (r *Run) openDatabase(ctx context.Context, t *Target) error {
	defer r.progress.BeginSetup("loading " + t.Name).End()
	graphs, err := r.Graphs(ctx)
	if err != nil {
		return err
	}
	placed, err := graphs.Place(ctx, t.Design)
	if err != nil {
		return err
	}
	r.noteScratchFiles()
	if err := r.makeRoomFor(ctx, t); err != nil {
		return err
	}
	if err := r.checkDisk(placed); err != nil {
		return err
	}
	loaded, err := r.load(ctx, placed)
	if err != nil {
		return err
	}
	knowledge, err := pipeline.Consult(ctx, loaded, placed, t.Design)
	if err == nil {
		err = r.describeStore(ctx, t, placed, loaded)
	}
	if err != nil {
		_ = loaded.Drop(ctx) // at the latest, it goes with the server
		return err
	}
	t.result.Store.OntologyLookup, t.result.Store.MetaSchemaLookup = knowledge.Ontology, knowledge.MetaSchema
	options := r.planning()
	options.Rules = knowledge.Rules
	t.database = &Database{Placement: placed, Store: loaded, Rewriter: planner.New(placed, options)}
	return nil
}

func (r *Run) load(ctx context.Context, placed *placement.Placement) (*store.Store, error) {
	task := r.progress.Begin("filling and indexing tables")
	defer task.End()
	return store.Load(ctx, r.server, placed, r.config.Session, task.Set)
}

// checkDisk refuses a store that would fill the server's disk.
func (r *Run) checkDisk(placed *placement.Placement) error {
	if free, known := r.freeDisk(); known {
		if needed := r.model(placed).DiskBytes(); needed > free {
			return fmt.Errorf("the disk is too full: it needs about %.2f GB of disk, and the server has %.2f GB free", float64(needed)/1e9, float64(free)/1e9)
		}
	}
	return nil
}

// failLoad records that a layout cannot be loaded, which stops no other.
func (r *Run) failLoad(ctx context.Context, t *Target, err error) error {
	if r.stopIfFatal(ctx, err) {
		return r.stopped
	}
	t.result.Failure = err.Error()
	t.failure = fmt.Errorf("%s cannot be loaded: %w", t.Name, err)
	return t.failure
}

// TimeLoads loads some layouts from the source and drops them, in turns. It records
// the samples, and returns a series for each layout.
func (r *Run) TimeLoads(ctx context.Context, targets []*Target, pace turns.Pace) []turns.Series {
	ops := make([]turns.Op, len(targets))
	for i, t := range targets {
		ops[i] = func() (time.Duration, error) {
			if err := cmp.Or(r.Start(ctx), t.failure); err != nil {
				return 0, err
			}
			r.releaseGraphs()
			elapsed, err := r.timeLoad(ctx, t)
			if err != nil {
				return 0, r.failLoad(ctx, t, err)
			}
			return elapsed, nil
		}
	}
	task := r.progress.Begin("timing loads")
	defer task.End()
	series := turns.Take(pace, ops, task.Set)
	for i, t := range targets {
		for _, sample := range series[i].Samples {
			t.result.Loads = append(t.result.Loads, sample.Time)
		}
	}
	return series
}

func (r *Run) timeLoad(ctx context.Context, t *Target) (time.Duration, error) {
	runtime.GC() // the last load's graph must not crowd this one
	start := time.Now()
	graphs, err := r.readAgain(ctx, t.Design)
	if err != nil {
		return 0, err
	}
	placed, err := graphs.Place(ctx, t.Design)
	if err != nil {
		return 0, err
	}
	elapsed := time.Since(start)
	if err := r.makeRoomFor(ctx, nil); err != nil {
		return 0, err
	}
	if err := r.checkDisk(placed); err != nil {
		return 0, err
	}
	start = time.Now()
	loaded, err := r.load(ctx, placed)
	if err != nil {
		return 0, err
	}
	elapsed += time.Since(start)
	if t.result.Store == nil {
		err = r.describeStore(ctx, t, placed, loaded)
	}
	return elapsed, cmp.Or(err, loaded.Drop(ctx))
}

func (r *Run) describeStore(ctx context.Context, t *Target, placed *placement.Placement, loaded *store.Store) error {
	size, err := loaded.DiskBytes(ctx)
	if err != nil {
		return err
	}
	described := &results.Store{
		Triples: placed.Summary.Graph.Len(), Tables: len(placed.Tables),
		DiskBytes: size, PredictedDiskBytes: r.model(placed).DiskBytes(),
		SubjectTableShare: placed.SubjectTableShare(), SampledTables: loaded.SampledTables(),
		Formalisation: r.formalise(t.Design),
	}
	for _, table := range placed.Tables {
		described.Indexes += len(table.Indexes)
	}
	if len(described.SampledTables) > 0 {
		r.Notice(fmt.Sprintf("%s: too large for repeatable statistics, so pages may differ between loads: %s",
			t.Name, strings.Join(described.SampledTables, ", ")))
	}
	if t.tailoring != nil && 0 < r.results.Tailoring.BudgetBytes && r.results.Tailoring.BudgetBytes < size {
		r.Notice(fmt.Sprintf("%s takes %.2f MB, which is over its budget of %.2f MB: the model predicted %.2f MB",
			t.Name, float64(size)/1e6, float64(r.results.Tailoring.BudgetBytes)/1e6, float64(described.PredictedDiskBytes)/1e6))
	}
	t.result.Store = described
	return nil
}

func (r *Run) formalise(design pipeline.Design) results.Formalisation {
	shape := r.inputs.ontology
	f := results.Formalisation{
		Ontology: results.OntologyModel{
			Classes: shape.Classes.Terms, Properties: shape.Properties.Terms, Domains: shape.Constructs["rdfs:domain"],
			Operators: slices.Sorted(maps.Keys(shape.Constructs)),
			Formalism: [...]string{reason.None: "RDF", reason.Taxonomy: "OWL taxonomy", reason.RDFS: "RDFS", reason.OWL: "OWL", reason.RL: "OWL 2 RL"}[design.Reasoning],
		},
		Instances:      r.inputs.instances,
		OntologyLayout: cmp.Or(describeDesign(design).OntologyLayout, design.Layout.Name),
		InstanceLayout: design.Layout.Name, Architecture: design.Architecture,
	}
	for _, class := range r.results.Structure.Classes {
		f.Schema += class.Properties
		f.Population += class.Instances
	}
	return f
}

// writeSchema writes the script that creates a layout's tables, once.
func (r *Run) writeSchema(t *Target) error {
	if t.schemaWritten {
		return nil
	}
	t.schemaWritten = true
	return r.writeText(t.database.Store.SchemaScript(), sqlFolder, t.Name, schemaFile)
}
