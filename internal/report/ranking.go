package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// margin is the least lead that counts. Two loads of one layout can differ by a few
// per cent for the whole of a run, which no interval over its samples shows.
const margin = 1.05

// mostNoise is the typical spread of a query's paired ratios beyond which no lead counts.
const mostNoise = 0.3

// A ranking compares layouts on the queries that they all answered alike.
type ranking struct {
	places []place // fastest first; none if no query counts
	// unranked layouts have too few answers to be compared.
	unranked []*results.Layout
	counted  []results.Query
	// unanswered queries lack a time on some ranked layout, and unlike ones got
	// different answers, as they do at different reasoning levels.
	unanswered, unlike []string
	// suspect queries have a suspect plan on some ranked layout.
	suspect []string
	samples int // the fewest of any query that counts
	// noise is the median spread of those queries' paired ratios, given samples enough.
	noise float64
}

// A place is a layout's weighted geometric mean time, and its paired ratio to the first.
type place struct {
	layout *results.Layout
	time   float64
	ratio  estimate
}

// timed reports whether a measurement, which may be nil, has a time worth comparing.
func timed(m *results.Measurement) bool {
	return m != nil && len(m.Times) > 0 && m.Status.Answered() && m.Status != results.Wrong
}

// alike reports whether two answers that are not wrong took the same work.
func alike(a, b *results.Measurement) bool {
	return a.Rows == b.Rows && a.Completeness == b.Completeness
}

func rank(r *results.Results) ranking {
	var k ranking
	var ranked []*results.Layout
	ranked, k.unranked = contenders(r)
	if len(ranked) == 0 {
		return k
	}
	for _, q := range r.Queries {
		first := ranked[0].Query(q.Name)
		switch {
		case q.Weight == 0:
		case slices.ContainsFunc(ranked, func(l *results.Layout) bool { return !timed(l.Query(q.Name)) }):
			k.unanswered = append(k.unanswered, q.Name)
		case slices.ContainsFunc(ranked, func(l *results.Layout) bool { return !alike(first, l.Query(q.Name)) }):
			k.unlike = append(k.unlike, q.Name)
		case slices.ContainsFunc(ranked, func(l *results.Layout) bool { return l.Query(q.Name).SuspectPlan }):
			k.suspect = append(k.suspect, q.Name)
		default:
			k.counted = append(k.counted, q)
		}
	}
	if len(k.counted) > 0 {
		k.order(ranked)
	}
	return k
}

// contenders sets aside the layouts that have fewer than half as many timed, full
// answers as another, since they would leave little to compare the rest on.
func contenders(r *results.Results) (ranked, unranked []*results.Layout) {
	counts, most := make([]int, len(r.Layouts)), 1
	for _, q := range r.Queries {
		best := view{r}.best(q.Name, medianTime)
		for i, l := range r.Layouts {
			if m := l.Query(q.Name); timed(m) && best.handicap(m) == "" {
				counts[i]++
				most = max(most, counts[i])
			}
		}
	}
	for i, l := range r.Layouts {
		if 2*counts[i] >= most {
			ranked = append(ranked, l)
		} else {
			unranked = append(unranked, l)
		}
	}
	return ranked, unranked
}

func (k *ranking) order(layouts []*results.Layout) {
	k.samples = math.MaxInt
	for _, l := range layouts {
		var medians []float64
		for _, q := range k.counted {
			times := l.Query(q.Name).Times
			k.samples, medians = min(k.samples, len(times)), append(medians, float64(max(1, results.Median(times))))
		}
		k.places = append(k.places, place{layout: l, time: k.geometricMean(medians)})
	}
	// The paired ratios to the layout with the least time decide which is first.
	slices.SortStableFunc(k.places, func(a, b place) int { return cmp.Compare(a.time, b.time) })
	k.setAgainstFirst(k.places)
	k.setAgainstFirst(k.places[1:])
	var spreads []float64
	for i := 1; i < len(k.places) && k.samples >= leastSamples; i++ {
		p := &k.places[i]
		ratios := k.ratiosToFirst(p.layout)
		p.ratio.low, p.ratio.high = bootstrap(ratios, k.geometricMean)
		for _, ofQuery := range ratios {
			spreads = append(spreads, medianOf(ofQuery).spread())
		}
	}
	k.noise = results.Median(spreads)
}

// setAgainstFirst gives every place its ratio to the first, and sorts some by that.
func (k *ranking) setAgainstFirst(sorted []place) {
	for i := range k.places {
		var medians []float64
		for _, ratios := range k.ratiosToFirst(k.places[i].layout) {
			medians = append(medians, results.Median(ratios))
		}
		k.places[i].ratio.value = k.geometricMean(medians)
	}
	slices.SortStableFunc(sorted, func(a, b place) int { return cmp.Compare(a.ratio.value, b.ratio.value) })
}

// ratiosToFirst returns a layout's paired ratios for each query that counts.
func (k *ranking) ratiosToFirst(l *results.Layout) (ratios [][]float64) {
	for _, q := range k.counted {
		ratios = append(ratios, pairedRatios(l.Query(q.Name).Times, k.places[0].layout.Query(q.Name).Times))
	}
	return ratios
}

// geometricMean weighs a figure for each query that counts.
func (k *ranking) geometricMean(figures []float64) float64 {
	var logs, total float64
	for i, q := range k.counted {
		logs, total = logs+q.Weight*math.Log(figures[i]), total+q.Weight
	}
	return math.Exp(logs / total)
}

// leadingPlaces returns the fastest layout's, and those that cannot be told from it.
func (k *ranking) leadingPlaces() (places []place) {
	for i, p := range k.places {
		if i == 0 || p.ratio.bounded() && min(p.ratio.low, p.ratio.value) < margin {
			places = append(places, p)
		}
	}
	return places
}

func (k *ranking) leaders() (names []string) {
	for _, p := range k.leadingPlaces() {
		names = append(names, p.layout.Name)
	}
	return names
}

// duel counts the queries on which the first is faster than the second beyond
// chance and the margin, and those on which it is slower.
func (k *ranking) duel() (won, lost int) {
	for _, ratios := range k.ratiosToFirst(k.places[1].layout) {
		switch ratio := medianOf(ratios); {
		case ratio.low > margin:
			won++
		case ratio.bounded() && ratio.high < 1/margin:
			lost++
		}
	}
	return won, lost
}
