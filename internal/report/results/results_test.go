package results

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func sample() *Results {
	timed := func(query string, times ...time.Duration) *Measurement {
		return &Measurement{Query: query, Status: Right, Times: times}
	}
	return &Results{
		Format:  Format,
		Queries: []Query{{Name: "a", Weight: 1}, {Name: "<b>", Weight: 2}, {Name: "c", Weight: 1}},
		Layouts: []*Layout{
			{Name: "one", Queries: []*Measurement{timed("a", 1, 80, 900), timed("<b>", 10), timed("c", 5000)}},
			{Name: "two", Queries: []*Measurement{timed("a", 10), timed("<b>", 8, 12), {Query: "c", Status: TimedOut}}},
		},
		Advice: &Advice{Layout: "one", Ranking: []Ranked{{Layout: "one"}, {Layout: "two"}, {Layout: "never run"}}},
	}
}

func TestReadGivesWhatWasWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.json")
	require.NoError(t, sample().Write(path))
	read, err := Read(path)
	require.NoError(t, err)
	assert.Equal(t, sample(), read)
}

func TestReadNamesTheFault(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.json")
	_, err := Read(path)
	require.ErrorIs(t, err, fs.ErrNotExist)
	for content, message := range map[string]string{
		"":                                   "results.json:1: broken results",
		"{\n\"format\": 1,\n\"layouts\": [":  "results.json:3: broken results",
		"{\"format\": 1,\n\"layouts\": 7}":   "results.json:2: broken results",
		`{"format": 1, "layouts": [null]}`:   "is null",
		`{"triples": 5}`:                     "no format version",
		`{"format": 2, "layouts": "a list"}`: "has format 2",
	} {
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		_, err := Read(path)
		assert.ErrorContains(t, err, message, content)
	}
}

func TestWorkloadTimesCountQueriesTimedEverywhere(t *testing.T) {
	r := sample()
	assert.Equal(t, []time.Duration{20, 10}, r.WorkloadTimes(r.Layouts))
	assert.Equal(t, &Outcome{Fastest: "two", Slowdown: 2}, r.AdviceOutcome())
	r.Advice.Layout = "never run"
	assert.Nil(t, r.AdviceOutcome())
}
