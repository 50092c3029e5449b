package report

import (
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A forecast is one model's predictions for one layout, against the measurements.
type forecast struct {
	model  string
	points []page.Point
}

// forecasts returns those of our model and of the paper's formulas.
func forecasts(l *results.Layout) (ours, papers forecast) {
	ours.model, papers.model = "cost model", "paper's formulas"
	for _, m := range l.Queries {
		if m.Execution != nil && m.Prediction != nil {
			ours.add(m, m.Prediction.Pages)
			papers.add(m, m.Prediction.PaperPages)
		}
	}
	return ours, papers
}

// add counts no pages as one, which a log axis and a ratio can take.
func (f *forecast) add(m *results.Measurement, predicted float64) {
	measured := float64(m.Execution.Pages)
	f.points = append(f.points, page.Point{
		X: max(1, measured), Y: max(1, predicted),
		Label: fmt.Sprintf("%s: %s measured, %s by the %s", m.Query, page.Count(measured), page.Count(predicted), f.model),
	})
}

// miss returns the median and the greatest factor by which the points are off.
func (f *forecast) miss() (median, worst float64) {
	var factors []float64
	for _, p := range f.points {
		factors = append(factors, max(p.X/p.Y, p.Y/p.X))
	}
	return results.Median(factors), slices.Max(factors)
}

// briefMiss spells the misses for a narrow column, and is empty without points.
func (f *forecast) briefMiss() string {
	if len(f.points) == 0 {
		return ""
	}
	median, worst := f.miss()
	if worst >= 9.95 {
		return fmt.Sprintf("%.1f/%.0f", median, worst)
	}
	return fmt.Sprintf("%.1f/%.1f", median, worst)
}

// timeForecast sets the model's times, scaled to the machine, against the prepared ones.
func (v view) timeForecast(l *results.Layout) (f forecast) {
	for _, m := range l.Queries {
		if m.Prepared > 0 && m.Prediction != nil && v.ExpectedTime(m) > 0 {
			f.points = append(f.points, page.Point{X: float64(m.Prepared), Y: float64(v.ExpectedTime(m))})
		}
	}
	return f
}

func (f *forecast) series() page.Series {
	median, worst := f.miss()
	return page.Series{Name: fmt.Sprintf("%s: %s (%s)", f.model, page.Factor(median), page.Factor(worst)), Points: f.points}
}

// Predictions returns a plot for each layout that has any, all on the same axes.
func (v view) Predictions() (plots []page.Plot) {
	var values []float64
	for _, l := range v.Layouts {
		ours, papers := forecasts(l)
		if len(ours.points) == 0 {
			continue
		}
		for _, p := range slices.Concat(ours.points, papers.points) {
			values = append(values, p.X, p.Y)
		}
		plots = append(plots, page.Plot{
			Title: l.Name, XLabel: "measured pages", YLabel: "predicted pages", Diagonal: true,
			Series: []page.Series{ours.series(), papers.series()},
		})
	}
	axis := page.LogAxis(values, page.Short)
	for i := range plots {
		plots[i].X, plots[i].Y = axis, axis
	}
	return plots
}

// AdviceText says what the cost model picked, and how that fared.
func (v view) AdviceText() string {
	a := v.Advice
	if a == nil {
		return ""
	}
	text := "Without the measurements, the cost model picks " + a.Layout
	if len(a.CloseTo) > 0 {
		text += ", and cannot tell it from " + list(a.CloseTo)
	}
	switch {
	case a.Outcome == nil:
		return text + "."
	case a.Outcome.Fastest == a.Layout:
		return text + ". Its pick had the shortest time." + v.undesignedPick()
	}
	return fmt.Sprintf("%s. Its pick took %s as long as %s.", text, page.Factor(a.Outcome.Slowdown), a.Outcome.Fastest)
}
