package harness_test

import (
	"flag"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/postgres/server"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

var (
	stopWorker  = flag.String("stop-worker", "", "shell command that stops one worker of the cluster")
	startWorker = flag.String("start-worker", "", "shell command that starts it again, and waits for it")
)

func clusterOrSkip(t *testing.T) server.Cluster {
	t.Helper()
	cluster, ok := servertest.Shared(t).Cluster()
	if !ok {
		t.Skipf("skipped unless %s is the URL of a Citus coordinator", server.SourceVariable)
	}
	return cluster
}

func TestClusterSumsOverItsWorkers(t *testing.T) {
	cluster, out := clusterOrSkip(t), t.TempDir()
	query := write(t, filepath.Join(t.TempDir(), "all.rq"), "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")
	run := start(t, configure(t, "-layouts", "vertical", "-indexes", "none", "-reasoning", "none", "-queries", query, "-out", out))
	measured, err := run.All(t.Context(), harness.Effort{})
	require.NoError(t, err)
	assert.Equal(t, cluster.Workers, measured.Server.Cluster.Workers)
	assert.Contains(t, measured.Notices[0], "do not account for distribution")

	// Without indexes the query reads each shard once, and each shard ends in a part-full page.
	layout := measured.Layouts[0]
	all := layout.Query("all")
	assert.InDelta(t, all.Prediction.Pages, all.Execution.Pages, float64(cluster.Workers))
	assert.Contains(t, all.SQL, "citus.propagate_set_commands")
	tasks := 0
	for _, operator := range all.Execution.Operators {
		if operator.Table == "triples" {
			tasks++
		}
	}
	assert.Equal(t, cluster.Workers, tasks)
	assert.Greater(t, layout.Store.DiskBytes, layout.Store.PredictedDiskBytes, "the dictionary has several copies")
	assert.Less(t, layout.Store.DiskBytes, int64(cluster.Copies)*layout.Store.PredictedDiskBytes, "the triples have one")

	cases, err := run.Cases(t.Context())
	require.NoError(t, err)
	_, err = cases[0].Sample(t.Context(), results.EndToEnd, 0)
	assert.NoError(t, err, "the answer is right end to end too")
}

func TestClusterKeepsResultsWhenAWorkerIsLost(t *testing.T) {
	clusterOrSkip(t)
	if *stopWorker == "" || *startWorker == "" {
		t.Skip("skipped without -stop-worker and -start-worker")
	}
	out := t.TempDir()
	run := start(t, configure(t, "-layouts", "vertical", "-out", out))
	cases, err := run.Cases(t.Context())
	require.NoError(t, err)
	require.NoError(t, cases[0].Measure(t.Context()))

	require.NoError(t, exec.Command("sh", "-c", *stopWorker).Run())
	t.Cleanup(func() { assert.NoError(t, exec.Command("sh", "-c", *startWorker).Run()) })
	_, err = run.All(t.Context(), harness.Effort{})
	var lost *server.LostError
	require.ErrorAs(t, err, &lost)
	require.Len(t, lost.Workers, 1)
	t.Log(err)

	_ = run.Save(t.Context()) // it may repeat the loss
	saved, err := results.Read(filepath.Join(out, "results.json"))
	require.NoError(t, err)
	assert.Contains(t, saved.Stopped, "the Citus worker at "+lost.Workers[0])
	kept := saved.Layouts[0].Queries
	require.NotEmpty(t, kept)
	assert.Less(t, len(kept), len(cases))
	assert.Positive(t, kept[0].Execution.Pages)
	for _, m := range kept { // one that needs no shard of that worker may have followed
		assert.Equal(t, results.Right, m.Status, m.Query)
	}
}
