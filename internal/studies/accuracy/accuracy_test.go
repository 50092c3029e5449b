package accuracy

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/harness"
	"github.com/layoutbench/layoutbench/internal/harness/output"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/layouts"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func configFor(t *testing.T) harness.Config {
	t.Helper()
	config := harness.DefaultConfig()
	config.Server = servertest.Shared(t)
	return config
}

// requireAccurate holds the model to its promises. Pages do not depend on load.
func requireAccurate(t *testing.T, config harness.Config) *results.Results {
	t.Helper()
	measured, _, err := measure(t.Context(), config, harness.Effort{})
	require.NoError(t, err)
	errors := errorsOf(measured.Layouts, modelPages)
	t.Logf("q-errors %s, disk size within %.1f%%", errors, 100*worstDiskError(measured))
	require.Len(t, errors, len(measured.Queries)*len(measured.Layouts))
	assert.LessOrEqual(t, errors.percentile(50), 1.5)
	assert.LessOrEqual(t, errors.percentile(90), 4.0)
	assert.LessOrEqual(t, worstDiskError(measured), 0.1)
	return measured
}

func TestPagesAndAdviceOnLUBM(t *testing.T) {
	measured := requireAccurate(t, configFor(t))

	config := harness.DefaultConfig() // no server
	config.Out = t.TempDir()
	require.NoError(t, with(config, func(run *harness.Run) error { _, err := run.Advise(t.Context()); return err }))
	var advice results.Advice
	text, err := os.ReadFile(filepath.Join(config.Out, "advice.json"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &advice))
	assert.Equal(t, measured.Advice, &advice, "the advice owes nothing to a server")
	text, err = os.ReadFile(filepath.Join(config.Out, "model.txt"))
	require.NoError(t, err)
	assert.Equal(t, output.Model(measured), string(text))
}

func TestPagesOnSP2Bench(t *testing.T) {
	config := configFor(t)
	config.Source = source.Spec{Data: []string{suites.Path(t, "sp2bench", "data.n3")}, Queries: []string{suites.Path(t, "sp2bench", "queries")}}
	config.Layouts = []string{"vertical", "horizontal"}
	requireAccurate(t, config)
}

// Arrays bring inverted indexes, and texts of several pages are compressed or
// moved out of their rows.
func TestPagesWithArraysAndLongTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var data strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&data, "<urn:note%d> a <urn:Note>; <urn:tag> <urn:tag%d>, <urn:tag%d>; <urn:after> <urn:note%d>; <urn:text> \"", i, random.IntN(500), random.IntN(500), i/2)
		words, vocabulary := 3, 1<<30
		if i%10 == 0 {
			words, vocabulary = random.IntN(1200), 1<<(i/10%30)
		}
		for range words {
			fmt.Fprintf(&data, "w%x ", random.IntN(vocabulary))
		}
		data.WriteString("\".\n")
	}
	folder := t.TempDir()
	write := func(name, text string) []string {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
		return []string{filepath.Join(folder, name)}
	}
	config := configFor(t)
	config.Source.Data = write("notes.ttl", data.String())
	for name, query := range map[string]string{
		"tagged":    `SELECT ?s { ?s <urn:tag> <urn:tag7> }`,
		"search":    `SELECT ?s { ?s <urn:text> ?t FILTER CONTAINS(?t, "w123") }`,
		"ancestors": `SELECT ?o { <urn:note1999> <urn:after>+ ?o }`,
		"offspring": `SELECT ?s { ?s <urn:after>+ <urn:note9> }`,
		"leaves":    `SELECT ?s { ?s <urn:tag> <urn:tag7> FILTER NOT EXISTS { ?later <urn:after> ?s } }`,
		"first":     `SELECT * { ?s <urn:tag> ?tag; <urn:after> ?o } LIMIT 5`,
		"popular":   `SELECT ?tag (COUNT(*) AS ?n) { ?s <urn:tag> ?tag } GROUP BY ?tag`,
	} {
		config.Source.Queries = append(config.Source.Queries, write(name+".rq", query)...)
	}
	config.Layouts, config.Options = []string{"binary", "horizontal"}, layouts.Options{Arrays: true, InlineLiterals: true}
	for _, layout := range requireAccurate(t, config).Layouts {
		for _, m := range layout.Queries {
			t.Logf("%s on %s: predicted %.0f, measured %d", m.Query, layout.Name, m.Prediction.Pages, m.Execution.Pages)
		}
	}
}

func TestPercentile(t *testing.T) {
	errors := spread{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	assert.Equal(t, "5.00 / 9.00 / 10", errors.String())
	assert.Equal(t, "n/a / n/a / n/a", spread{}.String())
	assert.Equal(t, 4.0, QError(0, 4))
	assert.Equal(t, 4.0, QError(8, 2))
}

func TestPagesWithoutATable(t *testing.T) {
	node := func(depth int, table string, pages float64) results.Operator {
		return results.Operator{Depth: depth, Table: table, Actual: results.Work{Pages: pages}}
	}
	// The upper join spills 1,000 pages, and the lower one 5.
	nodes := []results.Operator{node(0, "", 1135), node(1, "terms", 100), node(1, "", 35), node(2, "", 35), node(3, "a", 10), node(3, "b", 20)}
	assert.Equal(t, 35.0, pagesWithout("terms", nodes))
	assert.Equal(t, 1135.0, pagesWithout("other", nodes))
}
