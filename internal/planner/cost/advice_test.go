package cost

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

func candidate(name string, disk int64, a, b float64) Candidate {
	scan := func(microseconds float64) Prediction {
		p := Prediction{Time: time.Duration(microseconds * 1e3), Pages: microseconds, counts: counts{rowsScanned: 1000 * microseconds}}
		p.times[scanning] = microseconds * 1e3
		return p
	}
	return Candidate{Name: name, DiskBytes: disk, Queries: map[string]Prediction{"a": scan(a), "b": scan(b)}}
}

func weighted(a, b float64) []results.Query {
	return []results.Query{{Name: "a", Weight: a}, {Name: "b", Weight: b}, {Name: "unplanned", Weight: 1}}
}

func TestAdviceFollowsTheWeights(t *testing.T) {
	candidates := []Candidate{candidate("first", 1, 1, 16), candidate("second", 1, 4, 1)}
	even := Advise(weighted(1, 1), candidates)
	assert.Equal(t, "second", even.Layout)
	assert.Empty(t, even.CloseTo)
	assert.InDelta(t, 2, even.Ranking[1].RelativeTime, 1e-9)
	assert.Equal(t, []string{
		"Adds 100% to second's time by scanning whole tables; most on b, which in all takes 16× as long (rows scanned: 16,000 against 1,000).",
	}, even.Ranking[1].Reasons)
	assert.Equal(t, "first", Advise(weighted(3, 1), candidates).Layout)
	assert.Equal(t, even, Advise(weighted(1e308, 1e308), candidates))
	assert.Nil(t, Advise(weighted(0, 0), candidates))
}

func TestAdviceAdmitsTies(t *testing.T) {
	advice := Advise(weighted(1, 1), []Candidate{
		candidate("large", 9, 10, 10), candidate("small", 1, 10, 10), candidate("near", 1, 10, 11), candidate("far", 1, 10, 20),
	})
	assert.Equal(t, "small", advice.Layout)
	assert.Equal(t, []string{"large", "near"}, advice.CloseTo)
	assert.Equal(t, []string{"Does much the same work as small."}, advice.Ranking[1].Reasons)
	assert.Contains(t, advice.Ranking[0].Reasons[0], "Saves 29% of far's time")
}
