//go:build unix

package harness_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

func (b binary) gates(t *testing.T) {
	out := t.TempDir()
	baseline, summary := filepath.Join(out, "results.json"), write(t, filepath.Join(out, "summary.md"), "earlier\n")
	t.Setenv("GITHUB_STEP_SUMMARY", summary)
	t.Setenv("LAYOUTBENCH_POSTGRES", usersDatabase(t).url)
	gate := func(wantCode int, wantText string, arguments ...string) {
		t.Helper()
		text, code := b.run(t, append([]string{"-test.v", "-test.run", "Regression", "-layouts", "vertical"}, arguments...)...)
		assert.Equal(t, wantCode, code, text)
		assert.Contains(t, text, wantText)
	}
	gate(0, "--- SKIP")
	gate(1, "no such file or directory; record one", "-baseline", baseline)
	gate(1, "summary.md:1: broken results", "-baseline", summary)
	gate(1, "-record replaces only a file of results", "-record", summary)
	gate(0, "recorded the baseline", "-record", baseline)
	gate(1, "never written over", "-record", baseline, "-baseline", baseline)
	gate(0, "No regression (4 pairs", "-baseline", baseline, "-tolerance", "0")
	gate(1, "the baseline is from other data", "-baseline", baseline, "-ontology", "ontology.ttl")

	cheaper, err := results.Read(baseline)
	require.NoError(t, err)
	cheaper.Layouts[0].Query("dogs").Execution = &results.Execution{Pages: 1, Plan: "Result"}
	require.NoError(t, cheaper.Write(baseline))
	before := read(t, baseline)
	gate(1, "worse:  dogs on vertical: pages 1 → ", "-baseline", baseline, "-out", out)
	assert.Equal(t, before, read(t, baseline))
	assert.Regexp(t, `(?s)^earlier\n.*✅.*❌ layoutbench: 1 regression.*\| dogs \| vertical \| pages \| 1 \|.*\n-Result\n`, read(t, summary))
}
