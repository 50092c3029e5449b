package check_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/sparql/answers"
	"github.com/layoutbench/layoutbench/internal/testkit/randomcase"
	"github.com/layoutbench/layoutbench/internal/verify/check"
)

// term reads a shorthand: :iri, _:blank, 'string, a number, or - for unbound.
func term(word string) graph.Term {
	switch {
	case word == "-":
		return ""
	case word[0] == ':':
		return graph.IRI(randomcase.Namespace + word[1:])
	case word[0] == '_', word[0] == '"', word[0] == '<':
		return graph.Term(word)
	case word[0] == '\'':
		return graph.Literal(word[1:], "")
	case word == "true", word == "false":
		return graph.Literal(word, vocab.Boolean)
	case strings.Contains(word, "T"):
		return graph.Literal(word, vocab.DateTime)
	case strings.Contains(word, "E"):
		return graph.Literal(word, vocab.Double)
	case strings.Contains(word, "."):
		return graph.Literal(word, vocab.Decimal)
	}
	return graph.Literal(word, vocab.Integer)
}

// rows reads rows that semicolons divide.
func rows(text string) (all [][]graph.Term) {
	for line := range strings.SplitSeq(text, ";") {
		var row []graph.Term
		for word := range strings.FieldsSeq(line) {
			row = append(row, term(word))
		}
		if row != nil {
			all = append(all, row)
		}
	}
	return all
}

func sample() *graph.Graph {
	var triples []randomcase.Triple
	for _, row := range rows(`
		:a :n 1; :b :n 2; :c :n 2; :d :n 3;
		:a :t 'x; :a :t 'y; :a :t 'z; :b :t 'x;
		:a :mixed 1; :b :mixed 2; :c :mixed 'p; :d :mixed 'q;
		:a :tie 1; :b :tie 1.0; :c :tie 5;
		:a :w 1.0E-1; :b :w 2.0E-1; :c :w 3.0E-1;
		:a :born 1990-01-01T00:00:00Z; :b :born 2990-01-01T00:00:00Z;
		:a :label "m"@en; :b :label "n"@en;
		_:p :knows _:q; _:q :knows :a`) {
		triples = append(triples, randomcase.Triple(row))
	}
	return randomcase.Build(triples)
}

func parse(t *testing.T, text string) *algebra.Query {
	t.Helper()
	q, err := sparql.Parse("test.rq", randomcase.Prologue+text)
	require.NoError(t, err)
	return q
}

func expect(t *testing.T, query string) *check.Expectation {
	t.Helper()
	e, err := check.Expect(t.Context(), sample(), parse(t, query))
	require.NoError(t, err)
	return e
}

func judge(e *check.Expectation, answer [][]graph.Term, options ...check.Option) check.Verdict {
	c := e.Check(options...)
	for _, row := range answer {
		c.Add(row)
	}
	return c.Verdict()
}

// bothSides takes answers that bars divide.
func bothSides(t *testing.T, e *check.Expectation, right, wrong string, options ...check.Option) {
	t.Helper()
	digests := map[string]bool{}
	for answer := range strings.SplitSeq(right, "|") {
		v := judge(e, rows(answer), options...)
		assert.True(t, v.Right, "%s: %s", answer, v.Problem)
		digests[v.Digest] = true
	}
	assert.Len(t, digests, 1)
	for answer := range strings.SplitSeq(wrong, "|") {
		v := judge(e, rows(answer), options...)
		assert.False(t, v.Right, answer)
		assert.NotEmpty(t, v.Problem, answer)
		assert.False(t, digests[v.Digest], answer)
	}
}

const (
	uuid1 = "3f2b8c1e-0a4d-4e6f-9b7a-5c1d2e3f4a5b"
	uuid2 = "7a9c0d2e-1b3f-4c5d-8e6f-0a1b2c3d4e5f"
)

