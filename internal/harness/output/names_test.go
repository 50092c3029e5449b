package output

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

func TestAFolderStaysInItsPlace(t *testing.T) {
	assert.Equal(t, "%2E%2E", FolderName(".."))
	assert.Equal(t, "a%2Fq%2Etsv", FolderName("a/q.tsv"))
}

func TestNamesStayTextAndStayApart(t *testing.T) {
	for name, want := range map[string][2]string{
		"Q1":       {"Q1", "Q1"},
		"größe 5%": {"größe 5%", "größe%205%"},
		"../a\n":   {"..%2Fa%0A", "..%2Fa%0A"},
		"%2F":      {"%252F", "%252F"},
		"\xff":     {"%FF", "%FF"},
	} {
		assert.Equal(t, want[0], FileName(name))
		assert.Equal(t, "query="+want[1]+"/layout=x", CaseName(name, "x"))
	}
	long := strings.Repeat("é", 300)
	assert.LessOrEqual(t, len(FileName(long)), longestFileName)
	assert.NotEqual(t, FileName(long+"a"), FileName(long+"b"))
}

func TestPercentKeepsTheEndsForNoneAndAll(t *testing.T) {
	for share, want := range map[float64]string{0: "0%", 0.001: "under 1%", 0.759: "76%", 0.999: "over 99%", 1: "100%"} {
		assert.Equal(t, want, percent(share))
	}
}

func TestModelKeepsNumberedLayoutsApart(t *testing.T) {
	layout := &results.Layout{Name: "hash-16", Store: &results.Store{}, Queries: []*results.Measurement{{Query: "q", Prediction: &results.Prediction{}}}}
	text := Model(&results.Results{Queries: []results.Query{{Name: "q"}}, Layouts: []*results.Layout{layout}})
	assert.Equal(t, 2, strings.Count(text, "/layout=hash-16-1 "), text)
}
