package harness

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

// leastReferenceTime keeps a short -query-timeout, meant for PostgreSQL, from
// cutting off the reference evaluator while it indexes the graph.
const leastReferenceTime = 10 * time.Second

// An oracle knows the right answers.
type oracle struct {
	given map[*algebra.Query]*check.Expectation // from -answers
	// latest has the reference evaluator's answers to the instances of one query. Cases run
	// query by query, so no more are kept.
	query  string
	latest map[question]expected
}

type question struct {
	query *algebra.Query
	graph *graph.Graph
}

type expected struct {
	*check.Expectation
	err error
}

func (r *Run) readExpectedAnswers() error {
	if r.config.Answers == "" {
		return nil
	}
	r.oracle.given = map[*algebra.Query]*check.Expectation{}
	var missing []string
	for _, q := range r.inputs.queries {
		for n, entry := range q.Instances {
			if entry.Query == nil {
				continue
			}
			folder, name, shown := r.config.Answers, q.Name, q.Name
			if q.isTemplate() {
				folder, name, shown = filepath.Join(folder, output.FolderName(q.Name)), strconv.Itoa(n+1), fmt.Sprintf("%s/%d", q.Name, n+1)
			}
			path, err := answers.Find(folder, name)
			if errors.Is(err, fs.ErrNotExist) {
				missing = append(missing, shown)
				continue
			}
			if err == nil {
				r.oracle.given[entry.Query], err = readExpectation(entry, path)
			}
			if err != nil {
				return fmt.Errorf("-answers: %w", err)
			}
		}
	}
	if len(missing) > 0 && len(r.oracle.given) == 0 {
		return fmt.Errorf("-answers: no file in %s is named after a query, as %s.tsv would be", r.config.Answers, missing[0])
	}
	if len(missing) > 0 {
		r.Notice("-answers has no file for " + strings.Join(missing, ", ") + ", so the reference evaluator answers there")
	}
	return nil
}

func readExpectation(entry sparql.Entry, path string) (*check.Expectation, error) {
	table, err := answers.Read(path)
	if err != nil {
		return nil, err
	}
	expectation, err := check.ExpectTable(entry.Query, table)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return expectation, nil
}

// expectations returns the answer that is due at a reasoning level, and the one
// that scores are held against. They may be the same.
func (r *Run) expectations(ctx context.Context, entry sparql.Entry, level reason.Level) (due, ideal *check.Expectation, err error) {
	if given := r.oracle.given[entry.Query]; given != nil {
		return given, given, nil
	}
	if due, err = r.expect(ctx, entry, level); err != nil {
		return nil, nil, err
	}
	for _, failure := range due.Failures {
		r.Notice(failure.String())
	}
	if !check.Monotonic(entry.Query) {
		return due, due, nil
	}
	ideal, err = r.expect(ctx, entry, r.idealLevel())
	return due, ideal, err
}

func (r *Run) expect(ctx context.Context, entry sparql.Entry, level reason.Level) (*check.Expectation, error) {
	defer r.progress.Begin("working out the right answer").End()
	graphs, err := r.Graphs(ctx)
	if err != nil {
		return nil, err
	}
	g, err := graphs.Saturated(ctx, level)
	if err != nil {
		return nil, err
	}
	if r.oracle.latest == nil || r.oracle.query != entry.Name {
		r.oracle.query, r.oracle.latest = entry.Name, map[question]expected{}
	}
	answer, known := r.oracle.latest[question{entry.Query, g}]
	if !known {
		limit := max(r.config.QueryTimeout, leastReferenceTime)
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		answer.Expectation, answer.err = check.Expect(ctx, g, entry.Query)
		if errors.Is(answer.err, context.DeadlineExceeded) {
			answer.err = &timeoutError{limit: limit, who: "the reference evaluator"}
		}
		r.oracle.latest[question{entry.Query, g}] = answer
	}
	return answer.Expectation, answer.err
}