func TestRightAndWrongAnswers(t *testing.T) {
	now := time.Now().UTC().Format(time.RFC3339)
	later := time.Now().Add(time.Minute).UTC().Format(time.RFC3339)
	for _, c := range []struct{ query, right, wrong string }{
		{`SELECT ?n { ?s :n ?n }`, `1;2;2;3 | 2;3;2;1`, `1;2;3 | 1;2;2;2;3 | 1;2;3;3 | 1;2;2;03 | 1;2;2;- | 1;2;2;3 3 | `},
		{`SELECT ?s { ?s :absent ?n }`, ``, `:a`},
		{`SELECT ?s ?t { ?s :n 2 OPTIONAL { ?s :t ?t } }`, `:c -; :b 'x`, `:c '; :b 'x | :c 'x; :b -`},
		{`ASK { ?s :n 2 }`, `true`, `false | true;true | `},

		{`SELECT ?s { ?s :n ?n } ORDER BY ?n`, `:a;:b;:c;:d | :a;:c;:b;:d`, `:b;:a;:c;:d | :a;:b;:d;:c`},
		{`SELECT ?s { ?s :n ?n } ORDER BY DESC(?n) ?s`, `:d;:b;:c;:a`, `:d;:c;:b;:a | :a;:b;:c;:d`},
		{`SELECT ?s { ?s :mixed ?v } ORDER BY ?v`, `:a;:b;:c;:d | :c;:d;:a;:b | :a;:c;:b;:d`, `:b;:a;:c;:d | :c;:b;:a;:d`},
		{`SELECT ?s { ?s :tie ?v } ORDER BY ?v`, `:a;:b;:c | :b;:a;:c`, `:a;:c;:b`},
		{`SELECT ?s { ?s :t ?t } ORDER BY ?t`, `:a;:b;:a;:a | :b;:a;:a;:a`, `:a;:a;:b;:a`},
		{`SELECT DISTINCT ?s { ?s :t|:mixed ?v FILTER (?v >= "") } ORDER BY DESC(?v)`, `:a;:b;:d;:c`, `:b;:a;:d;:c`},

		{`SELECT ?s { ?s :n ?n } LIMIT 2`, `:a;:b | :d;:a`, `:a | :a;:a | :a;:b;:c | :a;:e`},
		{`SELECT ?s { ?s :n ?n } OFFSET 3`, `:a | :d`, ` | :a;:b`},
		{`SELECT ?s { ?s :n ?n } ORDER BY ?n LIMIT 2`, `:a;:b | :a;:c`, `:b;:c | :a;:d | :b;:a`},
		{`SELECT ?s { ?s :n ?n } ORDER BY ?n OFFSET 2`, `:b;:d | :c;:d`, `:b;:c | :a;:d | :d;:c`},
		{`SELECT ?s { ?s :mixed ?v } ORDER BY ?v LIMIT 2`, `:a;:b | :c;:a | :c;:d`, `:c;:b | :a;:d`},
		{`SELECT ?s { ?s :n ?n } LIMIT 0`, ``, `:a`},

		{`SELECT REDUCED ?n { ?s :n ?n }`, `1;2;3 | 2;1;2;3`, `1;2;2 | 1;1;2;3`},
		{`SELECT REDUCED ?n { ?s :n ?n } ORDER BY ?n LIMIT 3`, `1;2;3 | 1;2;2`, `1;2 | 2;2;3 | 1;3;2`},
		{`SELECT REDUCED ?n { ?s :n ?n } ORDER BY ?n OFFSET 1`, `2;3 | 2;2;3`, `1;2;3 | 3 | 2;2`},

		{`SELECT * { ?s :knows ?o }`, `_:p _:q; _:q :a`, `_:q _:p; _:p :a | _:x _:y; _:y :a`},
		{`CONSTRUCT { ?s :p _:n . _:n :q ?s } { ?s :n 2 }`, `:b :p _:1; _:1 :q :b; :c :p _:2; _:2 :q :c`,
			`:b :p _:1; _:1 :q :b; :c :p _:1; _:1 :q :c | :b :p _:1; _:2 :q :b; :c :p _:2; _:1 :q :c | :b :p _:p; _:p :q :b; :c :p _:2; _:2 :q :c`},
		{`SELECT (BNODE() AS ?b) { ?s :n ?n } LIMIT 2`, `_:1;_:2`, `_:1;_:1 | _:1;:a`},
		{`CONSTRUCT { ?s :p ?t . ?s a :T } { ?s :t ?t } LIMIT 2`, `:a :p 'x; :a :p 'z; :a ` + string(graph.RDFType) + ` :T`,
			`:a :p 'x; :a :p 'z | :a :p 'x; :a ` + string(graph.RDFType) + ` :T | :a :p 'x; :a :p 'y; :a :p 'z; :a ` + string(graph.RDFType) + ` :T`},
		{`CONSTRUCT { ?s :p ?n } { ?s :n ?n } ORDER BY ?n LIMIT 2`, `:a :p 1; :b :p 2 | :c :p 2; :a :p 1`, `:b :p 2; :c :p 2 | :a :p 1; :d :p 3`},

		{`SELECT ?s (SAMPLE(?t) AS ?v) { ?s :t ?t } GROUP BY ?s`, `:a 'x; :b 'x | :b 'x; :a 'z`, `:a 'x; :b 'y | :a -; :b 'x`},
		{`SELECT (SAMPLE(?t) AS ?v) { ?s :t ?t } GROUP BY ?s`, `'x;'x | 'x;'y | 'y;'x`, `'y;'z`},
		{`SELECT (UCASE(SAMPLE(?t)) AS ?v) { :a :t ?t }`, `'X | 'Z`, `'x`},
		{`SELECT ?s { ?s :t ?t } GROUP BY ?s HAVING (SAMPLE(?t) > "a")`, `:a;:b`, `:a`},
		{`SELECT (GROUP_CONCAT(?t; SEPARATOR=",") AS ?v) { ?s :t ?t }`, `'x,y,z,x | 'z,x,x,y`, `'x,y,z | 'x,y,z,z | 'xy,,z,x`},
		{`SELECT (GROUP_CONCAT(?t; SEPARATOR="") AS ?v) { VALUES ?t { "ab" "a" "bc" } }`, `'ababc | 'abcab`, `'acbab`},
		{`SELECT (MIN(?v) AS ?least) (MAX(?v) AS ?most) { ?s :tie ?v }`, `1 5 | 1.0 5`, `5 5 | 1 5.0`},
		{`SELECT ?s { { SELECT (MIN(?l) AS ?first) { ?x :label ?l } } ?s :label ?first }`, `:a`, `:b`},
		{`SELECT (SUM(?w) AS ?v) { ?s :w ?w }`, `6.0E-1 | 6.000000000000001E-1`, `6.000001E-1 | 0.6 | -`},
		{`SELECT (AVG(?w) * 10 AS ?v) { ?s :w ?w }`, `2.0E0 | 1.9999999999999998E0`, `2.0001E0`},
		{`SELECT (SUM(?n) AS ?v) { ?s :n ?n }`, `8`, `9 | 8.0`},

		{`SELECT ?s (RAND() AS ?r) { ?s :n 2 }`, `:b 0.0E0; :c 9.9E-1`, `:b 1.0E0; :c 5.0E-1 | :b 0.5; :c 0.5 | :b 1.0E-1; :d 1.0E-1`},
		{`SELECT ?s (RAND() AS ?r) { ?s :n 2 } ORDER BY ?r`, `:c 1.0E-1; :b 2.0E-1`, `:c 3.0E-1; :b 2.0E-1`},
		{`SELECT ?s { ?s :n ?n } ORDER BY RAND() LIMIT 2`, `:d;:a | :b;:c`, `:a;:a | :a`},
		{`SELECT ?s { ?s :n 2 FILTER (RAND() < 1) }`, `:b;:c`, `:b`},
		{`SELECT ?s (NOW() AS ?t) { ?s :n 2 }`, `:b ` + now + `; :c ` + now, `:b ` + now + `; :c ` + later + ` | :b 2001-01-01T00:00:00Z; :c 2001-01-01T00:00:00Z`},
		{`SELECT ?s { ?s :born ?t FILTER (?t < NOW()) }`, `:a`, `:a;:b`},
		{`SELECT (STRUUID() AS ?u) { ?s :n 2 }`, `'` + uuid1 + `;'` + uuid2, `'` + uuid1 + `;'` + uuid1 + ` | '` + uuid1 + `;'x`},
		{`SELECT (UUID() AS ?u) {}`, `<urn:uuid:` + uuid1 + `>`, `'` + uuid1},

		{`SELECT ?s { { SELECT ?s { ?s :n ?n } ORDER BY ?n LIMIT 3 } }`, `:c;:b;:a`, `:a;:b;:d`},
		{`SELECT ?n { { SELECT ?n { ?s :n ?n } ORDER BY ?n LIMIT 2 } }`, `1;2`, `2;2`},
		{`SELECT (COUNT(*) AS ?c) { { SELECT ?s { ?s :n ?n } LIMIT 3 } }`, `3`, `4`},
	} {
		t.Run(c.query, func(t *testing.T) { bothSides(t, expect(t, c.query), c.right, c.wrong) })
	}
}

