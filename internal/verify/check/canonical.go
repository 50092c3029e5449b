package check

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
	"github.com/layoutbench/layoutbench/internal/sparql/algebra"
	"github.com/layoutbench/layoutbench/internal/verify/reference/operator"
)

// A speller gives one text for all the lexical forms of a value, and nothing for
// a form that is not valid.
type speller func(text string) string

// spellers are by the datatype's name in XML Schema. Numbers are not among them,
// as their datatypes may change too.
var spellers = map[string]speller{
	"boolean":           spellBoolean,
	"dateTime":          spellDateTime,
	"dateTimeStamp":     spellDateTime,
	"date":              spellDate,
	"time":              spellTime,
	"gYear":             spellZone,
	"gYearMonth":        spellZone,
	"gMonth":            spellZone,
	"gMonthDay":         spellZone,
	"gDay":              spellZone,
	"duration":          spellDuration,
	"dayTimeDuration":   spellDuration,
	"yearMonthDuration": spellDuration,
	"hexBinary":         strings.ToUpper,
}

// canonical returns one term for all the literals of a datatype that have the
// same value. Any other term stands for itself.
func canonical(t graph.Term) graph.Term {
	if t.Kind() != graph.KindLiteral {
		return t
	}
	datatype := t.Datatype()
	if name, ok := strings.CutPrefix(datatype.Value(), vocab.XSD); ok && spellers[name] != nil {
		return graph.Literal(cmp.Or(spellers[name](t.Value()), t.Value()), datatype)
	}
	if operator.Parse(t).Family == operator.Number {
		var library operator.Library
		number, _ := library.Apply(algebra.Plus, t)
		return cmp.Or(number, t)
	}
	return t
}

// canonicalText is [canonical] for a text whose datatype is lost, and goes by its form.
func canonicalText(text string) string {
	switch text {
	case "true":
		return "1"
	case "false":
		return "0"
	}
	return cmp.Or(spellNumeral(text), spellDateTime(text), spellDate(text), spellTime(text), spellDuration(text), text)
}

func spellBoolean(text string) string {
	switch text {
	case "1":
		return "true"
	case "0":
		return "false"
	}
	return text
}

const zoneSyntax = `(Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$`

var (
	numeralSyntax  = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)
	dateSyntax     = regexp.MustCompile(`^(-?\d{4,9}-\d\d-\d\d)` + zoneSyntax)
	dateTimeSyntax = regexp.MustCompile(`^(-?\d{4,9})-(\d\d)-(\d\d)T(\d\d):([0-5]\d):([0-5]\d)(\.\d+)?` + zoneSyntax)
	utcSuffix      = regexp.MustCompile(`(Z|[+-]00:00)$`)
	durationSyntax = regexp.MustCompile(`^(-?)P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$`)
)

func spellNumeral(text string) string {
	if !numeralSyntax.MatchString(text) {
		return ""
	}
	return rational(text).RatString()
}

// rational reads a numeral, or none as zero.
func rational(numeral string) *big.Rat {
	r, _ := new(big.Rat).SetString(numeral)
	return cmp.Or(r, new(big.Rat))
}

// spellDateTime gives the instant in UTC, which is also the implicit time zone.
// It keeps every digit of the seconds.
func spellDateTime(text string) string {
	parts := dateTimeSyntax.FindStringSubmatch(text)
	if parts == nil {
		return ""
	}
	number := func(digits string) int { n, _ := strconv.Atoi(digits); return n }
	year, month, day := number(parts[1]), time.Month(number(parts[2])), number(parts[3])
	hour, minute, second := number(parts[4]), number(parts[5]), number(parts[6])
	fraction, zone := strings.TrimSuffix(strings.TrimRight(parts[7], "0"), "."), parts[8]
	if date := time.Date(year, month, day, 0, 0, 0, 0, time.UTC); date.Month() != month || date.Day() != day {
		return ""
	}
	if hour > 24 || hour == 24 && (minute+second > 0 || fraction != "") {
		return ""
	}
	if len(zone) > 1 {
		hour, minute = hour-number(zone[:3]), minute-number(zone[:1]+zone[4:])
	}
	return time.Date(year, month, day, hour, minute, second, 0, time.UTC).Format("2006-01-02T15:04:05") + fraction + "Z"
}

func spellDate(text string) string {
	parts := dateSyntax.FindStringSubmatch(text)
	if parts == nil {
		return ""
	}
	if start := spellDateTime(parts[1] + "T00:00:00" + parts[2]); start != "" {
		return "the day from " + start
	}
	return ""
}

func spellTime(text string) string {
	_, clock, _ := strings.Cut(spellDateTime("2000-01-01T"+text), "T")
	return clock
}

func spellZone(text string) string { return utcSuffix.ReplaceAllLiteralString(text, "") }

// spellDuration gives the months and the seconds, which no length converts.
func spellDuration(text string) string {
	parts := durationSyntax.FindStringSubmatch(text)
	if parts == nil || strings.HasSuffix(text, "P") || strings.HasSuffix(text, "T") {
		return ""
	}
	sum := func(counts []string, units ...int64) string {
		total := new(big.Rat)
		for i, unit := range units {
			total.Add(total, new(big.Rat).Mul(rational(parts[1]+counts[i]), big.NewRat(unit, 1)))
		}
		return total.RatString()
	}
	return fmt.Sprint(sum(parts[2:], 12, 1), " months and ", sum(parts[4:], 86400, 3600, 60, 1), " seconds")
}
