package lubm_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/testkit/suites"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
	"github.com/layoutbench/layoutbench/lubm"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// answersFile holds, for LUBM(1,0), each answer's number of rows and the SHA-256
// of those rows as sorted lines of tab-separated terms.
const answersFile = "testdata/answers.tsv"

func readOntology(t *testing.T, terms *graph.Dictionary) [][]graph.Triple {
	t.Helper()
	lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "ontology.ttl", strings.NewReader(lubm.Ontology()))
	require.NoError(t, err)
	return lists
}

// answers returns a line of level, name, rows and digest for each query.
func answers(t *testing.T, generator lubm.Generator, level reason.Level) string {
	t.Helper()
	terms := new(graph.Dictionary)
	data, err := generator.Triples(t.Context(), terms)
	require.NoError(t, err)
	g := graph.New(terms, append(data, readOntology(t, terms)...)...)
	g, err = reason.Saturate(t.Context(), g, reason.Extract(g, level).Rules)
	require.NoError(t, err)

	entries, err := sparql.ReadText("queries.rq", lubm.Queries(), func(notice string) { t.Error(notice) })
	require.NoError(t, err)
	var table strings.Builder
	for _, entry := range entries {
		var rows []string
		require.NoError(t, reference.Evaluate(t.Context(), g, entry.Query, func(row []graph.Term) error {
			cells := make([]string, len(row))
			for i, term := range row {
				cells[i] = string(term)
			}
			rows = append(rows, strings.Join(cells, "\t")+"\n")
			return nil
		}))
		fmt.Fprintf(&table, "%s\t%s\t%d\t%s\n", level, entry.Name, len(rows), digest(rows))
	}
	return table.String()
}

func TestAnswers(t *testing.T) {
	got := "reasoning\tquery\trows\tsha256\n"
	for _, level := range []reason.Level{reason.None, reason.RDFS, reason.OWL} {
		got += answers(t, lubm.Generator{Universities: 1}, level)
	}
	if *update {
		require.NoError(t, os.WriteFile(answersFile, []byte(got), 0o666))
	}
	want, err := os.ReadFile(answersFile)
	require.NoError(t, err)
	assert.Equal(t, string(want), got)
}

func TestAnswersEqualThePublicOnes(t *testing.T) {
	public, err := os.ReadFile(suites.Path(t, "lubm", "expected.tsv"))
	require.NoError(t, err)
	golden, err := os.ReadFile(answersFile)
	require.NoError(t, err)
	_, first, _ := strings.Cut(string(golden), "\n")

	var got []string
	for data, table := range map[string]string{
		"lubm:1":   first,
		"lubm:1:1": answers(t, lubm.Generator{Universities: 1, Seed: 1}, reason.OWL),
		"lubm:5":   answers(t, lubm.Generator{Universities: 5}, reason.OWL),
		"lubm:10":  answers(t, lubm.Generator{Universities: 10}, reason.OWL),
	} {
		for line := range strings.Lines(table) {
			got = append(got, data+"\t"+line)
		}
	}
	assert.ElementsMatch(t, slices.Collect(strings.Lines(string(public)))[1:], got)
}

func TestRDFXMLHoldsTheSameTriples(t *testing.T) {
	generator, dir := lubm.Generator{Universities: 1}, t.TempDir()
	require.NoError(t, generator.WriteRDFXML(dir))
	g, err := rdfio.ReadGraph(t.Context(), dir)
	require.NoError(t, err)
	assert.Equal(t, digest(writtenLines(t, generator)), digest(graphLines(g)))
}

// axioms spells each named subject's statements, with blank nodes written out
// in place, and without the labels and the header that are no axioms.
func axioms(g *graph.Graph) []string {
	terms := g.Dictionary()
	var describe func(id graph.ID) []string
	describe = func(id graph.ID) (statements []string) {
		for _, t := range g.Match(id, 0, 0) {
			object := string(terms.Term(t.O))
			switch terms.Term(t.O).Kind() {
			case graph.KindBlank:
				object = fmt.Sprint(describe(t.O))
			case graph.KindLiteral:
				continue
			}
			statements = append(statements, string(terms.Term(t.P))+" "+object)
		}
		slices.Sort(statements)
		return statements
	}
	var all []string
	for id := graph.ID(1); int(id) <= terms.Len(); id++ {
		if subject := terms.Term(id); strings.Contains(string(subject), "univ-bench.owl#") {
			all = append(all, fmt.Sprint(subject, describe(id)))
		}
	}
	return all
}

func TestOntologyEqualsLehighs(t *testing.T) {
	lehighs, err := rdfio.ReadGraph(t.Context(), suites.Path(t, "lubm", "univ-bench.owl"))
	require.NoError(t, err)
	terms := new(graph.Dictionary)
	lists := readOntology(t, terms)
	ours := axioms(graph.New(terms, lists...))
	assert.Len(t, ours, 43+32)
	assert.ElementsMatch(t, axioms(lehighs), ours)
}

// The benchmark's paper finds DLDB complete but for a transitive property, an inverse and a defined class.
func TestTheTaxonomyAnswersAsDLDB(t *testing.T) {
	at := func(level reason.Level) []string {
		return strings.Split(strings.ReplaceAll(answers(t, lubm.Generator{Universities: 1}, level), level.String()+"\t", ""), "\n")
	}
	var incomplete []string
	complete := at(reason.OWL)
	for i, line := range at(reason.Taxonomy) {
		if line != complete[i] {
			incomplete = append(incomplete, strings.Fields(line)[0])
		}
	}
	assert.Equal(t, []string{"Q11", "Q12", "Q13"}, incomplete)
}