func TestOptions(t *testing.T) {
	bothSides(t, expect(t, `SELECT * { ?s :knows ?o }`), `_:x _:y; _:y :a | _:q _:p; _:p :a`, `_:x _:y; _:z :a | _:x _:x; _:x :a`, check.RelabelledBlanks())
	bothSides(t, expect(t, `SELECT (AVG(?n) AS ?v) { ?s :n ?n }`), `2.0 | 2.000`, `2.1 | 2`, check.LiteralsByValue())
}

func TestLiteralsByValue(t *testing.T) {
	for _, c := range []struct{ datatype, stored, same, other string }{
		{"boolean", "1", "true", "false 0 TRUE"},
		{"boolean", "false", "0", "true"},
		{"decimal", "01.50", "1.5 +1.500", "1.51"},
		{"dateTime", "2001-02-03T04:05:06.50+01:30",
			"2001-02-03T02:35:06.5Z 2001-02-03T02:35:06.500+00:00 2001-02-02T21:05:06.5-05:30 2001-02-03T02:35:06.5",
			"2001-02-03T04:05:06.5Z 2001-02-03T02:35:06Z 2001-02-03T02:35:06.500001Z"},
		{"dateTime", "2001-02-28T24:00:00Z", "2001-03-01T00:00:00.000Z", "2001-02-28T00:00:00Z 2001-02-29T00:00:00Z 2001-02-27T48:00:00Z"},
		{"dateTime", "-0250-03-01T00:00:00+01:00", "-0250-02-28T23:00:00Z", "0250-02-28T23:00:00Z"},
		{"dateTime", "soon", "soon", "later"},
		{"date", "2001-02-03", "2001-02-03Z 2001-02-03+00:00", "2001-02-03+01:00 2001-02-03T00:00:00Z"},
		{"time", "10:30:00+01:00", "09:30:00.0Z", "10:30:00Z"},
		{"duration", "P1Y1DT90M", "P12MT25H30M P0Y12M1DT5400.0S", "P366DT90M -P1Y1DT90M"},
		{"dayTimeDuration", "-PT0S", "P0D", "P PT"},
	} {
		literal := func(text string) graph.Term { return graph.Literal(text, graph.IRI(vocab.XSD+c.datatype)) }
		query := parse(t, `SELECT ?o { ?s ?p ?o }`)
		fromData, err := check.Expect(t.Context(), randomcase.Build([]randomcase.Triple{{term(":a"), term(":p"), literal(c.stored)}}), query)
		require.NoError(t, err)
		fromCSV, err := check.ExpectTable(query, &answers.Table{Vars: query.Vars, Rows: [][]graph.Term{{graph.Literal(c.stored, "")}}, Untyped: true})
		require.NoError(t, err)
		for _, e := range []*check.Expectation{fromData, fromCSV} {
			right := func(text string, options ...check.Option) bool {
				return judge(e, [][]graph.Term{{literal(text)}}, options...).Right
			}
			for text := range strings.FieldsSeq(c.stored + " " + c.same) {
				assert.True(t, right(text, check.LiteralsByValue()), "%s for %s", text, c.stored)
				assert.Equal(t, text == c.stored, right(text), "%s for %s, by spelling", text, c.stored)
			}
			for text := range strings.FieldsSeq(c.other) {
				assert.False(t, right(text, check.LiteralsByValue()), "%s for %s", text, c.stored)
			}
		}
	}
	const year, hex = "^^<" + vocab.XSD + "gYear>", "^^<" + vocab.XSD + "hexBinary>"
	bothSides(t, expect(t, `SELECT * { VALUES (?y ?h ?t) { ("2001"`+year+` "0a"`+hex+` "1") } }`),
		`"2001Z"`+year+` "0A"`+hex+` '1`, `"2002"`+year+` "0a"`+hex+` '1 | "2001"`+year+` "0a"`+hex+` '01`, check.LiteralsByValue())
}

