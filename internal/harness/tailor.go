package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/instances"
	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/planner/designer"
	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/layouts"
)

const (
	// Tailored is the name of the layout that is designed for the run's workload.
	Tailored   = "tailored"
	designFile = "design.json"
)

// A tailoring is the design of a target, once it has been read or found.
type tailoring struct{ design *design.Design }

func (t *tailoring) layout() layouts.Layout {
	return layouts.Layout{Name: Tailored, Map: func(p *graph.Profile, o layouts.Options) layouts.Mapping { return t.design.Map(p, o) }}
}

// tailored returns the target that is designed, or nil.
func (r *Run) tailored() *Target {
	if i := slices.IndexFunc(r.targets, func(t *Target) bool { return t.tailoring != nil }); i >= 0 {
		return r.targets[i]
	}
	return nil
}

// readDesign reads the file of -design, so that a broken one stops the run at once.
func (r *Run) readDesign() (err error) {
	switch t := r.tailored(); {
	case t == nil && (r.config.Design != "" || r.config.DiskBudget != designer.Budget{}):
		return errors.New("-design and -disk-budget are for the layout tailored, which -layouts does not name")
	case r.config.Design != "":
		if t.tailoring.design, err = design.Read(r.config.Design); err != nil {
			return fmt.Errorf("-design: %w", err)
		}
	}
	return nil
}

// Tailor gives the designed layout its design, if the run has one, and writes design.json.
// It needs no server.
func (r *Run) Tailor(ctx context.Context) error {
	t := r.tailored()
	if err := r.Read(ctx); err != nil || t == nil || r.results.Tailoring != nil {
		return err
	}
	return r.stop(ctx, r.tailor(ctx, t))
}

func (r *Run) tailor(ctx context.Context, t *Target) error {
	graphs, err := r.Graphs(ctx)
	if err != nil {
		return err
	}
	if err := r.extrapolate(ctx); err != nil {
		return err
	}
	input := designer.Input{Planning: r.planningFor(t, graphs), Budget: r.config.DiskBudget, Writes: r.config.Writes, Timeout: r.config.QueryTimeout}
	input.Place = func(layout layouts.Layout) (*placement.Placement, error) {
		how := r.scaled(t.Design)
		how.Layout = layout
		return graphs.Place(ctx, how)
	}
	described := &results.Tailoring{Layout: t.Name, File: r.config.Design}
	if r.config.Design == "" {
		err = r.search(ctx, t, input, graphs, described)
	} else if input.Budget != (designer.Budget{}) {
		described.BudgetBytes, err = input.Budget.InBytes(input.Place, input.Planning.Server)
	}
	if err != nil {
		return err
	}
	placed, err := input.Place(t.Design.Layout)
	if err != nil {
		return fmt.Errorf("%s: %w", cmp.Or(r.config.Design, "the design"), err)
	}
	if size := r.model(placed).DiskBytes(); r.config.Design != "" && 0 < described.BudgetBytes && described.BudgetBytes < size {
		return fmt.Errorf("-disk-budget is %.2f MB, and %s takes %.2f MB on this data", float64(described.BudgetBytes)/1e6, r.config.Design, float64(size)/1e6)
	}
	described.Tables, r.results.Tailoring = describeTables(placed, r.model(placed)), described
	if r.config.Design != "" {
		r.Notice(unknownTerms(r.config.Design, t.tailoring.design, placed))
	}
	if path, ok := r.OutPath(designFile); ok {
		return atomicfile.Write(path, t.tailoring.design.Write)
	}
	return nil
}

func (r *Run) search(ctx context.Context, t *Target, input designer.Input, graphs *pipeline.Graphs, described *results.Tailoring) error {
	task := r.progress.BeginSetup("designing " + t.Name)
	defer task.End()
	if _, err := graphs.Saturated(ctx, t.Design.StoredLevel()); err != nil {
		return err
	}
	start := time.Now()
	if input.Budget == (designer.Budget{}) {
		input.Budget.Times = 1
	}
	for i, q := range r.inputs.queries {
		if task.Step("drawing other instances", int64(i), int64(len(r.inputs.queries))); q.Refused != nil || q.described.Weight == 0 {
			continue
		}
		shown, measured, err := r.instancesToShow(ctx, q, graphs)
		if err != nil {
			return err
		}
		input.Queries = append(input.Queries, designer.Query{Weight: q.described.Weight, Instances: shown})
		described.Seen = append(described.Seen, results.Seen{Query: q.Name, Instances: len(shown), Measured: measured})
	}
	input.Progress = task.Step
	found, err := designer.Design(ctx, input)
	if holds[*designer.BudgetError](err) {
		return fmt.Errorf("-disk-budget: %w", err)
	} else if err != nil {
		return err
	}
	t.tailoring.design = found.Design
	described.BudgetBytes, described.Writes, described.SearchTime = found.Budget, input.Writes, time.Since(start)
	for _, point := range found.Curve {
		described.Curve = append(described.Curve, results.CurvePoint(point))
	}
	return nil
}

// The search is shown some instances of each template, and fewer of very many templates.
const (
	mostShown    = 4
	fewestShown  = 2
	shownAtLarge = 120
)

// instancesToShow returns instances of a template that are not measured, if any can be drawn,
// and otherwise some of those that are.
func (r *Run) instancesToShow(ctx context.Context, q *Query, graphs *pipeline.Graphs) (shown []designer.Instance, measured int, err error) {
	if !q.isTemplate() {
		return []designer.Instance{{Query: q.Query}}, 1, nil
	}
	g, err := graphs.Saturated(ctx, r.level)
	if err != nil {
		return nil, 0, err
	}
	count := min(mostShown, max(fewestShown, shownAtLarge/len(r.inputs.queries)))
	t := *r.inputs.workload.Templates[slices.Index(r.inputs.queries, q)]
	drawn, err := instances.Draw(ctx, &t, instances.Options{
		Graph: g, Evaluate: reference.Evaluate, Count: count, Seed: source.DrawSeed + 1, Timeout: drawTimeout, Except: t.Values,
	})
	if err != nil && !holds[*template.ValuesError](err) {
		return nil, 0, err
	}
	rows := t.Values
	t.Values = drawn.Values
	entries, refusal := t.Instances()
	if len(drawn.Values) == 0 || !drawn.Answered || refusal != nil {
		measured = min(count, len(rows))
		t.Values, entries = rows[:measured], q.Instances[:measured]
	}
	for i, entry := range entries {
		instance := designer.Instance{Query: entry.Query, Parameters: t.Values[i]}
		if q.Parameterised != nil {
			instance.Query = new(*q.Parameterised)
			instance.Query.Arguments = t.Values[i]
		}
		shown = append(shown, instance)
	}
	return shown, measured, nil
}
