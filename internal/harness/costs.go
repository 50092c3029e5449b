package harness

import (
	"cmp"
	"regexp"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// aliasNumber is what EXPLAIN adds to an alias that a statement uses twice, or
// that stands for a table's descendants too.
var aliasNumber = regexp.MustCompile(`_\d+$`)

func (r *Run) model(placed *placement.Placement) *cost.Model {
	return cost.New(placed, r.planning().Server)
}

func (r *Run) planning() planner.Options {
	return planner.Options{
		LeavePlanning: r.config.LeavePlanning, RunsOnce: r.config.Timing == results.EndToEnd,
		Server: cost.Options{WorkMem: r.workMem, Buffers: r.buffers, ColdCache: r.config.ColdCache},
	}
}

// predict records the models' figures.
func (i *instance) predict() {
	model, statement := i.planner().Model(), i.rewriting.Statement
	prediction, paper := model.Predict(statement), model.Paper(statement)
	i.outcome.Prediction = &results.Prediction{
		Pages:      pagesUnder(i.run.config, prediction.Pages, prediction.ColdPages),
		Time:       prediction.Time,
		PaperPages: paper.Delayed, PaperClassicPages: paper.Classic,
	}
	i.predicted = prediction
	i.run.noteReads(i.Target, i.Query.Name, prediction)
}

// meanPrediction gives a template the means of its instances' pages and times. The rest,
// from which the advice takes its reasons, is that of the instance nearest the mean time.
func meanPrediction(all []cost.Prediction) cost.Prediction {
	var pages, coldPages float64
	var total time.Duration
	for _, p := range all {
		pages, coldPages, total = pages+p.Pages, coldPages+p.ColdPages, total+p.Time
	}
	typical, count := total/time.Duration(len(all)), float64(len(all))
	mean := slices.MinFunc(all, func(a, b cost.Prediction) int { return cmp.Compare((a.Time - typical).Abs(), (b.Time - typical).Abs()) })
	mean.Pages, mean.ColdPages, mean.Time = pages/count, coldPages/count, typical
	return mean
}

// adviceSoFar ranks the layouts by what was predicted for the cases that have
// been measured, and is nil if there are none.
func (r *Run) adviceSoFar() *results.Advice {
	var candidates []cost.Candidate
	for _, t := range r.targets {
		predictions := map[string]cost.Prediction{}
		for _, c := range r.cases {
			if c.Target == t && c.prediction != nil {
				predictions[c.Query.Name] = *c.prediction
			}
		}
		if len(predictions) > 0 {
			candidates = append(candidates, cost.Candidate{Name: t.Name, DiskBytes: t.result.Store.PredictedDiskBytes, Queries: predictions})
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	return cost.Advise(r.results.Queries, candidates)
}

// pairOperators gives each predicted scan to the node that carried it out.
func (i *instance) pairOperators() {
	if _, distributed := i.run.server.Cluster(); distributed { // there a scan runs once on each worker
		return
	}
	type scan struct{ table, alias string }
	unpaired := map[scan][]cost.Operator{}
	for _, operator := range i.predicted.Operators {
		key := scan{operator.Table, bareAlias(operator.Alias)}
		unpaired[key] = append(unpaired[key], operator)
	}
	nodes := i.outcome.Execution.Operators
	for n, node := range nodes {
		key := scan{node.Table, bareAlias(node.Alias)}
		if len(unpaired[key]) == 0 {
			continue
		}
		predicted := unpaired[key][0]
		unpaired[key] = unpaired[key][1:]
		if n > 0 && appendsDescendants(nodes[n-1:]) {
			n--
		}
		nodes[n].Predicted = &results.Work{Rows: predicted.Rows, Pages: pagesUnder(i.run.config, predicted.Pages, predicted.ColdPages)}
	}
}

func bareAlias(alias string) string { return aliasNumber.ReplaceAllString(alias, "") }

// appendsDescendants reports whether the first node is one scan of a table with
// its descendants: an Append whose inputs all have the same alias.
func appendsDescendants(nodes []results.Operator) bool {
	if nodes[0].Node != "Append" {
		return false
	}
	for _, node := range nodes[1:] {
		if node.Depth <= nodes[0].Depth {
			break
		}
		if node.Depth == nodes[0].Depth+1 && bareAlias(node.Alias) != bareAlias(nodes[1].Alias) {
			return false
		}
	}
	return true
}

// pagesUnder returns the figure that counts as pages under a config.
func pagesUnder[N int64 | float64](config Config, touched, read N) N {
	if config.ColdCache {
		return read
	}
	return touched
}
