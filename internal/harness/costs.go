package harness

import (
	"regexp"

	"github.com/layoutbench/layoutbench/costmodel"
	"github.com/layoutbench/layoutbench/internal/placement"
	"github.com/layoutbench/layoutbench/internal/results"
)

// aliasNumber is what EXPLAIN adds to an alias that a statement uses twice, or
// that stands for a table's descendants too.
var aliasNumber = regexp.MustCompile(`_\d+$`)

func (r *Run) model(placed *placement.Store) *costmodel.Model {
	return costmodel.New(placed, costmodel.Options{WorkMem: r.workMem, ColdCache: r.config.ColdCache})
}

// predict sets the models' figures beside those of an execution.
func (c *Case) predict() {
	model, statement := c.Target.database.Model, c.rewriting.Statement
	prediction, paper := model.Predict(statement), model.Paper(statement)
	c.result.Prediction = &results.Prediction{
		Pages:      pagesUnder(c.run.config, prediction.Pages, prediction.ColdPages),
		PaperPages: paper.Delayed, PaperClassicPages: paper.Classic,
	}

	type scan struct{ table, alias string }
	unmatched := map[scan][]costmodel.Operator{}
	for _, operator := range prediction.Operators {
		key := scan{operator.Table, aliasNumber.ReplaceAllString(operator.Alias, "")}
		unmatched[key] = append(unmatched[key], operator)
	}
	for i := range c.result.Execution.Operators {
		actual := &c.result.Execution.Operators[i]
		key := scan{actual.Table, aliasNumber.ReplaceAllString(actual.Alias, "")}
		if candidates := unmatched[key]; len(candidates) > 0 {
			predicted := candidates[0]
			actual.Predicted = &results.Work{Rows: predicted.Rows, Pages: pagesUnder(c.run.config, predicted.Pages, predicted.ColdPages)}
			unmatched[key] = candidates[1:]
		}
	}
}

// pagesUnder returns the figure that counts as pages under a config.
func pagesUnder[N int64 | float64](config Config, touched, read N) N {
	if config.ColdCache {
		return read
	}
	return touched
}
