package report

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// An explanation says what a designed layout consists of, and what each part gains.
type explanation struct {
	*results.Tailoring
	run    view
	layout *results.Layout
	// baseline is the best other layout, or nil. Every gain is over it.
	baseline *results.Layout
	overall  gain
	// Structures are by falling size.
	Structures []structure
	// Base has the tables that are no join tables, by falling size.
	Base []results.TailoredTable
}

// A structure is a join table with its indexes, or a further index of a base table.
type structure struct {
	Name, Kind string
	Bytes      int64
	Queries    []string
	Gain       gain
	table      results.TailoredTable
}

// A gain is the baseline's time over the designed layout's, as a weighted geometric mean
// over some queries. A figure that is not known is 0.
type gain struct {
	Predicted, Measured float64
	queries             []results.Query
}

// Explanation is nil if the run has no designed layout.
func (v view) Explanation() *explanation { return v.explain(rank(v.Results)) }

func (v view) explain(k ranking) *explanation {
	if v.Tailoring == nil || v.Layout(v.Tailoring.Layout) == nil {
		return nil
	}
	e := &explanation{Tailoring: v.Tailoring, run: v, layout: v.Layout(v.Tailoring.Layout), baseline: v.bestUndesigned(k)}
	if e.overall = e.gainOn(k.counted); e.overall.Measured == 0 {
		e.overall = e.gainOn(v.Queries)
	}
	for _, t := range e.Tables {
		if t.Kind == results.JoinTable {
			e.add(structure{Name: t.Name, Kind: "join table", Bytes: t.Bytes, Queries: t.Queries, table: t})
			continue
		}
		e.Base = append(e.Base, t)
		for _, index := range furtherIndexes(t) {
			e.add(structure{Name: index.Name, Kind: "index", Bytes: index.Bytes, Queries: index.Queries, table: t})
		}
	}
	slices.SortStableFunc(e.Structures, func(a, b structure) int { return cmp.Compare(b.Bytes, a.Bytes) })
	slices.SortStableFunc(e.Base, func(a, b results.TailoredTable) int { return cmp.Compare(b.Bytes, a.Bytes) })
	return e
}

// add gives a structure its gain, and its queries in the workload's order.
func (e *explanation) add(s structure) {
	served := slices.DeleteFunc(slices.Clone(e.run.Queries), func(q results.Query) bool { return !slices.Contains(s.Queries, q.Name) })
	s.Gain, s.Queries = e.gainOn(served), nil
	for _, q := range served {
		s.Queries = append(s.Queries, q.Name)
	}
	e.Structures = append(e.Structures, s)
}

// furtherIndexes returns a base table's indexes, but for the first that finds a subject.
func furtherIndexes(t results.TailoredTable) []results.TailoredIndex {
	if t.Kind != results.SubjectTable && t.Kind != results.TripleTable {
		return nil
	}
	if i := slices.IndexFunc(t.Indexes, func(index results.TailoredIndex) bool { return slices.Index(index.Columns, "s") == 0 }); i >= 0 {
		return slices.Delete(slices.Clone(t.Indexes), i, i+1)
	}
	return t.Indexes
}

// designed reports whether a layout was designed for the workload.
func (v view) designed(name string) bool { return v.Tailoring != nil && name == v.Tailoring.Layout }

// undesigned returns the places of the stored layouts that were not designed.
func (v view) undesigned(k ranking) []place {
	return slices.DeleteFunc(slices.Clone(k.places), func(p place) bool { return v.designed(p.layout.Name) || p.layout.Endpoint != "" })
}

// bestUndesigned returns the first of them or, if none is ranked, the cost model's first.
func (v view) bestUndesigned(k ranking) *results.Layout {
	if places := v.undesigned(k); len(places) > 0 {
		return places[0].layout
	}
	if ranked := v.undesignedAdvice(); len(ranked) > 0 {
		return v.Layout(ranked[0].Layout)
	}
	return nil
}

func (v view) undesignedAdvice() []results.Ranked {
	if v.Advice == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(v.Advice.Ranking), func(r results.Ranked) bool { return v.designed(r.Layout) })
}

// gainOn takes both figures from the same queries: those whose times on the two layouts
// can be compared or, if there are none, those that have predictions.
func (e *explanation) gainOn(some []results.Query) (g gain) {
	if e.baseline == nil {
		return g
	}
	var planned, measured []results.Query
	for _, q := range some {
		ours, theirs := e.layout.Query(q.Name), e.baseline.Query(q.Name)
		if q.Weight == 0 || predictedTime(ours) == 0 || predictedTime(theirs) == 0 {
			continue
		}
		planned = append(planned, q)
		if timed(ours) && timed(theirs) && alike(ours, theirs) && !ours.SuspectPlan && !theirs.SuspectPlan {
			measured = append(measured, q)
		}
	}
	if len(measured) > 0 {
		planned = measured
		g.Measured = meanRatio(measured, e.baseline, e.layout, measuredRatio)
	}
	g.Predicted, g.queries = meanRatio(planned, e.baseline, e.layout, predictedRatio), planned
	return g
}

// meanRatio is the weighted geometric mean of a ratio between two layouts, and 0 of no queries.
func meanRatio(some []results.Query, over, under *results.Layout, ratio func(over, under *results.Measurement) float64) float64 {
	if len(some) == 0 {
		return 0
	}
	var ratios []float64
	for _, q := range some {
		ratios = append(ratios, ratio(over.Query(q.Name), under.Query(q.Name)))
	}
	return (&ranking{counted: some}).geometricMean(ratios)
}

func measuredRatio(over, under *results.Measurement) float64 {
	return results.Median(pairedRatios(over.Times, under.Times))
}

func predictedRatio(over, under *results.Measurement) float64 {
	return predictedTime(over) / predictedTime(under)
}

func predictedTime(m *results.Measurement) float64 {
	if m == nil || m.Prediction == nil {
		return 0
	}
	return float64(m.Prediction.Time)
}

// predictedBytes is the size of the whole store.
func (e *explanation) predictedBytes() (total int64) {
	for _, t := range e.Tables {
		total += t.Bytes
	}
	return total
}

// baseBytes is the size of all that is no structure.
func (e *explanation) baseBytes() int64 {
	total := e.predictedBytes()
	for _, s := range e.Structures {
		total -= s.Bytes
	}
	return total
}
