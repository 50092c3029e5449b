package scalar_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

func xsd(lexical, datatype string) graph.Term {
	return graph.Literal(lexical, graph.IRI(vocab.XSD+datatype))
}

// awkwardTerms has each kind of term at its edges.
var awkwardTerms = func() []graph.Term {
	terms := []graph.Term{
		graph.Blank("x"), graph.Blank("y"),
		graph.IRI("http://example.org/a"), graph.IRI("http://example.org/a/b"), graph.IRI("http://example.org/é"),
		vocab.Integer, vocab.Double, vocab.String, vocab.LangString, vocab.DateTime, vocab.Boolean,
		graph.LangLiteral("abc", "en"), graph.LangLiteral("b", "en"), graph.LangLiteral("", "en"), graph.LangLiteral("b", "fr"),
		graph.LangLiteral("Ünï \"q\"\x00", "en-gb"), graph.Literal("abc", "<http://example.org/type>"), graph.Literal("", "<http://example.org/type>"),
	}
	for _, text := range []string{
		"", "a", "b", "abc", "ABC", "a b", "a!", "a\"b", `a\nb`, `\u0041`, "a\nb", "a\r_-d\n", "a\x00b", "\x00", "\x01", "\x02\x01\x00", "a\x7f\x1f\t",
		"straße İı ǅ", "😀é", "1", " 12\n", "-1.50", "1e3", "INF", "true", "0", "en", "EN-gb", "*", "x y", "$1", `\$0$0`, "a^b",
		"2020-02-29T12:00:00Z", "../c#d", "//h/./x", "?z", "urn:x", "1e999", " -0044-03-15\n", "PT90M", "P14M", "2020", "10:00:00", "300",
	} {
		terms = append(terms, graph.Literal(text, ""))
	}
	for _, typed := range [][]string{
		{"integer", "0", "1", "-1", "2", "3", "007", "7", "+1", "-0", "16777217", "9007199254740993", "2147483647", "9223372036854775807",
			"100000000000000000000000", strings.Repeat("9", 1000), "1" + strings.Repeat("0", 1000), "1.0", "x", ""},
		{"byte", "1", "-128", "128"}, {"unsignedLong", "18446744073709551615", "-1"}, {"positiveInteger", "0", "2"},
		{"decimal", "0.0", "1.0", "1", "1.", ".5", "-0.5", "0.1", "2.50", "-2.5", "1.5", "-0.0", "123456.789", "0.00001",
			"0." + strings.Repeat("0", 400) + "1", "1e1"},
		{"float", "0", "-0", "1", "0.1", "1.5", "-2.5", "16777216", "3.4e38", "1e39", "1e-45", "1e-50", "NaN", "-INF", "1e-6", "3.355445e7", "inf"},
		{"double", "0", "-0.0E0", "1.0E0", "1", "0.1", "-0.3", "2.5", "-2.5", "1e23", "1e6", "1e-6", "9007199254740992", "1.7e308", "-1.7e308", "5e-324",
			"1e999", "-1e-999", "1e99999999999999999999", "0.49999999999999994", "NaN", "INF", "+INF", "-INF", "0x1p2"},
		{"boolean", "true", "false", "1", "0", "TRUE"},
		{"dateTime", "2020-02-29T12:00:00Z", "2020-02-29T13:30:00+01:30", "2020-02-29T12:00:00", "2020-02-29T12:00:00.0000009Z", "2020-02-29T11:59:59.9999999-00:00",
			"2020-12-31T24:00:00-05:00", "0001-01-01T00:00:00+14:00", "9999-12-31T24:00:00", "1969-12-31T23:59:07.50-00:30",
			"2021-02-29T12:00:00Z", "0000-01-01T00:00:00Z", "2020-02-29T12:00:60Z", "2020-02-29"},
		{"date", "2020-02-29", "2020-02-29Z", "2020-02-29-12:00", "2020-03-01+12:00", "1500-02-28", "1500-02-29", "2020-02-29+14:01"},
		{"dateTime", "-0250-03-01T00:00:00Z", "0000-12-31T23:00:00-14:00", "10000-01-01T00:00:00+14:00", "-13798000000-01-01T00:00:00Z",
			"-13798000000-01-01T00:00:00.000001Z", "300000-01-31T23:59:59.5", "02020-01-01T00:00:00", strings.Repeat("9", 985) + "-12-31T00:00:00"},
		{"dateTimeStamp", "2020-02-29T07:00:00-05:00", "-0001-01-01T00:00:00Z", "2020-02-29T12:00:00"},
		{"date", "0000-02-29", "-0100-02-29", "-0400-02-29+01:00", "-0000-01-01", "-5000-01-31", "2020-01-31"},
		{"gYear", "2020", "2020-05:00", "-0044", "123456789012345678901", "20", "2020-01"}, {"gYearMonth", "2020-02", "-0001-12Z", "2020-13"},
		{"gMonthDay", "--02-29", "--12-31+14:00", "--02-30", "02-29"}, {"gMonth", "--02", "--12Z", "--02--"}, {"gDay", "---31", "---01-01:00", "--31"},
		{"time", "12:00:00", "13:00:00+01:00", "24:00:00", "23:59:59.9999999Z", "24:00:01", "12:00"},
		{"dayTimeDuration", "PT0S", "PT1H", "PT60M", "-P1DT0.0000019S", "P400000DT25H61M61.5S", "P30D", "P1M", "PT", "P1DT"},
		{"yearMonthDuration", "P1M", "-P0Y", "P1Y", "-P13M", "P4000000001Y", "P1D", "P"},
		{"duration", "P12M", "PT1M", "P1M1D", "-P1Y2M3DT4H5M6.7S", "PT2629746S", "P" + strings.Repeat("9", 998) + "D", "P1.5D", "P-1D", "PT1.S", "P1W"},
	} {
		for _, lexical := range typed[1:] {
			terms = append(terms, xsd(lexical, typed[0]))
		}
	}
	return terms
}()

