package papers

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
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
		"LUBM(1) has coherence 89.24%, 7,244 NULLs and the other metrics below",
		"Four classes are partly covered, as below, and the rest fully",
		"OWL at load completes every query",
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

func TestRecordReplacesOnlyTheFindings(t *testing.T) {
	path := filepath.Join(t.TempDir(), "papers.md")
	require.NoError(t, os.WriteFile(path, []byte("# Papers\n\nMethod.\n\n## Findings\n\nStale.\n"), 0o600))
	study := &Study{Findings: []*Finding{{Name: "one", Claims: []Claim{plainly("a|b", "<c>", false)}}}}
	for range 2 {
		require.NoError(t, study.Record(path))
	}
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "# Papers\n\nMethod.\n\n"+study.Markdown(), string(content))
	assert.Contains(t, string(content), `| a\|b | \<c> | does not hold |`)
}

func TestBadOptionsAreNamed(t *testing.T) {
	assert.ErrorContains(t, Options{Sizes: "huge"}.Check(), `unknown sizes "huge"`)
	assert.ErrorContains(t, Options{Sizes: "tiny", Papers: []string{"lumb"}}.Check(), `unknown paper "lumb"`)
	assert.ErrorIs(t, Options{Sizes: "tiny", Data: []string{"absent.ttl"}}.Check(), os.ErrNotExist)
}