func TestUncheckableQueriesNameTheConstruct(t *testing.T) {
	for query, construct := range map[string]string{
		`SELECT * { { SELECT ?s { ?s :n ?n } LIMIT 2 } ?s :t ?t }`:                       "LIMIT",
		`SELECT ?s { { SELECT ?s { ?s :n ?n } ORDER BY ?n LIMIT 2 } }`:                   "LIMIT",
		`SELECT ?s { ?s :t ?t } GROUP BY ?s HAVING (SAMPLE(?t) = "x")`:                   "SAMPLE",
		`SELECT ?s { { SELECT (SAMPLE(?t) AS ?v) { :a :t ?t } } ?s :t ?v }`:              "SAMPLE",
		`SELECT DISTINCT (SAMPLE(?t) AS ?v) { ?s :t ?t } GROUP BY ?s`:                    "SAMPLE",
		`SELECT ?s { ?s :n ?n FILTER (RAND() < 0.5) }`:                                   "RAND",
		`SELECT ?s { ?s :n ?n FILTER (FLOOR(RAND() * 10) = 5) }`:                         "RAND",
		`SELECT ?s { ?s :n ?n FILTER (HOURS(NOW()) < 12) }`:                              "NOW",
		`SELECT ?s { ?s :n ?n FILTER (HOURS(NOW()) >= 12) }`:                             "NOW",
		`SELECT * { { SELECT ?s { ?s :n ?n } ORDER BY BNODE() ?s LIMIT 2 } ?s :t ?t }`:   "LIMIT",
		`SELECT * { { SELECT ?s { ?s :n ?n } ORDER BY STRUUID() ?s LIMIT 2 } ?s :t ?t }`: "LIMIT",
		`SELECT (COUNT(*) AS ?c) { ?s :w ?w } HAVING (SUM(?w) > 0.6)`:                    "floating-point sum",
		`SELECT (COUNT(*) AS ?c) { ?s :t ?t } HAVING (STRSTARTS(GROUP_CONCAT(?t), "x"))`: "GROUP_CONCAT",
		`SELECT (COUNT(*) AS ?c) { { SELECT REDUCED ?n { ?s :n ?n } } }`:                 "REDUCED",
	} {
		_, err := check.Expect(t.Context(), sample(), parse(t, query))
		var uncheckable *check.UncheckableError
		require.ErrorAs(t, err, &uncheckable, query)
		assert.Contains(t, uncheckable.Construct, construct, query)
	}
}

