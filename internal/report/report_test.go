package report

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/metrics"
)

const (
	markup  = `</script><script>document.title="taken"</script><img src="x.png">`
	formula = "=1+1"
)

// invent returns a run in which layout i takes slowness[i] milliseconds times the
// query's number, give or take some noise.
func invent(queries, samples int, noise float64, slowness ...float64) *results.Results {
	random := rand.New(rand.NewPCG(1, 2))
	r := &results.Results{Data: results.Data{Sources: []string{"my data.ttl"}, Triples: 1000}}
	for q := range queries {
		r.Queries = append(r.Queries, results.Query{Name: fmt.Sprint("q", q+1), SPARQL: "ASK {}", Weight: 1})
	}
	for i, factor := range slowness {
		l := &results.Layout{Name: string(rune('a' + i)), Store: &results.Store{DiskBytes: 8192}, Loads: []time.Duration{time.Second}}
		for q, query := range r.Queries {
			m := &results.Measurement{
				Query: query.Name, Status: results.Right, Rows: 5, Completeness: 1, Soundness: 1, SQL: "SELECT " + query.Name,
				Execution:  &results.Execution{Pages: int64(10 * q), Plan: "Seq Scan on " + l.Name, Operators: []results.Operator{{Node: "Seq Scan"}}},
				Prediction: &results.Prediction{Pages: float64(20 * q), PaperPages: 3},
			}
			for range samples {
				m.Times = append(m.Times, time.Duration(1e6*factor*float64(q+1)*(1+noise*(random.Float64()-0.5))))
			}
			m.Prepared = results.Median(m.Times)
			m.EndToEnd = m.Prepared + time.Millisecond
			l.Queries = append(l.Queries, m)
		}
		r.Layouts = append(r.Layouts, l)
	}
	return r
}

func fail(m *results.Measurement, status results.Status) {
	*m = results.Measurement{Query: m.Query, Status: status, Detail: "because"}
}

// awkward returns a run with every kind of gap, and with text that would like to be code.
func awkward() *results.Results {
	r := invent(100, 6, 0.2, 1, 2, 40, 1, 3)
	for _, l := range r.Layouts {
		l.Queries[0].Query, l.Queries[1].Query = markup, formula
		l.Queries[0].SQL, l.Queries[0].Execution.Plan = markup, markup
		fail(l.Queries[2], results.Refused)
	}
	r.Queries[0], r.Queries[1] = results.Query{Name: markup, SPARQL: markup, Weight: 1}, results.Query{Name: formula, SPARQL: formula, Weight: 2}
	fail(r.Layouts[1].Queries[3], results.TimedOut)
	fail(r.Layouts[2].Queries[4], results.Failed)
	r.Layouts[2].Queries = r.Layouts[2].Queries[:90]
	r.Layouts[3] = &results.Layout{Name: "unloadable", Failure: markup}
	service := r.Layouts[4]
	service.Endpoint, service.Store, service.Loads = "http://127.0.0.1/sparql", nil, nil
	for _, m := range service.Queries {
		m.Execution, m.Prediction, m.SQL = nil, nil, ""
	}
	service.Queries[5].Status, service.Queries[5].Soundness = results.Wrong, 0.5
	service.Queries[6].Status, service.Queries[6].Completeness = results.Incomplete, 0.25
	r.Structure.Classes = []metrics.ClassCoverage{{Class: `"` + markup + `"`, Instances: 2, Properties: 1, Coverage: 0.5}, {Class: "<a:Bare>"}}
	r.Stopped, r.Notices = markup, []string{formula, "NUL \x00 and \xff"}
	return r
}

func TestVerdictSaysNoMoreThanItKnows(t *testing.T) {
	with := func(r *results.Results, change func(a, b *results.Layout)) *results.Results {
		change(r.Layouts[0], r.Layouts[1])
		return r
	}
	for headline, r := range map[string]*results.Results{
		"b is fastest":                      invent(5, 10, 0.1, 2, 1, 3),
		"Too close to call between a and c": invent(5, 10, 0, 1, 2, 1.03),
		"Too close to call between a and b": invent(1, 6, 0.3, 1, 1.1),
		"Only a was measured":               invent(5, 10, 0.1, 1),
		"No layout can be named fastest":    invent(5, 0, 0, 1, 2),

		"a leads, but the times are too noisy to be sure":   invent(5, 6, 1.5, 1, 9),
		"a leads, but there are too few samples to be sure": invent(5, 5, 0, 1, 9),
		"a is fastest (judging by 4 of 5 queries)":          with(invent(5, 6, 0, 1, 2), func(a, _ *results.Layout) { fail(a.Queries[0], results.TimedOut) }),
		"Only b can be ranked":                              with(invent(5, 6, 0, 1, 2), func(a, _ *results.Layout) { a.Queries = a.Queries[:2] }),
		"a is fastest (judging by 1 of 2 queries)": with(invent(2, 6, 0, 1, 2), func(_, b *results.Layout) {
			b.Queries[0].Rows, b.Queries[0].Completeness, b.Queries[0].Times = 0, 0, []time.Duration{1} // quick because it is empty
		}),
	} {
		assert.Equal(t, headline, view{r}.Verdict().Headline)
	}
}

