package value_test

import (
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/postgres/server/servertest"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func xsd(lexical, datatype string) graph.Term {
	return graph.Literal(lexical, graph.IRI(vocab.XSD+datatype))
}

func TestTypeOf(t *testing.T) {
	for want, terms := range map[value.Types][]graph.Term{
		0:                     {""},
		value.IRI:             {vocab.Integer},
		value.Blank:           {graph.Blank("b")},
		value.String:          {xsd("", "string"), graph.Literal(`"^^<a>`, "")},
		value.LangString:      {graph.LangLiteral("1", "en")},
		value.Integer:         {xsd("+007", "integer"), xsd("-128", "byte"), xsd("-0", "unsignedInt"), xsd(strings.Repeat("9", 1000), "integer")},
		value.Decimal:         {xsd("1.", "decimal"), xsd("-.5", "decimal")},
		value.Float:           {xsd("1e99", "float"), xsd("+INF", "float")},
		value.Double:          {xsd("NaN", "double"), xsd(".1E-2", "double")},
		value.Boolean:         {xsd("1", "boolean")},
		value.DateTime:        {xsd("2020-02-29T24:00:00.0-14:00", "dateTime")},
		value.Date:            {xsd("0001-01-01Z", "date")},
		value.DistantDateTime: {xsd("-0250-03-01T00:00:00Z", "dateTime"), xsd("12020-01-01T00:00:00Z", "dateTimeStamp")},
		value.DistantDate:     {xsd("0000-02-29", "date"), xsd("-13798000000-01-01", "date")},
		value.GYear:           {xsd("2020", "gYear"), xsd("-0044-05:00", "gYear")},
		value.GYearMonth:      {xsd("2020-02", "gYearMonth")},
		value.GMonthDay:       {xsd("--02-29", "gMonthDay")},
		value.Time:            {xsd("24:00:00Z", "time")},
		value.Duration:        {xsd("-P1Y2M3DT4H5M6.7S", "duration"), xsd("PT1M", "dayTimeDuration"), xsd("P1M", "yearMonthDuration")},
		value.Other: {
			xsd("P1M", "dayTimeDuration"), xsd("P1DT", "duration"), xsd("P", "duration"), xsd("2020-01-01T00:00:00", "dateTimeStamp"),
			graph.Literal("1", "<urn:integer>"), graph.Literal("a", vocab.LangString), xsd("20", "gYear"), xsd("True", "boolean"),
			xsd("", "integer"), xsd(" 1", "integer"), xsd("128", "byte"), xsd("-0", "negativeInteger"), xsd(strings.Repeat("9", 1001), "integer"),
			xsd(".", "decimal"), xsd("1e1", "decimal"), xsd("1e", "double"), xsd("-NaN", "double"), xsd("Infinity", "double"), xsd("1_0", "float"),
			xsd("2021-02-29", "date"), xsd("-0100-02-29", "date"), xsd("02020-01-01", "date"), xsd("2020-01-01+14:01", "date"),
			xsd("2020-01-01T24:00:00.0000001", "dateTime"), xsd("2020-01-01T23:60:00", "dateTime"), xsd("2020-01-01T00:00:00.", "dateTime"),
		},
	} {
		for _, term := range terms {
			assert.Equal(t, want, value.TypeOf(term), term)
		}
	}
}

func TestPostgreSQLReadsEachFacet(t *testing.T) {
	conn := servertest.Connect(t).PgConn()
	require.NoError(t, conn.Exec(t.Context(), "SET TimeZone = UTC; SET DateStyle = ISO; SET extra_float_digits = 1").Close())
	oids := [value.FacetCount]uint32{pgtype.TextOID, pgtype.NumericOID, pgtype.Float8OID, pgtype.TimestamptzOID}
	for _, c := range []struct {
		facet value.Facet
		term  graph.Term
		want  string
	}{
		{value.Spelling, graph.Literal("é\x00", ""), `"é\u0000"`},
		{value.Exact, xsd("-0", "integer"), "0"},
		{value.Exact, xsd("+010000", "int"), "10000"},
		{value.Exact, xsd("5", "decimal"), "5.0"},
		{value.Exact, xsd("-.0000012300", "decimal"), "-0.00000123"},
		{value.Exact, xsd("123456789.12345", "decimal"), "123456789.12345"},
		{value.Approx, xsd("0.1", "float"), "0.10000000149011612"},
		{value.Approx, xsd("-1e999", "double"), "-Infinity"},
		{value.Instant, xsd("1999-12-31T23:59:59.9999999-01:30", "dateTime"), "2000-01-01 01:29:59.999999+00"},
		{value.Instant, xsd("0001-01-01+01:00", "date"), "0001-12-31 23:00:00+00 BC"},
	} {
		field, ok := value.AppendBinary([]byte("kept"), c.facet, c.term)
		require.True(t, ok, c.term)
		result := conn.ExecParams(t.Context(), "SELECT $1", [][]byte{field[len("kept"):]}, oids[c.facet:c.facet+1], []int16{pgtype.BinaryFormatCode}, nil).Read()
		require.NoError(t, result.Err, c.term)
		assert.Equal(t, c.want, string(result.Rows[0][0]))
	}
}

func TestFacetsOfOtherKindsAreNull(t *testing.T) {
	for facet, term := range [value.FacetCount]graph.Term{"", xsd("1", "double"), xsd("x", "double"), `"2020-01-01"`} {
		out, ok := value.AppendBinary([]byte("kept"), value.Facet(facet), term)
		assert.False(t, ok, term)
		assert.Equal(t, "kept", string(out))
	}
}

func TestApproximate(t *testing.T) {
	for term, want := range map[graph.Term]float64{
		xsd("-2.50", "decimal"): -2.5, xsd("1970-01-02", "date"): 86400, xsd("1970-01-01T00:00:00.5+00:01", "dateTime"): -59.5,
		xsd("1971", "gYear"): 365 * 86400, xsd("-P1DT1.5S", "duration"): -86401.5,
	} {
		got, ok := value.Approximate(term)
		assert.True(t, ok, term)
		assert.InDelta(t, want, got, 0)
	}
	for _, term := range []graph.Term{"", `"1"`, vocab.Date, graph.Blank("b"), xsd("x", "date")} {
		_, ok := value.Approximate(term)
		assert.False(t, ok, term)
	}
}