func TestScores(t *testing.T) {
	e := expect(t, `SELECT ?n { ?s :n ?n }`)
	v := judge(e, rows(`2;2`))
	assert.Equal(t, check.Verdict{
		Problem: "2 rows are missing: (" + string(term("1")) + "), (" + string(term("3")) + ")",
		Rows:    2, Expected: 3, Returned: 1, Correct: 1, OnlyMissing: true, Digest: v.Digest,
	}, v)

	v = judge(e, rows(`1;2;2;3;:x`))
	assert.Equal(t, check.Verdict{
		Problem: "1 row is wrong or repeated too often: (<http://example.org/x>)",
		Rows:    5, Expected: 3, Returned: 4, Correct: 3, Digest: v.Digest,
	}, v)

	v = judge(expect(t, `ASK { ?s :n 2 }`), rows(`false`))
	assert.Equal(t, check.Verdict{Problem: "the answer should be true", Rows: 1, Expected: 1, OnlyMissing: true, Digest: v.Digest}, v)
}

func TestDigestFollowsTheAnswer(t *testing.T) {
	digest := func(query, answer string) string { return judge(expect(t, query), rows(answer)).Digest }
	assert.Equal(t, digest(`SELECT ?s { ?s :n 2 }`, `:b;:c`), digest(`SELECT ?s { VALUES ?s { :c :b } }`, `:b;:c`))
	assert.NotEqual(t, digest(`SELECT ?s { ?s :n 1 }`, `:a`), digest(`SELECT ?s { ?s :n 3 }`, `:d`))
	assert.NotEqual(t, digest(`SELECT ?s { ?s :n ?n } LIMIT 1`, `:a`), digest(`SELECT ?s { ?s :w ?w } LIMIT 1`, `:a`))
	changing, answer := `SELECT (NOW() AS ?t) (RAND() AS ?r) (STRUUID() AS ?u) {}`, time.Now().UTC().Format(time.RFC3339)+` 0.0E0 '`
	assert.Equal(t, digest(changing, answer+uuid1), digest(changing, answer+uuid2))
}

