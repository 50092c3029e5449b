package conformance

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/layouts"
)

const prefixes = "PREFIX : <http://example.org/>\nPREFIX xsd: <" + vocab.XSD + ">\n" +
	"PREFIX rdfs: <" + vocab.RDFS + ">\nPREFIX owl: <" + vocab.OWL + ">\n"

// shorten makes expected rows easy to write.
var shorten = strings.NewReplacer("<http://example.org/", "<", "^^<"+vocab.XSD, "^^<", "\t", " | ")

func turtleDataset(tb testing.TB, data, ontology string) *dataset {
	tb.Helper()
	terms, level := new(graph.Dictionary), reason.None
	var axioms [][]graph.Triple
	if ontology != "" {
		axioms, level = readText(tb, terms, "ontology.ttl", prefixes+ontology), reason.OWL
	}
	return newDataset(tb, terms, readText(tb, terms, "data.ttl", prefixes+data), axioms, level)
}

// An awkwardCase is data of a shape that has broken other stores, with queries
// and their rows.
type awkwardCase struct {
	name, data, ontology string
	answers              map[string][]string
}

func randomText(seed uint64, length int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	text := make([]byte, length)
	for i := range text {
		text[i] = byte('a' + random.IntN(26))
	}
	return string(text)
}

func numbered(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+"\n", i)
	}
	return text.String()
}

func awkwardCases() []awkwardCase {
	long, stem := randomText(1, 19999), strings.Repeat("n", 70)
	const people = `:a :age 10 ; :nick "A" . :b :age 30 ; :nick "B" .`
	return []awkwardCase{
		{name: "empty graph", answers: map[string][]string{
			"SELECT (COUNT(*) AS ?n) { ?s ?p ?o }": {`"0"^^<integer>`},
			"SELECT ?o { :a :p* ?o }":              {"<a>"},
		}},
		{name: "an optional column for some subjects", data: `:a a :C ; :age 10 ; :nick "A" . :b a :C ; :age 30 ; :nick "B" .`, answers: map[string][]string{
			"SELECT ?s ?k { ?s :age ?g OPTIONAL { ?s :nick ?k FILTER (?s = :b) } }": {"<a> | ", `<b> | "B"`},
		}},
		{name: "long literals", data: `:a :p "` + long + `x" . :b :p "` + long + `y" .` + numbered(500, ":s%d :p %[1]d ."), answers: map[string][]string{
			`SELECT ?s { ?s :p "` + long + `y" }`: {"<b>"},
		}},
		{name: "NUL", data: `:a :p "x\u0000y", "xy", "x" .`, answers: map[string][]string{
			"SELECT ?o (STRLEN(?o) AS ?n) { :a :p ?o }": {`"x\u0000y" | "3"^^<integer>`, `"xy" | "2"^^<integer>`, `"x" | "1"^^<integer>`},
		}},
		{name: "long names", data: ":a a :C ; :" + stem + "1 1 ; :" + stem + "2 2 . :b a :C .", answers: map[string][]string{
			fmt.Sprintf("SELECT DISTINCT ?%s1 ?%[1]s2 { ?s :%[1]s1 ?%[1]s1 ; :%[1]s2 ?%[1]s2 }", stem): {`"1"^^<integer> | "2"^^<integer>`},
		}},
		{name: "same local name", data: `:a a :C ; <http://one.example/size> "1" ; <http://two.example/size> "2" ; <http://one.example/Size> "3" .`, answers: map[string][]string{
			"SELECT ?x ?X ?y { ?s <http://one.example/size> ?x ; <http://two.example/size> ?X ; <http://one.example/Size> ?y }": {`"1" | "2" | "3"`},
		}},
		{name: "names that PostgreSQL keeps", data: `:a a :pg_class, :terms, :select ; :xmin 1 ; :s 2 ; :user 3 ; :ስም "ሀ" ; <http://example.org/> 5 ; :1 6 . :b a :terms ; :ስም "ለ" .`, answers: map[string][]string{
			"SELECT ?select ?ስም { ?s a :pg_class ; :xmin ?select ; :ስም ?ስም }": {`"1"^^<integer> | "ሀ"`},
		}},
		{name: "quotes and SQL", data: `<http://example.org/a'--> a <http://example.org/*/;DROP/*> ; <http://example.org/it's*/\u0022> "'); DROP TABLE terms; -- \\ $$ */" .`, answers: map[string][]string{
			`SELECT ?s { ?s a <http://example.org/*/;DROP/*> ; ?p "'); DROP TABLE terms; -- \\ $$ */" }`: {"<a'-->"},
		}},
		{name: "wide class", data: ":a a :C . :b a :C ." + numbered(1700, `:a :p%d "twenty-two bytes %[1]04d" . :b :p%[1]d %[1]d .`), answers: map[string][]string{
			"SELECT (COUNT(*) AS ?n) { :a ?p ?o }":          {`"1701"^^<integer>`},
			"SELECT ?x ?y { ?s :p0 ?x ; :p999 ?y ; :p1 1 }": {`"0"^^<integer> | "999"^^<integer>`},
		}},
		{name: "tag case", data: `:a :label "lift"@en-GB .`, answers: map[string][]string{
			`SELECT ?s { ?s :label "lift"@en-GB }`: {"<a>"},
			`SELECT ?s { ?s :label "lift"@en-gb }`: {"<a>"},
			`SELECT ?s { ?s :label "lift" }`:       nil,
		}},
		{name: "numbers", data: `:a :n 7 . :b :n 007 . :c :n 7.0 . :d :n "7" . :e :n "abc"^^xsd:integer .`, answers: map[string][]string{
			"SELECT ?s { ?s :n 7 }":                          {"<a>"},
			"SELECT ?s { ?s :n ?v FILTER (?v = 7) }":         {"<a>", "<b>", "<c>"},
			"SELECT (COUNT(DISTINCT ?v) AS ?n) { ?s :n ?v }": {`"5"^^<integer>`},
		}},
		{name: "blank nodes", data: "_:b1 :p [] .", answers: map[string][]string{
			"SELECT (?s = ?o AS ?same) { ?s :p ?o }": {`"false"^^<boolean>`},
		}},
		{name: "filters and OPTIONAL", data: people, answers: map[string][]string{
			"SELECT ?s ?k { ?s :age ?g OPTIONAL { ?s :nick ?k FILTER (?g > 18) } }": {"<a> | ", `<b> | "B"`},
			"SELECT ?s ?k { ?s :age ?g FILTER (?g > 18) OPTIONAL { ?s :nick ?k } }": {`<b> | "B"`},
		}},
		{
			name:     "cycles and several parents",
			ontology: ":A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :D . :C rdfs:subClassOf :D . :D rdfs:subClassOf :E . :E rdfs:subClassOf :D .",
			data:     ":a a :A . :b a :B, :C . :e a :E .",
			answers: map[string][]string{
				"SELECT ?s { ?s a :D }": {"<a>", "<b>", "<e>"},
				"SELECT ?s { ?s a :C }": {"<a>", "<b>"},
				"SELECT ?c { :b a ?c }": {"<B>", "<C>", "<D>", "<E>"},
			},
		},
		{
			name:     "a step to an inferred class",
			ontology: ":next rdfs:range :D .",
			data:     ":a :next :b ; :value 1 . :c :value 2 .",
			answers:  map[string][]string{"SELECT ?s ?o { ?s :value ?v ; (^a)? ?o }": {"<a> | <a>", "<c> | <c>"}},
		},
	}
}

