// Package plans looks for cliffs: queries on which the default plan is far slower
// than another on the same store.
//
// Datasets go in. Each query runs on each layout as planned, as PostgreSQL would plan
// it, and with little work_mem, all checked and then timed in turns. Out come the
// cliffs, the layouts that trail, and the cost model's errors.
package plans

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A Dataset is the data, queries and options to sweep.
type Dataset struct {
	Name   string
	Config harness.Config
}

// alternatives are what the default plan is held against, with the flags that give them.
var alternatives = []struct {
	name string
	harness.Variation
}{
	{"-planner postgres", harness.Variation{LeavePlanning: true}},
	{"-work-mem 2MB", harness.Variation{WorkMem: 2 << 20}},
}

// A limit bounds a time by another.
type limit struct {
	factor float64
	slack  time.Duration
}

func (l limit) of(other time.Duration) time.Duration {
	return time.Duration(l.factor*float64(other)) + l.slack
}

var (
	// cliffLimit holds the default plan to the best alternative, and trailingLimit a
	// layout to the best one.
	cliffLimit    = limit{2, 2 * time.Millisecond}
	trailingLimit = limit{10, 5 * time.Millisecond}
	// An alternative is stopped once it is plainly slower than the default plan.
	// The limit leaves room for its planning, and for the check of its rows.
	patience = limit{3, 250 * time.Millisecond}

	// A cliff that the first pace finds is timed again, and the second decides.
	firstPace  = turns.Pace{Samples: 3, Length: 3 * time.Millisecond}
	secondPace = turns.Pace{Samples: 7, Length: 20 * time.Millisecond}
)

// A Finding sets one query on one layout against something better.
type Finding struct {
	Query, Layout string
	// Other names the better plan or layout, and Detail gives both figures.
	Other, Detail string
	// Plans has the text of both plans.
	Plans [2]string
}

// A Sweep is what was found on one dataset.
type Sweep struct {
	Name    string
	Results *results.Results
	// Cliffs are the default plans beyond their limit.
	Cliffs []Finding
	// Worst is the highest share of its limit that a default plan took.
	Worst float64
}

// Run sweeps a dataset. Unless timed, it compares counts alone. A query that fails is
// left out of the sweep, which is returned with the error.
func Run(ctx context.Context, dataset Dataset, timed bool) (_ *Sweep, err error) {
	run, err := harness.New(dataset.Config)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, run.Close()) }()
	cases, err := run.Cases(ctx)
	if err != nil {
		return nil, err
	}
	s := &Sweep{Name: dataset.Name}
	var failures []error
	for _, rivals := range harness.ByQuery(cases) {
		var groups [][]*harness.Case
		for _, c := range rivals {
			group, err := withAlternatives(ctx, c)
			if failures = append(failures, err); group != nil {
				groups = append(groups, group)
			}
		}
		if timed {
			s.compareTimes(ctx, run, groups)
			refineTimes(ctx, run, groups, len(cases))
		} else {
			s.compareCounts(groups)
		}
		if run.Stopped() != nil {
			return nil, run.Stopped()
		}
	}
	s.Results = run.Results()
	return s, errors.Join(failures...)
}

// withAlternatives measures a case, and returns it with one for each alternative, or
// nil in place of one that is far slower.
func withAlternatives(ctx context.Context, c *harness.Case) ([]*harness.Case, error) {
	if err := c.Check(ctx); err != nil {
		return nil, err
	}
	start := time.Now()
	if err := c.Measure(ctx); err != nil { // one more execution, and its planning
		return nil, err
	}
	timeout, group := patience.of(time.Since(start)), []*harness.Case{c}
	var failures []error
	for _, alternative := range alternatives {
		alternative.Timeout = timeout
		varied := c.Vary(alternative.Variation)
		if err := varied.Measure(ctx); err != nil {
			if varied.Result() == nil || varied.Result().Status != results.TimedOut {
				failures = append(failures, fmt.Errorf("with %s: %w", alternative.name, err))
			}
			varied = nil
		}
		group = append(group, varied)
	}
	return group, errors.Join(failures...)
}

func present(cases []*harness.Case) []*harness.Case {
	return slices.DeleteFunc(slices.Clone(cases), func(c *harness.Case) bool { return c == nil })
}

func (s *Sweep) compareTimes(ctx context.Context, run *harness.Run, groups [][]*harness.Case) {
	run.TimeQueries(ctx, present(slices.Concat(groups...)), firstPace)
	for _, group := range groups {
		if _, share := bestAlternative(group); share > 1 {
			for _, c := range present(group) {
				c.Result().DropTimes()
			}
			run.TimeQueries(ctx, present(group), secondPace)
		}
		best, share := bestAlternative(group)
		if s.Worst = max(s.Worst, share); share > 1 {
			s.addCliff(group, best, fmt.Sprintf("%s against %s", rounded(group[0].Result().Prepared), rounded(group[best].Result().Prepared)))
		}
	}
}

// bestAlternative returns the quickest alternative, and the share of the limit that
// follows from it which the default plan takes.
func bestAlternative(group []*harness.Case) (best int, share float64) {
	for i, c := range group {
		if i > 0 && c != nil && c.Result().Prepared > 0 {
			if own := float64(group[0].Result().Prepared) / float64(cliffLimit.of(c.Result().Prepared)); own > share {
				best, share = i, own
			}
		}
	}
	return best, share
}

// refineTimes times the default plans again, as their times also judge the model and the
// advice. Each of so many cases gets an equal part of the dataset's time for that.
func refineTimes(ctx context.Context, run *harness.Run, groups [][]*harness.Case, cases int) {
	const samples, perDataset = 5, 4 * time.Second
	var quick []*harness.Case
	for _, group := range groups {
		if group[0].Result().Prepared < perDataset/time.Duration(cases) {
			quick = append(quick, group[0])
		}
	}
	run.TimeQueries(ctx, quick, turns.Pace{Samples: samples, Length: perDataset / time.Duration(cases*samples)})
}

func (s *Sweep) addCliff(group []*harness.Case, other int, detail string) {
	s.Cliffs = append(s.Cliffs, Finding{
		Query: group[0].Query.Name, Layout: group[0].Target.Name, Other: "`" + alternatives[other-1].name + "`", Detail: detail,
		Plans: [2]string{describe(group[0].Result()), describe(group[other].Result())},
	})
}

// Trailing returns the queries on which a layout is beyond its limit beside the best.
func (s *Sweep) Trailing() (findings []Finding) {
	for _, query := range s.Results.Queries {
		timed := slices.DeleteFunc(slices.Clone(s.Results.Layouts), func(l *results.Layout) bool {
			return l.Query(query.Name) == nil || l.Query(query.Name).Prepared == 0
		})
		slices.SortStableFunc(timed, func(a, b *results.Layout) int {
			return cmp.Compare(a.Query(query.Name).Prepared, b.Query(query.Name).Prepared)
		})
		for _, l := range timed {
			if m, best := l.Query(query.Name), timed[0].Query(query.Name); m.Prepared > trailingLimit.of(best.Prepared) {
				findings = append(findings, Finding{
					Query: query.Name, Layout: l.Name, Other: timed[0].Name, Plans: [2]string{describe(m), describe(best)},
					Detail: fmt.Sprintf("%s against %s; the model expects %s", rounded(m.Prepared), rounded(best.Prepared), rounded(s.Results.ExpectedTime(m))),
				})
			}
		}
	}
	return findings
}
