package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/testkit/golden"
)

func edge(subject, property, object string) results.Edge {
	return results.Edge{Subject: subject, Properties: []string{"<http://example.org/" + property + ">"}, Object: object}
}

// isA gives the column x a class.
func isA(class string) results.Edge {
	return results.Edge{Subject: "x", Properties: []string{string(graph.RDFType)}, Classes: []string{class}}
}

// withDesign makes layout a the designed one. The model predicts each time to be half the
// measured one, but on a, where it is exact.
func withDesign(r *results.Results) *results.Results {
	r.Options.Reasoning, r.Options.Cache, r.Advice = "none", "warm", &results.Advice{Layout: "a"}
	for i, l := range r.Layouts {
		l.Design.Layout, l.Store.DiskBytes = "vertical", int64(9e6-i*1e6)
		r.Advice.Ranking = append(r.Advice.Ranking, results.Ranked{Layout: l.Name})
		for _, m := range l.Queries {
			m.Prediction.Time = m.Prepared / time.Duration(min(i+1, 2))
		}
	}
	r.Advice.Outcome = r.AdviceOutcome()
	r.Tailoring = &results.Tailoring{
		Layout: "a", BudgetBytes: 10e6, SearchTime: 2 * time.Second,
		Curve: []results.CurvePoint{{Bytes: 4e6, Budget: 4_123_712, Time: 4e6}, {Bytes: 9e6, Budget: 9_278_351, Time: 2e6, Chosen: true}, {Bytes: 20e6, Budget: 20_618_557, Time: 1e6}},
		Tables: []results.TailoredTable{
			{Name: "terms", Kind: results.DictionaryTable, Bytes: 1e6, Indexes: []results.TailoredIndex{{Name: "terms_by_id", Columns: []string{"id"}}}},
			{Name: "knows", Kind: results.TripleTable, Bytes: 4e6, Columns: []string{"s", "o"}, Indexes: []results.TailoredIndex{
				{Name: "knows_by_s_o", Columns: []string{"s", "o"}, Bytes: 1e6}, {Name: "knows_by_o_s", Columns: []string{"o", "s"}, Bytes: 1e6, Queries: []string{"q3"}},
			}},
			{Name: "friends", Kind: results.JoinTable, Bytes: 3e6, Queries: []string{"q2", "q1"}, Edges: []results.Edge{isA("<a:Person>"), edge("x", "knows", "y")}},
			{Name: "idle", Kind: results.JoinTable, Bytes: 5e5, Edges: []results.Edge{edge("x", "likes", "y")}},
		},
	}
	for _, q := range r.Queries {
		r.Tailoring.Seen = append(r.Tailoring.Seen, results.Seen{Query: q.Name, Instances: 1, Measured: 1})
	}
	return r
}

func slowDown(m *results.Measurement, factor time.Duration) {
	for i := range m.Times {
		m.Times[i] *= factor
	}
}

func TestTerminalExplainsTheDesign(t *testing.T) {
	r := withDesign(invent(3, 6, 0, 1, 20, 20.2, 40))
	r.MarkSuspectPlans()
	assert.Empty(t, SuspectPlans(r), "a layout far behind the design is no suspect")
	golden.File(t, "testdata/tailored.txt", Terminal(r, 50))
	assert.Contains(t, view{r}.Command(), " -disk-budget=10000000B")
}

func TestGainsAreOverOneLayoutAndTheSameQueries(t *testing.T) {
	r := withDesign(invent(3, 6, 0, 1, 8, 4))
	best := r.Layouts[2] // the model would take b
	r.Queries[0].Weight = 3
	slowDown(best.Queries[1], 16)
	slowDown(r.Layouts[1].Queries[1], 16)
	figures := func(structure int) []string { return view{r}.Explanation().Structures[structure].Gain.Figures() }
	assert.Equal(t, "Its gain over c, the best textbook layout, is 2.00× predicted and 6.96× measured.", view{r}.Explanation().Gain())
	assert.Equal(t, []string{"2.00×", "8.00×"}, figures(0))
	assert.Equal(t, []string{"–", "–"}, figures(2), "it serves no query")

	best.Queries[1].Prediction.Time *= 100
	best.Queries[1].Status, best.Queries[1].Times = results.TimedOut, nil
	best.Queries[2].Status = results.Wrong
	r.Layouts, r.Advice.Ranking = slices.Delete(r.Layouts, 1, 2), slices.Delete(r.Advice.Ranking, 1, 2)
	assert.Equal(t, []string{"2.00×", "4.00×"}, figures(0), "q2 has no time, so its prediction does not count either")
	assert.Equal(t, []string{"2.00×", "–"}, figures(1))
}