func TestAwkwardData(t *testing.T) {
	t.Parallel()
	otherOptions := func(how *design) {
		how.Options.InlineLiterals, how.Options.Arrays, how.inferAtQuery = true, true, true
	}
	for _, c := range awkwardCases() {
		t.Run(c.name, func(t *testing.T) {
			d := turtleDataset(t, c.data, c.ontology)
			body := func(t *testing.T, db *database) {
				assertRoundTrip(t, db, d.saturated.Graph)
				for query, want := range c.answers {
					var got []string
					for _, line := range db.lines(t, parse(t, prefixes+query)) {
						got = append(got, shorten.Replace(line))
					}
					assert.ElementsMatch(t, want, got, query)
				}
			}
			d.onEveryLayout(t, nil, body)
			t.Run("inline, arrays, inferred", func(t *testing.T) { d.onEveryLayout(t, otherOptions, body) })
			t.Run("general", func(t *testing.T) {
				skipOnCluster(t)
				d.with(t, openDesign(layouts.Horizontal()), func(db *database) { body(t, db) })
			})
		})
	}
}

func TestThousandsOfPredicates(t *testing.T) {
	t.Parallel()
	d := turtleDataset(t, numbered(5000, ":s%d :p%[1]d %[1]d ."), "")
	d.onEveryLayout(t, nil, func(t *testing.T, db *database) { assertRoundTrip(t, db, d.given.Graph) })
}

func TestARecursiveDefinitionIsNamedAndStaysSound(t *testing.T) {
	d := turtleDataset(t, ":a :p :b . :b :p :c . :c :p :d . :d a :C .", "[ owl:onProperty :p ; owl:someValuesFrom :C ] rdfs:subClassOf :C .")
	d.onEveryLayout(t, inferAtQuery, func(t *testing.T, db *database) {
		a, err := db.answer(t.Context(), parse(t, prefixes+"SELECT ?s { ?s a :C }"))
		assert.NoError(t, err)
		assert.ElementsMatch(t, [][]graph.Term{{"<http://example.org/c>"}, {"<http://example.org/d>"}}, a.rows)
		if assert.Len(t, a.beyond, 1) {
			assert.Contains(t, a.beyond[0], "owl:someValuesFrom <http://example.org/C> on <http://example.org/p>")
		}
	})
}