func TestNoLayoutIsBlamedForASuspectPlan(t *testing.T) {
	r := invent(5, 6, 0, 1, 2)
	for _, l := range r.Layouts {
		for q, m := range l.Queries {
			m.Prediction.Time = time.Duration(q+1) * time.Millisecond
		}
	}
	r.Layouts[0].Queries[0].Times = slices.Repeat([]time.Duration{9 * time.Second}, 6)
	r.Layouts[0].Queries[0].Prepared = 9 * time.Second
	assert.Equal(t, "b is fastest", view{r}.Verdict().Headline)
	r.MarkSuspectPlans()
	d := view{r}.Verdict()
	assert.Equal(t, "a is fastest (judging by 4 of 5 queries)", d.Headline)
	assert.Contains(t, d.Warnings[0], "1 suspect plan, far slower than the cost model expects: q1 on a (9\u00a0s; expected 2\u00a0ms)")
	assert.Equal(t, "9\u00a0s, suspect plan", view{r}.HeatMaps()[0].Rows[0].Cells[0].Note)
}

func TestVerdictPairsTheSamples(t *testing.T) {
	r := invent(3, 10, 0, 1, 1.2)
	for _, l := range r.Layouts {
		for _, m := range l.Queries {
			for i := range m.Times {
				m.Times[i] *= time.Duration(1 + i) // the machine slows down
			}
		}
	}
	d := view{r}.Verdict()
	assert.Equal(t, "a is fastest", d.Headline)
	assert.Contains(t, d.Lead, "interval 1.20–1.20×")
	assert.Contains(t, d.Certainty, "beats b on 3, loses on 0")
}

func TestChoiceAmongEqualsIsTheSmallest(t *testing.T) {
	r := invent(3, 10, 0, 1, 1.01, 2)
	r.Layouts[1].Store.DiskBytes, r.Layouts[2].Store.DiskBytes = 2000, 1000
	assert.Contains(t, view{r}.Verdict().Choice, "Choose b: no layout is clearly faster")
	assert.Empty(t, view{invent(3, 5, 0, 1, 2)}.Verdict().Choice, "too few samples")
}

func TestRankingIsTheWeightedGeometricMean(t *testing.T) {
	r := invent(3, 10, 0.3, 1, 2)
	r.Queries[0].Weight, r.Queries[2].Weight = 3, 0
	k := rank(r)
	for i, want := range r.WorkloadTimes(r.Layouts) {
		assert.InDelta(t, float64(want), k.places[i].time, 1)
	}
	ratio := k.places[1].ratio
	assert.True(t, ratio.low < 2 && 2 < ratio.high && ratio.high < 2.5, "%v", ratio)
	assert.Equal(t, k, rank(r), "the interval is the same each time")
}

func TestAnswersAreNeverCalledRightIfOneIsNot(t *testing.T) {
	assert.Equal(t, answers{AllRight: true, Summary: "All 6 answers are right."}, view{invent(3, 1, 0, 1, 2)}.answers())
	assert.False(t, view{&results.Results{}}.answers().AllRight)
	a := view{awkward()}.answers()
	assert.False(t, a.AllRight)
	assert.Equal(t, []string{
		"1 wrong: q6 on e.", "1 failed: q5 on c.", "1 timed out: q4 on b.", "4 refused: q3 on a, q3 on b, q3 on c and q3 on e.",
		"1 incomplete: q7 on e.", "110 were not run.",
	}, a.Faults)
}

func TestHeatMapComparesOnlyLikeAnswers(t *testing.T) {
	r := invent(1, 1, 0, 1, 2, 4, 80, 1)
	r.Layouts[0].Queries[0].Completeness = 0.5
	fail(r.Layouts[4].Queries[0], results.Refused)
	var cells []string
	for _, c := range (view{r}).HeatMaps()[0].Rows[0].Cells {
		cells = append(cells, fmt.Sprint(c.Shade, " ", c.Note))
	}
	assert.Equal(t, []string{"0 1\u00a0ms, partial", "0 best", "2 2.00×", "5 40.0×", "0 refused"}, cells)
}

