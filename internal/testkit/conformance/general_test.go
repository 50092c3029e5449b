package conformance

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/postgres/writer"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/template"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/layouts"
)

var allGeneral = flag.Bool("general", false, "run every test on open stores, as -sql general does")

func skipOnCluster(t *testing.T) {
	if _, distributed := servertest.Shared(t).Cluster(); distributed {
		t.Skip("a cluster has no open stores")
	}
}

func openDesign(layout layouts.Layout) design {
	how := defaultDesign(layout)
	how.Open = true
	return how
}

// plainConstant matches the simplest IRIs, strings and integers of a random query.
var plainConstant = regexp.MustCompile(`[ (](:[a-zA-Z]+|"[a-zA-Z]*"|\d+)[ ,)\n]`)

// parameterised returns a query with some of its constants made parameters, and their values.
// It is planned for other values. If that cannot be, it returns the query as it is.
func parameterised(t *testing.T, random *rand.Rand, q *algebra.Query) (*algebra.Query, []graph.Term) {
	var values []graph.Term
	body := plainConstant.ReplaceAllStringFunc(strings.TrimPrefix(q.Text, randomcase.Prologue), func(match string) string {
		if random.IntN(3) == 0 {
			return match
		}
		spelling := match[1 : len(match)-1]
		value := graph.Literal(spelling, vocab.Integer)
		switch spelling[0] {
		case ':':
			value = graph.IRI(randomcase.Namespace + spelling[1:])
		case '"':
			value = graph.Term(spelling)
		}
		if !slices.Contains(values, value) || random.IntN(2) == 0 {
			values = append(values, value)
		}
		number := len(values)
		for values[number-1] != value {
			number--
		}
		return fmt.Sprintf("%c%%p%d%%%s", match[0], number, match[len(match)-1:])
	})
	entries, err := sparql.Reader{}.ReadText("template.rq", randomcase.Prologue+body)
	require.NoError(t, err, body)
	if len(values) == 0 || entries[0].Source == nil {
		return q, nil
	}
	source := template.Of(entries[0])
	source.Values = [][]graph.Term{make([]graph.Term, len(values))}
	for i := range values {
		source.Values[0][i] = values[random.IntN(len(values))]
	}
	general, err := source.Parameterised()
	if isRefusal(err) {
		return q, nil
	}
	require.NoError(t, err, body)
	return general, values
}

// twoGraphs returns a random graph as it is loaded and as it later is, with an ontology. The
// first lacks a property, a class and some subjects. Half of the others never change.
func twoGraphs(t *testing.T, random *rand.Rand) (loaded, later *dataset, source string) {
	data, ontology := randomcase.Graph(random), randomcase.Ontology(random)
	pick := func() randomcase.Triple { return data[random.IntN(len(data))] }
	newProperty, newTerms := pick()[1], []graph.Term{pick()[0], pick()[2], pick()[2], graph.IRI(randomcase.Namespace + "B")}
	if random.IntN(2) == 0 { // it would make nearly every subject irregular
		newProperty, newTerms = "", newTerms[:2]
	}
	changes := map[graph.Term]bool{}
	var before, after []randomcase.Triple
	for _, triple := range data {
		if _, known := changes[triple[0]]; !known {
			changes[triple[0]] = random.IntN(2) == 0
		}
		const added, removed = 0, 1
		fate := random.IntN(6)
		isNew := triple[1] == newProperty || slices.Contains(newTerms, triple[0]) || slices.Contains(newTerms, triple[2])
		if !isNew && (!changes[triple[0]] || fate != added) {
			before = append(before, triple)
		}
		if !changes[triple[0]] || fate != removed {
			after = append(after, triple)
		}
	}
	level := []reason.Level{reason.None, reason.RDFS, reason.OWL, reason.OWL}[random.IntN(4)]
	source = "loaded:\n" + randomcase.NTriples(ontology, before) + "later:\n" + randomcase.NTriples(after)
	return datasetOf(t, before, ontology, level), datasetOf(t, after, ontology, level), source
}

