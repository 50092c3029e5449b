package papers

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func TestEveryExperimentAtATinySize(t *testing.T) {
	study, err := Repeat(t.Context(), servertest.Shared(t), Options{Sizes: "tiny"})
	require.NoError(t, err)
	require.Len(t, study.Findings, len(Names()))
	verdicts := map[string]Verdict{}
	for _, f := range study.Findings {
		assert.Empty(t, f.Gaps)
		assert.NotEmpty(t, f.Tables, f.Name)
		assert.NotZero(t, len(f.Plots)+len(f.Bars), f.Name)
		for _, claim := range f.Claims {
			verdicts[claim.Published] = claim.Verdict
			// The data has no number to take a range of, and one size shows no growth.
			if !strings.HasPrefix(claim.Published, "By range") && !strings.Contains(claim.Published, "grows with the data") {
				assert.NotEqual(t, NotMeasured, claim.Verdict, claim.Published)
			}
		}
	}
	for _, untimed := range []string{
		"LUBM(1) has coherence 89.24%, 7,244 NULLs and seven other metrics",
		"Four classes are partly covered, by given shares, and the rest fully",
		"DLDB-OWL answers Q1 to Q10 and Q14 completely",
		"It cannot complete Q11 and Q13, which need a transitive and an inverse property",
		"OWLJessKB, which reasons in OWL, completes every query",
	} {
		assert.Equal(t, Holds, verdicts[untimed], untimed)
	}
	var page strings.Builder
	require.NoError(t, study.HTML(&page))
	assert.Contains(t, page.String(), "<svg")
	for _, text := range []string{page.String(), study.Markdown()} {
		assert.NotContains(t, text, "NaN")
		assert.NotContains(t, text, os.TempDir()+"/")
	}
}

func TestVerdictsFollowTheFigures(t *testing.T) {
	for i, c := range []struct {
		claim Claim
		want  Verdict
	}{
		{byFactor("", 4, 8, ratios{2, 12}, timed), Holds},
		{byFactor("", 4, 8, ratios{2, 3}, timed), InDirection},
		{byFactor("", 4, 8, ratios{30}, timed), InDirection},
		{byFactor("", 4, 8, ratios{1.04}, timed), Fails},
		{byFactor("", 1.05, 1.05, ratios{0.99}, counted), Fails},
		{byFactor("", 4, 8, ratios{math.NaN()}, timed), NotMeasured},
		{inAll("", ratios{1.1, 2, math.NaN()}, timed), Holds},
		{inAll("", ratios{0.9, 2}, timed), InDirection},
		{inAll("", ratios{1, 1}, counted), Fails},
		{inAll("", nil, timed), NotMeasured},
		{inMost("", ratios{0.1, 2, 2}), Holds},
		{inMost("", ratios{0.1, 2}), Fails},
		{alike("", ratios{0.5, 2.2}), Holds},
		{alike("", ratios{2}), Fails},
	} {
		assert.Equal(t, c.want, c.claim.Verdict, "case %d", i)
	}
	assert.Equal(t, "in 1 of 2 cases; 2.00× (0.50× to 8.00×)", inAll("", ratios{0.5, 8}, timed).Measured)
}

func TestRecordReplacesOnlyThePapersRepeated(t *testing.T) {
	path := filepath.Join(t.TempDir(), "papers.md")
	const start, rest = "# Papers\n\n## Findings\n\n", "\n### Two\n\nKept.\n\n## Reasons\n\nKept too.\n"
	require.NoError(t, os.WriteFile(path, []byte(start+"### One\n\nStale.\n"+rest), 0o600))
	one := &Finding{Title: "One", Claims: []Claim{plainly("a|b", "<c>", false)}, Tables: []Table{{Title: "Figures"}}, Conditions: "Today."}
	three := &Finding{Title: "Three", Conditions: "Today."}
	for range 2 {
		require.NoError(t, (&Study{Findings: []*Finding{one, three}}).Record(path))
	}
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, start+one.verdicts()+rest+"\n"+three.verdicts(), string(content))
	assert.Contains(t, string(content), `| a\|b | \<c> | does not hold |`)
	assert.NotContains(t, string(content), "Figures")
}

func TestOutliersAreNamed(t *testing.T) {
	answering := func(name string, rows int, elapsed time.Duration) *results.Layout {
		m := &results.Measurement{Query: "Q8", Rows: rows, Times: []time.Duration{elapsed}, Execution: &results.Execution{Pages: 1}}
		return &results.Layout{Name: name, Queries: []*results.Measurement{m}}
	}
	notes := outliers(stage{name: "LUBM(5)", layouts: []*results.Layout{
		answering("empty", 0, time.Microsecond), answering("partial", 6000, 24*time.Millisecond), answering("slow", 7800, 12*time.Second),
	}}, []string{"Q8"})
	require.Len(t, notes, 1)
	assert.Regexp(t, `^On LUBM\(5\), Q8 takes 12.* on slow: 500×`, notes[0])
}

func TestCopiesShareOnlyTheVocabulary(t *testing.T) {
	const given = "<a:s> <a:p> _:b .\n_:b <a:p> <a:mentioned> .\n<a:s> " + string(graph.RDFType) + " <a:C> .\n<a:C> <a:p> \"label\" .\n"
	read := func(text string) *graph.Graph {
		terms := new(graph.Dictionary)
		lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "copies.nt", strings.NewReader(text))
		require.NoError(t, err)
		return graph.New(terms, lists...)
	}
	var text strings.Builder
	require.NoError(t, writeCopies(&text, read(given), 3))
	assert.Equal(t, 3*3+1, read(text.String()).Len())
	assert.Contains(t, text.String(), "<a:s-copy2> "+string(graph.RDFType)+" <a:C> .")
}

func TestBadOptionsAreNamed(t *testing.T) {
	assert.ErrorContains(t, Options{Sizes: "huge"}.Check(), `unknown sizes "huge"`)
	assert.ErrorContains(t, Options{Sizes: "tiny", Papers: []string{"lumb"}}.Check(), `unknown paper "lumb"`)
	assert.ErrorIs(t, Options{Sizes: "tiny", Data: []string{"absent.ttl"}}.Check(), os.ErrNotExist)
}
