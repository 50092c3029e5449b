package conformance

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/check"
	"github.com/layoutbench/layoutbench/internal/verify/reference"
)

const timeData = `
:bc :at "-0250-03-01T00:00:00Z"^^xsd:dateTime . :zero :at "0000-01-01T00:00:00Z"^^xsd:dateTime . :ad :at "0410-06-01T00:00:00Z"^^xsd:dateTime .
:bang :far "-13798000000-01-01T00:00:00Z"^^xsd:dateTime . :after :far "-13798000000-01-01T00:00:00.000001Z"^^xsd:dateTime .
:today :far "2020-01-01T00:00:00Z"^^xsd:dateTime . :sun :far "5000000000-01-01T00:00:00Z"^^xsd:dateTime .
:talk :from "2024-01-31T08:00:00Z"^^xsd:dateTime ; :to "2024-01-31T10:30:00Z"^^xsd:dateTime ; :lasts "PT150M"^^xsd:duration .
:break :from "2024-01-31T10:30:00Z"^^xsd:dateTime ; :to "2024-01-31T10:45:00Z"^^xsd:dateTime ; :lasts "PT15M"^^xsd:dayTimeDuration .
:a :year "1921"^^xsd:gYear . :b :year "1975"^^xsd:gYear . :c :year "2004"^^xsd:gYear .
:early :stamp "2024-01-31T09:00:00+02:00"^^xsd:dateTimeStamp . :late :stamp "2024-01-31T09:00:00Z"^^xsd:dateTimeStamp .
:a :v "12.5"^^:USD . :b :v "2024-01-31"^^xsd:date . :c :v "chat"@fr .
:a :n "42" ; :day "2024-01-31" ; :label "one word" . :b :label "two" .`

// A publishedQuery has rows, in order, and perhaps a notice. Its text starts on line 5.
type publishedQuery struct {
	text   string
	rows   []string
	notice string
}

const everyRow = " is an error on every row that reaches it: "

var publishedQueries = []publishedQuery{
	{text: `SELECT ?s (YEAR(?t) AS ?y) { ?s :at ?t FILTER (?t < "1000-01-01T00:00:00Z"^^xsd:dateTime) } ORDER BY ?t`,
		rows: []string{`<bc> | "-250"^^<integer>`, `<zero> | "0"^^<integer>`, `<ad> | "410"^^<integer>`}},
	{text: `SELECT (MIN(?t) AS ?first) { ?s :at ?t }`, rows: []string{`"-0250-03-01T00:00:00Z"^^<dateTime>`}},
	{text: `SELECT ?s { ?s :far ?t } ORDER BY DESC(?t)`, rows: []string{"<sun>", "<today>", "<after>", "<bang>"}},
	{text: `SELECT ?s { ?s :far ?t . :after :far ?u FILTER (?t < ?u) }`, rows: []string{"<bang>"}},
	{text: `SELECT (YEAR(?t) AS ?y) { ?s :far ?t FILTER (?t > NOW()) }`, rows: []string{`"5000000000"^^<integer>`}},

	{text: `SELECT ?s (?b - ?a AS ?d) { ?s :from ?a ; :to ?b FILTER (?b - ?a > "PT1H"^^xsd:dayTimeDuration) }`,
		rows: []string{`<talk> | "PT2H30M"^^<dayTimeDuration>`}},
	{text: `SELECT ?s { ?s :from ?a ; :to ?b ; :lasts ?d FILTER (?a + ?d = ?b) } ORDER BY ?d`, rows: []string{"<break>", "<talk>"}},
	{text: `SELECT (?a + "P1M"^^xsd:yearMonthDuration AS ?next) { :talk :from ?a }`, rows: []string{`"2024-02-29T08:00:00Z"^^<dateTime>`}},
	{text: `SELECT ?s { ?s :from ?a FILTER (?a > NOW() - "P500Y"^^xsd:duration && NOW() - ?a > "P1D"^^xsd:duration) } ORDER BY ?a`,
		rows: []string{"<talk>", "<break>"}},

	{text: `SELECT (YEAR(?y) AS ?n) { ?s :year ?y FILTER (?y >= "1950"^^xsd:gYear) } ORDER BY ?y`,
		rows: []string{`"1975"^^<integer>`, `"2004"^^<integer>`}},
	{text: `SELECT ?s { ?s :stamp ?t . :talk :from ?a FILTER (?t < ?a) }`, rows: []string{"<early>"}},
	{text: `SELECT (DATATYPE(?t) AS ?type) { :early :stamp ?t }`, rows: []string{"<http://www.w3.org/2001/XMLSchema#dateTimeStamp>"}},

	{text: `SELECT (xsd:string(?v) AS ?text) { ?s :v ?v } ORDER BY ?s`, rows: []string{`"12.5"`, `"2024-01-31"`, `"chat"`}},
	{text: `SELECT (xsd:int(?n) AS ?i) (xsd:date(?d) AS ?x) (xsd:date(?t) AS ?y) { :a :n ?n ; :day ?d . :talk :from ?t }`,
		rows: []string{`"42"^^<int> | "2024-01-31"^^<date> | "2024-01-31Z"^^<date>`}},

	{text: `SELECT ?s { ?s :to ?t FILTER (?s = :talk && ?t <= "2025-01-01"^^xsd:date) }`,
		notice: `query.rq:5:48: <=` + everyRow + `it is not defined for "2024-01-31T10:30:00Z"^^xsd:dateTime and "2025-01-01"^^xsd:date`},
	{text: `SELECT ?s { ?s :label ?l FILTER (!REGEX(?l, "\\bword")) }`,
		notice: `query.rq:5:35: REGEX` + everyRow + `"\\bword" is not a regular expression of XPath`},
	{text: `SELECT ?s (COUNT(*) AS ?n) { ?s :label ?l } GROUP BY ?s HAVING (?n > 0)`,
		notice: `query.rq:5:68: >` + everyRow + `?n is unbound there, since its AS takes effect only later`},
	{text: `SELECT (GROUP_CONCAT(?n) AS ?all) (STRLEN(?all) AS ?length) { ?s :label ?l OPTIONAL { ?s :n ?n } }`, rows: []string{" | "},
		notice: `query.rq:5:9: GROUP_CONCAT` + everyRow + `?n is unbound there`},
	{text: `SELECT (SUM(?l) AS ?sum) { :b :label ?l }`, rows: []string{""},
		notice: `query.rq:5:9: SUM` + everyRow + `it is not defined for "two"`},
	{text: `SELECT ?y { :a :year ?y FILTER (?y) }`,
		notice: `query.rq:5:25: the condition ?y` + everyRow + `"1921"^^xsd:gYear is neither true nor false`},
	{text: `SELECT (COALESCE(?typo + 1, 0) AS ?x) { :a :year ?y }`, rows: []string{`"0"^^<integer>`},
		notice: `query.rq:5:24: +` + everyRow + `?typo is unbound there`},
	// An error on some rows, or where no row comes, is no cause for a notice.
	{text: `SELECT ?s { ?s :v ?v FILTER (YEAR(?v) > 2000) }`, rows: []string{"<b>"}},
	{text: `SELECT (MAX(?v / 0) AS ?x) { ?s :absent ?v }`, rows: []string{""}},
}

