package operator

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/rdf/vocab"
)

// A calendarType is a datatype of dates, times or parts of dates.
type calendarType struct {
	family Family
	layout string // with {year}, {month}, {day} and {clock} for the fields that it has
	syntax *regexp.Regexp
}

var calendarTypes = func() map[graph.Term]calendarType {
	const zone = `(?P<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))`
	fields := strings.NewReplacer(
		"{year}", `(?P<year>-?(?:[1-9]\d{4,}|\d{4}))`, "{month}", `(?P<month>0[1-9]|1[0-2])`, "{day}", `(?P<day>\d\d)`,
		"{clock}", `(?P<hour>\d\d):(?P<minute>[0-5]\d):(?P<second>[0-5]\d(?:\.\d+)?)`)
	types := map[graph.Term]calendarType{}
	add := func(name string, family Family, layout, zone string) {
		types[xsd(name)] = calendarType{family, layout, regexp.MustCompile("^" + fields.Replace(layout) + zone + "$")}
	}
	add("dateTime", DateTime, "{year}-{month}-{day}T{clock}", zone+"?")
	add("dateTimeStamp", DateTime, "{year}-{month}-{day}T{clock}", zone)
	add("date", Date, "{year}-{month}-{day}", zone+"?")
	add("gYearMonth", GYearMonth, "{year}-{month}", zone+"?")
	add("gYear", GYear, "{year}", zone+"?")
	add("gMonthDay", GMonthDay, "--{month}-{day}", zone+"?")
	add("gMonth", GMonth, "--{month}", zone+"?")
	add("gDay", GDay, "---{day}", zone+"?")
	add("time", Time, "{clock}", zone+"?")
	return types
}()

func (f Family) isMoment() bool { return f >= DateTime && f <= Time }

// A moment is the first instant of such a value, as its own time zone sees it.
type moment struct {
	date
	clock *big.Rat // seconds since midnight, cut to microseconds
	zone  string   // as written; empty if there is none
}