// spelled returns the triples that a design stores of a dataset, as rows of VALUES.
func (d *dataset) spelled(how design) map[string]bool {
	g, rows := d.saturated.Graph, map[string]bool{}
	if how.inferAtQuery {
		g = d.given.Graph
	}
	for _, t := range g.Triples() {
		text := func(id graph.ID) plan.Expr { return plan.String(g.Dictionary().Term(id)) }
		rows[strings.TrimPrefix(sqlprint.Expr(&plan.Row{Fields: []plan.Expr{text(t.S), text(t.P), text(t.O)}}), "ROW")] = true
	}
	return rows
}

// change writes through the view what takes a store from one dataset to another.
func (db *database) change(t *testing.T, how design, from, to *dataset) {
	before, after := from.spelled(how), to.spelled(how)
	only := func(in, notIn map[string]bool) string {
		return strings.Join(slices.DeleteFunc(slices.Sorted(maps.Keys(in)), func(row string) bool { return notIn[row] }), ", ")
	}
	inferred := reason.None
	if how.inferAtQuery {
		inferred = from.level
	}
	script := writer.Script(db.placed) + writer.View(db.placed, inferred)
	if gone := only(before, after); gone != "" {
		script += ";\nDELETE FROM statements WHERE (s, p, o) IN (VALUES " + gone + ")"
	}
	if added := only(after, before); added != "" {
		script += ";\nINSERT INTO statements VALUES " + added
	}
	require.NoError(t, db.Extend(t.Context(), script), how.String())
}

// Statements are planned for the graph as it was loaded, and half of them for other arguments.
func TestGeneralStatementsOutlastChanges(t *testing.T) {
	skipOnCluster(t)
	t.Parallel()
	var total outcomes
	templates := 0
	for seed := *firstSeed; seed < *firstSeed+(*graphs+5)/6; seed++ {
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			loaded, later, source := twoGraphs(t, random)
			queries := randomQueries(t, random, later)
			for _, layout := range append(layouts.All(), layouts.Layout{}) {
				how := randomDesign(random, layout)
				if how.Open = true; layout.Map == nil {
					how.Layout = loaded.tailored(t, random, how, queries)
				}
				loaded.with(t, how, func(db *database) {
					db.change(t, how, loaded, later)
					for _, q := range queries {
						var values []graph.Term
						if random.IntN(2) == 0 {
							q.query, values = parameterised(t, random, q.query)
						}
						templates += min(1, len(values))
						db.adapt = func(s *plan.Statement) *plan.Statement { s.Arguments = values; return s }
						if problem := total.judge(t, db, q); problem != "" {
							t.Fatalf("reasoning %s, %s\n%s\n%s\n%s", loaded.level, how, q.query.Text, problem, source)
						}
					}
				})
			}
		})
	}
	t.Logf("%+v, %d with parameters", total, templates)
	assert.Greater(t, templates, total.right/10)
	assert.Greater(t, total.withRows, total.right/3, "too few answers have rows for the test to mean much")
	assert.Less(t, total.refused+total.incomplete, total.right/10+1)
}

