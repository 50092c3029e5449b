package operator

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

var momentSyntax = regexp.MustCompile(
	`^(\d{4})-(\d\d)-(\d\d)(?:T(\d\d):([0-5]\d):([0-5]\d(?:\.\d+)?))?(Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$`)

// A moment is a date or a dateTime as its own time zone sees it.
type moment struct {
	clock   time.Time // to the minute
	seconds *big.Rat  // cut to microseconds
	zone    string    // as written; empty if there is none
	offset  int       // in minutes east of UTC
}

func parseMoment(text string, family Family) (m moment, ok bool) {
	parts := momentSyntax.FindStringSubmatch(text)
	if parts == nil || (parts[4] == "") != (family == Date) {
		return m, false
	}
	number := func(digits string) int { n, _ := strconv.Atoi(digits); return n }
	year, month, day := number(parts[1]), time.Month(number(parts[2])), number(parts[3])
	hour, minute := number(parts[4]), number(parts[5])
	seconds := "0" + parts[6]
	m.seconds, m.zone = parseDecimal(seconds[:min(len(seconds), len("059.999999"))]), parts[7]
	if date := time.Date(year, month, day, 0, 0, 0, 0, time.UTC); year == 0 || date.Month() != month || date.Day() != day {
		return m, false
	}
	if hour > 24 || hour == 24 && (minute != 0 || parseDecimal(seconds).Sign() != 0) {
		return m, false
	}
	m.clock = time.Date(year, month, day, hour, minute, 0, 0, time.UTC)
	if len(m.zone) > 1 {
		m.offset = 60*number(m.zone[:3]) + number(m.zone[:1]+m.zone[4:])
	}
	return m, true
}

func (v *Value) parseMoment(family Family) {
	if m, ok := parseMoment(v.text, family); ok {
		v.Family = family
		v.exact = new(big.Rat).SetInt64(m.clock.Unix() - 60*int64(m.offset))
		v.float, _ = v.exact.Add(v.exact, m.seconds).Float64()
	}
}

// Instant returns the dateTime literal for a time, in UTC.
func Instant(t time.Time) graph.Term {
	return graph.Literal(t.UTC().Format(time.RFC3339Nano), vocab.DateTime)
}

// datePart makes a function of dates and dateTimes.
func datePart(part func(moment) graph.Term) function {
	return func(args []Value) graph.Term {
		if family := args[0].Family; family == DateTime || family == Date {
			m, _ := parseMoment(args[0].text, family)
			return part(m)
		}
		return ""
	}
}

// timePart makes a function of dateTimes alone.
func timePart(part func(moment) graph.Term) function {
	ofEither := datePart(part)
	return func(args []Value) graph.Term {
		if args[0].Family != DateTime {
			return ""
		}
		return ofEither(args)
	}
}

func timezone(m moment) graph.Term {
	if m.zone == "" {
		return ""
	}
	text, minutes := "PT", m.offset
	if minutes < 0 {
		text, minutes = "-PT", -minutes
	}
	if minutes >= 60 {
		text += fmt.Sprint(minutes/60, "H")
	}
	if minutes%60 != 0 {
		text += fmt.Sprint(minutes%60, "M")
	}
	if minutes == 0 {
		text += "0S"
	}
	return graph.Literal(text, graph.IRI(vocab.XSD+"dayTimeDuration"))
}