// A generator writes random SPARQL.
type generator struct{ *rand.Rand }

func pick[T any](g generator, options ...T) T { return options[g.IntN(len(options))] }

func (g generator) term(kinds value.Types) graph.Term {
	for {
		if t := pick(g, awkwardTerms...); value.TypeOf(t)&kinds != 0 {
			return t
		}
	}
}

// kinds returns what a column may hold.
func (g generator) kinds() value.Types {
	one := func() value.Types { return 1 << g.IntN(bits.Len32(uint32(value.Any))) }
	a, b, c := one(), one(), one()
	return pick(g, a, b, a|b, a|b|c, value.Any, value.Any, value.Number, value.Integer,
		value.Integer|value.Decimal, value.Float|value.Double, value.String, value.String|value.LangString, value.DateTime|value.Date,
		value.DateTime|value.DistantDateTime, value.Moment, value.Duration, value.Moment|value.Duration)
}

func (g generator) solutions(count int, kinds [2]value.Types) []solution {
	solutions := make([]solution, count)
	for i := range kinds {
		unbound := pick(g, 0, 0, 0.15)
		for j := range solutions {
			if g.Float64() >= unbound {
				solutions[j][i] = g.term(kinds[i])
			}
		}
	}
	return solutions
}

// The sorts of expression, by the letter that stands for each in a template.
var sorts = map[byte]struct {
	kinds     value.Types
	templates string
}{
	'B': {value.Boolean, `(%B && %B);(%B || %B);(!%B);(!%X);(%X || %X);(%X = %X);(%X != %X);(%X < %X);(%X >= %X);(%V = %X);(%X != %V);(%V <= %V);(%X > %V);
		(%N = %N);(%N != %N);(%N < %N);(%N <= %N);(%N > %N);(%N >= %N);(%S = %S);(%S < %S);(%D = %D);(%D < %D);(%B < %B);(%P = %P);(%P < %P);(%P >= %P);
		(%X IN (%X, %X));(%V IN (%X, %N, %S));(%N NOT IN (%N, %N));(%S IN (%S, %S));(%X IN ());BOUND(%V);sameTerm(%X, %X);sameTerm(%N, %N);
		isIRI(%X);isBLANK(%X);isLITERAL(%X);isNUMERIC(%X);STRSTARTS(%S, %S);STRENDS(%S, %S);CONTAINS(%S, %S);LANGMATCHES(LANG(%S), %S);LANGMATCHES(%S, %S);
		REGEX(%S, "^a.b$");REGEX(%S, "[A-C]+\\s?", "i");REGEX(%S, "(");xsd:boolean(%X)`},
	'N': {value.Number, `(%N + %N);(%N - %N);(%N * %N);(%N / %N);(-(%N));(+(%N));ABS(%N);ROUND(%N);CEIL(%N);FLOOR(%N);STRLEN(%S);
		YEAR(%D);MONTH(%D);DAY(%D);HOURS(%D);MINUTES(%D);SECONDS(%D);xsd:integer(%X);xsd:decimal(%X);xsd:float(%X);xsd:double(%X);
		xsd:int(%X);xsd:unsignedByte(%N);xsd:negativeInteger(%N);xsd:integer(%N);xsd:decimal(%N);xsd:float(%N);IF(%B, %N, %N);COALESCE(%N, %N)`},
	'S': {value.String | value.LangString, `STR(%X);STR(%X);LANG(%X);UCASE(%S);LCASE(%S);SUBSTR(%S, %N);SUBSTR(%S, %N, %N);SUBSTR(%S, 2, 2);STRBEFORE(%S, %S);STRAFTER(%S, %S);
		CONCAT(%S, %S);CONCAT(%S);CONCAT();CONCAT(%S, %S, %S);ENCODE_FOR_URI(%S);STRLANG(%S, %S);STRLANG(%S, "en");TZ(%D);xsd:string(%X);xsd:string(%N);
		REPLACE(%S, "(a)|.", "<$1>");REPLACE(%S, "(b|c)", %S);MD5(%S);SHA1(%S);SHA256(%S);SHA384(%S);SHA512(%S);IF(%B, %S, %S);COALESCE(%S, %S)`},
	'P': {value.Duration, `(%D - %D);(%V - %V);(%P + %P);(%P - %P);TIMEZONE(%D);xsd:duration(%X);xsd:dayTimeDuration(%P);xsd:yearMonthDuration(%P)`},
	'D': {value.Moment, `(%D + %P);(%P + %D);(%D - %P);xsd:dateTimeStamp(%D);xsd:date(%X);xsd:date(%D);xsd:gYearMonth(%D);xsd:gYear(%D);
		xsd:gMonthDay(%D);xsd:gMonth(%D);xsd:gDay(%D);xsd:time(%D);xsd:dateTime(%X);xsd:dateTime(STR(%D));IF(%B, %D, %D);COALESCE(%D, %D)`},
	'X': {value.Any &^ value.Blank, `%B;%B;%B;%B;%N;%N;%N;%N;%S;%S;%S;%S;%D;%D;%P;IF(%X, %X, %X);COALESCE(%X, %X, %X);COALESCE(%V, %V);COALESCE();DATATYPE(%X);IRI(%X);IRI(%S);
		STRDT(%S, %X);STRDT(STR(%X), DATATYPE(%X))`},
}

