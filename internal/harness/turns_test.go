//go:build unix

package harness_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchproc"
)

// layoutsIn returns each result's layout, as benchstat reads it, and the iterations of all.
func layoutsIn(t *testing.T, text string) (names []string, iterations int) {
	projection, err := new(benchproc.ProjectionParser).Parse("/layout", nil)
	require.NoError(t, err)
	for reader := benchfmt.NewReader(strings.NewReader(text), "output"); reader.Scan(); {
		if result, ok := reader.Result().(*benchfmt.Result); ok {
			names, iterations = append(names, projection.Project(result).StringValues()), iterations+result.Iters
		}
	}
	return names, iterations
}

// takesTurns holds what is measured against what package testing selects and prints.
func (b binary) takesTurns(t *testing.T) {
	s := newServices(t)
	all := []string{"a", "hash-16", "hash-32"}
	for _, c := range []struct {
		flags string
		want  []string
		lines int
	}{
		{"-test.bench Query -test.cpu 1", all, 8},
		{"-test.bench Query -test.cpu 2,4 -test.benchtime 3x", all, 16},
		{"-test.bench Query//hash -test.v", all[1:], 8},
		{"-test.bench Query/any/(a$|32)", []string{"a", "hash-32"}, 8},
		{"-test.bench Query//[/|1]6|Query/./=a", all[:2], 8},
		{"-test.bench Query -test.skip Query//16", []string{"a", "hash-32"}, 8},
	} {
		text, code := b.run(t, slices.Concat(strings.Fields("-test.run ^$ -test.count 8 -test.benchtime 1ms "+c.flags), s.flags(t, all...))...)
		require.Zero(t, code, text)
		asked := s.take()
		names, iterations := layoutsIn(t, text)
		assert.Len(t, names, c.lines*len(c.want), text)
		assert.Equal(t, c.want, slices.Compact(names), text)
		assert.InDelta(t, len(asked), iterations, float64(3*len(c.want)), "all requests are counted, but for checks and warm-ups:\n%s", text)
		assert.Equal(t, c.want, slices.Compact(slices.Sorted(slices.Values(asked))), c.flags)
		assert.Greater(t, len(slices.Compact(asked)), 8, c.flags)
	}
}
