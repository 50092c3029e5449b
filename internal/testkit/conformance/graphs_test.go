package conformance

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/designer"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/internal/testkit/w3c"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/layouts"
)

// randomGraphs returns a dataset with named graphs, and its text as TriG.
func randomGraphs(t *testing.T, random *rand.Rand) (*dataset, string) {
	graphs, ontology := randomcase.Graphs(random, randomcase.Graph(random)), randomcase.Ontology(random)
	terms, source := new(graph.Dictionary), randomcase.NTriples(ontology)
	intern := func(triples []randomcase.Triple) (ids []graph.Triple) {
		for _, t := range triples {
			ids = append(ids, graph.Triple{S: terms.Intern(t[0]), P: terms.Intern(t[1]), O: terms.Intern(t[2])})
		}
		return ids
	}
	var stated rdfio.DatasetBuilder
	lists := [][]graph.Triple{intern(ontology)}
	stated.Add(0, lists[0])
	for _, name := range slices.Sorted(maps.Keys(graphs)) {
		lists = append(lists, intern(graphs[name]))
		stated.Add(terms.Intern(name), lists[len(lists)-1])
		source += fmt.Sprintf("%s {\n%s}\n", name, randomcase.NTriples(graphs[name]))
	}
	terms.Intern(graph.RDFType)
	apart, level := random.IntN(3) == 0, []reason.Level{reason.None, reason.RDFS, reason.OWL}[random.IntN(3)]
	g := graph.New(terms, lists...).WithDataset(stated.Build(terms, apart))
	return reasoned(t, g, graph.New(terms, lists[0]), level), fmt.Sprintf("default graph apart: %t\n%s", apart, source)
}

func TestRandomNamedGraphsEqualTheReference(t *testing.T) {
	var total outcomes
	for seed := *firstSeed; seed < *firstSeed+*graphs/4; seed++ {
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			d, source := randomGraphs(t, random)
			queries := datasetQueries(t, random, d)
			for i := range uint64(2) { // the layouts take turns
				how := randomDesign(random, layouts.All()[(2*seed+i)%uint64(len(layouts.All()))])
				asOnCluster := i == 1 && seed%2 == 0 && !*allGeneral
				if asOnCluster {
					how = d.sharded(how)
				}
				d.with(t, how, func(db *database) {
					if _, distributed := servertest.Shared(t).Cluster(); asOnCluster && !distributed {
						db.adapt = steer.OnCluster
					}
					for _, q := range queries {
						if problem := total.judge(t, db, q); problem != "" {
							t.Fatalf("reasoning %s, %s\n%s\n%s\n%s", d.level, how, q.query.Text, problem, source)
						}
					}
				})
			}
		})
	}
	t.Logf("%+v", total)
	assert.Greater(t, total.withRows, total.right/2, "too few answers have rows for the test to mean much")
	assert.Less(t, total.refused+total.incomplete, total.right/20+1)
}

func readGraphs(t *testing.T, trig string, level reason.Level) *dataset {
	terms, stated := new(graph.Dictionary), new(rdfio.DatasetBuilder)
	lists, err := rdfio.NewReader(terms, rdfio.Options{Dataset: stated}).ReadFrom(t.Context(), "a.trig", strings.NewReader(randomcase.Prologue+trig))
	require.NoError(t, err)
	terms.Intern(graph.RDFType)
	return reasoned(t, graph.New(terms, lists...).WithDataset(stated.Build(terms, false)), graph.New(terms), level)
}

