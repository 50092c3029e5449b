package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/planner/designer"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A workload is one that the designed layout must be so many times faster on.
type workload struct {
	name string
	source.Spec
	gain float64
}

// allWorkloads returns LUBM, and the published ones if LAYOUTBENCH_SUITES names their folder.
func (l *lab) allWorkloads() []workload {
	name := fmt.Sprint("lubm:", l.universities)
	all := []workload{{name, source.Spec{Data: []string{name}}, 3}}
	if root := os.Getenv("LAYOUTBENCH_SUITES"); root != "" {
		in := func(path string) []string { return []string{filepath.Join(root, filepath.FromSlash(path))} }
		bi, _ := filepath.Glob(in("bsbm/queries/bi*.rq")[0])
		all = append(all,
			workload{"BSBM explore", source.Spec{Data: in("bsbm/data.ttl.zst"), Queries: in("bsbm/templates/explore")}, 2},
			workload{"Brick", source.Spec{Data: in("brick/data"), Ontology: in("brick/ontology"), Queries: in("brick/queries")}, 2},
			workload{"BSBM bi", source.Spec{Data: in("bsbm/data.ttl.zst"), Queries: bi}, 1.5},
			workload{"SP2Bench", source.Spec{Data: in("sp2bench/data.n3"), Queries: in("sp2bench/queries")}, 1.5},
			workload{"DBpedia", source.Spec{Data: in("dbpedia/data"), Queries: in("dbpedia/queries")}, 1.5},
		)
	}
	return all
}

// contestConfig sets the designed layout beside the others.
func (l *lab) contestConfig(w workload) harness.Config {
	return l.config(w.Spec, append(slices.Clone(l.layoutsOr("all")), harness.Tailored)...)
}

// timed checks and times every query of a run.
func (l *lab) timed(ctx context.Context, run *harness.Run) (*results.Results, error) {
	return run.All(ctx, harness.Effort{Samples: l.repeats, SampleTime: 2 * sampleTime})
}

// A standing is the designed layout's time, and that of the best other layout that fits.
type standing struct {
	rival        *results.Layout
	ours, theirs time.Duration
}

// standingIn returns no rival if none fits so many bytes.
func standingIn(r *results.Results, bytes int64) (s standing) {
	for i, took := range r.WorkloadTimes(r.Layouts) {
		switch layout := r.Layouts[i]; {
		case layout.Name == harness.Tailored:
			s.ours = took
		case layout.Store.DiskBytes <= bytes && (s.rival == nil || took < s.theirs):
			s.rival, s.theirs = layout, took
		}
	}
	return s
}

const anySize = 1 << 62

func (l *lab) addStanding(work string, s standing, gain float64) {
	l.add(timeRow(work, fmt.Sprintf("`%s`", s.rival.Name), s.ours, s.theirs, target{fasterBy, gain}))
}

func (l *lab) addSize(work string, r *results.Results) {
	size, budget := float64(r.Layout(harness.Tailored).Store.DiskBytes), float64(r.Tailoring.BudgetBytes)
	l.add(row{work: work, baseline: "the budget", ours: size, theirs: budget, format: formatMegabytes, target: target{atMost, 1}})
}

func formatMegabytes(bytes float64) string { return fmt.Sprintf("%.1f MB", bytes/1e6) }

// eachWorkload calls measure with a run of each workload.
func (l *lab) eachWorkload(adjust func(*harness.Config), measure func(workload, *harness.Run) error) error {
	var failures []error
	for _, w := range l.allWorkloads() {
		if !l.workloadNames.MatchString(w.name) {
			continue
		}
		config := l.contestConfig(w)
		adjust(&config)
		if err := withRun(config, func(run *harness.Run) error { return measure(w, run) }); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", w.name, err))
		}
	}
	return errors.Join(failures...)
}

