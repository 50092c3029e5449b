package harness_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/knakk/rdf"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/turns"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

const (
	library = "../../testdata/library"
	prefix  = "PREFIX : <http://example.org/>\n"
)

var zoo = []string{"-data", library + "/zoo.ttl", "-ontology", library + "/ontology.ttl", "-queries", library + "/zoo.rq"}

func TestMain(m *testing.M) { servertest.Main(m) }

func configure(t *testing.T, flags ...string) harness.Config {
	t.Helper()
	config := harness.DefaultConfig()
	require.NoError(t, config.Flags().Parse(flags))
	config.Server = servertest.Shared(t)
	return config
}

func start(t *testing.T, config harness.Config) *harness.Run {
	t.Helper()
	run, err := harness.New(config)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, run.Close()) })
	return run
}

func onZoo(t *testing.T, flags ...string) *harness.Run {
	t.Helper()
	return start(t, configure(t, append(zoo[:len(zoo):len(zoo)], flags...)...))
}

func write(t *testing.T, path, content string) string {
	t.Helper()
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(content)
}

func TestAllMeasuresEveryLayout(t *testing.T) {
	out := t.TempDir()
	run := onZoo(t, "-out", out, "-weights", "dogs=2")
	_, err := run.All(t.Context(), harness.Effort{Loads: 2, Samples: 3})
	require.NoError(t, err)
	require.NoError(t, run.Save(t.Context()))

	saved, err := results.Read(filepath.Join(out, "results.json"))
	require.NoError(t, err)
	assert.Equal(t, []int{16, 4}, []int{saved.Data.Triples, saved.Data.OntologyTriples})
	assert.Equal(t, 2.0, saved.Queries[0].Weight)
	require.Len(t, saved.Layouts, len(layouts.All()))
	for _, layout := range saved.Layouts {
		assert.Len(t, layout.Loads, 2)
		assert.Positive(t, layout.Store.DiskBytes)
		animals := layout.Query("animals")
		assert.Equal(t, results.Right, animals.Status)
		assert.Equal(t, 3, animals.Rows)
		assert.Equal(t, saved.Layouts[0].Query("animals").Digest, animals.Digest)
		assert.Len(t, animals.Times, 3)
		assert.Positive(t, animals.Execution.Pages)
		assert.Positive(t, animals.Rewriting)
		assert.Positive(t, animals.Prediction.Time)
		predictedRows := 0.0
		for _, operator := range animals.Execution.Operators {
			if operator.Predicted != nil && operator.Table != "terms" {
				assert.InDelta(t, operator.Actual.Rows, operator.Predicted.Rows, 1, "%s: %+v", layout.Name, operator)
				predictedRows += operator.Predicted.Rows
			}
		}
		assert.Positive(t, predictedRows, layout.Name)
	}
	assert.Len(t, saved.Advice.Ranking, len(saved.Layouts))
	assert.GreaterOrEqual(t, saved.Advice.Outcome.Slowdown, 1.0)
	assert.Equal(t, 2, saved.Layout("routed").Store.OntologyLookup.Rows, "the subclass links come from the meta table")
}

func TestDamagedTableFailsTheCheck(t *testing.T) {
	run := onZoo(t, "-layouts", "binary")
	cases, err := run.Cases(t.Context())
	require.NoError(t, err)
	dogs := cases[0]
	require.NoError(t, dogs.Check(t.Context()))

	database, err := run.Database(t.Context(), dogs.Target)
	require.NoError(t, err)
	_, err = servertest.Connect(t).Exec(t.Context(), fmt.Sprintf(`
		UPDATE %[1]s.name SET o = (SELECT id FROM %[1]s.terms WHERE term = '"Tom"')
		WHERE o = (SELECT id FROM %[1]s.terms WHERE term = '"Rex"')`, database.Store.Schema()))
	require.NoError(t, err)

	require.ErrorContains(t, dogs.Check(t.Context()), "dogs on binary: wrong")
	assert.Equal(t, []float64{0.5, 0.5}, []float64{dogs.Result().Completeness, dogs.Result().Soundness})
	_, err = dogs.Sample(t.Context(), results.Prepared, 0)
	require.Error(t, err)
	series := run.TimeQueriesBothWays(t.Context(), cases[:1], turns.Pace{Samples: 1})
	require.Error(t, series[0].Err)
	assert.Empty(t, series[0].Samples)
	assert.Zero(t, dogs.Result().Prepared+dogs.Result().EndToEnd)
}