func TestCommandQuotesItsWords(t *testing.T) {
	command := view{awkward()}.Command()
	for _, word := range []string{"'-data=my data.ttl'", "-count=6", "-layouts=a,b,c,unloadable", "-weights==1+1=2", "-endpoint=e=http://127.0.0.1/sparql"} {
		assert.Contains(t, command, " "+word)
	}
}

func TestAnyRunRenders(t *testing.T) {
	kept, err := results.Read("results/testdata/format-1.json")
	require.NoError(t, err)
	for _, r := range []*results.Results{{}, kept, invent(0, 0, 0, 1), invent(1, 0, 0, 1), invent(1, 1, 0, 0, 0)} {
		var html strings.Builder
		require.NoError(t, HTML(&html, r))
		assert.NotRegexp(t, `NaN|Inf\b|ZgotmplZ|%!`, strings.ReplaceAll(html.String(), script, ""))
		assert.NotRegexp(t, `NaN|Inf\b|%!`, Terminal(r, 60))
		require.NoError(t, Spreadsheet(&bytes.Buffer{}, r))
	}
}

func TestSpreadsheetHoldsNumbersAsNumbersAndTextAsText(t *testing.T) {
	r := awkward()
	var file bytes.Buffer
	require.NoError(t, Spreadsheet(&file, r))
	book, err := excelize.OpenReader(&file, excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	defer book.Close()
	read := func(sheet, cell string) (value string, isText bool) {
		value, err := book.GetCellValue(sheet, cell)
		require.NoError(t, err)
		kind, err := book.GetCellType(sheet, cell)
		require.NoError(t, err)
		formula, err := book.GetCellFormula(sheet, cell)
		require.NoError(t, err)
		assert.Empty(t, formula)
		return value, kind == excelize.CellTypeSharedString
	}
	for _, c := range [][3]string{{"Pages", "A2", markup}, {"Pages", "A3", formula}, {"Queries", "D3", formula}, {"Measurements", "C10", "refused"}} {
		value, isText := read(c[0], c[1])
		assert.True(t, value == c[2] && isText, "%v: %q", c, value)
	}
	for place, want := range map[[2]string]float64{
		{"Pages", "B3"}:     10,
		{"Time (ms)", "C2"}: float64(results.Median(r.Layouts[1].Queries[0].Times)) / 1e6,
		{"Ranking", "C3"}:   rank(r).places[1].ratio.value,
		{"Scores", "F2"}:    view{r}.Scoring().Scores[0].Combined,
		{"Models", "D2"}:    2,
		{"Loads", "I2"}:     8192,
	} {
		value, isText := read(place[0], place[1])
		number, err := strconv.ParseFloat(value, 64)
		require.NoError(t, err, place)
		assert.InEpsilon(t, want, number, 1e-12, place)
		assert.False(t, isText, place)
	}
	missing, _ := read("Time (ms)", "C5")
	assert.Empty(t, missing, "a query that timed out has no time, not a time of 0")
}

func TestTheMixNamesTheBestOfTheFullAnswers(t *testing.T) {
	r := invent(2, 6, 0.1, 1, 2, 3, 4)
	r.Versions.Cores = 2
	for i, l := range r.Layouts {
		traffic := results.Traffic{Count: 9, PerSecond: 1000 * float64(i+1), Mean: 2e6, P50: 1e6, P90: 3e6, P99: 4e6}
		l.Mixes = []*results.Mix{{
			Clients: 4, All: traffic, Samples: slices.Repeat([]results.MixSample{{Queries: traffic}}, 6),
			Queries: []results.QueryTraffic{{Query: "q1", Traffic: traffic}}, Distribution: []results.Percentile{{Share: 0.5, Time: 1e6}},
		}}
	}
	r.Layouts[2].Queries[0].Completeness = 0.5
	r.Layouts[3].Mixes[0] = &results.Mix{Clients: 4, Failure: markup}
	d := view{r}.Verdict()
	assert.Equal(t, "In the mix with 4 clients, b answers 2k queries a second, and the next best, a, 1k.", d.Mix)
	assert.Contains(t, strings.Join(d.Warnings, "\n"), "The machine has 2 cores, fewer than the mix's 4 clients")
	assert.Regexp(t, `queries/s, 4 clients +1k +2k +partial +–`, Terminal(r, 50))
	assert.Len(t, view{r}.mixSheet().rows, 6)
	var html strings.Builder
	require.NoError(t, HTML(&html, r))
	assert.Contains(t, html.String(), "The mix failed on d with 4 clients: &lt;/script&gt;")

	r.Versions.Cores = 4
	assert.Empty(t, view{r}.fewCores())
}