func TestTables(t *testing.T) {
	for _, c := range []struct {
		query, columns, table string
		untyped               bool
		right, wrong          string
	}{
		{`SELECT ?s ?n { ?s :n ?n }`, "n s", `1 :a; 2 _:b`, false, `_:x 2; :a 1`, `:a 1 | :a '1; _:x 2`},
		{`SELECT ?s ?n { ?s :n ?n }`, "S N", `'http://example.org/a '1; '_:b -`, true, `:a 1; _:x - | :a '1; _:x '`, `:a 2; _:x -`},
		{`SELECT ?s ?n { ?s :n ?n } ORDER BY ?n`, "s n", `:a 1; :b 2; :c 2`, false, `:a 1; :c 2; :b 2`, `:b 2; :a 1; :c 2`},
		{`SELECT ?n { ?s :n ?n } ORDER BY ?n`, "n", `'9; '10`, true, `9;10`, `10;9`},
		{`SELECT (AVG(?n) AS ?v) { ?s :n ?n }`, "v", `0.333333333333333333`, false, `0.33333333333333333333`, `0.3334`},
		{`SELECT (SUM(?n) AS ?v) { ?s :n ?n }`, "v", `'6e-1`, true, `6.000000000000001E-1`, `6.1E-1`},
		{`SELECT (GROUP_CONCAT(?n; SEPARATOR=",") AS ?v) { ?s :n ?n }`, "v", `'a,b`, false, `'a,b | 'b,a`, `'a,a`},
		{`SELECT (RAND() AS ?r) (STRUUID() AS ?u) {}`, "r u", `5.0E-1 '` + uuid1, false, `1.0E-1 '` + uuid2, `2.0E0 '` + uuid2},
		{`SELECT ?s { ?s :n ?n }`, "", ``, true, ``, `:a`},
	} {
		t.Run(c.query, func(t *testing.T) {
			table := &answers.Table{Rows: rows(c.table), Untyped: c.untyped}
			for name := range strings.FieldsSeq(c.columns) {
				table.Vars = append(table.Vars, algebra.Var(name))
			}
			e, err := check.ExpectTable(parse(t, c.query), table)
			require.NoError(t, err)
			bothSides(t, e, c.right, c.wrong)
		})
	}
}

func TestTablesThatDoNotFitTheQuery(t *testing.T) {
	_, err := check.ExpectTable(parse(t, `SELECT ?s {}`), &answers.Table{Vars: []algebra.Var{"x"}})
	require.EqualError(t, err, "the expected answer has the columns [x], and the query has [s]")
	_, err = check.ExpectTable(parse(t, `ASK {}`), &answers.Table{})
	require.ErrorContains(t, err, "not true or false")
	_, err = check.ExpectTable(parse(t, `SELECT ?s {}`), &answers.Table{Boolean: new(true)})
	require.ErrorContains(t, err, "not an ASK")
}

func TestMonotonic(t *testing.T) {
	for query, want := range map[string]bool{
		`SELECT DISTINCT ?s { { ?s :p+ ?o } UNION { ?s :q ?o } FILTER (?o != 1) } ORDER BY ?s`: true,
		`ASK { ?s :p ?o FILTER (?o = 1 || EXISTS { ?o :p ?s }) }`:                              true,
		`ASK { ?s :p ?o FILTER NOT EXISTS { ?o :p ?s } }`:                                      false,
		`ASK { ?s :p ?o BIND (EXISTS { ?o :p ?s } AS ?e) }`:                                    false,
		`ASK { ?s :p ?o FILTER EXISTS { ?o :p ?s MINUS { ?s :q ?o } } }`:                       false,
		`ASK { ?s :p ?o OPTIONAL { ?o :p ?x } }`:                                               false,
		`SELECT (COUNT(*) AS ?n) { ?s :p ?o }`:                                                 false,
		`SELECT * { ?s :p ?o } LIMIT 1`:                                                        false,
	} {
		assert.Equal(t, want, check.Monotonic(parse(t, query)), query)
	}
}