func referenceRows(t *testing.T, g *graph.Graph, q *algebra.Query) (lines []string) {
	t.Helper()
	require.NoError(t, reference.Evaluate(t.Context(), g, q, func(row []graph.Term) error {
		line := string(row[0])
		for _, term := range row[1:] {
			line += "\t" + string(term)
		}
		lines = append(lines, line)
		return nil
	}))
	return lines
}

func shortened(lines []string) (short []string) {
	for _, line := range lines {
		short = append(short, shorten.Replace(line))
	}
	return short
}

func TestValuesAsPeoplePublishThem(t *testing.T) {
	t.Parallel()
	d := turtleDataset(t, timeData, "")
	for _, c := range publishedQueries {
		q := parse(t, prefixes+c.text)
		assert.Equal(t, c.rows, shortened(referenceRows(t, d.given.Graph, q)), c.text)
		outcome, err := reference.Explore(t.Context(), d.given.Graph, q)
		require.NoError(t, err, c.text)
		notices := ""
		for _, failure := range outcome.Failures {
			notices += failure.String()
		}
		assert.Equal(t, c.notice, notices, c.text)
	}
	body := func(t *testing.T, db *database) {
		for _, c := range publishedQueries {
			assert.Equal(t, c.rows, shortened(db.lines(t, parse(t, prefixes+c.text))), c.text)
		}
	}
	d.onEveryLayout(t, nil, body)
	t.Run("inline", func(t *testing.T) { d.onEveryLayout(t, func(how *design) { how.Options.InlineLiterals = true }, body) })
}

// BSBM's prices have a datatype of their own, which this query casts to a string.
func TestBSBMComparesPrices(t *testing.T) {
	if !*large {
		t.Skip("skipped without -large")
	}
	d, q := fileDataset(t, "bsbm", "data.ttl.zst"), queriesIn(t, "bsbm")["bi8"]
	expectation, err := check.Expect(t.Context(), d.given.Graph, q)
	require.NoError(t, err)
	assert.Empty(t, expectation.Failures)
	d.onEveryLayout(t, nil, func(t *testing.T, db *database) {
		assert.Len(t, db.lines(t, q), 10)
		var total outcomes
		assert.Empty(t, total.judge(t, db, randomQuery{q, expectation}))
		assert.Equal(t, 1, total.right)
	})
}