func (t calendarType) parse(text string) (m moment, ok bool) {
	parts := t.syntax.FindStringSubmatch(text)
	if parts == nil {
		return m, false
	}
	field := func(name, otherwise string) string {
		if i := t.syntax.SubexpIndex(name); i >= 0 {
			return parts[i]
		}
		return otherwise
	}
	m.year, _ = new(big.Int).SetString(field("year", "1972"), 10) // a leap year, as XML Schema takes
	m.month, m.day, m.zone = atoi(field("month", "1")), atoi(field("day", "1")), field("zone", "")
	minutes, seconds := 60*atoi(field("hour", "0"))+atoi(field("minute", "0")), field("second", "0")
	if m.day < 1 || m.day > daysInMonth(m.year, m.month) || minutes > 24*60 || minutes == 24*60 && parseDecimal(seconds).Sign() != 0 {
		return m, false
	}
	m.clock = microseconds(seconds)
	if minutes < 24*60 {
		m.clock.Add(m.clock, big.NewRat(int64(60*minutes), 1))
	} else if t.family != Time {
		m.date = dateOf(plus(m.ordinal(), 1))
	}
	return m, true
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// microseconds reads seconds, without any digit after the sixth place.
func microseconds(seconds string) *big.Rat {
	if point := strings.IndexByte(seconds, '.'); point >= 0 {
		seconds = seconds[:min(len(seconds), point+len(".999999"))]
	}
	return parseDecimal(seconds)
}

// offset returns the seconds by which the zone is east of UTC.
func (m moment) offset() int {
	if len(m.zone) < len("+00:00") {
		return 0
	}
	return 60 * (60*atoi(m.zone[:3]) + atoi(m.zone[:1]+m.zone[4:]))
}

func (v *Value) parseMoment(datatype graph.Term) {
	t, known := calendarTypes[datatype]
	if !known {
		return
	}
	if m, ok := t.parse(v.text); ok {
		v.Family = t.family
		v.exact = new(big.Rat).SetInt(plus(times(m.ordinal(), secondsPerDay), -m.offset()))
		v.float, _ = v.exact.Add(v.exact, m.clock).Float64()
	}
}

// moment returns the fields of a value whose family is one of moments.
func (v Value) moment() moment {
	m, _ := calendarTypes[v.Term.Datatype()].parse(v.text)
	return m
}

// TimeKey returns a text that equal moments, or equal durations, have in common,
// and nothing for any other value.
func (v Value) TimeKey() string {
	if !v.Family.isMoment() && v.Family != Duration {
		return ""
	}
	return fmt.Sprint("family ", v.Family, ", months ", v.months, ", seconds ", v.exact)
}

// IsLateInMonth reports whether the value is a dateTime on a day that may be the
// last of some month.
func (v Value) IsLateInMonth() bool { return v.Family == DateTime && v.moment().day >= 28 }

func (m moment) timeOfDay() (hour, minute int, second *big.Rat) {
	minutes, second := cutSeconds(m.clock, 60)
	return int(minutes.Int64() / 60), int(minutes.Int64() % 60), second
}

// term spells the fields that a datatype has.
func (m moment) term(datatype graph.Term) graph.Term {
	year := fmt.Sprintf("%04d", new(big.Int).Abs(m.year))
	if m.year.Sign() < 0 {
		year = "-" + year
	}
	hour, minute, second := m.timeOfDay()
	seconds := plainDigits(second)
	if second.Cmp(big.NewRat(10, 1)) < 0 {
		seconds = "0" + seconds
	}
	fields := strings.NewReplacer("{year}", year, "{month}", fmt.Sprintf("%02d", m.month), "{day}", fmt.Sprintf("%02d", m.day),
		"{clock}", fmt.Sprintf("%02d:%02d:%s", hour, minute, seconds))
	return bounded(fields.Replace(calendarTypes[datatype].layout)+m.zone, datatype)
}

// Instant returns the dateTime literal for a time, in UTC.
func Instant(t time.Time) graph.Term {
	return graph.Literal(t.UTC().Format(time.RFC3339Nano), vocab.DateTime)
}

// ofField makes a function of the moments whose layout has a field, or of all.
func ofField(field string, part func(moment) graph.Term) function {
	return func(args []Value) graph.Term {
		if v := args[0]; v.Family.isMoment() && strings.Contains(calendarTypes[v.Term.Datatype()].layout, field) {
			return part(v.moment())
		}
		return ""
	}
}

func years(m moment) graph.Term { return exactTerm(new(big.Rat).SetInt(m.year), integer) }

func hours(m moment) graph.Term {
	hour, _, _ := m.timeOfDay()
	return Integer(hour)
}

func minutes(m moment) graph.Term {
	_, minute, _ := m.timeOfDay()
	return Integer(minute)
}

func seconds(m moment) graph.Term {
	_, _, second := m.timeOfDay()
	return exactTerm(second, decimal)
}

func timezone(m moment) graph.Term {
	if m.zone == "" {
		return ""
	}
	return durationTerm(new(big.Int), big.NewRat(int64(m.offset()), 1), dayTimeDuration)
}

// movable gives the datatype of a moment plus a duration, where that is defined.
var movable = map[Family]graph.Term{DateTime: vocab.DateTime, Date: vocab.Date, Time: xsd("time")}

// shift adds a duration's months and then its seconds.
func shift(v, by Value) graph.Term {
	if movable[v.Family] == "" || v.Family == Time && by.months.Sign() != 0 {
		return ""
	}
	m := v.moment()
	days, clock := cutSeconds(new(big.Rat).Add(m.clock, by.exact), secondsPerDay)
	m.date, m.clock = dateOf(days.Add(days, m.plusMonths(by.months).ordinal())), clock
	return m.term(movable[v.Family])
}
