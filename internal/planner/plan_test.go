package planner_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/steer"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/layouts"
)

var (
	vertical   = setup{layout: layouts.Vertical()}
	binary     = setup{layout: layouts.Binary()}
	binaryISA  = setup{layout: layouts.BinaryISA()}
	horizontal = setup{layout: layouts.Horizontal()}
	hybrid     = setup{layout: layouts.Hybrid()}
	routed     = setup{layout: layouts.Routed()}
	emergent   = setup{layout: layouts.Emergent()}
)

func TestEachTableThatCanMatchIsReadOnce(t *testing.T) {
	const star = `SELECT * { ?b a :Novel ; :title ?t ; :pages ?n ; :author ?a }`
	for _, c := range []struct {
		name string
		setup
		query, tables string
	}{
		{"a star on a class", horizontal, star, "novel"},
		{"a star on an emergent table", emergent, `SELECT * { ?p a :Person ; :name ?n ; :age ?a }`, "person"},
		{"a star on triples", vertical, star, "triples triples triples triples"},
		{"a star on a superclass", horizontal, `SELECT * { ?b a :Book ; :title ?t ; :pages ?n }`, "atlas novel"},
		{"a star with a multi-valued property", horizontal, `SELECT * { ?b :title ?t ; :tag ?g ; :pages ?n }`, "novel tag"},
		{"an OPTIONAL column", horizontal, `SELECT * { ?p :age ?a OPTIONAL { ?p :nick ?k } }`, "person"},
		{"two OPTIONAL columns", horizontal, `SELECT * { ?b a :Novel OPTIONAL { ?b :follows ?f } OPTIONAL { ?b :title ?t } }`, "novel"},
		{"an OPTIONAL in another row", horizontal, `SELECT * { ?b :author ?p OPTIONAL { ?p :nick ?k } }`, "novel person"},
		{"a property of two classes", horizontal, `SELECT * { ?x :name ?n }`, "person unclassified"},
		{"only what authors can be", horizontal, `SELECT * { ?b :author ?x . ?x :name ?n }`, "novel person"},
		{"only what publishers can be", horizontal, `SELECT * { ?b :publisher ?x . ?x :name ?n }`, "atlas unclassified"},
		{"only the properties of persons", binary, `SELECT * { ?x :age 41 ; ?p ?o }`, "age age name nick type"},
		{"only the datatypes of a property", hybrid, `SELECT * { ?x :age ?a }`, "decimal_triples integer_triples"},
		{"only the datatype of a constant", routed, `SELECT * { ?x ?p 41 }`, "integer_triples"},
		{"classes that no table has together", horizontal, `SELECT * { ?x a :Novel, :Person }`, ""},
		{"an empty join, which is the database's to find", vertical, `SELECT * { ?x a :Novel, :Person }`, "triples triples"},
		{"a term that is nowhere", vertical, `SELECT * { ?x :title "Ulysses" }`, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := c.rewrite(t, c.query)
			assert.Equal(t, c.tables, strings.Join(r.tables(), " "), r.sql)
		})
	}
}

func TestEqualVariablesJoinOnIDsOnlyWhereSafe(t *testing.T) {
	for _, c := range []struct {
		name, pattern string
		onIDs         bool
	}{
		{"strings", `?x :title ?a . ?y :name ?b FILTER (?a = ?b)`, true},
		{"resources", `?x :author ?a . ?b :age ?y FILTER (?a = ?b)`, true},
		{"sameTerm of numbers", `?x :pages ?a . ?y :age ?b FILTER sameTerm(?a, ?b)`, true},
		{"numbers, since 48 = 48.0", `?x :pages ?a . ?y :age ?b FILTER (?a = ?b)`, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := binary.rewrite(t, "ASK { "+c.pattern+" }")
			assert.Equal(t, c.onIDs, r.decodings() == 0, r.sql)
			if c.onIDs {
				assert.Regexp(t, `(ON|WHERE) t\d\.[so] = t\d\.[so]`, r.sql)
			} else {
				assert.NotRegexp(t, `t\d\.o = t\d\.o`, r.sql)
			}
		})
	}
}

func TestTheDictionaryIsReadOnlyForTermsThatAreNeeded(t *testing.T) {
	for query, want := range map[string]int{
		`ASK { ?b :author :jane ; :title "Emma" }`:                        0,
		`SELECT (COUNT(DISTINCT ?a) AS ?n) { ?b :author ?a }`:             0,
		`ASK { ?b :author ?a . ?c :author ?a FILTER (?b != ?c) }`:         0,
		`ASK { ?b :author ?a FILTER (isIRI(?a) && ?a IN (:jane, :bob)) }`: 0,
		`ASK { ?b :pages ?n FILTER (?n > 100 && ?n < 300) }`:              1,
		`SELECT ?n { ?b :title ?t ; :author ?a . ?a :name ?n }`:           1,
		`SELECT ?b ?a { ?b :author ?a }`:                                  2,
	} {
		r := vertical.rewrite(t, query)
		assert.Equal(t, want, r.decodings(), "%s\n%s", query, r.sql)
	}
}