func TestRDFSIsRightButIncompleteOnLUBM(t *testing.T) {
	var progress strings.Builder
	config := configure(t, "-layouts", "binary", "-reasoning", "rdfs")
	config.Progress = &progress
	run := start(t, config)
	_, err := run.All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	assert.Regexp(t, `Q6 on binary: 5916 rows, 76% complete, 100% sound`, progress.String())
	for query := 10; query <= 13; query++ {
		assert.Contains(t, progress.String(), fmt.Sprintf("Q%d on binary: 0 rows, 0%% complete", query))
	}
}

func TestPresetsKeepTheirOwnDesign(t *testing.T) {
	all, err := onZoo(t, "-reasoning", "none", "-layouts", "like-db2rdf,like-sor,like-ontodb,like-dldb").All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	for name, want := range map[string][]float64{"like-db2rdf": {0, 0}, "like-sor": {1, 1}, "like-ontodb": {1, 0}, "like-dldb": {1, 0}} {
		layout := all.Layout(name)
		assert.Equal(t, want, []float64{layout.Query("animals").Completeness, layout.Query("kept").Completeness}, name)
	}
	ontodb := all.Layout("like-ontodb").Store
	assert.Positive(t, ontodb.MetaSchemaLookup.Pages)
	assert.Equal(t, 4, ontodb.OntologyLookup.Rows)
	assert.Equal(t, 3, ontodb.Formalisation.Architecture)
	assert.Nil(t, all.Layout("like-sor").Store.OntologyLookup)
}

func TestInferenceAtQueryTimeReadsItsRulesFromTheStore(t *testing.T) {
	for _, flags := range [][]string{{"-architecture", "1"}, {"-architecture", "2", "-ontology-layout", "binary"}, {"-architecture", "3"}} {
		all, err := onZoo(t, append(flags, "-inference", "query")...).All(t.Context(), harness.Effort{})
		require.NoError(t, err, flags)
		for _, layout := range all.Layouts {
			assert.LessOrEqual(t, layout.Store.Triples, 20)
			assert.Positive(t, layout.Store.OntologyLookup.Pages)
			for _, m := range layout.Queries {
				assert.Equal(t, 1.0, m.Completeness, "%s on %s, %v", m.Query, layout.Name, flags)
			}
		}
	}
}

func TestOneFailureStopsNothingElse(t *testing.T) {
	folder, expected := t.TempDir(), t.TempDir()
	write(t, filepath.Join(folder, "1.rq"), "SELECT * { SERVICE ?g { ?s ?p ?o } }")
	write(t, filepath.Join(folder, "2.rq"), "SELECT ?a { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r . ?s ?t ?u . ?v ?w ?x }")
	write(t, filepath.Join(expected, "2.tsv"), "?a\n")
	write(t, filepath.Join(folder, "3.rq"), prefix+"SELECT ?cat { ?cat a :Cat }")
	config := configure(t, append(zoo[:4:4], "-queries", folder, "-answers", expected, "-layouts", "holes,vertical", "-query-timeout", "1s")...)
	config.Own = []layouts.Layout{{Name: "holes", Map: func(*graph.Profile, layouts.Options) layouts.Mapping { return layouts.Mapping{} }}}

	all, err := start(t, config).All(t.Context(), harness.Effort{Samples: 1})
	require.ErrorContains(t, err, "1.rq:1:12: SERVICE is not supported")
	require.ErrorContains(t, err, "2 on vertical: timed out: the query took more than 1s")
	assert.Contains(t, all.Layout("holes").Failure, "no table accepts")
	assert.Equal(t, results.Failed, all.Layout("holes").Query("3").Status)
	for query, status := range map[string]results.Status{"1": results.Refused, "2": results.TimedOut, "3": results.Right} {
		m := all.Layout("vertical").Query(query)
		assert.Equal(t, status, m.Status)
		assert.Equal(t, status == results.Right, len(m.Times) > 0)
	}
	assert.NotNil(t, all.Layout("vertical").Query("2").Prediction, "a time-out is set against the model too")
	assert.Empty(t, all.Stopped)
}

func TestRewritingIsBoundedByTheQueryTimeout(t *testing.T) {
	run := onZoo(t, "-layouts", "vertical", "-query-timeout", "1ns")
	_, err := run.All(t.Context(), harness.Effort{})
	require.ErrorContains(t, err, "dogs on vertical: timed out: rewriting the query took more than 1ns")
	_, err = run.Advise(t.Context())
	require.Error(t, err)
	assert.Contains(t, run.Results().Notices, "query dogs is left out of the advice: rewriting the query took more than 1ns (-query-timeout)")
}

