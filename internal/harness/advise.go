package harness

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

const adviceFile = "advice.json"

// A forecast is what the model expects of one layout.
type forecast struct {
	cost.Candidate
	notices []string
}

// Advise ranks the layouts by the cost model, and writes advice.json and
// model.txt. It needs no server.
func (r *Run) Advise(ctx context.Context) (*results.Advice, error) {
	predicted, err := r.Predict(ctx)
	if err != nil {
		return nil, err
	}
	advice := r.results.Advice
	if err = writeJSON(r, advice, adviceFile); err == nil {
		err = r.writeText(output.Model(predicted), modelFile)
	}
	advice.Explanation = r.explainDesign(predicted)
	return advice, r.stop(ctx, err)
}

// Predict gives the run its advice, and returns the sizes and pages behind it.
func (r *Run) Predict(ctx context.Context) (*results.Results, error) {
	targets := r.Stored()
	if len(targets) == 0 {
		return nil, errors.New("-layouts names no layout to advise on")
	}
	if r.server == nil {
		var err error
		if r.workMem, err = parseWorkMem(r.config.Session.WorkMem); err != nil {
			return nil, err
		}
	}
	forecasts, err := r.forecasts(ctx, targets)
	if err != nil {
		return nil, r.stop(ctx, err)
	}
	var candidates []cost.Candidate
	for _, f := range forecasts {
		candidates = append(candidates, f.Candidate)
		for _, notice := range f.notices {
			r.Notice(notice)
		}
	}
	if slices.ContainsFunc(targets, func(t *Target) bool { return t.Design.Reasoning != targets[0].Design.Reasoning }) {
		r.Notice("the layouts reason at different levels, so the advice compares the times of different answers")
	}
	if r.config.Writes > 0 {
		r.Notice("the advice weighs queries alone, whatever -writes is")
	}
	advice := cost.Advise(r.results.Queries, candidates)
	if advice == nil {
		return nil, errors.New("no query that has a weight can be planned on every layout")
	}
	r.results.Advice = advice
	return r.asResults(candidates), nil
}

// forecasts places one layout after another, and plans on several at once.
func (r *Run) forecasts(ctx context.Context, targets []*Target) ([]forecast, error) {
	if err := r.Tailor(ctx); err != nil {
		return nil, err
	}
	graphs, err := r.Graphs(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.extrapolate(ctx); err != nil {
		return nil, err
	}
	task := r.progress.Begin("predicting")
	defer task.End()
	forecasts := make([]forecast, len(targets))
	var planners errgroup.Group
	planners.SetLimit(min(runtime.GOMAXPROCS(0), mostPlanners))
	for i, t := range targets {
		task.Step(t.Name, int64(i), int64(len(targets)))
		var placed *placement.Placement
		if placed, err = graphs.Place(ctx, r.scaled(t.Design)); err != nil {
			break
		}
		planners.Go(func() (err error) {
			forecasts[i], err = r.forecast(ctx, t, placed, graphs)
			return err
		})
	}
	return forecasts, errors.Join(err, planners.Wait())
}

// mostPlanners bounds memory: each planner holds a copy of the triples.
const mostPlanners = 2

// planningFor returns the options of a planner that has no store to read the rules from.
func (r *Run) planningFor(t *Target, graphs *pipeline.Graphs) planner.Options {
	options := r.planning()
	if t.Design.AtQuery && t.Design.Reasoning != reason.None {
		options.Rules = new(graphs.Axioms(t.Design.Reasoning).Rules)
	}
	return options
}

func (r *Run) forecast(ctx context.Context, t *Target, placed *placement.Placement, graphs *pipeline.Graphs) (forecast, error) {
	rewriter := planner.New(placed, r.planningFor(t, graphs))
	f := forecast{Candidate: cost.Candidate{Name: t.Name, DiskBytes: rewriter.Model().DiskBytes(), Queries: map[string]cost.Prediction{}}}
	for _, q := range r.inputs.queries {
		prediction, err := r.predictQuery(ctx, t, rewriter, q)
		switch {
		case ctx.Err() != nil:
			return f, context.Cause(ctx)
		case err != nil:
			f.notices = append(f.notices, fmt.Sprintf("query %s is left out of the advice: %v", q.Name, err))
		default:
			f.Queries[q.Name] = prediction
		}
	}
	return f, nil
}

func (r *Run) predictQuery(ctx context.Context, t *Target, rewriter *planner.Planner, q *Query) (cost.Prediction, error) {
	if q.Refused != nil {
		return cost.Prediction{}, q.Refused
	}
	var predictions []cost.Prediction
	instances := r.rewriterOf(q, rewriter)
	for n := range q.Instances {
		rewriting, _, err := instances.rewrite(ctx, n)
		if err != nil {
			return cost.Prediction{}, err
		}
		predictions = append(predictions, rewriter.Model().Predict(rewriting.Statement))
		r.noteReads(t, q.Name, predictions[n])
	}
	return meanPrediction(predictions), nil
}

// asResults returns the predictions in the form that model.txt and the report are written from.
func (r *Run) asResults(candidates []cost.Candidate) *results.Results {
	predicted := &results.Results{Queries: r.results.Queries}
	for _, c := range candidates {
		layout := &results.Layout{Name: c.Name, Store: &results.Store{PredictedDiskBytes: c.DiskBytes}}
		for _, query := range predicted.Queries {
			if p, ok := c.Queries[query.Name]; ok {
				pages := pagesUnder(r.config, p.Pages, p.ColdPages)
				layout.Queries = append(layout.Queries, &results.Measurement{Query: query.Name, Prediction: &results.Prediction{Pages: pages, Time: p.Time}})
			}
		}
		predicted.Layouts = append(predicted.Layouts, layout)
	}
	return predicted
}

var memorySize = regexp.MustCompile(`^\s*(\d+(?:\.\d*)?)\s*(B|kB|MB|GB|TB|)\s*$`)

// parseWorkMem reads a size as PostgreSQL would, where there is none to ask. An
// empty one is 0, for the default.
func parseWorkMem(text string) (int64, error) {
	const least, most = 64 << 10, 1 << 41
	if text == "" {
		return 0, nil
	}
	if match := memorySize.FindStringSubmatch(text); match != nil {
		units := map[string]float64{"B": 1, "": 1 << 10, "kB": 1 << 10, "MB": 1 << 20, "GB": 1 << 30, "TB": 1 << 40}
		number, _ := strconv.ParseFloat(match[1], 64)
		if bytes := number * units[match[2]]; least <= bytes && bytes < most {
			return int64(bytes), nil
		}
	}
	return 0, fmt.Errorf("-work-mem is %q: want a size from 64kB to under 2TB, such as 4MB", text)
}