// tailoring sets the designed layout beside the best of the others.
func (l *lab) tailoring(ctx context.Context) error {
	return l.eachWorkload(func(*harness.Config) {}, func(w workload, run *harness.Run) error {
		r, err := l.timed(ctx, run)
		if err != nil {
			return err
		}
		s := standingIn(r, anySize)
		l.addStanding("`tailored` on "+w.name, s, w.gain)
		l.addSize("its size", r)
		relative := func(name string) float64 {
			return r.Advice.Ranking[slices.IndexFunc(r.Advice.Ranking, func(ranked results.Ranked) bool { return ranked.Layout == name })].RelativeTime
		}
		l.add(row{
			work: "its predicted gain", baseline: "the measured gain", ours: relative(s.rival.Name) / relative(harness.Tailored),
			theirs: float64(s.theirs) / float64(s.ours), format: formatTimes, target: target{within, 1.3},
		})
		l.details = append(l.details, byQuery(w.name, r, s.rival))
		return nil
	})
}

func formatTimes(ratio float64) string { return fmt.Sprintf("%.2f×", ratio) }

// byQuery returns the table of each query's times, with the predicted ones in brackets.
func byQuery(name string, r *results.Results, rival *results.Layout) string {
	var text strings.Builder
	fmt.Fprintf(&text, "| %s, designed in %.1f s | `tailored` (predicted) | `%s` (predicted) | gain |\n| --- | ---: | ---: | ---: |\n", name, r.Tailoring.SearchTime.Seconds(), rival.Name)
	for _, ours := range r.Layout(harness.Tailored).Queries {
		theirs := rival.Query(ours.Query)
		if len(ours.Times) == 0 || len(theirs.Times) == 0 {
			continue
		}
		fmt.Fprintf(&text, "| %s |", ours.Query)
		for _, m := range []*results.Measurement{ours, theirs} {
			fmt.Fprintf(&text, " %s (%s) |", formatSeconds(results.Median(m.Times).Seconds()), formatSeconds(m.Prediction.Time.Seconds()))
		}
		fmt.Fprintf(&text, " %s |\n", formatTimes(float64(results.Median(theirs.Times))/float64(results.Median(ours.Times))))
	}
	return text.String()
}

// halfBudget sets a design of half the size beside the best layout that is no larger than that budget.
func (l *lab) halfBudget(ctx context.Context) error {
	half := func(config *harness.Config) { config.DiskBudget = designer.Budget{Times: 0.5} }
	return l.eachWorkload(half, func(w workload, run *harness.Run) error {
		r, err := l.timed(ctx, run)
		if tooSmall, ok := errors.AsType[*designer.BudgetError](err); ok {
			l.details = append(l.details, fmt.Sprintf("%s at half the budget: %v.\n", w.name, tooSmall))
			return nil
		} else if err != nil {
			return err
		}
		work, s := "`tailored` on "+w.name+" at half the budget", standingIn(r, r.Tailoring.BudgetBytes)
		if s.rival != nil {
			l.addStanding(work, s, 1)
		} else {
			s = standingIn(r, anySize)
			l.add(timeRow(work, fmt.Sprintf("`%s`, though no layout fits", s.rival.Name), s.ours, s.theirs, target{relation: noTarget}))
		}
		l.addSize("its size", r)
		return nil
	})
}

// amongWrites sets the layouts side by side in a mix that is half updates.
func (l *lab) amongWrites(ctx context.Context) error {
	return l.eachWorkload(func(config *harness.Config) { config.Writes = 0.5 }, func(w workload, run *harness.Run) error {
		mixer, err := run.Mixer(ctx)
		if err != nil {
			return err
		}
		for _, clients := range run.Config().ClientCounts() {
			mixes := mixer.Mixes(clients)
			for _, series := range mixer.Time(ctx, mixes, turns.Pace{Samples: l.repeats, Length: mixTurn / 2}) {
				if series.Err != nil {
					return series.Err
				}
			}
			r := row{work: fmt.Sprintf("`tailored` on %s, `-writes 50%% -clients %d`", w.name, clients), format: formatRate, target: target{atLeast, 1}}
			for _, mix := range mixes {
				var rates []float64
				for _, sample := range mix.Samples {
					rates = append(rates, sample.Queries.PerSecond)
				}
				fits := mix.Target.Result().Store.DiskBytes <= run.Results().Tailoring.BudgetBytes
				if rate := results.Median(rates); mix.Target.Name == harness.Tailored {
					r.ours = rate
				} else if fits && rate > r.theirs {
					r.baseline, r.theirs = fmt.Sprintf("`%s`", mix.Target), rate
				}
			}
			l.add(r)
		}
		return nil
	})
}