func TestHandledRowsShowWorkThatPagesHide(t *testing.T) {
	var triples strings.Builder
	const n = 40
	for i := range n {
		fmt.Fprintf(&triples, "<a:%d> <a:p> %[1]d .\n", i)
	}
	folder := t.TempDir()
	data := write(t, filepath.Join(folder, "data.ttl"), triples.String())
	query := write(t, filepath.Join(folder, "pairs.rq"), "SELECT * { ?a <a:p> ?x . ?b <a:p> ?y FILTER (?x * ?y < 0) }")
	all, err := start(t, configure(t, "-data", data, "-queries", query, "-layouts", "binary")).All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	pairs := all.Layouts[0].Query("pairs")
	assert.Zero(t, pairs.Rows)
	assert.GreaterOrEqual(t, pairs.Execution.HandledRows, int64(n*n), "every pair is tried and rejected")
}

func TestExpectedAnswersReplaceTheReference(t *testing.T) {
	expected := t.TempDir()
	write(t, filepath.Join(expected, "dogs.csv"), "name\r\nRex\r\nFido\r\nLassie\r\nSpot\r\n")
	all, err := onZoo(t, "-layouts", "vertical", "-answers", expected).All(t.Context(), harness.Effort{})
	require.ErrorContains(t, err, "dogs on vertical: wrong")
	assert.Equal(t, 0.5, all.Layouts[0].Query("dogs").Completeness)
	assert.Contains(t, strings.Join(all.Notices, "\n"), "no file for animals, kept, indoors")
}

func TestColdCacheCountsReads(t *testing.T) {
	run := onZoo(t, "-layouts", "vertical", "-cache", "cold")
	cases, err := run.Cases(t.Context())
	if !servertest.Shared(t).Owned() {
		require.ErrorContains(t, err, "never restarts your server")
		return
	}
	require.NoError(t, err)
	require.NoError(t, cases[0].Measure(t.Context()))
	assert.EqualValues(t, 2, cases[0].Result().Execution.Pages, "the one page of each of the two tables")
	_, err = cases[0].Sample(t.Context(), results.Prepared, 0)
	require.NoError(t, err)
	assert.NoError(t, cases[1].Check(t.Context()), "other queries outlive the restarts")
}

func TestInterruptionKeepsTheResultsSoFar(t *testing.T) {
	out := t.TempDir()
	run := onZoo(t, "-layouts", "vertical", "-out", out)
	ctx, interrupt := context.WithCancel(t.Context())
	cases, err := run.Cases(ctx)
	require.NoError(t, err)
	require.NoError(t, cases[0].Measure(ctx))
	interrupt()
	require.ErrorIs(t, cases[1].Measure(ctx), context.Canceled)
	require.NoError(t, run.Save(ctx))

	saved, err := results.Read(filepath.Join(out, "results.json"))
	require.NoError(t, err)
	assert.NotEmpty(t, saved.Stopped)
	assert.Len(t, saved.Layouts[0].Queries, 1)
}

func TestInputsAreNeverWrittenOver(t *testing.T) {
	out := t.TempDir()
	const triples = "<a:s> <a:p> <a:o> . # mine\n"
	data, baseline := write(t, filepath.Join(out, "data.nt"), triples), write(t, filepath.Join(out, "results.json"), "mine")
	run := start(t, configure(t, "-data", data, "-baseline", baseline, "-out", out, "-layouts", "vertical"))
	all, err := run.All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	require.NoError(t, run.Export(t.Context()))
	require.NoError(t, run.Save(t.Context()))
	assert.Equal(t, []string{triples, "mine"}, []string{read(t, data), read(t, baseline)})

	again, err := start(t, configure(t, "-data", data, "-queries", filepath.Join(out, "drawn-queries.rq"), "-layouts", "vertical")).All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	assert.Equal(t, all.Queries, again.Queries, "the drawn workload can be given back")
}

func TestDecoderAndFileGiveTheSameData(t *testing.T) {
	const triples = "<a:s> <a:p> \"x\" .\n<a:s> <a:q> <a:o> .\n"
	fromDecoder := configure(t, "-data", "")
	fromDecoder.Source.Decoder = func() (rdf.TripleDecoder, error) {
		return rdf.NewTripleDecoder(strings.NewReader(triples), rdf.NTriples), nil
	}
	digestOf := func(config harness.Config) string {
		run := start(t, config)
		require.NoError(t, run.Read(t.Context()))
		return run.Results().Data.Digest
	}
	fromFile := func(content string) harness.Config {
		return configure(t, "-skip-bad-lines", "-data", write(t, filepath.Join(t.TempDir(), "a, b.nt"), content))
	}
	assert.Equal(t, digestOf(fromDecoder), digestOf(fromFile("<a:s> <a:q> <a:o> .\n<a:s> oops\n"+triples)))
	assert.NotEqual(t, digestOf(fromDecoder), digestOf(fromFile("<a:s> <a:q> \"x\" .\n<a:s> <a:p> <a:o> .\n")))
}
