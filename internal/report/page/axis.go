package page

import (
	"math"
	"slices"
)

// An Axis places values along one side of a plot.
type Axis struct {
	Ticks    []Tick
	min, max float64
	log      bool
}

// A Tick is a labelled place on an axis, in per cent of its length.
type Tick struct {
	At    float64
	Label string
}

// mostSteps keeps the labels of an axis apart on a narrow screen.
const mostSteps = 4

// LinearAxis runs from 0 to a round number that covers the values.
func LinearAxis(values []float64, spell func(float64) string) Axis {
	top := 1.0
	if values = plottable(values); len(values) > 0 {
		top = slices.Max(values)
	}
	power := math.Pow(10, math.Floor(math.Log10(top/mostSteps)))
	multiples := []float64{1, 2, 2.5, 5, 10, 20}
	step := power * multiples[slices.IndexFunc(multiples, func(m float64) bool { return power*m*mostSteps >= top })]
	steps := math.Ceil(top / step)
	a := Axis{max: steps * step, Ticks: []Tick{{Label: "0"}}}
	for i := 1.0; i <= steps; i++ {
		a.Ticks = append(a.Ticks, Tick{a.At(i * step), spell(i * step)})
	}
	return a
}

// CountAxis runs from 0 to a count or just beyond, and has ticks only at whole numbers.
func CountAxis(top int) Axis {
	step := (top + mostSteps - 1) / mostSteps
	a := Axis{max: float64((top + step - 1) / step * step)}
	for value := 0.0; value <= a.max; value += float64(step) {
		a.Ticks = append(a.Ticks, Tick{a.At(value), Count(value)})
	}
	return a
}

// LogAxis runs between powers of ten that cover the values above 0.
func LogAxis(values []float64, spell func(float64) string) Axis {
	low, high := 0.0, 1.0
	if values = plottable(values); len(values) > 0 {
		low = math.Floor(math.Log10(slices.Min(values)))
		high = max(low+1, math.Ceil(math.Log10(slices.Max(values))))
	}
	a := Axis{min: low, max: high, log: true}
	for power := low; power <= high; power += math.Ceil((high - low) / (mostSteps + 2)) {
		value := math.Pow(10, power)
		a.Ticks = append(a.Ticks, Tick{a.At(value), spell(value)})
	}
	return a
}

func plottable(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !(x > 0) || math.IsInf(x, 1) })
}

// At returns a value's place in per cent. One beyond the axis lies at its end.
func (a Axis) At(value float64) float64 {
	if a.log {
		value = math.Log10(value)
	}
	share := (value - a.min) / (a.max - a.min)
	if math.IsNaN(share) {
		return 0
	}
	return math.Round(1000*min(1, max(0, share))) / 10
}

// Down is [Axis.At] from the other end, as SVG measures heights.
func (a Axis) Down(value float64) float64 { return flip(a.At(value)) }

// Down is At from the other end.
func (t Tick) Down() float64 { return flip(t.At) }

func flip(at float64) float64 { return math.Round(1000-10*at) / 10 }
