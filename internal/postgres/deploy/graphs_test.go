package deploy_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

var graphQueries = map[string]string{
	"everything": "SELECT ?g ?s ?p ?o { { GRAPH ?g { ?s ?p ?o } } UNION { ?s ?p ?o } }",
	"later":      "SELECT ?s ?o FROM <x:g1> FROM <x:later> { ?s <x:p> ?o }",
	"paths":      "SELECT ?g ?s ?o { GRAPH ?g { { ?s <x:p>* ?o } UNION { <x:n4> <x:p>+ ?o } } }",
	"names":      "SELECT ?g { { GRAPH ?g {} } UNION { GRAPH <x:later> {} } }",
}

const rangeAxiom = "<x:p> <" + vocab.RDFS + "range> <x:C> .\n"

// A quad has "" for the default graph.
type quad [4]string

func nquads(quads map[quad]bool) (text string) {
	for q := range quads {
		text += strings.Join(q[:], " ") + " .\n"
	}
	return text
}

func TestNamedGraphsOfADeployedStoreTakeChanges(t *testing.T) {
	for _, how := range []struct {
		layout, defaultGraph string
		level                reason.Level
	}{{"horizontal", "apart", reason.RDFS}, {"binary", "union", reason.None}} {
		t.Run(how.layout, func(t *testing.T) {
			random, apart := rand.New(rand.NewPCG(1, uint64(how.level))), how.defaultGraph == "apart"
			draw := func(nodes int, graphs ...string) quad {
				node := func() string { return fmt.Sprintf("<x:n%d>", random.IntN(nodes)) }
				return quad{node(), []string{"<x:p>", "<x:p>", "<x:q>"}[random.IntN(3)], []string{node(), "<x:leaf>", `"v"`}[random.IntN(3)], graphs[random.IntN(len(graphs))]}
			}
			held, inputs, queries := map[quad]bool{}, t.TempDir(), t.TempDir()
			for range 6 {
				held[draw(3, "<x:g1>", "<x:g2>")] = true
			}
			for name, text := range graphQueries {
				write(t, queries, name+".rq", text)
			}
			loaded := strings.Join(slices.Sorted(strings.Lines(nquads(held))), "")
			db, names := newDatabase(t), map[string]bool{"<x:g1>": true, "<x:g2>": true}
			db.restore(t, deployed(t, "-data", write(t, inputs, "a.nq", loaded+rangeAxiom), "-queries", queries, "-layouts", how.layout,
				"-default-graph", how.defaultGraph, "-reasoning", how.level.String(), "-inference", "query")[0])
			conn := db.connect(t)
			for step := range 40 {
				q, statement := draw(5, "", "<x:g1>", "<x:g2>", "<x:later>"), "INSERT INTO rdf.quads VALUES ($1, $2, $3, nullif($4, ''))"
				present := slices.SortedFunc(maps.Keys(held), func(a, b quad) int { return slices.Compare(a[:], b[:]) })
				others := func(other quad) bool { return [3]string(other[:3]) == [3]string(q[:3]) }
				switch kind := random.IntN(5); {
				case kind == 0 && len(present) > 0:
					q, statement = present[random.IntN(len(present))], "DELETE FROM rdf.quads WHERE (s, p, o, coalesce(g, '')) = ($1, $2, $3, $4)"
					delete(held, q)
				case kind == 1 && len(present) > 0:
					q, statement = present[random.IntN(len(present))], "DELETE FROM rdf.statements WHERE (s, p, o) = ($1, $2, $3) AND $4::text IS NOT NULL"
					maps.DeleteFunc(held, func(other quad, _ bool) bool { return others(other) })
				case !apart && q[3] == "" && slices.ContainsFunc(present, others): // the union has it already
				default:
					if held[q], names[q[3]] = true, true; !apart && q[3] != "" {
						delete(held, quad{q[0], q[1], q[2], ""})
					}
				}
				_, err := conn.Exec(t.Context(), statement, q[0], q[1], q[2], q[3])
				require.NoError(t, err, statement)
				if step%4 != 3 {
					continue
				}
				require.ElementsMatch(t, slices.Collect(strings.Lines(nquads(held)+strings.Replace(rangeAxiom, " .", "  .", 1))),
					lines(t, conn, "SELECT concat_ws(' ', s, p, o, coalesce(g, ''), E'.\\n') FROM rdf.quads"))
				g := datasetOf(t, nquads(held)+rangeAxiom, names, apart, how.level)
				checkGraphQueries(t, conn, g, fmt.Sprintf("after step %d:\n%s", step, nquads(held)))
			}
			for statement, want := range map[string]string{
				"UPDATE rdf.quads SET g = '<x:g1>'":                                                     "UPDATE is not supported",
				`INSERT INTO rdf.quads VALUES ('<x:a>', '<x:p>', '<x:b>', '"g"')`:                       "a graph must be named by",
				`INSERT INTO rdf.quads VALUES ('"a"', '<x:p>', '<x:b>', NULL)`:                          "a subject must be",
				"INSERT INTO rdf.statements VALUES ('<x:a>', '" + string(graph.InGraph) + "', '<x:g>')": "reserved",
			} {
				_, err := conn.Exec(t.Context(), statement)
				assert.ErrorContains(t, err, want)
			}
		})
	}
}

func datasetOf(t *testing.T, text string, names map[string]bool, apart bool, level reason.Level) *graph.Graph {
	terms, stated := new(graph.Dictionary), new(rdfio.DatasetBuilder)
	lists, err := rdfio.NewReader(terms, rdfio.Options{Dataset: stated}).ReadFrom(t.Context(), "a.nq", strings.NewReader(text))
	require.NoError(t, err)
	for name := range names {
		stated.Add(terms.Intern(graph.Term(name)))
	}
	g := graph.New(terms, lists...).WithDataset(stated.Build(terms, apart))
	g, err = reason.Saturate(t.Context(), g, reason.Extract(g, level).Rules)
	require.NoError(t, err)
	return g
}

func checkGraphQueries(t *testing.T, conn *pgx.Conn, g *graph.Graph, when string) {
	for name, text := range graphQueries {
		query, err := sparql.Parse(name, text)
		require.NoError(t, err)
		expected, err := check.Expect(t.Context(), g, query)
		require.NoError(t, err)
		require.Empty(t, judge(t, conn, expected, "SELECT * FROM rdf."+name+"()").Problem, "%s %s", name, when)
	}
}
