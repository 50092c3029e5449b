package harness_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

const (
	ownedBy = prefix + "SELECT ?pet { %owner% :owns ?pet }"
	owners  = "?owner\n<http://example.org/ann>\n<http://example.org/bob>\n<http://example.org/nobody>\n"
)

// pets returns a folder with some files, and the flags of a run of its queries on data
// in which ann has three pets and bob has one.
func pets(t *testing.T, files map[string]string) (folder string, flags []string) {
	t.Helper()
	folder = t.TempDir()
	for name, content := range files {
		write(t, filepath.Join(folder, name), content)
	}
	data := write(t, filepath.Join(t.TempDir(), "pets.ttl"), prefix+`:ann :owns :a, :b, :c . :bob :owns :d .
		:a :name "A" . :b :name "B" . :c :name "C\" } #" . :d :name "D" .`)
	return folder, []string{"-data", data, "-queries", folder, "-layouts", "vertical,horizontal"}
}

func TestATemplateIsOneQueryWithMeansOverItsInstances(t *testing.T) {
	out := t.TempDir()
	_, flags := pets(t, map[string]string{"owned.rq": "#weight 3\n" + ownedBy, "owned.params.tsv": owners})
	run := start(t, configure(t, append(flags, "-out", out)...))
	cases, err := run.Cases(t.Context())
	require.NoError(t, err)
	require.Len(t, cases, 2)
	require.NoError(t, cases[0].CheckAndWrite(t.Context()))
	assert.Equal(t, "?pet\n<http://example.org/d>\n", read(t, out, "answers/vertical/owned/2.tsv"))
	assert.Equal(t, "?pet\n", read(t, out, "answers/vertical/owned/3.tsv"))
	assert.Contains(t, read(t, out, "sql/vertical/owned/1.sql"), "ann")

	r, err := run.All(t.Context(), harness.Effort{Samples: 2})
	require.NoError(t, err)
	assert.Equal(t, 3.0, r.Queries[0].Weight)
	assert.Equal(t, r.Layouts[0].Queries[0].Digest, r.Layouts[1].Queries[0].Digest)
	m := r.Layouts[0].Query("owned")
	require.Len(t, m.Instances, 3)
	var pages, predicted float64
	for i, rows := range []int{3, 1, 0} {
		assert.Equal(t, rows, m.Instances[i].Rows)
		assert.Positive(t, m.Instances[i].Time)
		pages, predicted = pages+float64(m.Instances[i].Pages), predicted+m.Instances[i].PredictedPages
	}
	assert.InDelta(t, 4.0/3, m.MeanRows(), 1e-9)
	assert.InDelta(t, pages/3, m.Execution.Pages, 0.5)
	assert.InDelta(t, predicted/3, m.Prediction.Pages, 1e-9)
	assert.Len(t, m.Times, 2)
	require.NoError(t, run.SaveWithReport(t.Context()))
	for _, text := range []string{"Spread over instances", "1 template has instances without rows: owned (1 of 3)", "owner = &lt;http://example.org/bob&gt;"} {
		assert.Contains(t, read(t, out, "report.html"), text)
	}

	measured := r.Advice.Ranking
	advice, err := start(t, configure(t, flags...)).Advise(t.Context())
	require.NoError(t, err)
	assert.Equal(t, measured, advice.Ranking, "the advice is the same without a server")

	varied := cases[0].Vary(harness.Variation{LeavePlanning: true})
	require.NoError(t, varied.Measure(t.Context()))
	assert.Equal(t, m.Digest, varied.Result().Digest)
}

func TestOneWrongInstanceLeavesATemplateUntimed(t *testing.T) {
	_, flags := pets(t, map[string]string{"owned.rq": ownedBy, "owned.params.tsv": owners})
	answers := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(answers, "owned"), 0o700))
	write(t, filepath.Join(answers, "owned", "2.tsv"), "?pet\n<http://example.org/a>\n")
	r, err := start(t, configure(t, append(flags, "-answers", answers)...)).All(t.Context(), harness.Effort{Samples: 1})
	require.ErrorContains(t, err, "owned on vertical: wrong: instance 2 (owner = <http://example.org/bob>): ")
	assert.Empty(t, r.Layouts[0].Query("owned").Times)
}

