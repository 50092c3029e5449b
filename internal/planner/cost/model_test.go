package cost_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner"
	"github.com/layoutbench/layoutbench/internal/planner/cost"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/internal/schema/profile"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/layouts"
)

// A page holds 226 rows of two ids, and 185 of three. So these items fill 100
// pages of each property's table, and 245 of a table of triples.
const items = 22600

// shop stores items that each have a maker and one of ten colours.
func shop(t *testing.T, design placement.Design) *placement.Placement {
	t.Helper()
	terms := &graph.Dictionary{}
	id := func(name string, n int) graph.ID { return terms.Intern(graph.IRI(fmt.Sprintf("urn:%s%d", name, n))) }
	var triples []graph.Triple
	for i := range items {
		triples = append(triples,
			graph.Triple{S: id("item", i), P: id("maker", 0), O: id("firm", i/100)},
			graph.Triple{S: id("item", i), P: id("colour", 0), O: id("shade", i%10)})
	}
	axiom := []graph.Triple{{S: id("maker", 0), P: id("label", 0), O: id("name", 0)}}
	ontology := graph.New(terms, axiom)
	if design.Architecture > 1 {
		triples = append(triples, axiom...)
	}
	store, err := placement.New(placement.Input{Summary: profile.New(graph.New(terms, triples), ontology), Ontology: ontology}, design)
	require.NoError(t, err)
	return store
}

func planned(t *testing.T, store *placement.Placement, text string) *plan.Statement {
	t.Helper()
	query, err := sparql.Parse("query.rq", text)
	require.NoError(t, err)
	rewriting, err := planner.New(store, planner.Options{}).Plan(t.Context(), query)
	require.NoError(t, err)
	return rewriting.Statement
}

const (
	selection = `SELECT ?s { ?s <urn:colour0> <urn:shade3> }`
	star      = `SELECT * { ?s <urn:colour0> ?c; <urn:maker0> ?m }`
)

func TestPaperFollowsItsFormulas(t *testing.T) {
	const triples, property, class = 245, 100, 123
	for _, c := range []struct {
		name             string
		layout           layouts.Layout
		indexes          layouts.Indexes
		query            string
		classic, delayed float64
	}{
		{"|T|", layouts.Vertical(), layouts.NoIndexes, selection, triples, triples},
		{"|Tp|", layouts.Binary(), layouts.NoIndexes, selection, property, property},
		{"P(index) + sel |Tp|", layouts.Binary(), layouts.FullIndexes, selection, 2 + property/10, 2 + property/10},
		{"6|T| and 2|T| + 4(|t1| + |t2|)", layouts.Vertical(), layouts.NoIndexes, star, 6 * triples, 2*triples + 4*(123+123)},
		{"3(|T1| + |T2|)", layouts.Binary(), layouts.NoIndexes, star, 6 * property, 6 * property},
		{"a star is one selection", layouts.Horizontal(), layouts.NoIndexes, star, class, class},
	} {
		store := shop(t, placement.Design{Layout: c.layout, Options: layouts.Options{Indexes: c.indexes}})
		assert.Equal(t, cost.PaperPages{Classic: c.classic, Delayed: c.delayed}, cost.New(store, cost.Options{}).Paper(planned(t, store, c.query)), c.name)
	}
}

func TestPaperCountsTheMembersOfAClass(t *testing.T) {
	terms := &graph.Dictionary{}
	var triples []graph.Triple
	for i := range items { // half are of one class, and the rest of fifty
		class := graph.IRI(fmt.Sprint("urn:class", i%2*(i%100)))
		triples = append(triples, graph.Triple{S: terms.Intern(graph.IRI(fmt.Sprint("urn:item", i))), P: terms.Intern(graph.RDFType), O: terms.Intern(class)})
	}
	ontology := graph.New(terms)
	for layout, pages := range map[*layouts.Layout]float64{new(layouts.Vertical()): 123, new(layouts.Binary()): 100} {
		store, err := placement.New(placement.Input{Summary: profile.New(graph.New(terms, triples), ontology), Ontology: ontology}, placement.Design{Layout: *layout})
		require.NoError(t, err)
		assert.InDelta(t, 2+pages/2, cost.New(store, cost.Options{}).Paper(planned(t, store, `SELECT * { ?s a <urn:class0> }`)).Delayed, 1, layout.Name)
	}
}