func TestDesignSaysWhatItHasSeen(t *testing.T) {
	r := withDesign(invent(5, 1, 0, 1))
	for i := 2; i < 5; i++ {
		r.Queries[i].Template = &results.Template{}
	}
	r.Tailoring.Seen[2].Measured, r.Tailoring.Seen = 0, r.Tailoring.Seen[:4]
	r.Tailoring.BudgetBytes, r.Tailoring.Writes = 8e6, 0.5
	e := view{r}.Explanation()
	assert.Equal(t, "The design has seen 2 queries exactly as they are run; 1 template only in other instances than those run; "+
		"1 template in instances that are run too (q4). It has not seen q5.", e.Sight())
	assert.Equal(t, "a takes 9\u00a0MB, which is 1\u00a0MB over its budget of 8\u00a0MB, and was designed in 2\u00a0s for 50% updates.", e.Size())
	assert.Equal(t, "No gain is given, since the run has no other layout.", e.Gain())

	r.Tailoring = &results.Tailoring{Layout: "a", File: "my design.json", Tables: r.Tailoring.Tables}
	r.Layouts[0].Store = nil
	e = view{r}.Explanation()
	assert.Equal(t, "a is predicted to take 8.5\u00a0MB, as my design.json lays it out.", e.Size())
	assert.Nil(t, e.TimeAgainstDisk())
	assert.Contains(t, view{r}.Command(), " '-design=my design.json'")
}

func TestVerdictCreditsADesignOnlyWithAClearWin(t *testing.T) {
	own := withDesign(invent(3, 6, 0, 1, 3))
	own.Layouts[1].Design.Layout = "mine"
	for headline, r := range map[string]*results.Results{
		"a is fastest: 3.00× as fast as b, the best other layout": own,
		"b is fastest":                                      withDesign(invent(3, 6, 0, 2, 1)),
		"Too close to call between a and b":                 withDesign(invent(3, 6, 0, 1, 1.01)),
		"a leads, but there are too few samples to be sure": withDesign(invent(3, 2, 0, 1, 3)),
	} {
		assert.Equal(t, headline, view{r}.Verdict().Headline)
	}
	assert.Contains(t, view{withDesign(invent(3, 6, 0, 1, 6, 3))}.AdviceText(), "Of the others it picks b, which took 2.00× as long as c.")
}

func TestCurveGivesBudgetsAndPlacesTheOtherLayouts(t *testing.T) {
	var rows []string
	for _, p := range (view{withDesign(invent(3, 6, 0, 1, 8, 16))}).Explanation().TimeAgainstDisk().Points {
		rows = append(rows, fmt.Sprintf("%s%s %.0f %s", p.Budget, p.Name, p.Time/1e6, p.Gain()))
	}
	assert.Equal(t, []string{"4.13MB 4 2.00×", "c 16 0.50×", "b 8 1.00×", "9.28MB 2 4.00×", "20.7MB 1 8.00×"}, rows)
	assert.Equal(t, "1GB", budgetFor(999_500_000))
}

func TestPatternDrawsEveryEdgeOnce(t *testing.T) {
	path, optional := edge("z", "partOf", "w"), isA("<a:#Chair>")
	path.Repeat, optional.Object, optional.Optional = "+", "class", true
	p := drawPattern(results.TailoredTable{Indexes: []results.TailoredIndex{{Columns: []string{"z", "x"}}}, Edges: []results.Edge{
		isA("<a:#Student>"), edge("x", "advisor", "y"), edge("y", "teaches", "z"), edge("x", "takes", "z"), edge("y", "cites", "y"),
		path, optional, edge("v", "employs", "x"), {Subject: "t", Predicate: "p", Object: "u"},
	}})
	var nodes, edges []string
	ends := map[string]string{}
	for _, n := range p.Nodes {
		nodes = append(nodes, fmt.Sprint(n.Text, " ", n.Indexed))
		assert.LessOrEqual(t, n.X+n.Width, p.Width)
		for _, end := range [][2]int{{n.X, n.Y + n.Height/2}, {n.X + n.Width, n.Y + n.Height/2}, {n.X + inset/2, n.Y + n.Height}} {
			ends[fmt.Sprint(end[0], end[1])] = n.Text[:1]
		}
	}
	for _, e := range p.Edges {
		words := strings.Fields(e.Path)
		edges = append(edges, e.Text+" → "+ends[strings.Join(words[len(words)-2:], " ")])
	}
	assert.Equal(t, []string{"x: Student false", "y false", "z true", "w false", "class = Chair false", "v false", "t false", "u false"}, nodes)
	assert.ElementsMatch(t, []string{"advisor → y", "teaches → z", "takes → z", "cites → y", "partOf+ → w", "type → c", "employs → x", "p = any → u"}, edges)
}

