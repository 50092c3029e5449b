package report

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// margin is the least lead that counts. A query's samples are taken in a row, so
// their spread does not show how the machine drifts from one layout to the next.
const margin = 1.05

// mostNoise is the typical spread beyond which the machine was too busy for any
// lead to count: a burst of other work can then outlast all of a query's samples.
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
	// noise is the median spread of those queries' times, given samples enough.
	noise float64
}

// A place is a layout's weighted geometric mean time, and its ratio to the best.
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
	var spreads []float64
	for _, l := range layouts {
		w := k.workloadOf(l)
		k.places = append(k.places, place{layout: l, time: w.time()})
		for _, times := range w.times {
			k.samples = min(k.samples, len(times))
			spreads = append(spreads, medianOf(times).spread())
		}
	}
	k.noise = middle(spreads)
	slices.SortStableFunc(k.places, func(a, b place) int { return cmp.Compare(a.time, b.time) })
	random := rand.New(rand.NewPCG(1, 1))
	best := k.workloadOf(k.places[0].layout).bootstrap(random)
	for i := range k.places {
		ratio := &k.places[i].ratio
		ratio.value = k.places[i].time / k.places[0].time
		if i > 0 && k.samples >= leastSamples {
			ratio.low, ratio.high = ratioInterval(k.workloadOf(k.places[i].layout).bootstrap(random), best)
		}
	}
}

func (k *ranking) workloadOf(l *results.Layout) (w workload) {
	for _, q := range k.counted {
		w.times, w.weights = append(w.times, l.Query(q.Name).Times), append(w.weights, q.Weight)
	}
	return w
}

// leaders returns the fastest layout and those that cannot be told from it.
func (k *ranking) leaders() (names []string) {
	for i, p := range k.places {
		if i == 0 || p.ratio.bounded() && min(p.ratio.low, p.ratio.value) < margin {
			names = append(names, p.layout.Name)
		}
	}
	return names
}

// duel counts the queries on which the first is faster than the second beyond
// chance, and those on which it is slower.
func (k *ranking) duel() (won, lost int) {
	for _, q := range k.counted {
		first, second := k.places[0].layout.Query(q.Name).Times, k.places[1].layout.Query(q.Name).Times
		switch {
		case !differ(first, second):
		case results.Median(first) < results.Median(second):
			won++
		default:
			lost++
		}
	}
	return won, lost
}