func TestUpkeepWalksAWholePathForFewRows(t *testing.T) {
	upkeep := func(parts int) float64 {
		terms := &graph.Dictionary{}
		triples := []graph.Triple{{S: terms.Intern("<urn:0>"), P: terms.Intern(graph.RDFType), O: terms.Intern("<urn:Plant>")}}
		node := func(i int) graph.ID { return terms.Intern(graph.IRI(fmt.Sprint("urn:", i))) }
		for i := 1; i <= parts; i++ {
			triples = append(triples, graph.Triple{S: node(i / 2), P: terms.Intern("<urn:part>"), O: node(i)})
		}
		triples = append(triples, graph.Triple{S: node(parts), P: terms.Intern(graph.RDFType), O: terms.Intern("<urn:Valve>")})
		layout := layouts.Layout{Name: "valves", Map: func(p *graph.Profile, o layouts.Options) layouts.Mapping {
			m := layouts.Vertical().Map(p, o)
			m.JoinTables = []layouts.JoinTable{{Edges: []layouts.Edge{
				{Subject: "plant", Classes: []graph.Term{"<urn:Plant>"}}, {Subject: "valve", Classes: []graph.Term{"<urn:Valve>"}},
				{Subject: "plant", Properties: []graph.Term{"<urn:part>"}, Object: "valve", Repeat: layouts.OneOrMore},
			}}}
			return m
		}}
		store, err := placement.New(placement.Input{Summary: profile.New(graph.New(terms, triples), nil)}, placement.Design{Layout: layout})
		require.NoError(t, err)
		require.Equal(t, 1, store.JoinTables()[0].Rows)
		return cost.New(store, cost.Options{}).Upkeep(store.JoinTables()[0].Table)
	}
	assert.InEpsilon(t, 10, upkeep(20_000)/upkeep(2000), 0.1)
}

func TestPaperAddsTheArchitecture(t *testing.T) {
	var costs []cost.PaperPages
	for architecture := 1; architecture <= 3; architecture++ {
		store := shop(t, placement.Design{Layout: layouts.Binary(), Architecture: architecture, OntologyLayout: layouts.Vertical()})
		costs = append(costs, cost.New(store, cost.Options{}).Paper(planned(t, store, selection)))
	}
	for i, c := range costs {
		assert.Equal(t, float64(i), c.Architecture)
		assert.Equal(t, costs[0].Delayed+float64(i), c.Delayed)
	}
}

func TestPredictionsRespondToTheirSetting(t *testing.T) {
	store := shop(t, placement.Design{Layout: layouts.Binary()})
	predict := func(options cost.Options, query string) cost.Prediction {
		return cost.New(store, options).Predict(planned(t, store, query))
	}
	whole := predict(cost.Options{}, star)

	pages := 0.0
	for _, operator := range whole.Operators {
		pages += operator.Pages
	}
	assert.InDelta(t, whole.Pages, pages, 1e-6, "without spills, scans are all that touch pages")
	assert.LessOrEqual(t, whole.ColdPages, whole.Pages)
	assert.Greater(t, predict(cost.Options{WorkMem: 64 << 10}, star).Pages, 1.2*whole.Pages, "spills")
	assert.Greater(t, predict(cost.Options{ColdCache: true}, star).Time, whole.Time)
	assert.Less(t, predict(cost.Options{}, star+" LIMIT 1").Pages, 20.0, "a LIMIT stops early")
	assert.Less(t, predict(cost.Options{}, strings.Replace(star, "SELECT *", "ASK", 1)).Pages, 10.0, "so does an ASK")
	assert.Greater(t, predict(cost.Options{}, star+" ORDER BY ?m LIMIT 1").Pages, 200.0, "but not before a sort")
	assert.Zero(t, predict(cost.Options{}, `SELECT * { ?s <urn:absent> ?o }`).Pages)
}

// candidate has queries a and b, which spend so many microseconds on scanning.