// largeDesign has 200 queries and 150 join tables, with text that would like to be code.
func largeDesign() *results.Results {
	r := withDesign(invent(200, 6, 0.1, 1, 2, 3))
	r.Queries[0].Name = markup + "\x1b[2J"
	for _, l := range r.Layouts {
		l.Queries[0].Query = r.Queries[0].Name
		fail(l.Queries[5], results.Refused)
	}
	for i := range 148 {
		r.Tailoring.Tables = append(r.Tailoring.Tables, results.TailoredTable{
			Name: formula + strings.Repeat("x", i), Kind: results.JoinTable, Bytes: int64(1e8 - i), Queries: []string{r.Queries[i].Name, r.Queries[i+1].Name},
			Edges: []results.Edge{isA(markup), {Subject: "x", Properties: []string{markup}, Object: markup}},
		})
	}
	return r
}

func TestALargeDesignStaysShortAndStaysText(t *testing.T) {
	r := largeDesign()
	text := Terminal(r, 50)
	assert.Equal(t, 50, strings.Count(text, "\n"), text)
	assert.Contains(t, text, "148 smaller structures")
	assert.Less(t, strings.Count(Design(r), "\n"), 30)
	for line := range strings.SplitSeq(text+Design(r), "\n") {
		assert.LessOrEqual(t, utf8.RuneCountInString(line), screenWidth, line)
		assert.NotContains(t, line, "\x1b")
	}

	var file bytes.Buffer
	require.NoError(t, Spreadsheet(&file, r))
	book, err := excelize.OpenReader(&file, excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows("Structures")
	require.NoError(t, err)
	assert.Len(t, rows, 1+1+151+1)
	assert.Equal(t, []string{formula, "join table", formula, "100000000"}, rows[2][:4])
	assert.Equal(t, fmt.Sprint(rank(r).places[1].ratio.value)[:10], rows[1][5][:10], "the whole store's gain is the verdict's")
	rows, err = book.GetRows("Budgets")
	require.NoError(t, err)
	assert.Equal(t, "9.28MB", rows[2][0])

	b := open(t, r)
	assert.Equal(t, 2, evaluate[int](b, "document.querySelectorAll('script, img').length"))
	assert.Equal(t, 150, evaluate[int](b, "document.querySelectorAll('.pattern').length"))
	assert.Equal(t, markup, b.text(".pattern title"))
	assert.Contains(t, b.text("#structures .served"), markup)
	b.do(chromedp.EmulateViewport(360, 700))
	assert.LessOrEqual(t, evaluate[int](b, "document.documentElement.scrollWidth"), 360)
	assert.Empty(t, b.seen())
}

func TestAnyDesignRenders(t *testing.T) {
	for name, change := range map[string]func(*results.Results){
		"alone":        func(r *results.Results) { r.Layouts, r.Advice = r.Layouts[:1], nil },
		"not loaded":   func(r *results.Results) { r.Layouts[0] = &results.Layout{Name: "a", Failure: "disk full"} },
		"other failed": func(r *results.Results) { r.Layouts[1] = &results.Layout{Name: "b", Failure: "disk full"} },
		"only loaded":  func(r *results.Results) { r.Layouts[0].Queries, r.Layouts[1].Queries, r.Advice = nil, nil, nil },
		"a service": func(r *results.Results) {
			r.Layouts[1].Endpoint, r.Layouts[1].Store, r.Advice = "http://127.0.0.1/", nil, nil
		},
		"empty": func(r *results.Results) {
			r.Tailoring = &results.Tailoring{Layout: "a", Curve: []results.CurvePoint{{}}}
		},
	} {
		r := withDesign(invent(3, 6, 0, 1, 2))
		change(r)
		var html strings.Builder
		require.NoError(t, HTML(&html, r), name)
		text := strings.ReplaceAll(html.String(), script, "") + Terminal(r, 60)
		assert.NotRegexp(t, `NaN|Inf\b|ZgotmplZ|%!`, text, name)
		assert.Equal(t, name != "empty", strings.Contains(text, "No gain is given"), name)
		require.NoError(t, Spreadsheet(&bytes.Buffer{}, r), name)
	}
}
