package randomcase

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// A kind is what a property's values, a variable or an expression are meant to be.
type kind uint8

const (
	anything kind = iota
	resource
	class
	predicate
	number
	text
	moment
	duration
	truth
)

func named(names ...string) []graph.Term {
	terms := make([]graph.Term, len(names))
	for i, name := range names {
		terms[i] = graph.IRI(Namespace + name)
	}
	return terms
}

func typed(datatype string, forms ...string) []graph.Term {
	terms := make([]graph.Term, len(forms))
	for i, form := range forms {
		terms[i] = graph.Literal(form, graph.IRI(vocab.XSD+datatype))
	}
	return terms
}

var (
	individuals = named("a", "b", "c", "d", "e", "f", "aB", "a/b", "é")
	blanks      = []graph.Term{graph.Blank("x"), graph.Blank("y")}
	classes     = named("A", "B", "C", "D", "E")
	absent      = named("absent")[0]
)

// A pool is values of one type: some plain, and some that test the edges.
type pool struct{ plain, odd []graph.Term }

var (
	integers = pool{
		typed("integer", "0", "1", "2", "3", "7", "-1", "10", "42"),
		typed("integer", "007", "+1", "-0", "2147483648", "16777217", "9007199254740993", "9223372036854775807",
			"-9223372036854775809", "123456789012345678901234567890", "1"+strings.Repeat("0", 400)),
	}
	decimals = pool{
		typed("decimal", "0.0", "1.0", "1.5", "2.5", "-0.5", "-2.5", "0.1", "7.0"),
		typed("decimal", "1", "1.50", ".5", "7.", "+01.0", "-0.0", "0.000000000000000000000000001",
			"0.1000000000000000000000001", "99999999999999999999.99999999999999999999"),
	}
	doubles = pool{
		typed("double", "0.0E0", "1.0E0", "1.5E0", "-2.5E0", "1.0E-1", "7.0E0", "1.0E7", "3.0E-1"),
		typed("double", "NaN", "INF", "+INF", "-INF", "-0.0E0", "1", "1e0", "0.1", "1.7976931348623157E308", "4.9E-324",
			"1e400", "1e-400", "9.007199254740992E15", "0.49999999999999994"),
	}
	floats = pool{
		typed("float", "0.0E0", "1.0E0", "1.5E0", "1.0E-1", "-7.0E0", "2.5E0"),
		typed("float", "NaN", "INF", "-INF", "-0", "0.1", "16777217", "3.4028235E38", "1e39", "1.4E-45"),
	}
	derivedIntegers = pool{
		slices.Concat(typed("int", "1", "7"), typed("long", "2"), typed("nonNegativeInteger", "0", "3")),
		slices.Concat(typed("byte", "-128", "127"), typed("unsignedLong", "18446744073709551615"), typed("negativeInteger", "-01")),
	}
	plainStrings = pool{
		typed("string", "a", "b", "ab", "abc", "Abc", "B", "1", "a b"),
		typed("string", "", " ", " 7 ", "1.5", "1e3", "true", "2020-01-01T00:00:00Z", "x\x00y", "x", "x\x01", "a\nb", "tab\t\r",
			`say "hi"`, `back\slash`, "it's", "50%_off", "$1", "a.c", "é", "e\u0301", "ß", "İı", "ǅ", "ሰላም", "日本語", "\uFFFD", "😀",
			Namespace+"a", "en", strings.Repeat("long ", 700)),
	}
	taggedStrings = pool{
		[]graph.Term{graph.LangLiteral("a", "en"), graph.LangLiteral("abc", "en"), graph.LangLiteral("a", "fr"), graph.LangLiteral("B", "en-GB")},
		[]graph.Term{graph.LangLiteral("", "en"), graph.LangLiteral("ሰላም", "am"), graph.LangLiteral("語", "zh-Hant-TW"), graph.LangLiteral("q\"\x00", "de")},
	}
	dateTimes = pool{
		typed("dateTime", "2020-01-01T00:00:00Z", "2020-06-15T12:30:45Z", "1999-12-31T23:59:59Z", "2010-03-04T05:06:07+02:00"),
		typed("dateTime", "2020-01-01T00:00:00", "2020-01-01T01:00:00+01:00", "2019-12-31T24:00:00Z", "2019-12-31T18:30:00-05:30",
			"2020-01-01T00:00:00.000Z", "2020-01-01T00:00:00.0000001Z", "2020-02-29T23:59:59.5-00:00", "0001-01-01T00:00:00+14:00",
			"9999-12-31T23:59:59-14:00", "1582-10-10T00:00:00Z", "-0250-03-01T00:00:00Z", "0000-01-01T00:00:00Z", "12020-01-01T00:00:00Z",
			"-13798000000-01-31T00:00:00Z"),
	}
	dates = pool{
		typed("date", "2020-01-01", "2020-06-15", "1999-12-31"),
		typed("date", "2020-01-01Z", "2020-01-01+01:00", "2020-02-29-08:00", "0001-01-01", "0000-02-29", "-0044-03-15", "300000-01-31"),
	}
	dateTimeStamps = pool{typed("dateTimeStamp", "2020-01-01T00:00:00Z", "2010-03-04T05:06:07-02:00"), typed("dateTimeStamp", "-0001-12-31T24:00:00Z")}
	partialDates   = pool{
		slices.Concat(typed("gYear", "1921", "1975", "2020"), typed("gYearMonth", "2020-01", "1999-12"), typed("time", "08:00:00", "10:30:00Z")),
		slices.Concat(typed("gYear", "-0044", "2020+14:00", "123456"), typed("gYearMonth", "0000-02Z"), typed("gMonthDay", "--02-29"),
			typed("gMonth", "--12"), typed("gDay", "---31Z"), typed("time", "24:00:00", "00:30:00.5+01:00")),
	}
	durations = pool{
		slices.Concat(typed("dayTimeDuration", "PT1H", "P1D", "-PT30M", "P400D"), typed("yearMonthDuration", "P1M", "P1Y"), typed("duration", "PT2H30M")),
		slices.Concat(typed("dayTimeDuration", "PT0S", "PT60M", "PT0.0000019S", "P999999999999D"), typed("yearMonthDuration", "-P0M", "P12M", "-P3000Y"),
			typed("duration", "P1M1D", "-P1Y2M3DT4H5M6.7S")),
	}
	booleans  = pool{typed("boolean", "true", "false"), typed("boolean", "1", "0")}
	valueless = pool{
		slices.Concat(typed("integer", "abc", "1.5"), typed("gYear", "20"), []graph.Term{graph.Literal("1", named("unit")[0])}),
		slices.Concat(typed("integer", "", " 1", strings.Repeat("9", 1001)), typed("byte", "128"), typed("positiveInteger", "0"),
			typed("decimal", "1e3", "."), typed("double", "inf", "0x10", "1_0"), typed("boolean", "TRUE"), typed("anyURI", Namespace+"a"),
			typed("dateTime", "2021-02-29T00:00:00Z", "2020-01-01", "2020-01-01T00:00:60Z", "02020-01-01T00:00:00Z"),
			typed("date", "-0100-02-29", "2020-13-01"), typed("dateTimeStamp", "2020-01-01T00:00:00"), typed("dayTimeDuration", "P1M", "PT")),
	}
	resources = pool{individuals, blanks}
)

