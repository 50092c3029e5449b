package scalar_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/planner/scalar"
	"github.com/layoutbench/layoutbench/internal/postgres/sqlprint"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
)

// BenchmarkScan evaluates an expression for each stored term of one kind. The
// baseline only reads the terms.
func BenchmarkScan(b *testing.B) {
	const rows = 20_000
	spellings := []struct {
		kind value.Types
		term func(i int) graph.Term
	}{
		{value.String, func(i int) graph.Term { return graph.Literal(fmt.Sprint("Author Name ", i), "") }},
		{value.Integer, func(i int) graph.Term { return xsd(strconv.Itoa(i), "integer") }},
		{value.Double, func(i int) graph.Term { return xsd(fmt.Sprint(i, ".25e1"), "double") }},
		{value.DateTime, func(i int) graph.Term { return xsd(fmt.Sprintf("2020-01-01T00:00:00.%dZ", i), "dateTime") }},
		{value.GYear, func(i int) graph.Term { return xsd(strconv.Itoa(1000+i), "gYear") }},
		{value.Duration, func(i int) graph.Term { return xsd(fmt.Sprintf("PT%dM", i), "dayTimeDuration") }},
	}
	var terms []graph.Term
	first := map[value.Types]int{}
	for _, s := range spellings {
		first[s.kind] = len(terms) + 1
		for i := range rows {
			terms = append(terms, s.term(i))
		}
	}
	db := newDatabase(b, terms)
	for _, c := range []struct {
		name, text string
		kind       value.Types
	}{
		{"baseline", "?a", value.String},
		{"less", `?a < "Author Name 5"`, value.String},
		{"contains", `CONTAINS(LCASE(?a), "name 5")`, value.String},
		{"regex", `REGEX(?a, "^a.*5$", "i")`, value.String},
		{"substr", `SUBSTR(?a, 2, 3)`, value.String},
		{"integers", "?a * 2 + 1", value.Integer},
		{"unequal", "?a != 5", value.Integer},
		{"doubles", "?a * 2 > 1", value.Double},
		{"spelling", "?a * 2", value.Double},
		{"year", "YEAR(?a) = 2020", value.DateTime},
		{"instants", `?a < "2020-01-01T00:00:00.5Z"^^xsd:dateTime`, value.DateTime},
		{"partial", `?a < "1950"^^xsd:gYear`, value.GYear},
		{"durations", `?a < "PT1H"^^xsd:dayTimeDuration`, value.Duration},
	} {
		for _, known := range []value.Types{c.kind, value.Any} {
			v, err := scope{db.terms, map[algebra.Var]scalar.Value{"a": storedVariable("a", known, false)}}.compiler().Value(expression(b, c.text))
			require.NoError(b, err)
			sql := fmt.Sprintf("SELECT count(%s) FROM terms AS a WHERE id BETWEEN $1 AND $2", sqlprint.Expr(v.Term()))
			b.Run(fmt.Sprintf("%s/narrow=%t", c.name, known == c.kind), func(b *testing.B) {
				for b.Loop() {
					_, err := db.conn.Exec(b.Context(), sql, first[c.kind], first[c.kind]+rows-1)
					require.NoError(b, err)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
			})
		}
	}
}