func TestDrawnValuesAreWrittenAndReadBack(t *testing.T) {
	out := t.TempDir()
	folder, flags := pets(t, map[string]string{
		"named.rq": prefix + "SELECT ?pet { ?pet :name {{name}} }", "lost.rq": "ASK { <http://example.org/{{ id }}> <urn:none> ?o }",
	})
	r, err := start(t, configure(t, append(flags, "-out", out)...)).All(t.Context(), harness.Effort{})
	require.ErrorContains(t, err, "lost on vertical: refused: ")
	assert.Regexp(t, `lost.rq:1:7: the placeholder id .* write .*lost.params.tsv`, err.Error())
	drawn := r.Layouts[0].Query("named")
	assert.Len(t, drawn.Instances, 4, "all that there are")
	assert.Zero(t, drawn.EmptyInstances())
	assert.Contains(t, r.Queries[1].Template.Values, []string{`"C\" } #"`})

	require.NoError(t, os.Remove(filepath.Join(folder, "lost.rq")))
	r, err = start(t, configure(t, append(flags, "-instances", "2")...)).All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	assert.Len(t, r.Layouts[0].Query("named").Instances, 2)

	write(t, filepath.Join(folder, "named.params.tsv"), read(t, out, "drawn-values/named.params.tsv"))
	r, err = start(t, configure(t, append(flags, "-instances", "2")...)).All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	assert.Equal(t, drawn.Digest, r.Layouts[0].Query("named").Digest)
	assert.False(t, r.Queries[0].Template.Drawn)
}

func TestLogsBecomeWeightedTemplatesThatAreReadBack(t *testing.T) {
	request := func(query string) string { return `"GET /sparql?query=` + url.QueryEscape(query) + " HTTP/1.1\" 200\n" }
	var rotated bytes.Buffer
	packer := gzip.NewWriter(&rotated)
	fmt.Fprint(packer, request("SELECT ?pet { :bob :owns ?pet }"), request("SELECT {"))
	require.NoError(t, packer.Close())
	_, flags := pets(t, map[string]string{
		"requests":        "\"GET / HTTP/1.1\" 200\n" + strings.Repeat(request("SELECT ?pet { :ann :owns ?pet }"), 2) + request("ASK { ?s :name 'D' }"),
		"access.log.1.gz": rotated.String(),
	})
	out := t.TempDir()
	r, err := start(t, configure(t, append(flags, "-out", out)...)).All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	require.Len(t, r.Queries, 2)
	assert.Equal(t, []float64{3, 1}, []float64{r.Queries[0].Weight, r.Queries[1].Weight})
	assert.InDelta(t, 7.0/3, r.Layouts[0].Query("shape-1").MeanRows(), 1e-9)
	assert.Regexp(t, `2 logs: 2 of 6 lines are left out: .*line 1 of .*requests.*line 2 of .*access.log.1.gz`, strings.Join(r.Notices, "\n"))

	again, err := start(t, configure(t, append(flags, "-queries", filepath.Join(out, "log-queries"))...)).All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	for i, q := range r.Queries {
		assert.Equal(t, q.Weight, again.Queries[i].Weight)
		assert.Equal(t, r.Layouts[0].Query(q.Name).Digest, again.Layouts[0].Query(q.Name).Digest)
	}
}

// bobsService answers every query with bob's pet.
func bobsService(t *testing.T) string {
	t.Helper()
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/tab-separated-values")
		fmt.Fprint(w, "?pet\n<http://example.org/d>\n")
	}))
	t.Cleanup(service.Close)
	return "bobs=" + service.URL
}

func TestAServiceIsGradedOnEveryInstance(t *testing.T) {
	_, flags := pets(t, map[string]string{"owned.rq": ownedBy, "owned.params.tsv": owners})
	r, err := start(t, configure(t, append(flags, "-layouts", "none", "-endpoint", bobsService(t))...)).All(t.Context(), harness.Effort{Samples: 1})
	require.NoError(t, err)
	m := r.Layout("bobs").Query("owned")
	require.Len(t, m.Instances, 3)
	assert.Equal(t, []results.Status{results.Wrong, results.Right, results.Wrong}, []results.Status{m.Instances[0].Status, m.Instances[1].Status, m.Instances[2].Status})
	assert.Equal(t, results.Wrong, m.Status)
}
