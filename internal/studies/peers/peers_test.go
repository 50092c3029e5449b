package main

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// measure runs rows once on the least data, and returns the table's rows.
func measure(t *testing.T, arguments string) (rows []string) {
	t.Helper()
	var out strings.Builder
	require.NoError(t, run(t.Context(), strings.Fields("-universities 1 -repeats 1 "+arguments), &out, io.Discard))
	assert.Contains(t, out.String(), "PostgreSQL ")
	for line := range strings.Lines(out.String()) {
		if strings.HasSuffix(line, "| met |\n") || strings.HasSuffix(line, "| **missed** |\n") {
			assert.NotRegexp(t, `NaN|Inf|\| 0 `, line)
			rows = append(rows, line)
		}
	}
	return rows
}

func TestEveryPeerIsMeasured(t *testing.T) {
	for _, program := range []string{"psql", "pgbench", "serdi", "rapper", "virtuoso-t"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("skipped: the baseline %s is not installed", program)
		}
	}
	assert.Len(t, measure(t, "-layouts binary -rows generate,read,load,virtuoso-load,virtuoso-query,orders,overhead,mix,general,functions,append"), 19)
}

func TestDesignsAreMeasured(t *testing.T) {
	assert.Len(t, measure(t, "-layouts emergent -workloads lubm -templates 5 -rows tailored,half-budget,constants,answers,templates"), 10)
}

func TestScaleIsMeasured(t *testing.T) {
	assert.Len(t, measure(t, "-scale -rows width -width 5"), 6)
	rows := measure(t, "-scale -rows size -layouts binary")
	require.NotEmpty(t, rows)
	assert.Contains(t, rows[0], "| 14 | queries asked | 14 |")
}

func TestErrorsOfAPredictionAreTheWorstLayouts(t *testing.T) {
	layout := func(name string, bytes int64, pages ...int64) *results.Layout {
		l := &results.Layout{Name: name, Store: &results.Store{DiskBytes: bytes, PredictedDiskBytes: bytes}}
		for i, n := range pages {
			l.Queries = append(l.Queries, &results.Measurement{
				Query: fmt.Sprint(i), Execution: &results.Execution{Pages: n}, Prediction: &results.Prediction{Pages: float64(n)},
			})
		}
		return l
	}
	pages, disk := worstErrors(
		&results.Results{Layouts: []*results.Layout{layout("a", 80, 10, 10, 10), layout("b", 110, 10, 20, 900)}},
		&results.Results{Layouts: []*results.Layout{layout("a", 100, 10, 10, 99), layout("b", 100, 10, 40, 100)}},
	)
	assert.InDelta(t, 2, pages, 1e-9)
	assert.InDelta(t, 0.2, disk, 1e-9)
}

func TestUnknownRowsAreRefused(t *testing.T) {
	assert.ErrorContains(t, run(t.Context(), []string{"-rows", "load,lode"}, io.Discard, io.Discard), `unknown rows "lode": want generate, `)
}

func TestTargetsCanBeMissed(t *testing.T) {
	for _, c := range []struct {
		ours, theirs time.Duration
		target       target
		want         string
	}{
		{5, 4, target{atMost, 1.25}, "| 1.25× | at most 1.25× | met |"},
		{6, 4, target{atMost, 1.25}, "| 1.50× | at most 1.25× | **missed** |"},
		{2, 6, target{fasterBy, 2.5}, "| 3.00× as fast | at least 2.5× | met |"},
		{2, 4, target{fasterBy, 2.5}, "| 2.00× as fast | at least 2.5× | **missed** |"},
		{9, 10, target{atLeast, 0.9}, "| 0.90× | at least 0.9× | met |"},
		{8, 10, target{atLeast, 0.9}, "| 0.80× | at least 0.9× | **missed** |"},
		{3, 4, target{relation: equal}, "| 0.75× | equal | **missed** |"},
	} {
		assert.Contains(t, timeRow("work", "peer", c.ours*time.Second, c.theirs*time.Second, c.target).String(), c.want)
	}
}

func TestOnlyConnectedOrdersAreTried(t *testing.T) {
	chain := handJoin{scans: []handScan{
		{variables: []algebra.Var{"a", "b"}}, {variables: []algebra.Var{"b", "c"}}, {variables: []algebra.Var{"c"}},
	}}
	assert.Equal(t, [][]int{{0, 1, 2}, {1, 2, 0}}, chain.connectedOrders())
}
