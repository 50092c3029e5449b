package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/design"
	"github.com/layoutbench/layoutbench/internal/studies/accuracy"
	"github.com/layoutbench/layoutbench/layouts"
)

// fromSample names, in the run of the whole data, the layout that was designed on the sample.
const fromSample = "from-sample"

// sampling sets what is predicted and designed from a sample beside the whole data.
func (l *lab) sampling(ctx context.Context) error {
	const universities, instances = 2, 100
	factor := growth * l.universities / universities
	var failures []error
	for _, sizes := range [][2]string{
		{fmt.Sprint("lubm:", universities), fmt.Sprint("lubm:", factor*universities)},
		{fmt.Sprint("catalog:4P", instances), fmt.Sprint("catalog:4P", factor*instances)},
	} {
		if l.workloadNames.MatchString(sizes[0]) {
			failures = append(failures, l.extrapolating(ctx, sizes[0], sizes[1], factor))
		}
	}
	return errors.Join(failures...)
}

func (l *lab) extrapolating(ctx context.Context, sample, whole string, factor int) error {
	names := append(slices.Clone(l.layoutsOr("vertical", "binary", "emergent")), harness.Tailored)
	config := l.config(source.Spec{Data: []string{sample}}, names...)
	config.Scale, config.Out = factor, l.folder
	var predicted *results.Results
	if err := withRun(config, func(run *harness.Run) (err error) {
		predicted, err = run.Predict(ctx)
		return err
	}); err != nil {
		return err
	}
	designed, err := design.Read(filepath.Join(l.folder, "design.json"))
	if err != nil {
		return err
	}
	predicted.Layout(harness.Tailored).Name = fromSample
	config = l.config(source.Spec{Data: []string{whole}}, append(names, fromSample)...)
	config.Own, config.Server, config.QueryTimeout = []layouts.Layout{{Name: fromSample, Map: designed.Map}}, nil, time.Hour
	config.Progress = l.progress
	return withRun(config, func(run *harness.Run) error {
		measured, err := l.timed(ctx, run)
		if err != nil {
			return err
		}
		pages, disk := worstErrors(predicted, measured)
		work := fmt.Sprintf("`%s` from `%s` with `-scale %d`: ", whole, sample, factor)
		l.add(row{work: work + "median q-error of pages, on the worst layout", baseline: "the bound", ours: pages, theirs: 1.5, format: formatTimes, target: target{atMost, 1}})
		l.add(row{work: "the error in disk, on the worst layout", baseline: "the bound", ours: disk, theirs: 0.15, format: formatPercent, target: target{atMost, 1}})
		times := measured.WorkloadTimes([]*results.Layout{measured.Layout(fromSample), measured.Layout(harness.Tailored)})
		l.add(timeRow("the workload on the sample's design", "the whole data's", times[0], times[1], target{atMost, 1.2}))
		return nil
	})
}

func formatPercent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

// worstErrors returns the largest, over the layouts, of the median q-error of pages and of the
// error in disk as a share of the measured size.
func worstErrors(predicted, measured *results.Results) (pages, disk float64) {
	for _, forecast := range predicted.Layouts {
		actual := measured.Layout(forecast.Name)
		var errs []float64
		for _, m := range forecast.Queries {
			errs = append(errs, accuracy.QError(m.Prediction.Pages, float64(actual.Query(m.Query).Execution.Pages)))
		}
		pages = max(pages, results.Median(errs))
		disk = max(disk, math.Abs(float64(forecast.Store.PredictedDiskBytes)/float64(actual.Store.DiskBytes)-1))
	}
	return pages, disk
}