func TestAnArgumentMayBeAnyTerm(t *testing.T) {
	skipOnCluster(t)
	t.Parallel()
	d := turtleDataset(t, `:a a :C ; :p :b ; :name "say \"x\"!"@en, "7" ; :n 7 . :b a :D ; :p <http://example.org/id/x%20y> ; :n 8.5 .`, "")
	a, absent, other := graph.Term("<http://example.org/a>"), graph.Term("<http://example.org/absent>"), graph.Term("<http://example.org/other>")
	cases := []struct {
		query     string
		arguments []graph.Term
		want      []string
	}{
		{"SELECT ?s { ?s a %x% }", []graph.Term{"<http://example.org/D>"}, []string{"<b>"}},
		{"SELECT ?o { :a %x% ?o }", []graph.Term{graph.RDFType}, []string{"<C>"}},
		{"SELECT ?s { ?s :n ?n FILTER (?n > %x%) }", []graph.Term{graph.Literal("7.5e0", vocab.Double)}, []string{"<b>"}},
		{`SELECT ?s { ?s :name "say %x%!"@en FILTER (isLiteral(%x%)) }`, []graph.Term{`"\"x\""`}, []string{"<a>"}},
		{`SELECT ?s { ?s :n "%x%"^^xsd:integer FILTER (%x% = "7") }`, []graph.Term{`"7"`}, []string{"<a>"}},
		{"SELECT ?s { ?s :p <http://example.org/id/{{x}}> }", []graph.Term{`"x y"`}, []string{"<b>"}},
		{"SELECT ?o { %x% :p* ?o }", []graph.Term{absent}, []string{"<absent>"}},
		{"SELECT ?o { %x% (:p?/:q?)+ ?o }", []graph.Term{absent}, nil},
		{"SELECT ?o { %x% :p|:q? ?o }", []graph.Term{a}, []string{"<a>", "<b>"}},
		{"SELECT (COUNT(*) AS ?n) { %x% :p* %y% }", []graph.Term{absent, absent}, []string{`"1"^^<integer>`}},
		{"SELECT (COUNT(*) AS ?n) { %x% :p* %y% }", []graph.Term{absent, other}, []string{`"0"^^<integer>`}},
		{"SELECT ?s ?o { VALUES ?s { %x% %y% } OPTIONAL { ?s :p ?o } }", []graph.Term{absent, a}, []string{"<absent> | ", "<a> | <b>"}},
		{"SELECT ?s { ?s a ?c FILTER (!sameTerm(?s, %x%) && ?s != %y%) }", []graph.Term{absent, a}, []string{"<b>"}},
		{"SELECT ?s { ?s :n ?n FILTER (%x% < ?n) }", []graph.Term{graph.Literal("7", vocab.Integer)}, []string{"<b>"}},
		{"SELECT ?s ?p { ?s ?p %x% }", []graph.Term{"<http://example.org/D>"}, []string{"<b> | <" + vocab.RDF + "type>"}},
		{"SELECT ?s { { SELECT ?s { ?s a :C ; :n ?n FILTER (?s < 1) } GROUP BY ?s } ?s :p %x% }", []graph.Term{a}, nil},
		{"SELECT ?s { VALUES ?s { %x% :b } ?s a ?c . { VALUES ?s { %x% :a } ?s :p ?o } UNION { VALUES ?s { %x% :a } ?s :n ?o } }", []graph.Term{a}, slices.Repeat([]string{"<a>"}, 4)},
		{"CONSTRUCT { ?s :q %x% } { ?s a :C }", []graph.Term{absent}, []string{"<a> | <q> | <absent>"}},
	}
	d.onEveryLayout(t, func(how *design) { how.Open = true }, func(t *testing.T, db *database) {
		for _, c := range cases {
			entries, err := sparql.Reader{}.ReadText("template.rq", prefixes+c.query)
			require.NoError(t, err)
			source := template.Of(entries[0])
			source.Values = [][]graph.Term{slices.Repeat([]graph.Term{a}, len(c.arguments))}
			q, err := source.Parameterised()
			require.NoError(t, err, c.query)
			db.adapt = func(s *plan.Statement) *plan.Statement { s.Arguments = c.arguments; return s }
			var got []string
			for _, line := range db.lines(t, q) {
				got = append(got, shorten.Replace(line))
			}
			assert.ElementsMatch(t, c.want, got, c.query)
		}
	})
}

func TestALongClassHierarchyMakesAShortStatement(t *testing.T) {
	skipOnCluster(t)
	d := turtleDataset(t, ":a a :C7 .", numbered(2000, ":C%d rdfs:subClassOf :Top ."))
	how := openDesign(layouts.Routed())
	d.with(t, how, func(db *database) {
		db.change(t, how, d, turtleDataset(t, ":a a :C8 .", numbered(2000, ":C%d rdfs:subClassOf :Top .")))
		a, err := db.answer(t.Context(), parse(t, prefixes+"SELECT ?c { :a a ?c }"))
		require.NoError(t, err)
		assert.ElementsMatch(t, [][]graph.Term{{"<http://example.org/C8>"}, {"<http://example.org/Top>"}}, a.rows)
		assert.Less(t, len(a.sql), 20_000)
	})
}

func TestRoutedFindsItsTablesThroughItsMetaTables(t *testing.T) {
	skipOnCluster(t)
	turtleDataset(t, `:a :p 1, "one" .`, "").with(t, openDesign(layouts.Routed()), func(db *database) {
		q := parse(t, prefixes+"SELECT ?o { ?s :p ?o }")
		assert.Len(t, db.lines(t, q), 2)
		require.NoError(t, db.Extend(t.Context(), "DELETE FROM meta_routes WHERE table_name = 'integer_triples'"))
		assert.Equal(t, []string{`"one"`}, db.lines(t, q))
	})
}
