package gate_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/report/gate"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// A run has two queries on one layout, and q is the first.
type run struct {
	*results.Results
	layout *results.Layout
	q      *results.Measurement
}

func newRun() run {
	measured := func(name string) *results.Measurement {
		return &results.Measurement{
			Query: name, Status: results.Right, Rows: 3, Digest: "abc", Times: []time.Duration{5}, SQL: "SELECT",
			Execution: &results.Execution{Pages: 100, HandledRows: 200, Plan: "Sort\n  -> Index Scan on t", Planning: 7},
		}
	}
	layout := &results.Layout{Name: "wide", Store: &results.Store{DiskBytes: 1000}, Queries: []*results.Measurement{measured("q"), measured("other")}}
	return run{&results.Results{
		Versions: results.Versions{Layoutbench: "v1.1.0"},
		Data:     results.Data{Sources: []string{"a.ttl"}, Digest: "d1"},
		Options:  results.Options{Cache: "warm", Indexes: "full"},
		Server:   results.Server{Version: "15.4 (Debian)", VersionNumber: 150004, Settings: []results.Setting{{Name: "jit", Value: "off"}}},
		Queries:  []results.Query{{Name: "q", SPARQL: "ASK\n{}"}, {Name: "other"}},
		Layouts:  []*results.Layout{layout},
	}, layout, layout.Queries[0]}
}

// instances makes q a template whose instances touch so many pages.
func (r run) instances(pages ...int64) {
	r.Queries[0].Template = &results.Template{Placeholders: []string{"n"}}
	for i, count := range pages {
		r.Queries[0].Template.Values = append(r.Queries[0].Template.Values, []string{fmt.Sprint(i)})
		r.q.Instances = append(r.q.Instances, results.Instance{Status: results.Right, Pages: count, HandledRows: 200})
	}
}

func TestCompare(t *testing.T) {
	for _, c := range []struct {
		change func(before, after run)
		passes bool
		says   string
	}{
		{func(_, r run) { r.q.Times[0] *= 100 }, true, "No regression (2 pairs of a query and a layout, tolerance 5%)"},
		{func(_, r run) { r.q.Execution.Pages, r.layout.Store.DiskBytes = 105, 1050 }, true, "No regression"},
		{func(b, r run) { b.q.Execution.Pages, r.q.Execution.Pages = 0, 0 }, true, "No regression"},
		{func(_, r run) { r.q.Execution.Pages = 106 }, false, "q on wide: pages 100 → 106 (+6.0%)\n    the plan is the same"},
		{func(b, _ run) { b.q.Execution.Pages = 0 }, false, "q on wide: pages 0 → 100\n"},
		{func(_, r run) { r.q.Execution = &results.Execution{Pages: 900, Plan: "Sort\n  -> Seq Scan on t"} }, false, "-  -> Index Scan on t\n    +  -> Seq Scan on t"},
		{func(_, r run) { r.q.Execution.Pages = 50 }, true, "better: q on wide: pages 100 → 50 (-50.0%)"},
		{func(b, r run) { b.instances(190, 10); r.instances(190, 10) }, true, "No regression"},
		{func(b, r run) { b.instances(190, 10); r.instances(180, 20) }, false, "q on wide: instance 2's pages 10 → 20 (+100.0%)"},
		{func(b, r run) { b.instances(100, 100); r.instances(100); r.q.Digest = "d" }, false, "templates whose values have changed: q"},
		{func(_, r run) { r.q.Execution.HandledRows = 210 }, true, "No regression"},
		{func(_, r run) { r.q.Execution.HandledRows = 211 }, false, "q on wide: rows handled 200 → 211 (+5.5%)\n    the plan is the same"},
		{func(_, r run) { r.q.Execution.Pages, r.q.Execution.HandledRows = 200, 400 }, false, "(+100.0%)\n    the plan is the same\n\n2 regressions"},
		{func(b, _ run) { b.q.Execution.HandledRows = 0 }, true, "from an earlier version of layoutbench"},
		{func(_, r run) { r.Versions.Layoutbench = "v1.2.0" }, true, "another version of layoutbench, v1.1.0, and this run from v1.2.0"},
		{func(_, r run) { r.layout.Store.DiskBytes = 1051 }, false, "wide: disk bytes 1,000 → 1,051"},
		{func(_, r run) { r.layout.Failure = "no room" }, false, "wide: load loaded → failed\n    no room"},

		{func(_, r run) { r.q.Rows = 4 }, false, "answer 3 rows → 4 rows"},
		{func(_, r run) { r.q.Digest = "abd" }, false, "answer 3 rows → 3 rows, not the same"},
		{func(_, r run) { r.q.Status = results.TimedOut }, false, "answer 3 rows → timed out"},
		{func(b, r run) { b.q.Status, r.q.Status = results.Wrong, results.Wrong }, false, "→ wrong, 3 rows"},
		{func(b, r run) { b.q.Status, r.q.Status, r.layout.Endpoint = results.Wrong, results.Wrong, "http://x" }, true, "No regression"},
		{func(b, r run) { b.q.Status, r.q.Status = results.Refused, results.Refused }, true, "No regression"},
		{func(b, _ run) { b.q.Status = results.Refused }, true, "better: q on wide: answer refused → 3 rows"},
		{func(_, r run) { r.q.Query, r.q.Status = "new", results.Refused }, false, "new on wide: answer – → refused"},

		{func(_, r run) { r.Data.Digest = "d2" }, false, "the baseline is from other data: it has a.ttl"},
		{func(_, r run) { r.Options.Cache = "cold" }, false, "count different pages"},
		{func(_, r run) { r.Server.Cluster.Workers = 2 }, false, "the baseline is from one server and this run from Citus"},
		{func(_, r run) { r.layout.Name = "narrow" }, false, "no query on any layout in common"},
		{func(_, r run) { r.Server.Version, r.Server.VersionNumber = "15.9", 150009 }, true, "another server version, PostgreSQL 15.4, and this run from 15.9"},
		{func(_, r run) { r.Options.Indexes = "none" }, true, "-indexes full → none"},
		{func(_, r run) { r.Server.Settings = nil }, true, "jit off → unset"},
		{func(_, r run) { r.Queries[0].SPARQL = "ASK { ?s ?p ?o }" }, true, "text has changed: q"},
		{func(_, r run) { r.Queries, r.layout.Queries = r.Queries[:1], r.layout.Queries[:1] }, true, "not in this run: query other"},
		{func(b, _ run) { b.layout.Queries = b.layout.Queries[:1] }, true, "not compared: other on wide"},
	} {
		before, after := newRun(), newRun()
		c.change(before, after)
		outcome := gate.Compare(before.Results, after.Results, 0.05)
		assert.Equal(t, c.passes, outcome.Passed(), c.says)
		assert.Contains(t, outcome.String(), c.says)
	}
}

