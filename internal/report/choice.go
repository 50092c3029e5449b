package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// conclusive reports whether the samples are many and steady enough for a lead to count.
func (k *ranking) conclusive() bool { return k.samples >= leastSamples && k.noise <= mostNoise }

// smallestLeader returns the smallest of the layouts that are equally fast, or nil if one is a service.
func (k *ranking) smallestLeader() *results.Layout {
	leaders := k.leadingPlaces()
	if slices.ContainsFunc(leaders, func(p place) bool { return p.layout.Store == nil }) {
		return nil
	}
	return slices.MinFunc(leaders, func(a, b place) int { return cmp.Compare(a.layout.Store.DiskBytes, b.layout.Store.DiskBytes) }).layout
}

// choice says which layout to take and why, or is empty if the times cannot tell.
func (k *ranking) choice() string {
	chosen := k.smallestLeader()
	if chosen == nil || !k.conclusive() {
		return ""
	}
	disk := size(chosen.Store.DiskBytes)
	if len(k.leaders()) > 1 {
		return fmt.Sprintf("Choose %s: no layout is clearly faster, and at %s it is the smallest of those that tie.", chosen.Name, disk)
	}
	return fmt.Sprintf("Choose %s: it is the fastest on this workload, and takes %s on disk.%s", chosen.Name, disk, k.gainsAndLosses())
}

// gainsAndLosses names the query on which the first gains most over the second, and
// that on which it is furthest behind any other.
func (k *ranking) gainsAndLosses() string {
	type gap struct {
		query, layout string
		ratio         float64
	}
	var gain, loss gap
	for _, q := range k.counted {
		for i, p := range k.places[1:] {
			ratio := results.Median(pairedRatios(p.layout.Query(q.Name).Times, k.places[0].layout.Query(q.Name).Times))
			if i == 0 && ratio > gain.ratio {
				gain = gap{q.Name, p.layout.Name, ratio}
			}
			if 1/ratio > loss.ratio {
				loss = gap{q.Name, p.layout.Name, 1 / ratio}
			}
		}
	}
	text := fmt.Sprintf(" It gains most on %s, where %s takes %s as long", gain.query, gain.layout, page.Factor(gain.ratio))
	if loss.ratio > margin {
		text += fmt.Sprintf(", and loses most on %s, where it takes %s as long as %s", loss.query, page.Factor(loss.ratio), loss.layout)
	}
	return text + "."
}

// otherTime returns the figure of the timing that the run did not choose.
func (v view) otherTime(m *results.Measurement) (float64, bool) {
	other := m.EndToEnd
	if v.Options.Timing.Other() == results.Prepared {
		other = m.Prepared
	}
	return float64(other), other > 0
}

// otherMean returns a layout's workload time in that timing, if it has one.
func (v view) otherMean(k ranking, l *results.Layout) (float64, bool) {
	var times []float64
	for _, q := range k.counted {
		time, ok := v.otherTime(l.Query(q.Name))
		if !ok {
			return 0, false
		}
		times = append(times, time)
	}
	return k.geometricMean(times), true
}

// otherTiming says how the ranking would look in the timing that the run did not choose.
func (v view) otherTiming(k ranking) string {
	first, least := k.places[0].layout, k.places[0].layout
	firstTime, ok := v.otherMean(k, first)
	if !ok {
		return ""
	}
	leastTime := firstTime
	for _, p := range k.places {
		if time, ok := v.otherMean(k, p.layout); ok && time < leastTime {
			least, leastTime = p.layout, time
		}
	}
	text := "End to end, with parsing, rewriting and planning"
	if v.Options.Timing.Other() == results.Prepared {
		text = "Prepared, without parsing, rewriting and planning"
	}
	text += fmt.Sprintf(", %s takes about %s a query", first.Name, page.Duration(firstTime))
	if firstTime > margin*leastTime {
		text += fmt.Sprintf(" and %s %s; -timing %s ranks by that", least.Name, page.Duration(leastTime), v.Options.Timing.Other())
	}
	return text + "."
}
