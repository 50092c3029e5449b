package cost

import (
	"cmp"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// closeMargin is the ratio of two workload times within which the model does not
// claim to know the quicker.
const closeMargin = 1.1

// A Candidate is one way to store the data, with what has been predicted for it.
type Candidate struct {
	Name      string
	DiskBytes int64
	// Queries are by name. One that cannot be planned is absent.
	Queries map[string]Prediction
}

// A workload is the queries that count, with weights that sum to 1.
type workload []results.Query

// Advise ranks candidates by the weighted geometric mean of their queries' times,
// and of equals prefers the smaller. Only the queries that all candidates have
// count; if there are none, it returns nil.
func Advise(queries []results.Query, candidates []Candidate) *results.Advice {
	w := workloadOf(queries, candidates)
	if len(w) == 0 || len(candidates) == 0 {
		return nil
	}
	ranking := slices.Clone(candidates)
	slices.SortStableFunc(ranking, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(w.time(a), w.time(b)), cmp.Compare(a.DiskBytes, b.DiskBytes))
	})
	pick := ranking[0]
	advice := &results.Advice{Layout: pick.Name}
	for i, c := range ranking {
		ranked := results.Ranked{Layout: c.Name, RelativeTime: w.time(c) / w.time(pick), Pages: w.pages(c), DiskBytes: c.DiskBytes}
		if i == 0 {
			ranked.Reasons = w.reasonsFor(pick, ranking[1:])
		} else {
			ranked.Reasons = w.reasonsAgainst(c, pick)
		}
		if i > 0 && ranked.RelativeTime < closeMargin {
			advice.CloseTo = append(advice.CloseTo, c.Name)
		}
		advice.Ranking = append(advice.Ranking, ranked)
	}
	return advice
}

func workloadOf(queries []results.Query, candidates []Candidate) workload {
	var w workload
	heaviest, total := 0.0, 0.0
	for _, query := range queries {
		lacks := func(c Candidate) bool { _, ok := c.Queries[query.Name]; return !ok }
		if query.Weight > 0 && !slices.ContainsFunc(candidates, lacks) {
			w, heaviest = append(w, query), max(heaviest, query.Weight)
		}
	}
	for i := range w {
		w[i].Weight /= heaviest // so that the sum cannot overflow
		total += w[i].Weight
	}
	for i := range w {
		w[i].Weight /= total
	}
	return w
}

func (w workload) time(c Candidate) float64 {
	logs := 0.0
	for _, query := range w {
		logs += query.Weight * math.Log(float64(max(1, c.Queries[query.Name].Time)))
	}
	return math.Exp(logs)
}

// pages returns the weighted mean of the queries' pages.
func (w workload) pages(c Candidate) float64 {
	pages := 0.0
	for _, query := range w {
		pages += query.Weight * c.Queries[query.Name].Pages
	}
	return math.Round(pages)
}
