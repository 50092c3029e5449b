package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTallyCountsWhatBenchstatWouldReport(t *testing.T) {
	var text strings.Builder
	for _, c := range []struct {
		layout      string
		least, step int
	}{{"base", 1000, 1}, {"close", 1030, 1}, {"slow", 1500, 1}, {"scattered", 200, 200}} {
		for i := range 10 {
			fmt.Fprintf(&text, "BenchmarkQuery/query=q/layout=%s-2 1 %d ns/op\n", c.layout, c.least+i*c.step)
		}
	}
	counted, err := tallyOf(strings.NewReader(text.String()))
	require.NoError(t, err)
	assert.Equal(t, "1 of 3 | 50% | 2 of 3", counted.String())

	_, err = tallyOf(strings.NewReader("PASS\n"))
	require.Error(t, err)
	assert.True(t, tally{comparisons: 42, alarms: 3, found: 22}.met())
	assert.False(t, tally{comparisons: 42, alarms: 4, found: 42}.met())
	assert.False(t, tally{comparisons: 42, found: 21}.met())
}