func TestBaselineKeepsWhatIsComparedAndNothingThatVaries(t *testing.T) {
	first, second := newRun(), newRun()
	second.Started, second.q.Times, second.q.Execution.Planning = time.Now(), nil, 99
	second.Versions.CPU = "another"
	baseline, err := gate.Baseline(first.Results)
	require.NoError(t, err)
	again, err := gate.Baseline(second.Results)
	require.NoError(t, err)
	assert.Equal(t, baseline, again)

	second.q.Execution, second.layout.Store.DiskBytes = &results.Execution{Pages: 200, Plan: "Sort"}, 2000
	assert.Equal(t, gate.Compare(first.Results, second.Results, 0), gate.Compare(baseline, second.Results, 0))

	first.q.Status = results.Wrong
	_, err = gate.Baseline(first.Results)
	require.ErrorContains(t, err, "q on wide: wrong")
	_, err = gate.Baseline(&results.Results{})
	require.ErrorContains(t, err, "no query was answered")
}

func TestMarkdownKeepsNamesAsText(t *testing.T) {
	before, after := newRun(), newRun()
	before.q.Query, after.q.Query = "<script>|*", "<script>|*"
	after.q.Execution = &results.Execution{Pages: 200, Plan: "```"}
	markdown := gate.Compare(before.Results, after.Results, 0.05).Markdown()
	assert.Contains(t, markdown, "| &#60;script&#62;&#124;&#42; | wide | pages | 100 | 200 | +100.0% |\n")
	assert.Contains(t, markdown, "\n````diff\n")
	assert.NotContains(t, markdown, "<script>")
}

func TestMarkdownFitsAJobSummary(t *testing.T) {
	outcome := gate.Outcome{}
	detail := fmt.Sprintf("%100000s", "")
	for range 5000 {
		outcome.Regressions = append(outcome.Regressions, gate.Change{Query: "q", Layout: "l", Detail: detail})
	}
	assert.Less(t, len(outcome.Markdown()), 1<<20)
}
