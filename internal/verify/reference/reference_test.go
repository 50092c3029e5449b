package reference_test

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

var cases = flag.Int("cases", 500, "the number of random cases")

func sample(t *testing.T) *graph.Graph {
	t.Helper()
	const data = `@prefix : <` + randomcase.Namespace + `> .
		:a :age 10 ; :nick "A" ; :p :b . :b :age 30 ; :nick "B" ; :p :c . :c :p :b ; :n 7, 007, 7.0, "7" .`
	terms := &graph.Dictionary{}
	lists, err := rdfio.NewReader(terms, rdfio.Options{}).ReadFrom(t.Context(), "data.ttl", strings.NewReader(data))
	require.NoError(t, err)
	return graph.New(terms, lists...)
}

func parse(t *testing.T, text string) *algebra.Query {
	t.Helper()
	q, err := sparql.Parse("test.rq", randomcase.Prologue+text)
	require.NoError(t, err, text)
	return q
}

// answer spells a query's rows briefly, sorted.
func answer(t *testing.T, g *graph.Graph, query string) string {
	t.Helper()
	rows, err := evaluate(t.Context(), g, parse(t, query))
	require.NoError(t, err, query)
	brief := strings.NewReplacer("<"+randomcase.Namespace, ":", "^^<"+vocab.XSD, "", ">", "")
	lines := make([]string, len(rows))
	for i, row := range rows {
		for _, term := range row {
			lines[i] += brief.Replace(string(term)) + ","
		}
		lines[i] = strings.TrimSuffix(lines[i], ",")
	}
	slices.Sort(lines)
	return strings.Join(lines, " ")
}

func TestPatterns(t *testing.T) {
	g := sample(t)
	for query, want := range map[string]string{
		`SELECT ?v { :c :n ?v FILTER (?v = 7) }`:                                `"007"integer "7"integer "7.0"decimal`,
		`SELECT ?s ?k { ?s :age ?g OPTIONAL { ?s :nick ?k FILTER (?g > 18) } }`: `:a, :b,"B"`,
		`SELECT ?s { ?s :age ?g { ?s :nick ?k FILTER (BOUND(?g)) } }`:           ``,
		`SELECT ?s { ?s :nick ?k { ?s :age ?g OPTIONAL { ?s :p ?k } } }`:        ``,
		`SELECT ?s { ?s :age ?g } ORDER BY ?g OFFSET 1`:                         `:b`,
		`SELECT ?s { ?s :age ?g } OFFSET 2`:                                     ``,

		`SELECT ?s { ?s :age ?g FILTER EXISTS { ?x :age ?h FILTER (?h > ?g) } }`:                   `:a`,
		`SELECT ?s { ?s :age ?g FILTER EXISTS { { SELECT ?x { ?x :age ?g FILTER (?g > 20) } } } }`: `:a :b`,
		`SELECT ?s { ?s :age ?g FILTER EXISTS { ?s :nick ?k MINUS { ?s :p ?o } } }`:                `:a :b`,
		`SELECT ?s { ?s :age ?g FILTER EXISTS { VALUES ?s { :a :b } VALUES ?x { 1 } } }`:           `:a :b`,

		`SELECT ?o { :a :p+ ?o }`:                          `:b :c`,
		`SELECT ?s { ?s :p+ ?s }`:                          `:b :c`,
		`SELECT ?o { :z :p* ?o }`:                          `:z`,
		`SELECT ?o { VALUES ?s { :z } ?s :p* ?o }`:         ``,
		`SELECT ?s { VALUES ?s { :z } ?s :p* :z }`:         `:z`,
		`SELECT ?o { :z (:p*/:p?)|:q ?o }`:                 ``,
		`SELECT ?o { :a :p|:p ?o }`:                        `:b :b`,
		`DESCRIBE :a ?s { ?s :absent ?o }`:                 `:a,:age,"10"integer :a,:nick,"A" :a,:p,:b`,
		`CONSTRUCT { ?g :p ?s . :x :p :y } { ?s :age ?g }`: `:x,:p,:y`,

		`SELECT (SUM(?v) AS ?a) (COUNT(?v) AS ?b) (MIN(?v) AS ?c) { :c :n ?v }`:        `,"4"integer,"007"integer`,
		`SELECT (AVG(?v) AS ?a) (GROUP_CONCAT(?v) AS ?b) (MAX(?v) AS ?c) { :z :n ?v }`: `"0"integer,"",`,
		`SELECT (COUNT(DISTINCT ?b) AS ?n) { ?s :age ?g { BIND (BNODE() AS ?b) } }`:    `"1"integer`,
	} {
		assert.Equal(t, want, answer(t, g, query), query)
	}
}