func TestNamedGraphs(t *testing.T) {
	d := readGraphs(t, `:g { :a :p "one" ; :q :b . :b :q :c } :h { :a :p "two" ; :q :b . :c :q :d } :empty {} :a :p "bare" .
		:q <http://www.w3.org/2000/01/rdf-schema#range> :Linked ; <http://www.w3.org/2000/01/rdf-schema#domain> :Linking .`, reason.RDFS)
	for _, inferAtQuery := range []bool{false, true} {
		d.onEveryLayout(t, func(how *design) { how.inferAtQuery = inferAtQuery }, func(t *testing.T, db *database) {
			for query, want := range map[string]string{
				`SELECT ?o FROM :g { :a :p ?o }`:                             `"one"`,
				`SELECT ?o { :a :p ?o }`:                                     `"bare", "one", "two"`,
				`SELECT ?o FROM :g FROM :h { :a :q ?o }`:                     `:b`,
				`SELECT ?o FROM NAMED :g { :a :p ?o }`:                       ``,
				`SELECT ?g { GRAPH ?g {} }`:                                  `:empty, :g, :h`,
				`SELECT ?g ?o { GRAPH ?g { :a :q+ ?o } }`:                    `:g :b, :g :c, :h :b`,
				`SELECT ?g ?s { GRAPH ?g { ?s a :Linked } }`:                 `:g :b, :h :c, :h :d`,
				`SELECT ?g { GRAPH ?g { :a a :Linking } }`:                   `:g, :h`,
				`SELECT DISTINCT ?p { ?s ?p [] FILTER (?s != :q) }`:          `:p, :q, <http://www.w3.org/1999/02/22-rdf-syntax-ns#type>`,
				`SELECT ?s { ?s :none* ?s FILTER (?s IN (:g, :a, :empty)) }`: `:a`,
				`SELECT ?s { ?s ` + string(graph.InGraph) + ` ?g }`:          ``,
			} {
				lines := db.lines(t, parse(t, randomcase.Prologue+query))
				for i := range lines {
					if strings.Contains(lines[i], randomcase.Namespace) {
						lines[i] = strings.NewReplacer("<"+randomcase.Namespace, ":", ">", "", "\t", " ").Replace(lines[i])
					}
				}
				slices.Sort(lines)
				assert.Equal(t, want, strings.Join(lines, ", "), query)
			}
		})
	}
}

func TestWhatNamedGraphsRefuse(t *testing.T) {
	var trig strings.Builder
	for i := range 101 {
		fmt.Fprintf(&trig, ":g%d { :a :p %[1]d }\n", i)
	}
	d := readGraphs(t, trig.String(), reason.None)
	const first = "{ GRAPH ?g { SELECT ?o { ?s :p ?o } LIMIT 1 } }"
	_, planner := d.place(t, defaultDesign(layouts.Vertical()))
	_, err := planner.Plan(t.Context(), parse(t, randomcase.Prologue+"SELECT * "+first))
	assert.ErrorContains(t, err, "LIMIT or OFFSET inside a GRAPH that ranges over more than 100 graphs")
	_, err = planner.Plan(t.Context(), parse(t, randomcase.Prologue+"SELECT * FROM NAMED :g1 "+first))
	assert.NoError(t, err)

	merged, q := plainDataset(t, d.entailed.WithDataset(nil)), parse(t, randomcase.Prologue+"ASK FROM :g1 { ?s ?p ?o }")
	_, planner = merged.place(t, defaultDesign(layouts.Vertical()))
	_, err = planner.Plan(t.Context(), q)
	assert.EqualError(t, err, "query.rq:3:5: FROM is not supported where named graphs are merged")
	_, err = check.Expect(t.Context(), merged.entailed, q)
	assert.EqualError(t, err, "query.rq:3:5: FROM is not supported where named graphs are merged")
}

// TestW3CEvaluation has the fixed layouts. Here each case gets one that is designed for it.
func TestW3CNamedGraphsOnTailored(t *testing.T) {
	passed := 0
	for _, c := range w3c.EvaluationCases(t) {
		q, err := c.Query()
		if err != nil || len(c.GraphFiles) == 0 && !q.NamesGraph() {
			continue
		}
		g, err := c.Graph()
		require.NoError(t, err)
		d := plainDataset(t, g)
		found, err := designer.Design(t.Context(), designer.Input{
			Budget: designer.Budget{Bytes: 1 << 30}, Queries: []designer.Query{{Weight: 1, Instances: []designer.Instance{{Query: q}}}},
			Place: func(layout layouts.Layout) (*placement.Placement, error) {
				placed, _ := d.place(t, defaultDesign(layout))
				return placed, nil
			},
		})
		require.NoError(t, err, c.ID)
		d.with(t, defaultDesign(layouts.Layout{Name: "tailored", Map: found.Design.Map}), func(db *database) {
			if passes(t, db, c) {
				passed++
			}
		})
	}
	assert.Equal(t, 48, passed)
}

// datasetQueries leans towards those that have rows.
func datasetQueries(t *testing.T, random *rand.Rand, d *dataset) []randomQuery {
	var queries []randomQuery
	for len(queries) < queriesPerGraph {
		q := parse(t, randomcase.DatasetQuery(random))
		expected, err := check.Expect(t.Context(), d.entailed, q)
		if _, open := errors.AsType[*check.UncheckableError](err); open || isRefusal(err) || err == nil && expected.Rows.Len() == 0 && random.IntN(4) > 0 {
			continue
		}
		require.NoError(t, err, q.Text)
		queries = append(queries, randomQuery{q, expected})
	}
	return queries
}
