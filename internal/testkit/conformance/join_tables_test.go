package conformance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cover"
	"github.com/layoutbench/layoutbench/internal/planner/designer"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/layouts"
)

// forEachSeed runs body on a quarter as many random graphs as -graphs says, each with its queries and a random way to store it.
func forEachSeed(t *testing.T, stream uint64, body func(t *testing.T, random *rand.Rand, d *dataset, how design, queries []randomQuery) (problem string)) {
	for seed := *firstSeed; seed < *firstSeed+(*graphs+3)/4; seed++ {
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, stream<<32))
			d, source := randomDataset(t, random)
			queries := randomQueries(t, random, d)
			how := randomDesign(random, layouts.All()[random.IntN(len(layouts.All()))])
			_, distributed := servertest.Shared(t).Cluster()
			how.Open = random.IntN(4) == 0 && !distributed
			if problem := body(t, random, d, how, queries); problem != "" {
				t.Fatalf("reasoning %s, %s\n%s\n%s", d.level, how, problem, source)
			}
		})
	}
}

// judgeEveryPlan runs each plan that the planner priced, and not just the cheapest. It returns
// how many of them read a join table.
func (o *outcomes) judgeEveryPlan(t *testing.T, db *database, q randomQuery) (joined int, problem string) {
	alternatives, err := db.rewriter.Alternatives(t.Context(), q.query)
	if err == nil {
		_, err = alternatives.Cheapest(t.Context(), db.placed.JoinTables(), planner.Thorough/8)
	}
	if err != nil {
		return 0, o.judge(t, db, q)
	}
	for _, choice := range alternatives.Priced() {
		forced := *db
		forced.planned = choice.Rewriting
		if problem := o.judge(t, &forced, q); problem != "" {
			return joined, q.query.Text + "\n" + problem
		}
		joined += min(1, len(choice.Tables))
	}
	return joined, ""
}

// tailored returns the layout that is designed for some queries.
func (d *dataset) tailored(t *testing.T, random *rand.Rand, how design, queries []randomQuery) layouts.Layout {
	input := designer.Input{Budget: designer.Budget{Bytes: 1 << 30}, Planning: planner.Options{LeavePlanning: how.leavePlanning}}
	if how.inferAtQuery {
		input.Planning.Rules = &d.axioms.Rules
	}
	input.Place = func(layout layouts.Layout) (*placement.Placement, error) {
		how.Layout = layout
		placed, _ := d.place(t, how)
		return placed, nil
	}
	for _, q := range queries {
		input.Queries = append(input.Queries, designer.Query{Weight: 1 + random.Float64(), Instances: []designer.Instance{{Query: q.query}}})
	}
	found, err := designer.Design(t.Context(), input)
	require.NoError(t, err)
	return layouts.Layout{Name: "tailored", Map: found.Design.Map}
}

func TestRandomQueriesOnADesignForSomeOfThem(t *testing.T) {
	var total outcomes
	joined := 0
	forEachSeed(t, 1, func(t *testing.T, random *rand.Rand, d *dataset, how design, queries []randomQuery) (problem string) {
		how.Layout = d.tailored(t, random, how, queries[:len(queries)/2])
		d.with(t, how, func(db *database) {
			for i := 0; i < len(queries) && problem == ""; i++ {
				var plans int
				plans, problem = total.judgeEveryPlan(t, db, queries[i])
				joined += plans
			}
		})
		return problem
	})
	t.Logf("%+v, and %d plans read a join table", total, joined)
	assert.Greater(t, joined, total.right/10)
}

func TestRandomQueriesOnRandomJoinTables(t *testing.T) {
	var total outcomes
	joined := 0
	forEachSeed(t, 2, func(t *testing.T, random *rand.Rand, d *dataset, how design, queries []randomQuery) (problem string) {
		placed, rewriter := d.place(t, how)
		maker, base := tableMaker{random: random, placed: placed}, how.Layout.Map
		var tables []layouts.JoinTable
		for _, q := range queries {
			if alternatives, err := rewriter.Alternatives(t.Context(), q.query); err == nil {
				for _, site := range alternatives.Forms[random.IntN(len(alternatives.Forms))].Sites {
					tables = append(tables, maker.near(site)...)
				}
			}
		}
		random.Shuffle(len(tables), func(i, j int) { tables[i], tables[j] = tables[j], tables[i] })
		tables = tables[:min(len(tables), 2*queriesPerGraph)]
		seed := random.Uint64()
		how.Layout.Map = func(p *graph.Profile, o layouts.Options) layouts.Mapping {
			m := furnished(rand.New(rand.NewPCG(seed, 0)), base(p, o))
			m.JoinTables = tables
			return m
		}
		// One server can run what a cluster would be given.
		_, distributed := servertest.Shared(t).Cluster()
		asOnCluster := !distributed && !how.Open && random.IntN(3) == 0
		if asOnCluster {
			how = d.sharded(how)
		}
		d.with(t, how, func(db *database) {
			if asOnCluster {
				db.adapt = steer.OnCluster
			}
			for i := 0; i < len(queries) && problem == ""; i++ {
				var plans int
				plans, problem = total.judgeEveryPlan(t, db, queries[i])
				joined += plans
			}
		})
		return problem
	})
	t.Logf("%+v, and %d plans read a join table", total, joined)
	assert.Greater(t, joined, total.right/3)
}