func TestExpressions(t *testing.T) {
	g := sample(t)
	for expression, want := range map[string]string{
		`2 / 3`: `"0.66666666666666666667"decimal`, `1 / 0`: ``, `1e0 / 0`: `"INF"double`, `-(0e0)`: `"-0.0E0"double`,
		`"1"^^xsd:byte + 010`: `"11"integer`, `"128"^^xsd:byte + 1`: ``, `0e0 + "0.1"^^xsd:float`: `"1.0000000149011612E-1"double`,
		`ROUND(-2.5)`: `"-2.0"decimal`, `ROUND(0.49999999999999994e0)`: `"0.0E0"double`, `CEIL(-0.5)`: `"0.0"decimal`,
		`9007199254740993 > 9007199254740992`: `"true"boolean`, `16777217 = "16777216"^^xsd:float`: `"true"boolean`,
		`"NaN"^^xsd:double != "NaN"^^xsd:double`: `"true"boolean`, `1 = "1"`: `"false"boolean`, `1 = "1"^^:unit`: ``,
		`"a"@en < "b"@en`: ``, `!"abc"^^xsd:integer`: `"true"boolean`, `1/0 || true`: `"true"boolean`, `1/0 && true`: ``,
		`1 IN (1/0, 1)`: `"true"boolean`, `1 IN (1/0, 2)`: ``, `1/0 IN ()`: `"false"boolean`,

		`"2019-12-31T24:00:00"^^xsd:dateTime = "2020-01-01T01:00:00+01:00"^^xsd:dateTime`: `"true"boolean`,
		`YEAR("2019-12-31T24:00:00Z"^^xsd:dateTime)`:                                      `"2020"integer`, `DAY("2021-02-29"^^xsd:date)`: ``,
		`TIMEZONE("2020-01-01-00:30"^^xsd:date)`: `"-PT30M"dayTimeDuration`, `HOURS("2020-01-01"^^xsd:date)`: ``,

		`xsd:string(1e7)`: `"1.0E7"`, `xsd:string(1.50)`: `"1.5"`, `xsd:string(1e0)`: `"1"`, `xsd:integer(" -07 ")`: `"-7"integer`,
		`xsd:integer(-1.9e0)`: `"-1"integer`, `xsd:decimal("0.1"^^xsd:float)`: `"0.1"decimal`, `xsd:integer("1.0")`: ``, `xsd:string("a"@en)`: `"a"`,

		`SUBSTR("12345", 1.5, 2.6)`: `"234"`, `SUBSTR("é😀x"@en, 0, 3)`: `"é😀"@en`, `UCASE("ßé")`: `"ßÉ"`, `IRI("relative")`: ``,
		`ENCODE_FOR_URI("a b+~é")`: `"a%20b%2B~%C3%A9"`, `STRLANG("a", "e n")`: ``,
		`REPLACE("abcd", "[a-c-[b]]", "[$0]")`: `"[a]b[c]d"`, `REPLACE("ab", "(a)", "$10\\$")`: `"a0$b"`, `REPLACE("a", "a*", "")`: ``,
		`REGEX("a", "\\p{Lu}", "i")`: `"false"boolean`, `REGEX("A", "[^a]", "i")`: `"false"boolean`, `REGEX("_", "\\w")`: `"false"boolean`,
		`REGEX("\r", ".")`: `"false"boolean`, `REGEX("ab", "a b", "x")`: `"true"boolean`, `REGEX("a", "\\ba")`: ``, `REGEX("a", "(")`: ``,
	} {
		assert.Equal(t, want, answer(t, g, "SELECT ("+expression+" AS ?v) {}"), expression)
	}
}

