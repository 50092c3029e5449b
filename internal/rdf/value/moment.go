package value

import (
	"strconv"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/graph"
)

// momentTypes gives each datatype's kind, its kind outside the years 1 to 9999,
// and its form, in which Y, M, D and h stand for year, month, day and time of day.
var momentTypes = map[string]struct {
	kind, distant Types
	form          string
}{
	"dateTime":      {DateTime, DistantDateTime, "Y-M-DTh"},
	"dateTimeStamp": {DateTime, DistantDateTime, "Y-M-DTh"},
	"date":          {Date, DistantDate, "Y-M-D"},
	"gYearMonth":    {GYearMonth, GYearMonth, "Y-M"},
	"gYear":         {GYear, GYear, "Y"},
	"gMonthDay":     {GMonthDay, 0, "--M-D"},
	"gMonth":        {GMonth, 0, "--M"},
	"gDay":          {GDay, 0, "---D"},
	"time":          {Time, 0, "h"},
}

// A moment is the first instant of a date, a time or a part of a date.
type moment struct {
	kind Types
	// The year is cut to its last four digits, which keeps it a leap year or not.
	instant    time.Time
	otherYears float64
}

func (m moment) seconds() float64 {
	return float64(m.instant.UnixMicro())/1e6 + m.otherYears*secondsPerYear
}

// InstantOf returns the [Instant] of a term that has one, cut to microseconds.
// One without a time zone is in UTC.
func InstantOf(t graph.Term) (time.Time, bool) {
	lexical, datatype := split(t)
	m, ok := parseMoment(lexical, datatype)
	return m.instant, ok && m.kind.Within(Instant.Types()) && len(lexical) <= LongestNumber
}

func parseMoment(s, datatype string) (m moment, ok bool) {
	t, ok := momentTypes[datatype]
	year, month, day, clock := 1972, 1, 1, time.Duration(0) // a leap year, for --02-29
	for i := 0; ok && i < len(t.form); i++ {
		switch t.form[i] {
		case 'Y':
			year, m.otherYears, s, ok = cutYear(s)
		case 'M':
			month, s, ok = cutTwoDigits(s)
		case 'D':
			day, s, ok = cutTwoDigits(s)
		case 'h':
			clock, s, ok = cutClock(s)
		default:
			s, ok = strings.CutPrefix(s, t.form[i:i+1])
		}
	}
	if !ok || s == "" && datatype == "dateTimeStamp" {
		return m, false
	}
	offset, ok := parseZone(s)
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	m.kind, m.instant = t.kind, date.Add(clock-offset)
	if year < 1 || m.otherYears != 0 {
		m.kind = t.distant
	}
	return m, ok && int(date.Month()) == month && date.Day() == day
}

// cutYear returns a year as the sum of its last four digits and the rest.
func cutYear(s string) (year int, others float64, rest string, ok bool) {
	const width = 4
	digits, negative := strings.CutPrefix(s, "-")
	rest = strings.TrimLeft(digits, "0123456789")
	digits = digits[:len(digits)-len(rest)]
	if len(digits) < width || len(digits) > width && digits[0] == '0' {
		return 0, 0, "", false
	}
	if year = numberOf(digits[len(digits)-width:]); len(digits) > width {
		others, _ = strconv.ParseFloat(digits[:len(digits)-width]+"0000", 64) // overflow gives infinity
	}
	if negative {
		return -year, -others, rest, true
	}
	return year, others, rest, true
}

func cutTwoDigits(s string) (n int, rest string, ok bool) {
	if !hasShape(s, "99") {
		return 0, "", false
	}
	return numberOf(s[:2]), s[2:], true
}

// hasShape reports whether s begins like shape, in which 9 stands for any digit.
func hasShape(s, shape string) bool {
	if len(s) < len(shape) {
		return false
	}
	for i := range len(shape) {
		if s[i] != shape[i] && (shape[i] != '9' || !isDigits(s[i:i+1])) {
			return false
		}
	}
	return true
}

func numberOf(digits string) (n int) {
	for i := range len(digits) {
		n = 10*n + int(digits[i]-'0')
	}
	return n
}

func cutClock(s string) (clock time.Duration, rest string, ok bool) {
	const shape = "99:99:99"
	if !hasShape(s, shape) {
		return 0, "", false
	}
	hour, minute, second := numberOf(s[:2]), numberOf(s[3:5]), numberOf(s[6:8])
	rest = s[len(shape):]
	var fraction string
	if hasShape(rest, ".9") {
		zone := strings.TrimLeft(rest[1:], "0123456789")
		fraction, rest = rest[1:len(rest)-len(zone)], zone
	}
	micros := numberOf((fraction[:min(len(fraction), 6)] + "000000")[:6])
	clock = time.Duration((hour*60+minute)*60+second)*time.Second + time.Duration(micros)*time.Microsecond
	midnight := clock == 24*time.Hour && strings.Trim(fraction, "0") == ""
	return clock, rest, (hour < 24 || midnight) && minute < 60 && second < 60
}

func parseZone(s string) (offset time.Duration, ok bool) {
	if s == "" || s == "Z" {
		return 0, true
	}
	if len(s) != len("+99:99") || !hasShape(s, "+99:99") && !hasShape(s, "-99:99") {
		return 0, false
	}
	hours, minutes := numberOf(s[1:3]), numberOf(s[4:6])
	offset = time.Duration(hours*60+minutes) * time.Minute
	ok = minutes < 60 && offset <= 14*time.Hour
	if s[0] == '-' {
		offset = -offset
	}
	return offset, ok
}
