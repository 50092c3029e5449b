package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A curve sets the predicted time of designs and of the other layouts against their size.
type curve struct {
	Plot page.Plot
	// Points are by rising size.
	Points []sizedPoint
	// Baseline is the layout that the gains are over, if there is one.
	Baseline string
}

// A sizedPoint is a design, which has a Budget, or another layout, which has a Name.
type sizedPoint struct {
	Budget, Name string
	Bytes, Time  float64
	Chosen       bool
	gain         float64
}

// Gain is predicted.
func (p sizedPoint) Gain() string { return factorOrMissing(p.gain) }

// budgetFor spells a -disk-budget, rounded up to three figures.
func budgetFor(bytes int64) string {
	needed := float64(max(1, bytes))
	step := math.Pow(10, math.Floor(math.Log10(needed))-2)
	return strings.NewReplacer("\u00a0", "", ",", "").Replace(page.Bytes(math.Ceil(needed/step) * step))
}

// chosenTime is the predicted time of the design that was taken, or 0.
func (e *explanation) chosenTime() float64 {
	if i := slices.IndexFunc(e.Curve, func(p results.CurvePoint) bool { return p.Chosen }); i >= 0 {
		return e.scaled(e.Curve[i])
	}
	return 0
}

func (e *explanation) scaled(p results.CurvePoint) float64 {
	return float64(max(1, p.Time)) * cmp.Or(e.run.TimeScale, 1)
}

func (e *explanation) designPoints() (points []sizedPoint) {
	baselineTime := e.overall.Predicted * e.chosenTime()
	for _, p := range e.Curve {
		points = append(points, sizedPoint{Budget: budgetFor(p.Budget), Bytes: float64(p.Bytes), Time: e.scaled(p), Chosen: p.Chosen, gain: baselineTime / e.scaled(p)})
	}
	return points
}

// layoutPoints places the other layouts by their predicted ratio to the chosen design. Their
// own times would not do, since the curve is of the instances that the search has seen.
func (e *explanation) layoutPoints() (points []sizedPoint) {
	for _, l := range e.run.Stored() {
		if l == e.layout || l.Store == nil || e.chosenTime() == 0 {
			continue
		}
		planned := slices.DeleteFunc(slices.Clone(e.overall.queries), func(q results.Query) bool { return predictedTime(l.Query(q.Name)) == 0 })
		if len(planned) == 0 {
			continue
		}
		ratio := meanRatio(planned, l, e.layout, predictedRatio)
		points = append(points, sizedPoint{
			Name: l.Name, Bytes: float64(cmp.Or(l.Store.PredictedDiskBytes, l.Store.DiskBytes)), Time: ratio * e.chosenTime(), gain: e.overall.Predicted / ratio,
		})
	}
	return points
}

// TimeAgainstDisk is nil for a design that was not searched for.
func (e *explanation) TimeAgainstDisk() *curve {
	if len(e.Curve) == 0 {
		return nil
	}
	c := &curve{Points: append(e.designPoints(), e.layoutPoints()...)}
	slices.SortStableFunc(c.Points, func(a, b sizedPoint) int { return cmp.Compare(a.Bytes, b.Bytes) })
	if len(e.overall.queries) > 0 {
		c.Baseline = e.baseline.Name
	}
	designs, others, chosen := page.Series{Name: "designs", Joined: true}, page.Series{Name: "other layouts"}, page.Series{Name: "the chosen design"}
	sizes, times := []float64{float64(e.BudgetBytes)}, []float64(nil)
	for _, p := range c.Points {
		sizes, times = append(sizes, p.Bytes), append(times, p.Time)
		point := page.Point{X: p.Bytes, Y: p.Time, Text: p.Name}
		point.Label = fmt.Sprintf("%s: %s, %s", cmp.Or(p.Name, "-disk-budget "+p.Budget), page.Bytes(p.Bytes), page.Duration(p.Time))
		if p.Name != "" {
			others.Points = append(others.Points, point)
			continue
		}
		if designs.Points = append(designs.Points, point); p.Chosen {
			point.Text = e.Layout
			chosen.Points = append(chosen.Points, point)
		}
	}
	if len(others.Points) == 0 {
		others.Name = ""
	}
	c.Plot = page.Plot{
		Title: "Predicted time against disk", XLabel: "predicted size on disk", YLabel: "time per query",
		X: fittingAxis(sizes, page.Bytes), Y: fittingAxis(times, page.Duration), Series: []page.Series{designs, others, chosen},
		Limit: &page.Limit{X: float64(e.BudgetBytes), Text: "budget " + size(e.BudgetBytes)},
	}
	return c
}

// fittingAxis is linear unless that would crowd the small values together.
func fittingAxis(values []float64, spell func(float64) string) page.Axis {
	const mostLinearRange = 20
	if slices.Max(values) > mostLinearRange*slices.Min(values) {
		return page.LogAxis(values, spell)
	}
	return page.LinearAxis(values, spell)
}
