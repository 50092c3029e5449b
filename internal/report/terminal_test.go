package report

import (
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/testkit/golden"
)

func TestTerminalEndsWithTheVerdictAndItsWarnings(t *testing.T) {
	r := invent(5, 6, 0, 2, 1, 3)
	for _, l := range r.Layouts {
		l.Queries[1].Rows = 0
		for q, m := range l.Queries {
			m.Prediction.Time = time.Duration(q+1) * time.Millisecond
		}
	}
	slow := r.Layouts[0].Queries[2]
	slow.Times, slow.Prepared = slices.Repeat([]time.Duration{time.Second}, 6), time.Second
	fail(r.Layouts[2].Queries[3], results.TimedOut)
	r.Layouts[2].Endpoint, r.Layouts[2].Store, r.Layouts[2].Loads = "http://127.0.0.1/sparql", nil, nil
	for _, m := range r.Layouts[2].Queries {
		m.Execution, m.Prediction, m.Prepared = nil, nil, 0
	}
	r.TurnSpread, r.Options.Reasoning, r.Options.Cache = 3, "none", "warm"
	r.MarkSuspectPlans()
	golden.File(t, "testdata/terminal.txt", Terminal(r, 50))
	assert.Equal(t, []string{"b", "a"}, Leaders(r))
}

func TestTerminalFitsAScreenAndPrintsOnlyText(t *testing.T) {
	steering := awkward()
	steering.Stopped = "\x1b[2J\n" + strings.Repeat("long ", 1000)
	for _, r := range []*results.Results{steering, invent(100, 6, 0, slices.Repeat([]float64{1}, 20)...)} {
		text := Terminal(r, 50)
		assert.Equal(t, 50, strings.Count(text, "\n"), text)
		assert.Regexp(t, `Shown: \d+/100 queries`, text)
		assert.NotContains(t, text, "\x1b")
		for line := range strings.SplitSeq(text, "\n") {
			assert.LessOrEqual(t, utf8.RuneCountInString(line), screenWidth, line)
		}
	}
}