var poolsByKind = [...][]pool{
	anything: {
		resources, integers, decimals, doubles, floats, derivedIntegers, plainStrings, plainStrings, taggedStrings, dateTimes, dates,
		partialDates, durations, booleans, valueless,
	},
	resource:  {resources},
	class:     {{classes, classes}},
	predicate: {{named("knows", "likes", "age", "name"), []graph.Term{graph.RDFType}}},
	number:    {integers, integers, decimals, doubles, floats, derivedIntegers},
	text:      {plainStrings, plainStrings, taggedStrings},
	moment:    {dateTimes, dateTimes, dateTimes, dates, dates, dateTimeStamps, partialDates},
	duration:  {durations},
	truth:     {booleans},
}

// draw takes a value from one of the pools, an odd one so many times in a hundred.
func draw(r *rand.Rand, pools []pool, oddness int) graph.Term {
	p := oneOf(r, pools...)
	if chance(r, oddness) {
		return oneOf(r, p.odd...)
	}
	return oneOf(r, p.plain...)
}

// Term returns an IRI, a blank node or a literal of any type, often an awkward one.
func Term(r *rand.Rand) graph.Term { return draw(r, poolsByKind[anything], 50) }

// A property has at most so many values for a subject.
type property struct {
	term  graph.Term
	kind  kind
	pools []pool
	most  int
}

func newProperty(name string, k kind, most int, pools ...pool) property {
	if pools == nil {
		pools = poolsByKind[k]
	}
	return property{named(name)[0], k, pools, most}
}

var (
	links = []property{
		newProperty("knows", resource, 3), newProperty("likes", resource, 2),
		newProperty("parent", resource, 1), newProperty("next", resource, 1),
	}
	attributes = []property{
		newProperty("age", number, 1, integers), newProperty("price", number, 1, decimals),
		newProperty("weight", number, 2, doubles), newProperty("ratio", number, 1, floats), newProperty("amount", number, 2),
		newProperty("name", text, 1, plainStrings), newProperty("label", text, 2),
		{graph.IRI("http://other.example/name"), text, []pool{taggedStrings}, 1},
		newProperty("born", moment, 1, dateTimes), newProperty("day", moment, 1, dates),
		newProperty("when", moment, 2), newProperty("lasts", duration, 1),
		newProperty("flag", truth, 1), newProperty("note", anything, 2), newProperty("value", anything, 1),
	}
)
