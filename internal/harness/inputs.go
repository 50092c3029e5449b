package harness

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/metrics"
)

// inputs are what a run keeps of its first reading, even while it holds no graph.
type inputs struct {
	workload  source.Workload
	queries   []*Query // once the data has been read
	ontology  metrics.OntologyShape
	instances int
	merged    int // triples of the data and the ontology
}

func (r *Run) readQueries(ctx context.Context) error {
	if r.inputs != nil {
		return nil
	}
	workload, err := r.source.Queries(ctx, r.config.Instances, r.Notice)
	r.inputs = &inputs{workload: workload}
	return err
}

// Read reads and describes the data, the ontology and the queries. It needs no
// server.
func (r *Run) Read(ctx context.Context) error {
	if r.stopped != nil || r.read {
		return r.stopped
	}
	err := r.prepareOut()
	if err == nil {
		err = r.readQueries(ctx)
	}
	if err == nil {
		err = r.readFirst(ctx)
	}
	if err == nil {
		err = r.makeCases()
	}
	r.read = err == nil
	return r.stop(ctx, err)
}

func (r *Run) readFirst(ctx context.Context) error {
	dataset, err := r.readDataset(ctx)
	if err != nil {
		return err
	}
	defer r.progress.Begin("describing the data").End()
	if err := r.describeGiven(dataset.Given()); err != nil {
		return err
	}
	all, ontology := dataset.Merged()
	r.results.Data.Digest, r.results.Data.OntologyTriples = source.Digest(all), ontology.Len()
	r.inputs.merged, r.inputs.ontology = all.Len(), metrics.DescribeOntology(all)
	if r.source.KeepsGraphs() {
		r.results.Options.Graphs, r.results.Options.DefaultGraph = graphWords.spell(source.Keep), defaultGraphWords.spell(r.config.Source.DefaultApart)
	}
	r.inputs.instances = countInstances(all, ontology)
	r.progress.Notice(fmt.Sprintf("%d triples of data, %d of ontology, %d queries", r.results.Data.Triples, ontology.Len(), len(r.inputs.workload.Templates)))
	r.graphs = r.newGraphs(all, ontology, r.designs()...)
	r.Notice(r.graphs.Axioms(r.level).Warning())
	if r.level == reason.RL { // equality may be refused, and that should end the run at once
		if _, err := r.graphs.Saturated(ctx, r.level); err != nil {
			return err
		}
	}
	if err := r.instantiate(ctx); err != nil {
		return err
	}
	for _, entry := range r.instances() {
		if entry.Query != nil {
			for _, warning := range append(workload.UnknownTerms(all, entry.Query), workload.UnknownGraphs(all, entry.Query)...) {
				r.Notice(warning)
			}
		}
	}
	return nil
}

// instances returns those of all the queries.
func (r *Run) instances() (entries []sparql.Entry) {
	for _, q := range r.inputs.queries {
		entries = append(entries, q.Instances...)
	}
	return entries
}

func (r *Run) describeGiven(given *graph.Graph) error {
	r.results.Structure, r.results.Data.Triples = metrics.Describe(given), given.Len()
	if !r.source.DrawsQueries() {
		return nil
	}
	drawn, file, err := source.Draw(given)
	if err != nil {
		return fmt.Errorf("drawing queries from the data: %w", err)
	}
	r.inputs.workload = drawn
	if r.config.Out == "" {
		r.Notice("no -queries, so the workload is drawn from the data; give -out to keep it")
		return nil
	}
	r.Notice("no -queries, so the workload is drawn from the data; it is in " + drawnFile + " under -out, to copy and edit")
	return r.writeText(file, drawnFile)
}

// countInstances counts the subjects that the ontology does not describe.
func countInstances(all, ontology *graph.Graph) int {
	instances, last := 0, graph.ID(0)
	for _, t := range all.Triples() {
		if t.S != last && len(ontology.Match(t.S, 0, 0)) == 0 {
			instances++
		}
		last = t.S
	}
	return instances
}

// designs are the targets', and one for each level that answers are held against.
func (r *Run) designs() []pipeline.Design {
	designs := []pipeline.Design{{Reasoning: r.level}, {Reasoning: r.idealLevel()}}
	for _, t := range r.targets {
		designs = append(designs, t.Design)
	}
	return designs
}

func (r *Run) readDataset(ctx context.Context) (*source.Dataset, error) {
	task := r.progress.Begin("reading the data")
	defer task.End()
	return r.source.Read(ctx, source.Observer{Notice: r.Notice, Progress: task.Set})
}

// readAgain returns graphs for some designs from a fresh reading.
func (r *Run) readAgain(ctx context.Context, designs ...pipeline.Design) (*pipeline.Graphs, error) {
	dataset, err := r.readDataset(ctx)
	if err != nil {
		return nil, r.stop(ctx, err)
	}
	all, ontology := dataset.Merged()
	if all.Len() != r.inputs.merged {
		return nil, r.stop(ctx, fmt.Errorf("the data had %d triples and now has %d: it is read for each load, so it must not change or come from a pipe",
			r.inputs.merged, all.Len()))
	}
	return r.newGraphs(all, ontology, designs...), nil
}

func (r *Run) newGraphs(all, ontology *graph.Graph, designs ...pipeline.Design) *pipeline.Graphs {
	graphs := pipeline.New(all, ontology, designs...)
	graphs.Notice, graphs.MostTriples = r.Notice, source.RoomForTriples
	return graphs
}

// idealLevel is the one that completeness and soundness are scored against.
func (r *Run) idealLevel() reason.Level { return max(r.level, reason.OWL) }

// Graphs returns the graphs that the run's stores and checks share.
func (r *Run) Graphs(ctx context.Context) (*pipeline.Graphs, error) {
	err := r.Read(ctx)
	if err == nil && r.graphs == nil {
		r.graphs, err = r.readAgain(ctx, r.designs()...)
	}
	return r.graphs, err
}

// releaseGraphs lets go of the shared graphs unless a store depends on them, so
// that a fresh reading is the only copy.
func (r *Run) releaseGraphs() {
	if !slices.ContainsFunc(r.targets, func(t *Target) bool { return t.database != nil }) {
		r.graphs, r.oracle.latest = nil, nil
	}
}

// makeCases pairs each query with each target.
func (r *Run) makeCases() error {
	if len(r.inputs.queries) == 0 {
		return errors.New("-queries: no query found")
	}
	unused, total := maps.Clone(r.config.Weights), 0.0
	for _, q := range r.inputs.queries {
		if weight, given := r.config.Weights[q.Name]; given && !isWeight(weight) {
			return fmt.Errorf("-weights: %s has %v: want 0 or more", q.Name, weight)
		} else if given {
			q.described.Weight = weight
		} else if q.described.Weight == 0 {
			r.Notice(q.Name + " has weight 0 in its files, so it is measured but not counted: -weights can give it one")
		}
		delete(unused, q.Name)
		total += q.described.Weight
		r.results.Queries = append(r.results.Queries, q.described)
		for _, t := range r.targets {
			r.cases = append(r.cases, r.newCase(q, t))
		}
	}
	if len(unused) > 0 {
		return fmt.Errorf("-weights: there is no query %q", slices.Min(slices.Collect(maps.Keys(unused))))
	}
	if total == 0 {
		return errors.New("-weights: every query has weight 0")
	}
	return r.readExpectedAnswers()
}