func TestWhatCannotBeDoneIsRefused(t *testing.T) {
	_, err := evaluate(t.Context(), sample(t), parse(t, `ASK { FILTER REGEX("aa", "(a)\\1") }`))
	require.EqualError(t, err, "test.rq:3:14: a back-reference in a regular expression is not supported")
}

func TestEvaluationStops(t *testing.T) {
	g := sample(t)
	endless := parse(t, "SELECT * {"+strings.Repeat(" [] ?p [] . [] !:x [] .", 10)+"}")
	errEnough := errors.New("enough")
	require.ErrorIs(t, reference.Evaluate(t.Context(), g, endless, func([]graph.Term) error { return errEnough }), errEnough)

	ctx, cancel := context.WithCancel(t.Context())
	require.ErrorIs(t, reference.Evaluate(ctx, g, endless, func([]graph.Term) error { cancel(); return nil }), context.Canceled)
}

func TestTheDictionaryIsLeftAlone(t *testing.T) {
	g := sample(t)
	before := g.Dictionary().Len()
	assert.Equal(t, `:new,"41"integer`, answer(t, g, `SELECT (:new AS ?x) (SUM(?g) + 1 AS ?y) { ?s :age ?g }`))
	assert.Equal(t, before, g.Dictionary().Len())
}

// bottomUp changes a pattern so that each operator is evaluated whole, and no
// filter is split, moved or solved.
func bottomUp(root algebra.Pattern) {
	whole := func(p *algebra.Pattern) { *p = &algebra.Slice{Input: *p, Limit: algebra.NoLimit} }
	opaque := func(x *algebra.Expr) {
		if *x != nil {
			*x = &algebra.Call{Func: algebra.Coalesce, Args: []algebra.Expr{*x}}
		}
	}
	var patterns []algebra.Pattern
	algebra.Walk(root, func(p algebra.Pattern) { patterns = append(patterns, p) })
	for _, p := range patterns {
		var inputs []*algebra.Pattern
		switch p := p.(type) {
		case *algebra.Join:
			inputs = append(inputs, &p.Left, &p.Right)
		case *algebra.Minus:
			inputs = append(inputs, &p.Left, &p.Right)
		case *algebra.LeftJoin:
			inputs = append(inputs, &p.Left, &p.Right)
			opaque(&p.Condition)
		case *algebra.Filter:
			inputs = append(inputs, &p.Input)
			opaque(&p.Condition)
		}
		for _, input := range inputs {
			whole(input)
		}
	}
}

func TestShortcutsChangeNoAnswer(t *testing.T) {
	compareWithBottomUp(t, func(uint64, algebra.Pattern) {})
}

// compareWithBottomUp evaluates random queries both ways, after a change to each.
func compareWithBottomUp(t *testing.T, change func(seed uint64, root algebra.Pattern)) {
	t.Helper()
	for seed := range uint64(*cases) {
		r := rand.New(rand.NewPCG(seed, 2))
		g, text := randomcase.Build(randomcase.Graph(r)), randomcase.Query(r, randomcase.Full)
		quick, plain := parse(t, text), parse(t, text)
		change(seed, quick.Root)
		change(seed, plain.Root)
		expectation, err := check.Expect(t.Context(), g, quick)
		if _, ok := errors.AsType[*check.UncheckableError](err); ok {
			continue
		}
		require.NoError(t, err, text)
		checker := expectation.Check()
		bottomUp(plain.Root)
		require.NoError(t, reference.Evaluate(t.Context(), g, plain, func(row []graph.Term) error {
			checker.Add(row)
			return nil
		}))
		assert.Empty(t, checker.Verdict().Problem, "seed %d\n%s", seed, text)
	}
}