// furnished spells and indexes some columns of a mapping's tables.
func furnished(random *rand.Rand, m layouts.Mapping) layouts.Mapping {
	for i := range m.SubjectTables {
		t := &m.SubjectTables[i]
		t.Spelled = random.IntN(2) == 0
		columns := []string{"s"}
		for j, column := range t.Columns {
			if t.Columns[j].Spelled = random.IntN(2) == 0; !column.Array {
				columns = append(columns, string(column.Property))
			}
		}
		t.ChosenIndexes = randomIndexes(random, columns)
	}
	for i := range m.TripleTables {
		t := &m.TripleTables[i]
		if t.ChosenIndexes = randomIndexes(random, []string{"s", "p", "o"}); !m.MostSpecificClasses || t.Class == "" {
			t.Spelled = someOf(random, []layouts.Position{layouts.Subject, layouts.Predicate, layouts.Object})
		}
	}
	return m
}

func someOf[T any](random *rand.Rand, items []T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(T) bool { return random.IntN(3) == 0 })
}

func randomIndexes(random *rand.Rand, columns []string) (indexes []layouts.TableIndex) {
	for range random.IntN(3) {
		index := layouts.TableIndex{Partial: random.IntN(2) == 0, Include: someOf(random, columns[:min(3, len(columns))])}
		for range 1 + random.IntN(2) {
			index.Keys = append(index.Keys, layouts.Key{Column: columns[random.IntN(len(columns))], Value: random.IntN(3) == 0, Descending: random.IntN(3) == 0})
		}
		indexes = append(indexes, index)
	}
	return indexes
}

// A tableMaker makes join tables that match a part of a query, or very nearly do.
type tableMaker struct {
	random *rand.Rand
	placed *placement.Placement
}

func (m tableMaker) rarely() bool { return m.random.IntN(8) == 0 }

func (m tableMaker) near(site *cover.Site) (tables []layouts.JoinTable) {
	for range 2 {
		var t layouts.JoinTable
		for _, e := range someOf(m.random, site.Edges) {
			if edge := m.edge(e); len(t.Edges) > 0 && m.rarely() {
				t.Optionals = append(t.Optionals, []layouts.Edge{edge})
			} else {
				t.Edges = append(t.Edges, edge)
			}
		}
		for _, optional := range someOf(m.random, site.Optionals) {
			var group []layouts.Edge
			for _, e := range optional.Edges {
				group = append(group, m.edge(e))
			}
			t.Optionals = append(t.Optionals, group)
		}
		if len(t.Edges) > 0 && m.rarely() {
			t.Optionals = append(t.Optionals, []layouts.Edge{{Subject: t.Edges[0].Subject, Properties: []graph.Term{m.anyTriple()[1]}, Object: "extra"}})
		}
		const mostIDs = 20_000
		if pattern, _, err := m.placed.Solve(t, mostIDs); err == nil {
			t.Spelled, t.Valued, t.Indexes = someOf(m.random, pattern.Variables), someOf(m.random, pattern.Variables), randomIndexes(m.random, pattern.Variables)
			tables = append(tables, t)
		}
	}
	return tables
}

func (m tableMaker) anyTriple() [3]graph.Term {
	triples, terms := m.placed.Summary.Graph.Triples(), m.placed.Summary.Dictionary
	t := triples[m.random.IntN(len(triples))]
	return [3]graph.Term{terms.Term(t.S), terms.Term(t.P), terms.Term(t.O)}
}

// edge follows one of a query's, but may admit more or less, or link less.
func (m tableMaker) edge(e *cover.Edge) layouts.Edge {
	var names [3]string
	var terms [3][]graph.Term
	for i, arg := range e.Args {
		if names[i] = fmt.Sprint(arg.Var, arg.IDs[:len(arg.IDs)*(1-min(1, len(arg.Var)))]); m.rarely() {
			names[i] += strings.Repeat("'", 1+m.random.IntN(3))
		}
		for _, id := range arg.IDs {
			terms[i] = append(terms[i], m.placed.Summary.Dictionary.Term(id))
		}
		if len(terms[i]) > 0 && m.rarely() {
			terms[i] = append(terms[i][m.random.IntN(2):], m.anyTriple()[i])
		}
	}
	edge := layouts.Edge{Subject: names[0], Predicate: names[1], Object: names[2], Properties: terms[1], Repeat: e.Repeat}
	switch {
	case e.Repeat != layouts.Once:
		if edge.Predicate = ""; m.rarely() {
			edge.Repeat = layouts.OneOrMore + layouts.ZeroOrMore - e.Repeat
		}
	case m.rarely():
		edge.Properties = nil
	case slices.Equal(terms[1], []graph.Term{graph.RDFType}) && len(terms[2]) > 0:
		if edge.Predicate, edge.Properties, edge.Classes = "", nil, terms[2]; len(terms[2]) == 1 && !m.rarely() {
			edge.Object = ""
		}
	case len(terms[1]) == 1 && !m.rarely():
		edge.Predicate = ""
	}
	return edge
}