// expression returns an expression that mostly has a sort.
func (g generator) expression(sort byte, depth int) string {
	if sort == 'V' || depth == 0 && g.IntN(5) < 3 {
		return fmt.Sprint("?", pick(g, variables[:]...))
	}
	if depth == 0 {
		return string(g.term(sorts[sort].kinds))
	}
	pieces := strings.Split(strings.TrimSpace(pick(g, strings.Split(sorts[sort].templates, ";")...)), "%")
	for i, piece := range pieces[1:] {
		below := g.IntN(depth)
		if len(pieces) == 2 && pieces[0] == "" {
			below = depth
		}
		pieces[i+1] = g.expression(piece[0], below) + piece[1:]
	}
	return strings.Join(pieces, "")
}

// simpleCalls returns each template with ?a as its first operand, and ?b as the rest.
func simpleCalls() (calls []string) {
	for _, sort := range sorts {
		for template := range strings.SplitSeq(sort.templates, ";") {
			pieces := strings.Split(strings.TrimSpace(template), "%")
			for i, piece := range pieces[1:] {
				pieces[i+1] = "?" + string(variables[min(i, 1)]) + piece[1:]
			}
			calls = append(calls, strings.Join(pieces, ""))
		}
	}
	slices.Sort(calls)
	return slices.Compact(calls)
}
