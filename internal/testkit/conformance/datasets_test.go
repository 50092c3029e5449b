package conformance

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/lubm"
)

var large = flag.Bool("large", false, "also run the datasets that take minutes")

// expectedRows returns the rows of a file of expected results, without its header.
func expectedRows(t *testing.T, folder string) [][]string {
	text, err := os.ReadFile(suites.Path(t, folder, "expected.tsv"))
	require.NoError(t, err)
	var rows [][]string
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

func byName(t *testing.T, entries []sparql.Entry, err error) map[string]*algebra.Query {
	require.NoError(t, err)
	queries := map[string]*algebra.Query{}
	for _, entry := range entries {
		require.NoError(t, entry.Refused)
		queries[entry.Name] = entry.Query
	}
	return queries
}

func lubmQueries(t *testing.T) map[string]*algebra.Query {
	entries, err := sparql.ReadText("lubm", lubm.Queries(), nil)
	return byName(t, entries, err)
}

func queriesIn(t *testing.T, folder string) map[string]*algebra.Query {
	entries, err := sparql.ReadFiles([]string{suites.Path(t, folder, "queries")}, nil)
	return byName(t, entries, err)
}

func lubmDataset(t *testing.T, generator lubm.Generator, level reason.Level) *dataset {
	terms := new(graph.Dictionary)
	ontology := readText(t, terms, "ontology.ttl", lubm.Ontology())
	data, err := generator.Triples(t.Context(), terms)
	require.NoError(t, err)
	return newDataset(t, terms, data, ontology, level)
}

func fileDataset(t *testing.T, elements ...string) *dataset {
	g, err := rdfio.ReadGraph(t.Context(), suites.Path(t, elements...))
	require.NoError(t, err)
	return plainDataset(t, g)
}

func digest(lines []string) string {
	slices.Sort(lines)
	hash := sha256.New()
	for _, line := range lines {
		hash.Write([]byte(line + "\n"))
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func TestLUBMGivesThePublishedAnswers(t *testing.T) {
	all, queries := expectedRows(t, "lubm"), lubmQueries(t)
	for rows := range slices.Chunk(all, len(queries)) {
		name, reasoning := rows[0][0], rows[0][1]
		t.Run(name+"/"+reasoning, func(t *testing.T) {
			var generator lubm.Generator
			var level reason.Level
			_, err := fmt.Sscanf(name+":0", "lubm:%d:%d", &generator.Universities, &generator.Seed)
			require.NoError(t, err)
			require.NoError(t, level.UnmarshalText([]byte(reasoning)))
			if generator.Universities > 1 && !*large {
				t.Skip("skipped without -large")
			}
			t.Parallel()
			body := func(t *testing.T, db *database) {
				for _, row := range rows {
					lines := db.lines(t, queries[row[2]])
					assert.Equal(t, row[3:], []string{strconv.Itoa(len(lines)), digest(lines)}, row[2])
				}
			}
			d := lubmDataset(t, generator, level)
			d.onEveryLayout(t, nil, body)
			if level == reason.OWL && generator.Seed == 0 {
				t.Run("inference=query", func(t *testing.T) { d.onEveryLayout(t, inferAtQuery, body) })
			}
		})
	}
}

func inferAtQuery(how *design) { how.inferAtQuery = true }

// assertCounts holds each query's number of rows, or its truth value, against a file.
func assertCounts(t *testing.T, db *database, folder string) {
	queries := queriesIn(t, folder)
	for _, row := range expectedRows(t, folder) {
		lines := db.lines(t, queries[row[0]])
		got := strconv.Itoa(len(lines))
		if queries[row[0]].Form == algebra.Ask {
			got = graph.Term(lines[0]).Value()
		}
		assert.Equal(t, row[1], got, row[0])
	}
}

func TestDBpediaGivesTheExpectedCounts(t *testing.T) {
	t.Parallel()
	fileDataset(t, "dbpedia", "data").onEveryLayout(t, nil, func(t *testing.T, db *database) { assertCounts(t, db, "dbpedia") })
}

func TestSP2BenchGivesTheExpectedCounts(t *testing.T) {
	t.Parallel()
	fileDataset(t, "sp2bench", "data.n3").onEveryLayout(t, nil, func(t *testing.T, db *database) { assertCounts(t, db, "sp2bench") })
}

func TestDBpediaInferredAtQueryTimeEqualsTheSaturatedGraph(t *testing.T) {
	t.Parallel()
	terms := new(graph.Dictionary)
	reader := rdfio.NewReader(terms, rdfio.Options{})
	ontology, err := reader.Read(t.Context(), suites.Path(t, "dbpedia", "ontology.owl.gz"))
	require.NoError(t, err)
	data, err := reader.Read(t.Context(), suites.Path(t, "dbpedia", "data"))
	require.NoError(t, err)
	d := newDataset(t, terms, data, ontology, reason.OWL)
	require.Greater(t, d.saturated.Graph.Len(), d.given.Graph.Len())

	expected := map[*algebra.Query]*check.Expectation{}
	for _, q := range queriesIn(t, "dbpedia") {
		expected[q], err = check.Expect(t.Context(), d.saturated.Graph, q)
		require.NoError(t, err)
	}
	d.onEveryLayout(t, inferAtQuery, func(t *testing.T, db *database) {
		var total outcomes
		for q, expectation := range expected {
			assert.Empty(t, total.judge(t, db, randomQuery{q, expectation}), q.Name)
		}
		assert.Equal(t, len(expected), total.right)
	})
}

// assertRoundTrip checks that a store gives back exactly the graph.
func assertRoundTrip(t *testing.T, db *database, g *graph.Graph) {
	terms := g.Dictionary()
	want := make([]string, 0, g.Len())
	for _, triple := range g.Triples() {
		want = append(want, string(terms.Term(triple.S)+"\t"+terms.Term(triple.P)+"\t"+terms.Term(triple.O)))
	}
	got := db.lines(t, parse(t, "SELECT ?s ?p ?o { ?s ?p ?o }"))
	require.Len(t, got, len(want))
	assert.Equal(t, digest(want), digest(got))
}

func TestWildFilesComeBackUnchanged(t *testing.T) {
	t.Parallel()
	for _, row := range expectedRows(t, "wild") {
		t.Run(row[0], func(t *testing.T) {
			d := fileDataset(t, "wild", row[0])
			require.Equal(t, row[1], strconv.Itoa(d.given.Graph.Len()))
			d.onEveryLayout(t, nil, func(t *testing.T, db *database) { assertRoundTrip(t, db, d.given.Graph) })
		})
	}
}