// findSelect returns the first select in FROM clauses that passes a test, or nil.
func findSelect(q plan.Query, test func(*plan.Select) bool) *plan.Select {
	for _, s := range plan.Selects(q) {
		if test(s) {
			return s
		}
		for _, step := range plan.Steps(s.From) {
			if derived, ok := step.Right.(*plan.Derived); ok {
				if found := findSelect(derived.Query, test); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

func TestIDsAreDecodedAfterRowsAreDropped(t *testing.T) {
	for query, drops := range map[string]func(*plan.Select) bool{
		`SELECT DISTINCT ?a { ?b :author ?a }`:                     func(s *plan.Select) bool { return s.Distinct },
		`SELECT ?a { ?b :author ?a } LIMIT 2`:                      func(s *plan.Select) bool { return s.Limit != nil },
		`SELECT ?a (COUNT(*) AS ?n) { ?b :author ?a } GROUP BY ?a`: func(s *plan.Select) bool { return s.Grouped },
	} {
		for _, layout := range layouts.All() {
			r := setup{layout: layout}.rewrite(t, query)
			inner := findSelect(r.Statement.Query, drops)
			require.NotNil(t, inner, r.sql)
			assert.NotContains(t, reads(inner), dictionary, r.sql)
			assert.Equal(t, 1, r.decodings(), r.sql)
		}
	}
}

func TestARangeOnHybridIsAKeyOfTheTypedColumn(t *testing.T) {
	r := hybrid.rewrite(t, `ASK { ?b :pages ?n FILTER (?n > 400) }`)
	scans := scansOf(r.Statement.Query)
	require.Len(t, scans, 1, r.sql)
	assert.Equal(t, "integer_triples", scans[0].Table.Name)
	assert.Contains(t, r.sql, ".exact > 400")
	isRange := func(key plan.Key) bool { return key.Column == "exact" && key.Kind == plan.KeyRange }
	assert.True(t, slices.ContainsFunc(scans[0].Keys, isRange), "%+v", scans[0].Keys)
}

func TestBinaryISAReadsTheParentTable(t *testing.T) {
	r := binaryISA.rewrite(t, `ASK { ?b a :Book }`)
	scans := scansOf(r.Statement.Query)
	require.Len(t, scans, 1, r.sql)
	assert.Equal(t, "book", scans[0].Table.Name)
	assert.Zero(t, scans[0].Table.Rows, "every book lies in a table below")
	assert.True(t, scans[0].Inherited)
	assert.NotContains(t, r.sql, "ONLY")
}

func TestInlineLiteralsNeedNoDictionary(t *testing.T) {
	const query = `SELECT ?t ?n { ?b :title ?t ; :pages ?n FILTER (?n > 100 && STRSTARTS(?t, "D")) } ORDER BY ?n`
	for _, layout := range []layouts.Layout{layouts.Binary(), layouts.BinaryNoISA(), layouts.BinaryISA(), layouts.Horizontal(), layouts.Emergent()} {
		inline := setup{layout: layout, options: layouts.Options{InlineLiterals: true}}.rewrite(t, query)
		assert.Zero(t, inline.decodings(), "%s\n%s", layout.Name, inline.sql)
		assert.NotZero(t, setup{layout: layout}.rewrite(t, query).decodings(), layout.Name)
	}
}

func TestPlanningCanBeLeftToPostgreSQL(t *testing.T) {
	g := people(t)
	const query = `ASK { <urn:p7> <urn:knows> ?a . ?a <urn:knows> ?b }`
	assert.Regexp(t, `LATERAL \(SELECT FROM knows .* OFFSET 0\)`, binary.rewriteOn(t, g, query).sql)
	left := setup{layout: layouts.Binary(), leavePlanning: true}.rewriteOn(t, g, query)
	assert.False(t, left.Statement.Pinned)
	assert.NotRegexp(t, "LATERAL|OFFSET", left.sql)
}

func TestARecursiveDefinitionIsNamedOnlyWhereItMatters(t *testing.T) {
	g := readTurtle(t, `@prefix : <urn:lib#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
		[ owl:onProperty :parent ; owl:someValuesFrom :Noble ] <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Noble .
		:a a :Noble . :b :parent :a . :c :parent :b . :d :parent :c .`)
	inferring := setup{layout: layouts.Vertical(), infer: reason.OWL}
	beyond := inferring.rewriteOn(t, g, prefix+`SELECT * { ?x a :Noble }`).UnsupportedAxioms
	require.Len(t, beyond, 1)
	assert.Contains(t, beyond[0], "owl:someValuesFrom <urn:lib#Noble> on <urn:lib#parent>")
	assert.Empty(t, inferring.rewriteOn(t, g, prefix+`SELECT * { ?x :parent ?y }`).UnsupportedAxioms)
}

func TestRecursionsDoNotMultiplyWithoutNeed(t *testing.T) {
	g := readTurtle(t, `@prefix : <urn:lib#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
		:after a owl:TransitiveProperty ; owl:inverseOf :before .
		[ owl:onProperty :before ; owl:hasValue :c ] <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Early .
		:a :before :b . :b :before :c . :c :cites :a . :a :cites :b .`)
	inferring := setup{layout: layouts.Vertical(), infer: reason.OWL}
	for _, pattern := range []string{`?x :before ?y`, `?x :cites* ?y`, `?x ((:cites?)+)+ ?y`} {
		sql := inferring.rewriteOn(t, g, prefix+`SELECT * { `+pattern+` }`).sql
		assert.Equal(t, 1, strings.Count(sql, "WITH RECURSIVE"), sql)
	}
}

func TestAPathFromAClassStartsAtTheClassesAlone(t *testing.T) {
	for _, pattern := range []string{`?x a/:follows* ?y`, `?y :follows* ?c . ?x a ?c`} {
		r := setup{layout: layouts.Binary(), leavePlanning: true}.rewrite(t, `SELECT * { `+pattern+` }`)
		assert.Equal(t, []string{"follows", "type"}, r.tables(), r.sql)
	}
}

func TestTermsAreFetchedBeforeAJoinMultipliesThem(t *testing.T) {
	r := binary.rewriteOn(t, people(t), `SELECT (COUNT(*) AS ?n) { ?a <urn:name> ?x . ?b <urn:name> ?y FILTER (LCASE(?x) = LCASE(?y)) }`)
	require.Equal(t, 2, r.decodings(), r.sql)
	product := findSelect(r.Statement.Query, func(s *plan.Select) bool { return s.Grouped }).From.(*plan.Join)
	require.IsType(t, &plan.Derived{}, product.Right, r.sql)
	assert.Equal(t, []string{"name", dictionary}, reads(product.Right.(*plan.Derived).Query), r.sql)
}

func TestExistsUsesAKeyThatMayBeUnboundWhereItIsBound(t *testing.T) {
	r := binary.rewriteOn(t, people(t), `SELECT ?a { ?a <urn:name> ?n OPTIONAL { ?z <urn:knows> ?a } FILTER EXISTS { ?z <urn:name> ?m } }`)
	assert.Regexp(t, `CASE WHEN t\d\.s IS NOT NULL THEN .*t\d\.s.* ELSE EXISTS`, r.sql)
	assert.NotContains(t, r.sql, "IS NULL OR", r.sql)
}

func TestPrunedColumnsAddNothingToAnEstimate(t *testing.T) {
	const items = 200
	var data strings.Builder
	for i := range items {
		fmt.Fprintf(&data, "<urn:i%d> a <urn:Item> ; <urn:name> 'n%[1]d' ; <urn:size> %[1]d ; <urn:maker> <urn:m%d> .\n", i, i%10)
		fmt.Fprintf(&data, "<urn:m%d> a <urn:Maker> ; <urn:city> <urn:c> .\n", i%10)
	}
	r := setup{layout: layouts.Horizontal(), options: layouts.Options{Indexes: layouts.NoIndexes}}.
		rewriteOn(t, readTurtle(t, data.String()), "SELECT ?p { ?s ?p ?m . ?m <urn:city> ?c }")
	require.Contains(t, r.tables(), "item")
	for _, scan := range scansOf(r.Statement.Query) {
		if scan.Table.Name == "item" {
			assert.InDelta(t, items, scan.Rows, items/10, r.sql)
		}
	}
}

func TestAnIDThatRepeatsIsLookedUpOnce(t *testing.T) {
	var data strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&data, "<urn:i%d> <urn:day> %d ; <urn:name> 'n%[1]d' .\n", i, i%7)
	}
	g := readTurtle(t, data.String())
	for property, want := range map[string]string{"day": "on", "name": "off"} {
		r := binary.rewriteOn(t, g, "SELECT (MAX(?v) AS ?most) { ?s <urn:"+property+"> ?v }")
		assert.Contains(t, steer.Statement(r.Statement).Settings, plan.Setting{Name: "enable_memoize", Value: want}, r.sql)
	}
}
